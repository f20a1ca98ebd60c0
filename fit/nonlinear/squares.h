/* Least squares from a point near the optimum, to the last digits. */
#ifndef FIT_NONLINEAR_SQUARES_H
#define FIT_NONLINEAR_SQUARES_H

#include "fit/problem.h"

typedef struct {
    double value; /* of the objective, on the scale of a residual; infinity if it has none */
    bool converged;
} Outcome;

Outcome minimise_squares(Problem *problem, double *unknowns);

/* The linear model of a problem at one point, over the unknowns that are neither fixed nor held by a bound. */
typedef struct {
    Jacobian *jacobian;
    bool *is_held; /* by column of the Jacobian */
    Basis basis;
} Tangent;

Tangent tangent_new(Pool *pool, Problem *problem);
/* With `holds_all_on_bounds`, an unknown on its bound is held even if the slope leads inwards. */
bool tangent_at(Tangent *tangent, const double *unknowns, bool holds_all_on_bounds);

/* The number of unknowns that the rows do not determine at this point. */
size_t tangent_dependence(Tangent *tangent, const double *values);

#endif
