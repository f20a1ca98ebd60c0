#include "fit/nonlinear/solve.h"

#include <string.h>

#include "core/number.h"
#include "core/text.h"
#include "fit/nonlinear/minimax.h"
#include "fit/nonlinear/robust.h"
#include "fit/nonlinear/starts.h"
#include "fit/nonlinear/symmetry.h"
#include "gen/diagnosis.h"

Outcome refine(Problem *problem, Objective objective, double *unknowns) {
    return is_minimax(objective)  ? minimise_largest(problem, unknowns)
           : is_robust(objective) ? minimise_robustly(problem, objective, unknowns)
                                  : minimise_squares(problem, unknowns);
}

Outcome refine_widely(Problem *problem, Objective objective, double *unknowns) {
    if (problem->segments.count == 1 && problem->form->linear_count) {
        Pool *pool = pool_new(NULL);
        projection_descend(projection_new(pool, problem), unknowns, 50, 1e-4);
        pool_free(pool);
    }
    return refine(problem, objective, unknowns);
}

typedef struct {
    Job *job;
    Pool *pool;
    const Model *model;
    Problem *problem;
    Projection *projection; /* on a subsample */
    double size;
} Solver;

bool outcome_is_better(Outcome a, Outcome b, double size) {
    return problem_norms_tie(a.value, b.value, size) ? a.converged && !b.converged : a.value < b.value;
}

static bool is_better(const Solver *solver, Outcome a, Outcome b) {
    return outcome_is_better(a, b, solver->size);
}

static Solution finish(Solver *solver, const double *start, const char *origin) {
    const Model *model = solver->model;
    Problem *problem = solver->problem;
    Objective objective = model->settings->objective;
    Solution solution = {COPY(solver->job->pool, double, start, problem->count), .origin = origin};
    solution.outcome = refine(problem, objective, solution.values);
    if (solution.outcome.converged || solver->projection->problem->sample == problem->sample)
        return solution;
    /* A narrow valley, along which the subsample's optimum lies far from that of all rows. */
    Solution projected = {COPY(solver->job->pool, double, start, problem->count), .origin = origin};
    Problem *whole = problem_new(solver->pool, &model->views.items[0].form, problem->sample, (Segments){0},
                                 problem->count, problem->bounds);
    projection_descend(projection_new(solver->pool, whole), projected.values, 100, 1e-6);
    projected.outcome = refine(problem, objective, projected.values);
    return is_better(solver, projected.outcome, solution.outcome) ? projected : solution;
}

static Solution best_of(Solver *solver, Starts starts) {
    Objective objective = solver->model->settings->objective;
    bool same_measure = objective == OBJECTIVE_SQUARES,
         all_rows = solver->projection->problem->sample == solver->problem->sample;
    double margin = !same_measure ? 3 : all_rows ? 1.01 : 1.1;
    Solution best = {.outcome = {INFINITY, false}};
    for (size_t i = 0; i < starts.count; i++) {
        if (isfinite(best.outcome.value) && starts.items[i].norm > margin * starts.items[0].norm)
            break;
        choose_among_equals(solver->projection, solver->model->start, starts.items[i].values);
        Solution solution = finish(solver, starts.items[i].values, starts.items[i].origin);
        if (!best.values || is_better(solver, solution.outcome, best.outcome))
            best = solution;
    }
    return best;
}

static Solution from_given_start(Solver *solver, const double *start) {
    double *values = COPY(solver->pool, double, start, solver->problem->count);
    if (is_minimax(solver->model->settings->objective) || is_robust(solver->model->settings->objective))
        minimise_squares(solver->problem, values);
    Solution plain = finish(solver, values, "given");
    memcpy(values, plain.outcome.converged ? plain.values : start, solver->problem->count * sizeof *values);
    if (!plain.outcome.converged)
        projection_descend(solver->projection, values, 300, 1e-6);
    choose_among_equals(solver->projection, solver->model->start, values);
    Solution tidy = finish(solver, values, "given");
    return is_better(solver, plain.outcome, tidy.outcome) ? plain : tidy;
}

/* Within a factor of two of every given value, so that the user evidently meant this optimum. */
static bool is_near_start(const Model *model, const double *values) {
    for (size_t j = 0; j < model->parameters.count; j++) {
        double ratio = values[j] / model->start[j];
        if (!isnan(model->start[j]) && model->start[j] != 0 && !(ratio > 0.5 && ratio < 2))
            return false;
    }
    return true;
}

static const char *values_text(Pool *pool, const Model *model, const double *values) {
    Text text = text_new(pool);
    for (size_t j = 0; j < model->parameters.count; j++)
        text_addf(&text, "%s%s=%s", j ? "," : "", model->parameters.items[j]->name,
                  number_text(values[j], 6).text);
    return text.data;
}

static Solution weigh_start(Solver *solver, Solution found) {
    const Model *model = solver->model;
    double *start = starts_complete(solver->pool, model, solver->projection);
    if (!isfinite(problem_norm(solver->problem, start))) {
        job_warn(solver->job, "start_failed",
                 "the model overflows or has no value at the given start, so the automatic search was used");
        return found;
    }
    Solution given = from_given_start(solver, start);
    if (!found.values || !is_better(solver, found.outcome, given.outcome))
        return given;
    Tangent tangent = tangent_new(solver->pool, solver->problem);
    if (given.outcome.converged && is_near_start(model, given.values) &&
        !tangent_dependence(&tangent, given.values)) {
        job_warn(solver->job, "local_minimum",
                 "the given start leads to a local optimum; the model fits better with %s",
                 values_text(solver->pool, model, found.values));
        return given;
    }
    job_warn(solver->job, "start_failed",
             "the fit from the given start %s, so the automatic search was used; "
             "use --bound to keep a parameter in a region",
             given.outcome.converged ? "stalled at a worse optimum" : "did not converge");
    return found;
}

/* Of a few plain guesses, the one that fails on fewest rows shows best what is wrong with them. */
static bool fail_without_start(Solver *solver, Starts starts) {
    Problem *problem = solver->problem;
    const double guesses[] = {0.5, -0.5, 1e-6, 1e6};
    double *values = NEW(solver->pool, double, problem->count),
           *fitted = NEW(solver->pool, double, problem->sample->count);
    Point point = {problem->sample->columns};
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < starts.count + COUNT(guesses); i++) {
        for (size_t j = 0; j < problem->count; j++)
            values[j] = i < starts.count ? starts.items[i].values[j]
                                         : interval_clamp(problem->bounds[j], guesses[i - starts.count]);
        problem_fitted(problem, values, fitted);
        size_t failures = 0, first = 0;
        for (size_t row = problem->sample->count; row-- > 0;)
            if (!isfinite(fitted[row])) {
                failures++;
                first = row;
            }
        if (failures && failures < fewest) {
            fewest = failures;
            point = (Point){point.columns, first, COPY(solver->pool, double, values, problem->count)};
        }
    }
    if (!point.parameters)
        return GIVE_UP(
            solver->job,
            "no values were found at which the model and its derivatives are finite; give some with --start");
    Job *reason = job_child(solver->job);
    fail_on_row(reason, solver->model->rows, problem->form->fitted, point,
                sample_origin(problem->sample, point.row));
    return FAIL(solver->job,
                "%s. No values were found at which the model is finite on every row; if you know some, give "
                "them with --start",
                reason->error);
}

void settle_undetermined(Problem *problem, Objective objective, const double *start, Solution *solution) {
    Pool *pool = pool_new(NULL);
    Tangent tangent = tangent_new(pool, problem);
    Indices free = tangent.jacobian->unknowns;
    Interval *bounds = COPY(pool, Interval, problem->bounds, problem->count);
    bool is_known = solution->outcome.converged && tangent_at(&tangent, solution->values, true);
    for (size_t i = 0; is_known && i < free.count; i++) {
        size_t j = free.items[i];
        const double plain[] = {start ? start[j] : NAN, 0, 1};
        for (size_t k = 0; tangent.basis.is_dependent[i] && k < COUNT(plain); k++) {
            if (interval_clamp(bounds[j], plain[k]) != plain[k])
                continue;
            double *values = COPY(pool, double, solution->values, problem->count);
            values[j] = plain[k];
            problem->bounds[j] = (Interval){plain[k], plain[k]};
            Outcome outcome = refine_widely(problem, objective, values);
            if (outcome.converged &&
                problem_norms_tie(outcome.value, solution->outcome.value, problem_size(problem))) {
                memcpy(solution->values, values, problem->count * sizeof *values);
                break;
            }
            problem->bounds[j] = bounds[j];
        }
    }
    memcpy(problem->bounds, bounds, problem->count * sizeof *bounds);
    pool_free(pool);
}

bool solve(Job *job, const Model *model, Problem *problem, Solution *solution) {
    Pool *pool = pool_new(job->pool);
    Solver solver = {
        job, pool, model, problem, starts_projection(pool, model, problem->sample), problem_size(problem)};
    Starts starts = starts_search(pool, model, solver.projection);
    *solution = best_of(&solver, starts);
    if (model->has_start)
        *solution = weigh_start(&solver, *solution);
    bool found = isfinite(solution->outcome.value) || fail_without_start(&solver, starts);
    if (found)
        settle_undetermined(problem, model->settings->objective, model->start, solution);
    pool_free(pool);
    return found;
}
