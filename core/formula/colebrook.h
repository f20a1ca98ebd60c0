#ifndef CORE_FORMULA_COLEBROOK_H
#define CORE_FORMULA_COLEBROOK_H

/* The Darcy f with 1/√f = −2 log10(eD/3.7 + 2.51/(Re √f)); NaN unless Re > 0 and 0 ≤ eD < 3.7. */
double colebrook(double reynolds, double roughness);

#endif
