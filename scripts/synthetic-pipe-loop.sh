#!/usr/bin/env bash
# Prints datasets/synthetic-pipe-loop.csv: made-up readings, saved as a spreadsheet in a decimal-comma country would.
# Water follows Blasius. Mud follows f = a*Re^b*Cw^c with the constants below, and dp has 1.5 % of normal noise.
set -euo pipefail
export LC_ALL=C

echo 'SYNTHETIC data made with corrfit; nothing here was measured;;;;;'
echo 'Mud in PVC pipes, taps 2 m apart, solids of 2650 kg/m3;;;;;'
echo ';;;;;'
echo 'D;Cw;T;mass;time;dp'
echo 'mm;%;°C;kg;s;kPa'
"${CORRFIT:-build/corrfit}" gen --grid D=12.7,38.1 --grid Cw=0,20,30,40 --grid V=0.9:3.6:10:log --let 'T = 27' --let 'time = 20' \
    --let 'rho = 1/(Cw/100/2650 + (1 - Cw/100)/water_density(T))' \
    --let 'Re = rho*V*D/1000/(water_viscosity(T)*thomas(Cw/100*rho/2650))' \
    --let 'f = if(Cw == 0, 0.3164/Re^0.25, if(D < 20, 0.175*Re^-0.25*Cw^0.23, 0.2*Re^-0.26*Cw^0.2))' \
    'mass = rho*V*pi*(D/1000)^2/4*time' 'dp = f*2/(D/1000)*rho*V^2/2/1000' --noise dp=1.5% --seed 1 |
    awk -F , 'NR > 1 { printf "%g;%g;%.1f;%.2f;%.1f;%.4g\n", $1, $2, $4, $9, $5, $10 }' | tr . ,
