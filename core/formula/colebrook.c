/* With F = ln10/(2√f), a = eD/3.7 and b = 5.02/(Re ln10), the equation is F + ln(a + bF) = 0. */
#include "core/formula/colebrook.h"

#include <math.h>

/* Clamond's two third-order steps. The logarithm is taken of a + bF itself, where his form subtracts
 * two large logarithms and loses a digit at high Re·eD. */
static double turbulent_root(double a, double b) {
    double root = -log(b) - 0.2;
    for (int step = 0; step < 2; step++) {
        double inner = a + b * root, residual = log(inner) + root;
        double scale = b / (inner + b), e = residual * scale;
        root -= residual * (1 - scale) * (1 + scale * e / 2) / (1 + scale * e * (1 + e / 3));
    }
    return root;
}

/* a + bF − exp(−F) rises and is concave, so Newton's method from F = 0 climbs to its root. */
static double general_root(double roughness, double b) {
    double root = 0;
    for (int step = 0; step < 64; step++) {
        double value = root < 1 ? (roughness - 3.7) / 3.7 + b * root - expm1(-root)
                                : roughness / 3.7 + b * root - exp(-root);
        double next = root - value / (b + exp(-root));
        if (!(next > root))
            return root;
        root = next;
    }
    return NAN;
}

double colebrook(double reynolds, double roughness) {
    if (!(reynolds > 0 && reynolds < INFINITY && roughness >= 0 && roughness < 3.7))
        return NAN;
    double b = 5.02 / M_LN10 / reynolds;
    double root =
        reynolds >= 1e3 && roughness <= 0.1 ? turbulent_root(roughness / 3.7, b) : general_root(roughness, b);
    double root_f = M_LN10 / 2 / root;
    return root_f * root_f;
}
