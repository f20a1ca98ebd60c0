#include "fit/shared.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "core/parallel.h"
#include "fit/diagnostics.h"
#include "fit/nonlinear/solve.h"
#include "fit/statistics.h"

enum { MOST_UNKNOWNS = 2000, MANY_GROUPS = 50 };

/* The shared parameters come first, then each group's own. */
static Fit *join_groups(Job *job, const Model *model, const Sample *sample, Groups groups) {
    Pool *pool = job->pool;
    size_t count = model->parameters.count, *common = NEW(pool, size_t, count);
    Strings names = {0};
    LIST(Interval) bounds = {0};
    Segments segments = {0};
    Indices order = {0};
    for (size_t j = 0; j < count; j++)
        if (model->is_shared[j] || is_fixed(model->bounds[j])) {
            common[j] = names.count;
            PUSH(pool, names, model->parameters.items[j]->name);
            PUSH(pool, bounds, model->bounds[j]);
        }
    for (size_t g = 0; g < groups.count; g++) {
        size_t *slots = COPY(pool, size_t, common, count);
        for (size_t j = 0; j < count; j++)
            if (!model->is_shared[j] && !is_fixed(model->bounds[j])) {
                slots[j] = names.count;
                PUSH(pool, names,
                     pool_printf(pool, "%s[%s]", model->parameters.items[j]->name, groups.items[g].label));
                PUSH(pool, bounds, model->bounds[j]);
            }
        PUSH(pool, segments, {order.count, groups.items[g].rows.count, slots});
        for (size_t i = 0; i < groups.items[g].rows.count; i++)
            PUSH(pool, order, groups.items[g].rows.items[i]);
    }
    if (names.count > MOST_UNKNOWNS)
        return FAIL_NULL(job, "with --shared there would be %zu constants, more than the limit of %d",
                         names.count, MOST_UNKNOWNS);
    if (groups.count == 1)
        return fit_new(job, model, *sample, (Segments){0}, names, model->bounds);
    return fit_new(job, model, sample_subset(pool, sample, order.items, order.count), segments, names,
                   bounds.items);
}

/* A group fitted alone with the shared parameters held at `held`, or free if that is NULL. */
typedef struct {
    Fit **fits;
    const double *held;
    const double *fallback;
} Separate;

static void fit_alone(void *context, size_t g) {
    const Separate *separate = context;
    Fit *fit = separate->fits[g];
    Model model = *fit->model;
    Job *quiet = job_child(fit->job);
    model.bounds = COPY(quiet->pool, Interval, model.bounds, fit->count);
    for (size_t j = 0; separate->held && j < fit->count; j++)
        if (model.is_shared[j])
            model.bounds[j] = (Interval){separate->held[j], separate->held[j]};
    Solution solution;
    Problem *problem =
        problem_new(quiet->pool, &model.form, &fit->sample, (Segments){0}, fit->count, model.bounds);
    memcpy(fit->values, solve(quiet, &model, problem, &solution) ? solution.values : separate->fallback,
           fit->count * sizeof(double));
    job_free(quiet);
}

static Solution refine_from(Fit *whole, Fit **fits, size_t group_count, const double *shared,
                            const double *pooled) {
    const Model *model = whole->model;
    parallel_for(group_count, model->settings->threads, fit_alone, &(Separate){fits, shared, pooled});
    Solution solution = {NEW(whole->job->pool, double, whole->count), .origin = "search"};
    for (size_t g = 0; g < group_count; g++)
        for (size_t j = 0; j < model->parameters.count; j++)
            solution.values[whole->problem->segments.items[g].slots[j]] =
                model->is_shared[j] ? shared[j] : fits[g]->values[j];
    solution.outcome = refine(whole->problem, model->settings->objective, solution.values);
    return solution;
}

/* The shared parameters start from the median of the groups' own fits; where that is cheap or needed, also from
 * one fit to all rows. */
static bool find_shared_values(Fit *whole, Fit **fits, size_t group_count) {
    const Model *model = whole->model;
    Pool *pool = whole->job->pool;
    size_t count = model->parameters.count, unknowns = problem_free_unknowns(pool, whole->problem).count;
    if (whole->sample.count <= unknowns)
        return FAIL(
            whole->job,
            "too few rows: %zu constants with standard errors need at least %zu rows, and there are %zu; "
            "add rows, or share more constants",
            unknowns, unknowns + 1, whole->sample.count);
    Job *quiet = job_child(whole->job);
    Solution pooled;
    if (!check_power_bases(whole))
        return false;
    if (!solve(quiet, model,
               problem_new(pool, &model->form, &whole->sample, (Segments){0}, count, model->bounds), &pooled)) {
        job_absorb(whole->job, quiet, "");
        return false;
    }
    parallel_for(group_count, model->settings->threads, fit_alone, &(Separate){fits, NULL, pooled.values});
    double *medians = NEW(pool, double, count), *column = NEW(pool, double, group_count);
    for (size_t j = 0; j < count; j++) {
        for (size_t g = 0; g < group_count; g++)
            column[g] = fits[g]->values[j];
        medians[j] = gsl_stats_median(column, 1, group_count);
    }
    Solution best = refine_from(whole, fits, group_count, medians, pooled.values);
    if (!best.outcome.converged || group_count < MANY_GROUPS) {
        Solution other = refine_from(whole, fits, group_count, pooled.values, pooled.values);
        best = outcome_is_better(other.outcome, best.outcome, problem_size(whole->problem)) ? other : best;
    }
    settle_undetermined(whole->problem, model->settings->objective, NULL, &best);
    whole->values = best.values;
    whole->converged = best.outcome.converged;
    whole->start = best.origin;
    return isfinite(best.outcome.value) ||
           GIVE_UP(whole->job, "no shared values were found at which the model is finite in every group; give "
                               "some with --start");
}

/* Errors and degrees of freedom are those of the whole; sums of squares and R² are the group's own. */
static void take_part(Fit *part, const Fit *whole, const size_t *slots) {
    part->spread = whole->spread ? NEW(part->job->pool, double, part->count * whole->rank) : NULL;
    for (size_t j = 0; j < part->count; j++) {
        const char *name = part->estimates[j].name;
        part->estimates[j] = whole->estimates[slots[j]];
        part->estimates[j].name = name;
        part->values[j] = whole->values[slots[j]];
        if (part->spread)
            memcpy(part->spread + j * whole->rank, whole->spread + slots[j] * whole->rank,
                   whole->rank * sizeof(double));
    }
    part->converged = whole->converged;
    part->start = whole->start;
    part->rank = whole->rank;
    part->df = whole->df;
    part->sigma = whole->sigma;
    part->se_y = whole->se_y;
    measure_residuals(part);
    part->r2 = 1 - part->ss_resid / part->ss_total;
    part->r2_adjusted = part->aicc = part->bic = NAN;
}

Fit *fit_shared(Job *job, const Model *model, const Sample *sample, Groups groups, Fit **fits) {
    Fit *whole = join_groups(job, model, sample, groups);
    if (!whole || !fit_check_size(whole) ||
        !(groups.count == 1 ? fit_find_values(whole) : find_shared_values(whole, fits, groups.count)))
        return NULL;
    fit_analyse(whole);
    for (size_t g = 0; g < groups.count; g++)
        take_part(fits[g], whole, whole->problem->segments.items[g].slots);
    return whole;
}
