#!/usr/bin/env bash
# tests/fuzz/run.sh BUILD SECONDS [TARGET]: runs each fuzzer from a few seeds; what breaks one is saved in BUILD.
set -euo pipefail
build=$1 seconds=$2

seed() {
    local target=$1 count=0 text
    shift
    mkdir -p "$build/corpus-$target"
    for text; do
        printf '%b' "$text" >"$build/corpus-$target/seed$count"
        count=$((count + 1))
    done
}

seed table 'Title\n\nRe;f (Pa)\n[-];[Pa]\n4.000;0,04\n1,2E+03;"n/a"\nMean;3\n' '# x y\n 1.5   2\n 3.5\n' \
    'a,b\r\n"1,234.5",40%\r\n−3,1.2×10^6\r\n\r\nc,d\r\n1,2\r\n' '\xff\xfea\0\t\0b\0\n\0001\0\t\0002\0' '|a|b|\n|---|---|\n|1|2|\n'
seed formula 'f = chen(Re, eD)*-2^-Re' 'root(x, x + 2*log10(eD/3.7 + 2.51*x/Re), 1, 30)' 'ln(Re) ~ eD + eD^2' \
    "if(\$1 > 2 and not \"eD\" == 'a', min(1, 2, sqrt(Re)), colebrook)" 'Re = a*exp(b/eD) + abs(tanh(pi))'
seed workbook "<w><sheetData><row r='1'><c r='A1' t='s'><v>0</v></c><c t='inlineStr'><is><t>y (%)</t></is></c></row>
<row r='3'><c r='A3' s='2'><f>1</f><v>1.5</v></c><c s='1'><v>0.4</v></c></row><row><c t='e'><v>#N/A</v></c><c t='b'><v>1</v></c></row>
</sheetData><mergeCell ref='B3:B4'/></w>\f<s><si><t>x</t><rPh><t>p</t></rPh></si></s>\f<s><numFmt numFmtId='164' formatCode='[h]:mm'/>
<cellXfs><xf/><xf numFmtId='9'/><xf numFmtId='164'/></cellXfs></s>\f<w date1904='1'><sheet name='a' id='a' state=''/></w>\f
<r><Relationship Id='a' Type='/sheet' Target='one.xml'/></r>"

for target in ${3:-table workbook formula}; do
    echo "Fuzzing the $target reader for $seconds s"
    "$build/fuzz-$target" "$build/corpus-$target" -max_total_time="$seconds" -max_len=2048 -timeout=20 -print_final_stats=1 \
        -artifact_prefix="$build/$target-" 2>"$build/$target.log" || { tail -40 "$build/$target.log" && exit 1; }
    grep number_of_executed_units "$build/$target.log"
done
