# shellcheck shell=bash
# What the studies share. Each writes its README to standard output, and takes every computed number from corrfit.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
program=${CORRFIT:-$root/build/corrfit}

# study NAME FUNCTION: runs FUNCTION beside a copy of the datasets, and only then replaces notebooks-out/NAME.
study() {
    local target=${CORRFIT_STUDIES:-$root/notebooks-out}/$1
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cp -R "$root/datasets" "$work"
    (cd "$work" && "$2" >README.md)
    # A failure inside $(...) in a here-document does not stop the shell.
    if [ -e "$work/failed" ]; then
        cat "$work/failed" >&2
        exit 1
    fi
    mkdir -p "$target"
    rm -f "$target"/*.png
    cp "$work"/*.png "$work/README.md" "$target"
    echo "Wrote ${target#"$root"/}/README.md"
}

corrfit() {
    command "$program" "$@" 2>"$work/messages" || {
        { echo "Failed: corrfit $*" && cat "$work/messages"; } >>"$work/failed"
        return 1
    }
}

# shown COMMAND...: runs each command line, and prints it as the reader would type it.
shown() {
    echo '```sh'
    for line; do
        echo "$line"
        eval "$line" >/dev/null
    done
    echo '```'
}

# number FORMAT FILE FILTER: one number of a JSON result, formatted by printf.
number() {
    local value
    value=$(jq -e "$3" "$2") || echo "No $3 in $2" >>"$work/failed"
    # shellcheck disable=SC2059 # the format is the caller's
    printf "$1" "$value" | sed 's/^-/−/'
}

# span FILE FILTER [FORMAT]: a deviation, as "−27.1 % to +21.6 %".
span() {
    echo "$(number "${3:-%+.1f}" "$1" "$2.min_pct") % to $(number "${3:-%+.1f}" "$1" "$2.max_pct") %"
}

# verdict FILE CONDITION IF-TRUE IF-FALSE
verdict() {
    case $(jq "$2" "$1") in
    true) echo "$3" ;;
    false) echo "$4" ;;
    *) echo "No verdict on $2 in $1" >>"$work/failed" ;;
    esac
}

# digits CLAIM PRINTED FILE FILTER: a row of claims that compares a number to the digits that the paper prints.
digits() {
    local decimals=0 computed outcome=Reproduced
    [[ $2 == *.* ]] && decimals=$(echo "${2#*.}" | awk '{ print length }')
    computed=$(number "%.${decimals}f" "$3" "$4")
    [ "$computed" = "$2" ] || outcome='**Differs**'
    echo "| $1 | $2 | $computed | $outcome |"
}

# table: tab-separated lines, the first being the header, as a Markdown table.
table() {
    awk -F '\t' '{ row = "|"; rule = "|"
                   for (i = 1; i <= NF; i++) { row = row " " $i " |"; rule = rule "---:|" }
                   print row; if (NR == 1) print rule }'
}

# columns HEADER FORMAT: tab-separated numbers under a header, as a Markdown table; FORMAT is awk's, with bars.
columns() {
    { echo "$1" | tr '|' '\t' && awk -F '\t' -v formats="$2" 'BEGIN { n = split(formats, format, "|") }
          NR > 1 { for (i = 1; i <= n; i++) printf format[i] (i < n ? "\t" : "\n"), $i }'; } |
        sed -E 's/e\+?(-?)0*([0-9])/e\1\2/g; s/(^|\t)-/\1−/g' | table
}

claims_header() {
    printf '| Claim | Printed | Computed | Verdict |\n|---|---|---|---|\n'
}

# provenance NAME
provenance() {
    echo "\`make papers\` writes this page from
[a script](../../scripts/papers/$1.sh) that takes every computed number from corrfit."
}
