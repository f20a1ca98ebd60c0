/* Where a solved stretch lies beyond what the equations describe. */
#ifndef PIPELINE_GAS_LIMITS_H
#define PIPELINE_GAS_LIMITS_H

#include "pipeline/gas/equation.h"

/* psia. It keeps an end that has run out of pressure computable. */
#define LEAST_PRESSURE 1e-6
#define PRESSURE_RUNS_OUT                                                                                      \
    "it cannot carry this flow: the pressure runs out on the way; lower the flow, or raise the pressure or "   \
    "the diameter"

/* Why the equation gives no loss for this stretch, or NULL. */
const char *loss_problem(Pool *pool, const Stretches *stretches, size_t i);
/* The same, or why the solution is no result; or NULL. */
const char *stretch_problem(Pool *pool, const Stretches *stretches, size_t i);
/* Doubts that leave the result standing. A stretch whose flow is 0 or NaN is passed over. `noun` is "row" or
 * "segment". */
void warn_of_limits(Job *job, const Equation *equation, const Stretches *stretches, const char *noun);

/* In lb/h, for a flow in MMSCFD. */
double mass_flow(const Stretches *stretches, size_t i, double flow, double gravity);

#endif
