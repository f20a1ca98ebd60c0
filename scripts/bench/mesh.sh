#!/bin/sh
# mesh.sh SIDE: writes segments.csv and nodes.csv, a synthetic square mesh of 2·SIDE·(SIDE − 1) pipes on rolling ground.
# Gas enters at two corners, and leaves at every other node.
set -eu
awk -v side="$1" 'function height(i, j) { return 20 * sin(i / 9) * cos(j / 7) }
function pipe(i, j, k, l) {
    printf "n%d_%d,n%d_%d,%.1f,%.6f,%d\n", i, j, k, l, 2 + (i * 7 + j * 3) % 5, height(k, l) - height(i, j),
        (i % 10 == 0 && i == k) || (j % 10 == 0 && j == l) ? 24 : 8 >"segments.csv"
}
BEGIN {
    print "# Synthetic\nfrom,to,length (km),rise (m),inner_diameter (in)" >"segments.csv"
    print "# Synthetic\nnode,flow (MMSCFD),pressure (psig),temperature (degF),gravity" >"nodes.csv"
    for (i = 0; i < side; i++)
        for (j = 0; j < side; j++) {
            if (i + 1 < side) pipe(i, j, i + 1, j)
            if (j + 1 < side) pipe(i, j, i, j + 1)
            row = i + j == 0 ? ",1200,110,0.6" : i + j == 2 * side - 2 ? "300,,90,0.62" : (-1200 / side / side) ",,,"
            printf "n%d_%d,%s\n", i, j, row >"nodes.csv"
        }
}'
