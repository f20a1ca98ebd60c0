/* Everything that `linest` and `fit` do: one or several models, on all rows or on each group of them. */
#ifndef FIT_ANALYSIS_H
#define FIT_ANALYSIS_H

#include "fit/fit.h"
#include "fit/groups.h"

typedef struct {
    Model model;
    Fit *whole; /* NULL if the groups are fitted apart */
    Fit **fits; /* one for each group, or only `whole`; a fit that failed has an error in its job */
    size_t fit_count, failures;
    /* Over all groups; NaN if one failed. */
    double ss_resid, aicc, bic, validation_rmse, largest_deviation;
    size_t constants;
} ModelFits;

typedef struct {
    const Rows *rows;
    const FitSettings *settings;
    Nodes by;
    Groups groups;
    ModelFits *models; /* as given */
    size_t model_count;
    size_t *ranking;       /* best first */
    const char *criterion; /* of the ranking */
    Sample points;         /* at which predictions are asked for */
} Analysis;

/* All models are fitted to the same rows. With a result that is not trustworthy, this still succeeds. */
bool analyse(Job *job, const Rows *rows, Strings models, const FitSettings *settings, Analysis *analysis);

/* Fails if a fit or a group gave no trustworthy result. */
bool analysis_is_sound(Job *job, const Analysis *analysis);

static inline bool fit_succeeded(const Fit *fit) {
    return fit->job->status == STATUS_OK;
}

#endif
