/* The statistics that regression and nonlinear fits share. docs/statistics.md defines each. */
#ifndef FIT_STATISTICS_H
#define FIT_STATISTICS_H

#include "fit/fit.h"

/* Sets the sums of squares from the values. */
void measure_residuals(Fit *fit);
/* Multiplies the spread, which comes for residuals of unit variance, by their standard deviation. */
void scale_covariance(Fit *fit);
/* Standard errors, t, p and intervals. */
void infer(Fit *fit);
/* The last three of these, from the value and its standard error. */
void infer_from_error(Estimate *estimate, double df, double level);
/* R², F and the information criteria. */
void summarise(Fit *fit);

/* NaN if either has no standard error. */
double fit_covariance(const Fit *fit, size_t a, size_t b);
/* The half-width of an interval at the fit's level, in standard errors. */
double fit_critical_value(const Fit *fit);

#endif
