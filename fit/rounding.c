#include "fit/rounding.h"

#include <string.h>

#include "core/number.h"
#include "fit/nonlinear/solve.h"

typedef struct {
    Fit *fit;
    Problem *problem;
    Objective objective;
    int digits;
    const Interval *bounds;
    Tangent tangent;
    double *trial, *best;
} Rounder;

static double last_place(double value, int digits) {
    return value == 0 ? 0 : pow(10, floor(log10(fabs(value))) - digits + 1);
}

/* The constant whose last digit moves the residuals most goes first, while the others can still make up for it.
 */
static size_t coarsest(Rounder *r, const double *values) {
    Indices free = r->tangent.jacobian->unknowns;
    bool has_slopes = tangent_at(&r->tangent, values, false);
    size_t chosen = r->problem->count;
    double most = -1;
    for (size_t i = 0; i < free.count; i++) {
        size_t j = free.items[i];
        double effect = has_slopes ? r->tangent.basis.sizes[i] * last_place(values[j], r->digits) : 0;
        if (!is_fixed(r->problem->bounds[j]) && effect > most) {
            most = effect;
            chosen = j;
        }
    }
    return chosen;
}

/* Takes the better of the two neighbours. One on its bound stays there, with all its digits. */
static void round_one(Rounder *r, size_t j, double *values) {
    size_t bytes = r->problem->count * sizeof *values;
    double nearest = number_round(values[j], r->digits), least = INFINITY;
    double other =
        number_round(nearest + copysign(last_place(values[j], r->digits), values[j] - nearest), r->digits);
    memcpy(r->best, values, bytes);
    for (int side = 0; side < (nearest == values[j] ? 1 : 2); side++) {
        double value = side ? other : nearest;
        if (interval_clamp(r->bounds[j], value) != value || r->fit->estimates[j].status == IS_AT_BOUND)
            continue;
        memcpy(r->trial, values, bytes);
        r->trial[j] = value;
        r->problem->bounds[j] = (Interval){value, value};
        double reached = refine(r->problem, r->objective, r->trial).value;
        if (reached < least * (1 - 1e-9)) {
            least = reached;
            memcpy(r->best, r->trial, bytes);
        }
    }
    memcpy(values, r->best, bytes);
    r->problem->bounds[j] = (Interval){values[j], values[j]};
}

/* With every constant held, this only evaluates the objective. */
static double value_at(Rounder *r, double *values) {
    for (size_t j = 0; j < r->problem->count; j++)
        r->problem->bounds[j] = (Interval){values[j], values[j]};
    return refine(r->problem, r->objective, values).value;
}

void round_constants(Fit *fit) {
    Pool *pool = pool_new(fit->job->pool);
    const FitSettings *settings = fit->model->settings;
    Rounder r = {fit,
                 fit->problem,
                 settings->objective,
                 settings->digits,
                 COPY(pool, Interval, fit->problem->bounds, fit->count),
                 tangent_new(pool, fit->problem),
                 NEW(pool, double, fit->count),
                 NEW(pool, double, fit->count)};
    double *optimum = COPY(pool, double, fit->values, fit->count),
           *plain = COPY(pool, double, fit->values, fit->count);
    bool plain_is_allowed = true;
    for (size_t j = 0; j < fit->count; j++) {
        if (!is_fixed(r.bounds[j]) && fit->estimates[j].status != IS_AT_BOUND)
            plain[j] = number_round(plain[j], r.digits);
        plain_is_allowed &= interval_clamp(r.bounds[j], plain[j]) == plain[j];
    }
    for (size_t j; (j = coarsest(&r, fit->values)) < fit->count;)
        round_one(&r, j, fit->values);
    double reached = value_at(&r, fit->values), least = value_at(&r, optimum);
    if (plain_is_allowed && value_at(&r, plain) <= reached) {
        reached = value_at(&r, plain);
        memcpy(fit->values, plain, fit->count * sizeof *plain);
    }
    if (reached > 1.1 * least && least > 1e-13 * problem_size(fit->problem))
        job_warn(fit->job, "rounding_costs",
                 "with %d digits the residuals are %s times those of the optimum; consider more digits",
                 r.digits, number_text(reached / least, 3).text);
    memcpy(fit->problem->bounds, r.bounds, fit->count * sizeof *r.bounds);
    for (size_t j = 0; j < fit->count; j++)
        fit->estimates[j].value = fit->values[j];
    pool_free(pool);
}
