#include "pipeline/network/calibrate.h"

#include "core/number.h"
#include "fit/nonlinear/descent.h"
#include "fit/statistics.h"

typedef struct {
    Flow *flow;
    GasVariable quantity;
    Indices nodes;
    Interval bounds;
    double least_step;
    double *residuals, *shifted;
    Triangle triangle;
} Calibration;

Indices measured_nodes(const Network *network) {
    Indices nodes = {0};
    for (size_t i = 0; i < network->nodes.count; i++)
        if (!isnan(network->nodes.items[i].measured) && isnan(network->nodes.items[i].pressure))
            PUSH(network->job->pool, nodes, i);
    return nodes;
}

static bool solve_at(const Calibration *c, Job *job, double value, double *residuals) {
    Flow *flow = c->flow;
    for (size_t i = 0; i < flow->segments.count; i++)
        flow->segments.of[c->quantity][i] = value;
    if (!flow_solve(job, flow))
        return false;
    for (size_t i = 0; i < c->nodes.count; i++)
        residuals[i] =
            sqrt(flow->squared[c->nodes.items[i]]) - flow->network->nodes.items[c->nodes.items[i]].measured;
    return true;
}

static bool try_at(const Calibration *c, double value, double *residuals) {
    Job *trial = job_child(c->flow->network->job);
    bool solved = solve_at(c, trial, value, residuals);
    job_free(trial);
    return solved;
}

static double norm_at(void *context, const double *x) {
    const Calibration *c = context;
    return try_at(c, *x, c->residuals) ? norm_of(c->residuals, c->nodes.count) : INFINITY;
}

/* The slopes are central differences; the step keeps their error near 1e-7. */
static bool factor_at(void *context, const double *x, Triangle *triangle) {
    Calibration *c = context;
    double step = fmax(3e-4 * *x, c->least_step), low = fmax(*x - step, 0), high = *x + step;
    triangle_clear(&c->triangle);
    double *slopes = triangle_block(&c->triangle, 0);
    if (!try_at(c, low, c->shifted) || !try_at(c, high, slopes) ||
        !try_at(c, *x, triangle_block(&c->triangle, 1)))
        return false;
    for (size_t i = 0; i < c->nodes.count; i++) {
        double change = slopes[i] - c->shifted[i];
        slopes[i] =
            fabs(change) > 1e-10 * sqrt(c->flow->squared[c->nodes.items[i]]) ? change / (high - low) : 0;
    }
    bool is_finite = triangle_absorb(&c->triangle, c->nodes.count);
    *triangle = c->triangle;
    return is_finite;
}

/* The best of some values, the largest among equals; NaN if the network has a solution at none. */
static double best_within(Calibration *c, Interval range, size_t count) {
    double best = NAN, least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        double value = interval_clamp(c->bounds, interval_at(range, (double)i / (double)(count - 1), true)),
               norm = norm_at(c, &value);
        best = norm <= least * (1 + 1e-7) && isfinite(norm) ? value : best;
        least = fmin(least, norm);
    }
    return best;
}

/* By the AGA method a small roughness has no effect, and a descent cannot leave such a plateau. */
static double first_guess(Calibration *c) {
    if (c->quantity == GAS_EFFICIENCY)
        return best_within(c, (Interval){0.25, 4}, 5);
    double rough = best_within(c, (Interval){1e-5, 0.3}, 10);
    return isnan(rough) ? rough : best_within(c, (Interval){rough / 3, rough * 3}, 23);
}

static void warn_of_estimate(const Calibration *c, const Estimate *estimate, double value) {
    Job *job = c->flow->network->job;
    const char *equation = c->flow->equation->name;
    if (estimate->status == IS_CONFOUNDED)
        job_warn(job, "confounded",
                 "%s: near this %s the measured pressures do not depend on it, so they cannot decide it",
                 equation, estimate->name);
    else if (estimate->status == IS_AT_BOUND)
        job_warn(job, "at_bound", "%s: no %s explains the measured pressures; it stops at its limit of %s",
                 equation, estimate->name, number_text(estimate->value, 4).text);
    else if (c->nodes.count == 1)
        job_warn(job, "few_rows",
                 "one measured pressure decides the %s exactly, and leaves it without a standard error",
                 estimate->name);
    if (c->quantity == GAS_EFFICIENCY && value > 1)
        job_warn(job, "implausible",
                 "%s: an efficiency above 1 is not physical; the equation overstates the loss in this network",
                 equation);
}

static bool check_can_calibrate(const Calibration *c) {
    Job *job = c->flow->network->job;
    const Equation *equation = c->flow->equation;
    if (!(equation->needs & QUANTITY(c->quantity)))
        return FAIL(job,
                    "%s has no %s to calibrate; weymouth and the panhandles have an efficiency, and friction "
                    "factors in eD a roughness",
                    equation->name, GAS_QUANTITIES[c->quantity].name);
    return c->nodes.count || FAIL(job, "--calibrate needs a column measured_pressure, with a value at a node "
                                       "whose pressure is not stated");
}

bool calibrate(Flow *flow, GasVariable quantity, Display display, double level, Estimate *estimate) {
    Job *job = flow->network->job;
    Indices nodes = measured_nodes(flow->network);
    double bore = interval_of(flow->segments.of[GAS_DIAMETER], flow->segments.count).low;
    Calibration c = {flow,
                     quantity,
                     nodes,
                     quantity == GAS_EFFICIENCY ? (Interval){0.05, 5} : (Interval){0, 0.05 * bore},
                     1e-9 * bore,
                     NEW(job->pool, double, nodes.count),
                     NEW(job->pool, double, nodes.count),
                     triangle_new(job->pool, 2, nodes.count)};
    if (!check_can_calibrate(&c))
        return false;
    double value = first_guess(&c);
    if (isnan(value))
        return solve_at(&c, job, quantity == GAS_EFFICIENCY, c.residuals) &&
               GIVE_UP(job, "%s: the calibration finds no start", flow->equation->name);
    descend(&(Squares){1, &c.bounds, norm_at, factor_at, &c}, &value, 100, 1e-7);
    Triangle triangle;
    if (!factor_at(&c, &value, &triangle))
        return GIVE_UP(job,
                       "%s: the calibration runs into a %s of %s, beyond which the network has no solution; "
                       "check the measured pressures",
                       flow->equation->name, GAS_QUANTITIES[quantity].name,
                       number_text(displayed(display, value), 4).text);
    double slope = fabs(*triangle_at(&triangle, 0, 0)), df = (double)nodes.count - 1,
           scatter = fabs(*triangle_at(&triangle, 1, 1));
    *estimate = (Estimate){GAS_QUANTITIES[quantity].name, displayed(display, value),
                           .status = slope == 0                                        ? IS_CONFOUNDED
                                     : presses_on_bound(&triangle, 0, c.bounds, value) ? IS_AT_BOUND
                                                                                       : IS_FREE};
    if (estimate->status == IS_FREE &&
        fabs(*triangle_at(&triangle, 0, 1)) > 1e-3 * scatter + 1e-6 * slope * fmax(value, c.least_step))
        return GIVE_UP(job, "%s: the calibration does not converge; check the measured pressures",
                       flow->equation->name);
    estimate->se = estimate->status == IS_FREE && df > 0 ? displayed(display, scatter / sqrt(df) / slope) : NAN;
    infer_from_error(estimate, df, level);
    warn_of_estimate(&c, estimate, value);
    return true;
}
