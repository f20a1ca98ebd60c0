#!/usr/bin/env bash
# Judges Ridwan's model of mud in round pipes, into notebooks-out/ridwan.
# shellcheck source=scripts/papers/common.sh
source "$(dirname "$0")/common.sh"

constants=(--data datasets/ridwan-table1.csv --let 'Re = 1e4')

step_printed() {
    corrfit gen 'k = a*Cw^c' 'ratio = a*Re^b*Cw^c/blasius' 'tenfold = 10*a*Re^b*Cw^c/blasius' "${constants[@]}" -o printed.tsv -o printed.json
    local candidates=() pipe concentration
    for pipe in 12.7 38.1; do
        for concentration in 40 30 20; do
            candidates+=("\"$pipe mm, $concentration %\" = ridwan_${pipe%.*}mm_cw$concentration")
        done
    done
    corrfit compare "${candidates[@]}" --against 'Blasius = blasius' --grid Re=4e3:1e5:100:log --plot printed.png >/dev/null
    cat <<TEXT

## 1. The six printed fits against Blasius

The paper's Table 1 gives a, b and c for each pipe and each concentration. With Cw in percent, at Re = 10⁴:

$(cut -f 1-5,7,8 printed.tsv | columns 'D (mm)|Cw (%)|a|b|c|a·Cw^c|f over Blasius' '%g|%g|%g|%g|%g|%.4f|%.2f')

![The six printed fits against Blasius](printed.png)

*Figure 1. The printed fits against Blasius's f = 0.3164/Re^0.25 for clear water. The paper gives no range with its
constants, so they are drawn over that of Blasius's equation.*

## 2. A probable misprint

The paper says that mud lies above Blasius's line at every concentration, and nearest to it at 20 %. Its constants for 20 % give
$(number %.2f printed.json '.rows[2][7]') and $(number %.2f printed.json '.rows[5][7]') times Blasius instead. With a = 0.35 and 0.36 in place of the printed 0.035 and 0.036 they give $(number %.2f printed.json '.rows[2][8]') and
$(number %.2f printed.json '.rows[5][8]'), which lie above the line. So a is probably misprinted by a factor of ten. That does not mend everything: in the
wider pipe the mended fit lies above those for 30 % and 40 %, not below them. Without the measurements this cannot be settled.
TEXT
}

step_confounding() {
    cat <<TEXT

## 3. One concentration cannot give both a and c

The measurements are not published, so from here on the data are **synthetic**: [a made-up sheet](../../datasets/synthetic-pipe-loop.csv)
for a rig like the paper's, with known constants and 1.5 % of noise in the pressure loss. It shows what the method can and cannot
find; it says nothing about real mud. First the readings become Re and f. Then one pipe at one concentration is fitted, as in the paper.

$(shown "corrfit reduce --data datasets/synthetic-pipe-loop.csv --given 'L = 2 m' --given 'rho_solid = 2650 kg/m3' -o loop.csv" \
        "corrfit fit 'f = a*Re^b*Cw^c' --data loop.csv --where 'D == 12.7 and Cw == 30' --objective log -o single.json")

corrfit gives b = $(number %.3f single.json '.parameters[1].value') ± $(number %.3f single.json '.parameters[1].se'), gives a and c no standard error, and says why:

> $(jq -r '.warnings[] | select(.code == "confounded") | .message' single.json | sed 's/\*/\\*/g')

Holding c anywhere, with \`--fix\`, gives another a and exactly the same fit:

$(
        {
            echo
            for c in -0.5 -0.09 0 0.23 1; do
                corrfit fit 'f = a*Re^b*Cw^c' --data loop.csv --where 'D == 12.7 and Cw == 30' --objective log --fix "c=$c" -o "held$c.json" >/dev/null
                printf '%s\t%s\n' "$(jq -r '[.parameters[2, 0, 1].value, .ss_resid] | @tsv' "held$c.json")" \
                    "$(corrfit eval "@held$c.json" --let 'Re = 1' --let 'Cw = 30')"
            done
        } | columns 'c, held|a|b|Residual sum of squares|a·Cw^c' '%g|%.4g|%.4f|%.8f|%.4f'
    )

So the paper's values of c, and their negative sign, carry no information about the effect of concentration. Only the column
a·Cw^c of the first table does.
TEXT
}

recovered() {
    local truths=('0.175 -0.25 0.23' '0.2 -0.26 0.2') group j truth
    echo '| D (mm) | Constant | True value | Fitted | 95 % interval | Holds the true value |'
    echo '|---:|---|---:|---:|---|---|'
    for group in 0 1; do
        read -ra truth <<<"${truths[group]}"
        for j in 0 1 2; do
            local at=".groups[$group].parameters[$j]"
            echo "| $(jq ".groups[$group].by.D" pooled.json) | $(jq -r "$at.name" pooled.json) | ${truth[j]/-/−} | $(number %.4f pooled.json "$at.value") |" \
                "$(number %.4f pooled.json "$at.ci[0]") to $(number %.4f pooled.json "$at.ci[1]") |" \
                "$(verdict pooled.json "$at.ci | .[0] <= ${truth[j]} and ${truth[j]} <= .[1]" yes no) |"
        done
    done
}

step_pooled() {
    cat <<TEXT

## 4. The sound fit pools the concentrations

With all three concentrations of a pipe in one fit, each constant is determined. The clear-water rows must be left out, since
Cw^c is 0 there.

$(shown "corrfit fit 'f = a*Re^b*Cw^c' --data loop.csv --where 'Cw > 0' --by D --objective log --intervals profile \\
    -o pooled.json --plot pooled.png --ylabel 'Darcy friction factor f' --title 'Synthetic data'" \
        "corrfit fit 'f = a*Re^b*Cw^c' --data loop.csv --where 'Cw > 0' --by D --objective log \\
    --plot parity.png --kind parity --within 5 --title 'Synthetic data'")

$(recovered)

R² of ln f is $(number %.4f pooled.json '.groups[0].r2') and $(number %.4f pooled.json '.groups[1].r2'). The residuals scatter by $(number %.1f pooled.json '100 * .groups[0].se_y') % and $(number %.1f pooled.json '100 * .groups[1].se_y') %, which is the noise that was put in.

![The pooled fits over the synthetic data](pooled.png)

*Figure 2. The synthetic data and the two pooled fits, with a line for each concentration.*

![Fitted against synthetic friction factors](parity.png)

*Figure 3. The same fits against their data.*
TEXT
}

write() {
    { step_printed && step_confounding && step_pooled; } >steps.md
    cat <<TEXT
# Ridwan: the friction factor of mud in round pipes

Ridwan, *Kerugian Tekanan dan Model Matematika Aliran Lumpur dalam Pipa Bulat*.

The paper pumps mud with Cw = 20, 30 and 40 % of solids by mass through pipes of 12.7 and 38.1 mm. It extends Blasius's law to
**f = a·Re^b·Cw^c**, and prints a, b and c for each pipe at each concentration.

Four of its six fits are plausible, and two are probably misprinted. None can tell how friction depends on concentration, because each
was made at a single Cw, where a and c cannot be told apart.

All friction factors are Darcy's. $(provenance ridwan)

## The paper's claims

| Claim | Printed | Computed | Verdict |
|---|---|---|---|
| Mud at 30 and 40 % lies above Blasius | above | $(number %.2f printed.json '[.rows[0, 1, 3, 4][7]] | min') to $(number %.2f printed.json '[.rows[0, 1, 3, 4][7]] | max') times Blasius | $(verdict printed.json '[.rows[0, 1, 3, 4][7]] | min > 1' Holds '**Wrong**') |
| Mud at 20 % lies above Blasius | above | $(number %.2f printed.json '.rows[2][7]') and $(number %.2f printed.json '.rows[5][7]') times Blasius | $(verdict printed.json '[.rows[2, 5][7]] | min > 1' Holds '**Not with the printed a**') |
| a and c follow from one concentration | six pairs | both are $(jq -r '.parameters[0].status' single.json) | $(verdict single.json '.parameters[2].se != null' Holds '**Wrong**') |
TEXT
    cat steps.md
}

study ridwan write
