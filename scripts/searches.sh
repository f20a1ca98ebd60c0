#!/usr/bin/env bash
# Runs the long searches of notebooks-out/better-correlations, and keeps their fronts as a catalogue file.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
program=${CORRFIT:-$root/build/corrfit}
target=$root/datasets/better-correlations.txt
moody='colebrook --from Re,eD --grid Re=4e3:1e8:50:log --grid eD=1e-6:0.05:50:log'

# front NAME KIND FILTER ARGUMENTS: the formulas that pass the filter, as the entries NAME_1, NAME_2 and so on.
front() {
    # shellcheck disable=SC2086 # the arguments are separate words
    "$program" search $4 --format json | jq -r --arg name "$1" --arg kind "$2" --arg command "corrfit search $4" "
        .front | map(select($3)) | to_entries[] | .value as \$found |
        \"\n\(\$name)_\(.key + 1)(Re, eD) = \(\$found.formula)\",
        \"    summary: \(\$found.constants) constants\", \"    kind: \(\$kind)\", \"    source: \(\$command)\",
        \"    range: \(\$found.domain | to_entries | map(\"\(.key) \(.value[0]) to \(.value[1])\") | join(\", \"))\""
}

{
    printf '# Darcy friction factors found by corrfit search. scripts/searches.sh writes this file.\nformat: 1\n'
    front gas friction_gas '.constants >= 3' 'chen --from Re,eD --grid Re=1e6:1e8:50:log --grid eD=1e-6:0.05:50:log --max-constants 4'
    front short friction '.constants >= 3' "$moody"
    front long friction '.error < 0.3 and .calls > 0' "$moody --max-calls 2 --max-constants 12 --max-size 48 --effort 2.5e8"
} >"$target.new"
mv "$target.new" "$target"
