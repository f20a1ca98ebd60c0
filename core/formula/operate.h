/* What each operator does to numbers. A value outside an operator's domain (ln 0, x/0) gives NaN, and NaN
 * spreads through everything but the branch of an `if`, `and` or `or` that is not needed, so that no later
 * step can turn it back into a plausible number. Overflow gives infinity, as 1/(1 + exp(800)) needs. */
#ifndef CORE_FORMULA_OPERATE_H
#define CORE_FORMULA_OPERATE_H

#include "core/formula/graph.h"

void operate(Op op, double *out, const double *a, const double *b, const double *c, size_t count);

static inline double operate_once(Op op, double a, double b, double c) {
    double out;
    operate(op, &out, &a, &b, &c, 1);
    return out;
}

#endif
