/* Zeros of functions between two points where they have opposite signs, to the last digits.
 * A root is NaN if the signs agree, if the function has no value on the way, or at a pole or a jump. */
#ifndef CORE_FORMULA_ROOT_H
#define CORE_FORMULA_ROOT_H

#include "core/pool.h"

typedef double (*RootFunction)(double x, void *context);

double root_between(RootFunction function, void *context, double low, double high);

/* Gives the values of `count` independent functions, each at its own x. */
typedef const double *(*RootFunctions)(const double *x, size_t count, void *context);
typedef struct RootFinder RootFinder;

/* For at most `width` functions at a time. */
RootFinder *root_finder_new(Pool *pool, size_t width, RootFunctions functions, void *context);
void roots_between(RootFinder *finder, const double *low, const double *high, size_t count, double *roots);

#endif
