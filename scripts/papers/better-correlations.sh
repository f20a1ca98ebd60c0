#!/usr/bin/env bash
# Judges the formulas of datasets/better-correlations.txt, into notebooks-out/better-correlations.
# shellcheck disable=SC2016 # the dollars in single quotes are for jq
# shellcheck source=scripts/papers/common.sh
source "$(dirname "$0")/common.sh"

found=datasets/better-correlations.txt
gas='--grid Re=1e6:1e8:200:log --grid eD=1e-6:0.05:200:log'
# In jq: the explicit formulas of a comparison, best first.
sets='def explicit: .candidates | map(select(.calls != null));
      def is_ours: .name | test("^(gas|short|long)_[0-9]+$");
      def ours: explicit | map(select(is_ours));
      def published: explicit | map(select(is_ours | not));
      def worst: .refined.max_abs_pct;'

query() { jq -r "$sets $2" "$1"; }
entry() { sed -n "s/^$1(Re, eD) = /f = /p" "$found"; }
field() { sed -n "/^$1(/,/^\$/s/^ *$2: //p" "$found"; }
worst() { number %.3g "$1" "$sets .candidates[] | select(.name == \"$2\") | worst"; }
operations() { query "$1" ".candidates[] | select(.name == \"$2\") | .size"; }

# formulas FILE NAME...: a table of these entries.
formulas() {
    local name
    printf '| Entry | Formula | Constants | Calls | Largest deviation (%%) |\n|---|---|---:|---:|---:|\n'
    for name in "${@:2}"; do
        echo "| $name | \`$(entry "$name")\` | $(field "$name" summary | cut -d ' ' -f 1) | $(query "$1" ".candidates[] | select(.name == \"$name\") | .calls") | $(worst "$1" "$name") |"
    done
}

step_gas() {
    local names simple
    mapfile -t names < <(grep -o '^gas_[0-9]*' "$found")
    # shellcheck disable=SC2086 # the grid is several words
    corrfit compare "${names[@]}" syarif_regression syarif_power --against chen $gas --catalogue "$found" -o gas.json >/dev/null
    simple=$(query gas.json 'ours | min_by(.size).name')
    mapfile -t names < <(query gas.json 'ours | sort_by(.size, worst) | reduce .[] as $next ([];
        if length == 0 or ($next | worst) < (.[-1] | worst) / 2 then . + [$next] else . end) | .[].name')
    cat <<TEXT

## 1. In place of Syarif's equation

Syarif simplifies Chen's equation for gas lines, at Re from 10⁶ to 10⁸ and ε/D from 10⁻⁶ to 0.05. The regression, with four constants, is off by up to
$(worst gas.json syarif_regression) %, and the power law made from it by $(worst gas.json syarif_power) %. This is within $(worst gas.json "$simple") %:

    $(entry "$simple")

$(formulas gas.json "${names[@]}")

\`\`\`sh
$(field "$simple" source)
\`\`\`

$(shown "corrfit compare ${names[0]} ${names[1]} --against chen $gas \\
    --catalogue $found --plot gas.png")

![The deviation of the two shortest formulas from Chen's equation](gas.png)

*Figure 1. The two shortest formulas against Chen's equation.*
TEXT
}

step_front() {
    local commands names
    commands=$(shown "corrfit compare --all --catalogue $found --against colebrook \\
    --plot front.png --kind cost -o all.json")
    mapfile -t names < <(query all.json '. as $all | [6, 7, 11, 16][] as $size | $all | ours | map(select(.size <= $size))[0].name')
    cat <<TEXT

## 2. Over the Moody chart

The reference is Colebrook's equation, at Re from 4,000 to 10⁸ and ε/D from 10⁻⁶ to 0.05. The first search gives the entries \`short_\`. The second
gives the entries \`long_\`, which spend arithmetic and square roots to save calls.

\`\`\`sh
$(field short_1 source)
$(field long_1 source)
\`\`\`

$commands

![The largest deviation against cost, for the catalogue and the new formulas](front.png)

*Figure 2. The new formulas over the published ones. Clamond's method is exact to rounding, and is left out.*

$(formulas all.json "${names[@]}")

The best of each kind within a budget:

| Calls | Operations | Published | Deviation (%) | New | Deviation (%) | Better |
|---:|---:|---|---:|---|---:|---|
$(budget 1 4 && budget 1 6 && budget 1 20 && budget 2 8 && budget 2 10 && budget 2 12 && budget 2 15 && budget 2 21 && budget 2 48 &&
        budget 3 14 && budget 3 24 && budget 3 48 && budget 4 24)
TEXT
}

# budget CALLS OPERATIONS: a row for the best published and the best new formula within both.
budget() {
    local within="map(select(.calls <= $1 and .size <= $2))[0].name // empty" old new better=published
    old=$(query all.json "published | $within")
    new=$(query all.json "ours | $within")
    [ "$(query all.json "explicit | $within")" = "$old" ] || better=new
    echo "| $1 | $2 | $old | $(worst all.json "$old") | ${new:-none} | $([ -z "$new" ] || worst all.json "$new") | $better |"
}

step_records() {
    local two one wide=(--grid Re=4e3:1e8:400:log --grid 'x=0:1:400' --let 'eD = 0.05*x^6' --catalogue "$found")
    two=$(query all.json 'ours | map(select(.calls <= 2))[0].name')
    one=$(query all.json 'ours | map(select(.calls <= 1 and worst < 0.3)) | min_by(.size).name')
    corrfit compare "$two" "$one" --against colebrook "${wide[@]}" -o smooth.json >/dev/null
    corrfit compare praks_brkic --against colebrook_371 -o own.json >/dev/null
    corrfit compare "$two" "$one" haaland buzzelli --against colebrook --grid Re=1e8:1e10:50:log \
        --grid eD=1e-8:0.05:50:log --catalogue "$found" -o beyond.json >/dev/null
    cat <<TEXT

## 3. Where the published ones still win

- **Two calls.** Praks and Brkić's formula is within $(worst own.json praks_brkic) % of the equation that it was made for, which has 3.71 for 3.7; the table
  above charges it for that difference. It takes $(operations own.json praks_brkic) operations. $two is within $(worst all.json "$two") % of its own reference, but takes $(operations all.json "$two"),
  with $(field "$two" summary) and many square roots. It is better by the count of calls alone, and Praks and Brkić's is the better formula.
- **One call.** $one is within $(worst all.json "$one") % in $(operations all.json "$one") operations. No formula of the catalogue with one call comes near that, but the catalogue
  does not hold every published one.
- **Three calls.** Clamond's method is exact to rounding, so nothing longer than it is worth having.
- **Outside the range.** The new formulas are fits. With smooth pipes included, $two is within $(worst smooth.json "$two") % and $one within $(worst smooth.json "$one") %.
  At Re from 10⁸ to 10¹⁰ and ε/D from 10⁻⁸ they are off by $(worst beyond.json "$two") % and $(worst beyond.json "$one") %, where Buzzelli's is off by $(worst beyond.json buzzelli) %.

Colebrook's equation is itself a fit to measurements that scatter by several percent, so deviations far below that matter only for consistency
between programs.
TEXT
}

write() {
    cat <<TEXT
# Better correlations

The formulas here were found by [\`corrfit search\`](../../docs/search.md), which was given rows and no form to start from. They are Darcy factors, and
[a catalogue file](../../$found) holds them all. Each deviation is the largest on a grid other than the fitted one, refined between its nodes.
Calls are logarithms and powers; square roots count as operations.

\`make searches\` repeats the searches, in about five minutes on two cores. $(provenance better-correlations)
TEXT
    step_gas
    step_front
    step_records
}

study better-correlations write
