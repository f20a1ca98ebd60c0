#include "fit/nonlinear/robust.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum { MOST_REWEIGHTINGS = 500 };

/* These give 95 % efficiency on normal noise. */
static const double HUBER = 1.345, CAUCHY = 2.385;

/* ψ(u)/u and ψ′(u), for the loss ρ with ρ′ = ψ. */
static double weight_of(Objective objective, double u) {
    return objective == OBJECTIVE_HUBER ? fmin(1, HUBER / fabs(u)) : 1 / (1 + (u / CAUCHY) * (u / CAUCHY));
}

static double curvature_of(Objective objective, double u) {
    double weight = weight_of(objective, u);
    return objective == OBJECTIVE_HUBER ? fabs(u) <= HUBER : weight * (2 * weight - 1);
}

static double loss_of(Objective objective, double u) {
    if (objective == OBJECTIVE_CAUCHY)
        return CAUCHY * CAUCHY / 2 * log1p((u / CAUCHY) * (u / CAUCHY));
    return fabs(u) <= HUBER ? u * u / 2 : HUBER * (fabs(u) - HUBER / 2);
}

/* Sets the residuals and returns their scale: never 0, and NaN if one is not finite. */
static double residual_scale(Problem *problem, const double *unknowns, double *residuals, double *sizes) {
    if (!problem_residuals(problem, unknowns, residuals))
        return NAN;
    size_t count = 0;
    for (size_t row = 0; row < problem->sample->count; row++)
        if (problem->scale[row] != 0)
            sizes[count++] = fabs(residuals[row]);
    return fmax(gsl_stats_median(sizes, 1, count) / 0.6745,
                1e-15 * problem_size(problem) / sqrt((double)count) + 1e-300);
}

Outcome minimise_robustly(Problem *problem, Objective objective, double *unknowns) {
    Pool *pool = pool_new(NULL);
    size_t rows = problem->sample->count;
    double *plain = problem->scale, *weighted = NEW(pool, double, rows), *sizes = NEW(pool, double, rows);
    double *residuals = NEW(pool, double, rows), *before = NEW(pool, double, rows);
    double scale = residual_scale(problem, unknowns, residuals, sizes), noise = 1e-14 * problem_size(problem);
    Outcome outcome = {INFINITY, false};
    for (size_t round = 0; round < MOST_REWEIGHTINGS && !isnan(scale) && !outcome.converged; round++) {
        for (size_t row = 0; row < rows; row++)
            weighted[row] = plain[row] * sqrt(weight_of(objective, residuals[row] / scale));
        memcpy(before, residuals, rows * sizeof *before);
        problem->scale = weighted;
        bool is_optimum = minimise_squares(problem, unknowns).converged;
        problem->scale = plain;
        scale = residual_scale(problem, unknowns, residuals, sizes);
        double loss = 0;
        for (size_t row = 0; row < rows; row++) {
            loss += loss_of(objective, residuals[row] / scale);
            before[row] -= residuals[row];
        }
        outcome = (Outcome){isnan(scale) ? INFINITY : scale * sqrt(2 * loss),
                            is_optimum && norm_of(before, rows) <= 1e-9 * scale + noise};
        if (!is_optimum && round > 5)
            break;
    }
    pool_free(pool);
    return outcome;
}

double robust_deviation(Problem *problem, Objective objective, const double *unknowns, size_t rank) {
    Pool *pool = pool_new(NULL);
    size_t rows = problem->sample->count;
    double *residuals = NEW(pool, double, rows), *curvatures = NEW(pool, double, rows), squares = 0;
    double scale = residual_scale(problem, unknowns, residuals, curvatures);
    for (size_t row = 0; row < rows; row++) {
        double influence = residuals[row] * weight_of(objective, residuals[row] / scale);
        squares += influence * influence;
        curvatures[row] = curvature_of(objective, residuals[row] / scale);
    }
    double mean = gsl_stats_mean(curvatures, 1, rows);
    double correction =
        1 + (double)rank * gsl_stats_variance(curvatures, 1, rows) / ((double)rows * mean * mean);
    pool_free(pool);
    return sqrt(squares / (double)(rows - rank)) * correction / mean;
}
