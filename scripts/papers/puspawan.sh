#!/usr/bin/env bash
# Repeats Puspawan's two-phase pressure loss, into notebooks-out/puspawan.
# shellcheck source=scripts/papers/common.sh
source "$(dirname "$0")/common.sh"

line='corrfit pipeline two-phase --data datasets/puspawan-line.csv'
viscosities="--given 'mu_liquid = 1 cP' --given 'mu_gas = 0.018 cP'"

# cell COLUMN: the filter for that column of the first row.
cell() {
    echo ". as \$table | .rows[0][\$table.columns | map(.name) | index(\"$1\")]"
}

# step_row LABEL COLUMN FORMAT
step_row() {
    echo "| $1 | $(number "$3" printed.json "$(cell "$2")") | $(number "$3" mended.json "$(cell "$2")") | $(number "$3" hughmark.json "$(cell "$2")") |" | sed -E 's/e\+?(-?)0/e\1/g'
}

step_calculation() {
    cat <<TEXT

## 1. As printed

The paper's [inputs](../../datasets/puspawan-line.csv), its mixture viscosity, and its three readings from charts:

$(shown "$line -o printed.json \\
    --given 'mu = 3.126e-5 cP' --given 'holdup = 0.3' --given 'f_tpr = 2.3' --given 'holdup_flanigan = 0.85'")

## 2. Mended

The paper converts 0.001 Pa·s to 0.0001 cP. It is 1 cP, so the viscosity is 10,000 times too small and Re as much too large. The second
run corrects that, and takes the equations in place of the chart readings of f_tpr and of Flanigan's holdup.

$(shown "$line -o mended.json \\
    $viscosities --given 'holdup = 0.3'")

The holdup of 0.3 was read from Dukler's chart at the wrong Re. That chart is not at hand, so the third run takes Hughmark's correlation.

$(shown "$line -o hughmark.json \\
    $viscosities")

| Step | As printed | Mended | With Hughmark's holdup |
|---|---:|---:|---:|
$(step_row 'Liquid fraction λ' lambda %.2f)
$(step_row 'Mixture velocity (ft/s)' Vm %.4f)
$(step_row 'Mixture viscosity (cP)' mu %.4g)
$(step_row Holdup holdup %.3f)
$(step_row 'Density ρₖ (lb/ft³)' rho_k %.3f)
$(step_row Re Re %.3g)
$(step_row 'Darcy factor of one phase' f_n %.5f)
$(step_row 'Ratio f_tpr' f_tpr %.3f)
$(step_row 'Friction loss (psi)' dp_friction %.3f)
$(step_row "Flanigan's holdup" holdup_flanigan %.3f)
$(step_row 'Loss in the rise (psi)' dp_elevation %.3f)
$(step_row 'Total loss (psi)' dp %.3f)
$(step_row 'Outlet pressure (psia)' P2 %.2f)

The errors partly cancel: friction is too low, and the loss in the rise too high. A likelier holdup brings the total back towards the printed one. All three columns keep the paper's gas density, which is that
of air at one atmosphere, and its assumed 70 % of gas.

## 3. Equation 2.10

As printed, the ratio f_tpr lacks "1 + y" before its fraction. At λ = 0.3 it then gives
$(corrfit eval 'let(y = -ln(0.3), 1/(1.281 - 0.478*y + 0.4444*y^2 - 0.094*y^3 + 0.00843*y^4))' | xargs printf %.3f), which would mean less friction than with one phase. The paper does not use it, and reads 2.3 from the chart.

$(shown "corrfit compare '\"Equation 2.10, as printed\" = let(y = -ln(λ), 1/(1.281 - 0.478*y + 0.4444*y^2 - 0.094*y^3 + 0.00843*y^4))' \\
    --against 'Dukler = dukler_ratio(λ)' --grid λ=0.001:1:200:log --plot ratio.png --xlabel 'Liquid fraction λ'")

![Equation 2.10 against Dukler's](ratio.png)

*Figure 1. The printed ratio is too low at every liquid fraction.*

## Smaller points

- The length is converted with the nautical mile, to 1,324 m. The formula takes statute miles, and 0.71 of those are 1,143 m.
- The paper takes π as 3.14, which accounts for the difference in the velocity.
TEXT
}

# near CLAIM PRINTED COLUMN FORMAT SHARE VERDICT
near() {
    echo "| $1 | $2 | $(number "$4" printed.json "$(cell "$3")" | sed -E 's/e\+0?/e/') | $(verdict printed.json "$(cell "$3") / $2 - 1 | fabs < $5" "$6" '**Differs**') |"
}

claims() {
    claims_header
    digits 'Density ρₖ (lb/ft³)' 18.8925 printed.json "$(cell rho_k)"
    near 'Mixture velocity (ft/s)' 1.3623 Vm %.4f 0.001 'Reproduced, but for π'
    near 'Re, with its viscosity' 3.03e8 Re %.3g 0.015 'Within 1 %'
    digits 'Friction factor' 0.00656 printed.json "$(cell f_n)"
    digits 'Friction loss (psi)' 0.856 printed.json "$(cell dp_friction)"
    digits 'Loss in the rise (psi)' 7.297 printed.json "$(cell dp_elevation)"
    digits 'Total loss (psi)' 8.153 printed.json "$(cell dp)"
    echo "| Re, with the viscosity converted rightly | 3.03e8 | $(number %.0f mended.json "$(cell Re)") | $(verdict mended.json "$(cell Re) > 1e8" Holds '**Wrong**') |"
    echo "| Total loss (psi), mended | 8.153 | $(number %.3f mended.json "$(cell dp)") | $(verdict mended.json "$(cell dp) / 8.153 < 1.05" Holds '**Too low**') |"
}

write() {
    step_calculation >steps.md
    cat <<TEXT
# Puspawan: two-phase pressure loss by Dukler and Flanigan

Angky Puspawan, *Analisa Kehilangan Tekanan (Pressure Drop) pada Instalasi Pipa Minyak dari Sumur Produksi Meruap 19 (M.19) ke Tangki
Dearator*.

The paper works out the loss in a 3 in line from an oil well to a tank, and finds 8.153 psi. Its arithmetic reproduces. But a slip in a unit
makes its Reynolds number 10,000 times too large; mended, the friction loss is about three times the printed one, and the total is
**$(number %.2f mended.json "$(cell dp)") psi** at the paper's holdup.

No input is inferred. $(provenance puspawan)

## The paper's claims

$(claims)
TEXT
    cat steps.md
}

study puspawan write
