/* Huber's and Cauchy's losses, by reweighted least squares. The residuals' scale is their median size over
 * 0.6745. */
#ifndef FIT_NONLINEAR_ROBUST_H
#define FIT_NONLINEAR_ROBUST_H

#include "fit/nonlinear/squares.h"
#include "fit/settings.h"

Outcome minimise_robustly(Problem *problem, Objective objective, double *unknowns);
/* What takes the place of the residual standard deviation in the covariance (Huber, Robust Statistics, 7.6). */
double robust_deviation(Problem *problem, Objective objective, const double *unknowns, size_t rank);

#endif
