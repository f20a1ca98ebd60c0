/* The constants of a model, from a start or without one. */
#ifndef FIT_NONLINEAR_SOLVE_H
#define FIT_NONLINEAR_SOLVE_H

#include "fit/model.h"
#include "fit/nonlinear/squares.h"

/* The optimum near `unknowns`. */
Outcome refine(Problem *problem, Objective objective, double *unknowns);
/* The same from farther off: the linear parameters are first solved for, where the problem has any. */
Outcome refine_widely(Problem *problem, Objective objective, double *unknowns);
/* `size` is the problem's. In a tie, one that converged is better. */
bool outcome_is_better(Outcome a, Outcome b, double size);

typedef struct {
    double *values;
    Outcome outcome;
    const char *origin; /* of the start that led to it */
} Solution;

/* The best optimum that can be found, for a problem without segments. */
bool solve(Job *job, const Model *model, Problem *problem, Solution *solution);
/* Gives the unknowns that the data leave open plain values: their starts, 0 or 1. `start` may be NULL. */
void settle_undetermined(Problem *problem, Objective objective, const double *start, Solution *solution);

#endif
