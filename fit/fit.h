/* One model fitted to one set of rows. A number that does not exist is NaN. */
#ifndef FIT_FIT_H
#define FIT_FIT_H

#include "compare/deviation.h"
#include "fit/model.h"
#include "fit/problem.h"

typedef enum { IS_FREE, IS_FIXED, IS_AT_BOUND, IS_DROPPED, IS_CONFOUNDED } ParameterStatus;

typedef struct {
    const char *name;
    double value, se, t, p;
    Interval interval;
    ParameterStatus status;
} Estimate;

typedef struct {
    size_t folds; /* 0 if it was not asked for */
    double rmse, r2;
    Deviation deviation;
} Validation;

/* Sums of squares are of the objective's residuals: weighted, relative or logarithmic if it is. */
typedef struct {
    Job *job; /* its memory, warnings and error */
    const Model *model;
    Sample sample;
    Problem *problem;

    size_t count;
    Estimate *estimates;
    double *values;
    bool converged;
    const char *start; /* where the starting values came from */

    size_t rank, df;
    double *spread; /* count × rank by rows, with covariance = spread·spreadᵀ; NULL if there is none */
    double sigma;   /* the standard deviation of a residual that the covariance assumes */
    double ss_resid, ss_total, r2, r2_adjusted, se_y, f_statistic, aicc, bic, largest_residual;

    const Node *formula; /* NULL for a fit over groups with shared parameters */
    int formula_digits;  /* enough that the formula as printed has these statistics */
    Deviation deviation;
    Interval *domain; /* for each of the model's variables */
    Validation validation;
} Fit;

/* Sets up the problem. With no segments the unknowns are the model's parameters, and `names` may be NULL. */
Fit *fit_new(Job *job, const Model *model, Sample sample, Segments segments, Strings names,
             const Interval *bounds);
/* Fails if the statistics would leave the range of doubles. */
bool fit_check_size(const Fit *fit);
/* Finds the values, without statistics. */
bool fit_find_values(Fit *fit);
/* Everything that follows from the values, but for the formula. Fits with jobs of their own may run at once. */
void fit_analyse(Fit *fit);
/* Sets the formula and its deviation. This adds to the graph, so only one thread may do it. */
void fit_write_formula(Fit *fit);

#endif
