#include "core/formula/operate.h"

#include "core/cell.h"
#include "core/vector/kernels.h"

static double truth(double a, double b, bool holds) {
    return isunordered(a, b) ? NAN : holds ? 1.0 : 0.0;
}

/* An empty cell is neither the same text nor another. */
static double same_label(double a, double b, bool wanted) {
    if ((isnan(a) && !cell_is_text(a)) || (isnan(b) && !cell_is_text(b)))
        return NAN;
    return cell_same(a, b) == wanted;
}

static bool is_true(double value) {
    return fabs(value) > 0;
}

#define EACH(op, value)                                                                                        \
    case op:                                                                                                   \
        for (size_t i = 0; i < count; i++)                                                                     \
            out[i] = (value);                                                                                  \
        break

#define BY_KERNEL(op, call)                                                                                    \
    case op:                                                                                                   \
        kernels()->call;                                                                                       \
        break

ON_WIDEST_VECTORS static void apply(Op op, double *out, const double *a, const double *b, const double *c,
                                    size_t count) {
    switch (op) {
        BY_KERNEL(OP_ADD, add(out, a, b, count));
        BY_KERNEL(OP_SUBTRACT, subtract(out, a, b, count));
        BY_KERNEL(OP_MULTIPLY, multiply(out, a, b, count));
        BY_KERNEL(OP_DIVIDE, divide(out, a, b, count));
        BY_KERNEL(OP_POWER, power(out, a, b, count));
        EACH(OP_NEGATE, -a[i]);
        EACH(OP_LESS, truth(a[i], b[i], a[i] < b[i]));
        EACH(OP_LESS_EQUAL, truth(a[i], b[i], a[i] <= b[i]));
        EACH(OP_GREATER, truth(a[i], b[i], a[i] > b[i]));
        EACH(OP_GREATER_EQUAL, truth(a[i], b[i], a[i] >= b[i]));
        EACH(OP_EQUAL, truth(a[i], b[i], a[i] == b[i]));
        EACH(OP_NOT_EQUAL, truth(a[i], b[i], a[i] != b[i]));
        EACH(OP_SAME_TEXT, same_label(a[i], b[i], true));
        EACH(OP_OTHER_TEXT, same_label(a[i], b[i], false));
        EACH(OP_AND, a[i] == 0 || b[i] == 0 ? 0 : truth(a[i], b[i], true));
        EACH(OP_OR, is_true(a[i]) ? 1 : is_true(b[i]) ? 1 : truth(a[i], b[i], false));
        EACH(OP_NOT, truth(a[i], 0, a[i] == 0));
        BY_KERNEL(OP_LN, ln(out, a, count));
        BY_KERNEL(OP_LOG10, log10(out, a, count));
        EACH(OP_LOG2, a[i] > 0 ? log2(a[i]) : NAN);
        BY_KERNEL(OP_EXP, exp(out, a, count));
        BY_KERNEL(OP_SQRT, sqrt(out, a, count));
        EACH(OP_ABS, fabs(a[i]));
        EACH(OP_SIN, sin(a[i]));
        EACH(OP_COS, cos(a[i]));
        EACH(OP_TAN, tan(a[i]));
        EACH(OP_ATAN, atan(a[i]));
        EACH(OP_SINH, sinh(a[i]));
        EACH(OP_COSH, cosh(a[i]));
        EACH(OP_TANH, tanh(a[i]));
        EACH(OP_MIN, a[i] <= b[i] ? a[i] : a[i] > b[i] ? b[i] : NAN);
        EACH(OP_MAX, a[i] >= b[i] ? a[i] : a[i] < b[i] ? b[i] : NAN);
        EACH(OP_IF, isnan(a[i]) ? NAN : a[i] != 0 ? b[i] : c[i]);
        BY_KERNEL(OP_COLEBROOK, colebrook(out, a, b, count));
        EACH(OP_CHAIN, b[i] == 0 ? 0 : a[i] * b[i]);
        EACH(OP_CALL, a[i]);
    default:
        for (size_t i = 0; i < count; i++)
            out[i] = NAN;
    }
}

void operate(Op op, double *out, const double *a, const double *b, const double *c, size_t count) {
    apply(op, out, a, b, c, count);
}
