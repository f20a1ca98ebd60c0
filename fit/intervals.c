#include "fit/intervals.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "core/formula/root.h"
#include "core/parallel.h"
#include "core/random.h"
#include "fit/nonlinear/solve.h"
#include "fit/statistics.h"

enum { MOST_PROFILE_STEPS = 60, BATCHES = 16, BOOTSTRAP_STREAM = 100 };

typedef struct {
    Fit *fit;
    size_t unknown;
    double limit;
    double *inside, *trial; /* the last point known to lie inside the interval */
} Profile;

/* The least norm with the unknown held at this value, less the norm at the end of the interval. */
static double excess_at(double value, void *context) {
    Profile *profile = context;
    Problem *problem = profile->fit->problem;
    memcpy(profile->trial, profile->inside, problem->count * sizeof(double));
    profile->trial[profile->unknown] = value;
    problem->bounds[profile->unknown] = (Interval){value, value};
    double excess = refine_widely(problem, OBJECTIVE_SQUARES, profile->trial).value - profile->limit;
    if (excess < 0)
        memcpy(profile->inside, profile->trial, problem->count * sizeof(double));
    return excess;
}

/* Walks outwards in growing steps. NaN if the limit is never reached. */
static double profile_end(Profile *profile, Interval bounds, double step) {
    memcpy(profile->inside, profile->fit->values, profile->fit->count * sizeof(double));
    for (size_t i = 0; i < MOST_PROFILE_STEPS; i++) {
        double from = profile->inside[profile->unknown], to = interval_clamp(bounds, from + step);
        if (to == from)
            return from;
        double excess = excess_at(to, profile);
        if (isfinite(excess) && excess >= 0) {
            double end = root_between(excess_at, profile, fmin(from, to), fmax(from, to));
            if (!isnan(end))
                return end;
        }
        step *= excess < 0 ? 1.6 : 0.25;
    }
    return NAN;
}

static void profile_intervals(Fit *fit) {
    Pool *pool = fit->job->pool;
    double reach = fit_critical_value(fit) * fit->sigma;
    Profile profile = {fit, 0, sqrt(fit->ss_resid + reach * reach), NEW(pool, double, fit->count),
                       NEW(pool, double, fit->count)};
    for (size_t j = 0; j < fit->count; j++) {
        Estimate *estimate = &fit->estimates[j];
        if (!(estimate->se > 1e-11 * fabs(estimate->value)))
            continue;
        Interval bounds = fit->problem->bounds[j];
        profile.unknown = j;
        estimate->interval.low = profile_end(&profile, bounds, -estimate->se / 2);
        estimate->interval.high = profile_end(&profile, bounds, estimate->se / 2);
        fit->problem->bounds[j] = bounds;
        if (isnan(estimate->interval.low) || isnan(estimate->interval.high))
            job_warn(fit->job, "interval_open", "the data set no %s limit on %s at this level",
                     isnan(estimate->interval.high) ? isnan(estimate->interval.low) ? "lower or upper" : "upper"
                                                    : "lower",
                     estimate->name);
    }
}

typedef struct {
    const Fit *fit;
    const double *fitted, *residuals;
    double *replicates; /* by unknown, then replicate */
    size_t failures[BATCHES];
} Bootstrap;

static void run_batch(void *context, size_t batch) {
    Bootstrap *bootstrap = context;
    const Fit *fit = bootstrap->fit;
    Pool *pool = pool_new(NULL);
    Problem *problem = problem_new(pool, fit->problem->form, &fit->sample, fit->problem->segments, fit->count,
                                   fit->problem->bounds);
    gsl_rng *random = random_new(pool, fit->model->settings->seed, BOOTSTRAP_STREAM + batch);
    double *values = NEW(pool, double, fit->count);
    for (size_t replicate = batch; replicate < BOOTSTRAP_REPLICATES; replicate += BATCHES) {
        for (size_t row = 0; row < fit->sample.count; row++)
            problem->target[row] =
                bootstrap->fitted[row] -
                bootstrap->residuals[gsl_rng_uniform_int(random, fit->sample.count)] / problem->scale[row];
        memcpy(values, fit->values, fit->count * sizeof *values);
        watch_advance(fit->job->watch, !fit->job->is_child);
        bootstrap->failures[batch] += !refine(problem, fit->model->settings->objective, values).converged;
        for (size_t j = 0; j < fit->count; j++)
            bootstrap->replicates[j * BOOTSTRAP_REPLICATES + replicate] = values[j];
    }
    pool_free(pool);
}

/* Percentiles of refits to resampled residuals. The residuals are centred and brought to the fit's standard
 * deviation, and the percentiles widened from normal to t, without which small samples cover too rarely. */
static void bootstrap_intervals(Fit *fit) {
    Pool *pool = pool_new(fit->job->pool);
    size_t rows = fit->sample.count, failures = 0;
    const FitSettings *settings = fit->model->settings;
    double *fitted = NEW(pool, double, rows), *residuals = NEW(pool, double, rows);
    problem_fitted(fit->problem, fit->values, fitted);
    problem_residuals(fit->problem, fit->values, residuals);
    double mean = gsl_stats_mean(residuals, 1, rows),
           deviation = gsl_stats_sd_with_fixed_mean(residuals, 1, rows, mean);
    double factor =
        is_robust(settings->objective) ? sqrt((double)rows / (double)fit->df) : fit->sigma / deviation;
    for (size_t row = 0; row < rows; row++)
        residuals[row] =
            deviation > 0 ? (residuals[row] - (is_robust(settings->objective) ? 0 : mean)) * factor : 0;
    Bootstrap bootstrap = {fit, fitted, residuals, NEW(pool, double, fit->count *BOOTSTRAP_REPLICATES)};
    if (!fit->job->is_child)
        watch_begin(fit->job->watch, "resampling", BOOTSTRAP_REPLICATES);
    parallel_for(BATCHES, settings->by.count && !settings->shared.count ? 1 : settings->threads, run_batch,
                 &bootstrap);
    double tail = gsl_cdf_ugaussian_Q(fit_critical_value(fit));
    for (size_t j = 0; j < fit->count; j++) {
        double *sorted = bootstrap.replicates + j * BOOTSTRAP_REPLICATES;
        gsl_sort(sorted, 1, BOOTSTRAP_REPLICATES);
        if (fit->estimates[j].status == IS_FREE)
            fit->estimates[j].interval =
                (Interval){gsl_stats_quantile_from_sorted_data(sorted, 1, BOOTSTRAP_REPLICATES, tail),
                           gsl_stats_quantile_from_sorted_data(sorted, 1, BOOTSTRAP_REPLICATES, 1 - tail)};
    }
    for (size_t batch = 0; batch < BATCHES; batch++)
        failures += bootstrap.failures[batch];
    if (failures)
        job_warn(fit->job, "bootstrap_failures",
                 "%zu of %d bootstrap refits did not converge; they count where they stopped, so an "
                 "interval may be too narrow",
                 failures, BOOTSTRAP_REPLICATES);
    if (fit->df < 8)
        job_warn(fit->job, "bootstrap_few_rows",
                 "with %zu degrees of freedom bootstrap intervals are too narrow; prefer --intervals profile",
                 fit->df);
    pool_free(pool);
}

void widen_intervals(Fit *fit) {
    if (fit->spread && fit->model->settings->intervals == INTERVALS_PROFILE)
        profile_intervals(fit);
    if (fit->spread && fit->model->settings->intervals == INTERVALS_BOOTSTRAP)
        bootstrap_intervals(fit);
}
