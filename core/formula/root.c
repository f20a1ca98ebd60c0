#include "core/formula/root.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdbool.h>

/* Enough to halve any bracket of doubles down to nothing. */
enum { MOST_ITERATIONS = 4400 };

typedef struct {
    RootFunction function;
    void *context;
    bool undefined;
} Guard;

/* GSL treats a value that is not finite as fatal; a zero ends its search instead. */
static double guarded(double x, void *context) {
    Guard *guard = context;
    double value = guard->function(x, guard->context);
    guard->undefined |= isnan(value);
    return isnan(value) ? 0 : fmax(-1e150, fmin(value, 1e150));
}

/* An end such as the 0 of 1/sqrt(f) is moved just inside. */
static double value_near(RootFunction function, void *context, double *end, double other) {
    const double given = *end, shares[] = {1e-100, 1e-30, 1e-15, 1e-12, 1e-9};
    double value = function(given, context);
    for (size_t i = 0; i < sizeof shares / sizeof *shares && isnan(value); i++) {
        *end = given + shares[i] * (other - given);
        value = function(*end, context);
    }
    return value;
}

static double brent(Guard *guard, double low, double high) {
    gsl_function function = {guarded, guard};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    double root = NAN;
    int status = gsl_root_fsolver_set(solver, &function, low, high);
    for (int i = 0; status == GSL_SUCCESS && i < MOST_ITERATIONS && isnan(root); i++) {
        status = gsl_root_fsolver_iterate(solver);
        double a = gsl_root_fsolver_x_lower(solver), b = gsl_root_fsolver_x_upper(solver);
        if (b - a <= 2 * DBL_EPSILON * fmax(fabs(a), fabs(b)) + DBL_MIN)
            root = gsl_root_fsolver_root(solver);
    }
    gsl_root_fsolver_free(solver);
    return guard->undefined ? NAN : root;
}

double root_between(RootFunction function, void *context, double low, double high) {
    if (!isfinite(high - low) || !(low <= high))
        return NAN;
    double at_low = value_near(function, context, &low, high);
    double at_high = value_near(function, context, &high, low);
    if (at_low == 0 || at_high == 0)
        return at_low == 0 ? low : high;
    if (isnan(at_low) || isnan(at_high) || (at_low > 0) == (at_high > 0))
        return NAN;
    Guard guard = {function, context, false};
    double root = brent(&guard, low, high);
    if (isnan(root))
        return NAN;
    /* Beside a true zero the function is far larger than at it; beside a pole or a jump it is not. */
    double step = 1e-3 * fmax(fabs(root), 1e-9 * (high - low));
    double beside =
        fmax(fabs(function(fmax(low, root - step), context)), fabs(function(fmin(high, root + step), context)));
    return fabs(function(root, context)) <= 0.1 * beside ? root : NAN;
}
