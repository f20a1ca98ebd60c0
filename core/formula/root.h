#ifndef CORE_FORMULA_ROOT_H
#define CORE_FORMULA_ROOT_H

typedef double (*RootFunction)(double x, void *context);

/* The zero of `function` between two points where it has opposite signs, to the last digits.
 * NaN if the signs agree, if it has no value on the way, or if the change of sign is a pole or a jump. */
double root_between(RootFunction function, void *context, double low, double high);

#endif
