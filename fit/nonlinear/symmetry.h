/* Equal optima differ by signs, by whole turns of a phase, or by the order of like terms. These functions pick
 * the one nearest to the user's start or, without one, the one that a person would write. */
#ifndef FIT_NONLINEAR_SYMMETRY_H
#define FIT_NONLINEAR_SYMMETRY_H

#include "fit/nonlinear/projection.h"

/* `start` is NaN where none is given. */
void choose_among_equals(Projection *projection, const double *start, double *values);

#endif
