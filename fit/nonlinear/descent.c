/* GSL sees count + 1 residuals, whatever the number of rows: the vector (‖r‖, 0, ...), and the triangle of J
 * turned to match. Norms, gradients and steps are those of the full problem. */
#include "fit/nonlinear/descent.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <string.h>

/* GSL would accept a step to NaN. */
static const double PENALTY = 1e150;

enum { MOST_IDLE_STEPS = 10 };

typedef struct {
    const Squares *squares;
    double unit; /* the norm at the start, so that GSL's numbers are near 1 */
    double *x, *mirror;
    double offset;
    bool has_slope;
} Descent;

bool presses_on_bound(const Triangle *triangle, size_t j, Interval bounds, double value) {
    if (value > bounds.low && value < bounds.high)
        return false;
    double slope = 0;
    for (size_t i = 0; i <= j; i++)
        slope += *triangle_at(triangle, i, j) * *triangle_at(triangle, i, triangle->width - 1);
    return value <= bounds.low ? slope > 0 : slope < 0;
}

static void clamp_into(const Squares *squares, const gsl_vector *from, double *x) {
    for (size_t j = 0; j < squares->count; j++)
        x[j] = interval_clamp(squares->bounds[j], gsl_vector_get(from, j));
}

static int residuals(const gsl_vector *x, void *context, gsl_vector *f) {
    Descent *descent = context;
    clamp_into(descent->squares, x, descent->x);
    gsl_vector_set_zero(f);
    gsl_vector_set(
        f, 0, fmin(descent->squares->norm(descent->squares->context, descent->x) / descent->unit, PENALTY));
    return GSL_SUCCESS;
}

static int slopes(const gsl_vector *x, void *context, gsl_matrix *jacobian) {
    Descent *descent = context;
    const Squares *squares = descent->squares;
    size_t count = squares->count;
    Triangle triangle;
    clamp_into(squares, x, descent->x);
    gsl_matrix_set_zero(jacobian);
    descent->has_slope = squares->factor(squares->context, descent->x, &triangle);
    double norm = descent->has_slope ? norm_of(triangle_at(&triangle, 0, count), count + 1) : 0;
    descent->offset = norm > 0 ? norm_of(triangle_at(&triangle, 0, count), count) / norm : 0;
    if (!(norm > 0))
        return GSL_SUCCESS;
    /* The Householder reflection in v = r/‖r‖ ± e₁ takes r to ∓‖r‖e₁. */
    double *v = descent->mirror;
    for (size_t i = 0; i <= count; i++)
        v[i] = *triangle_at(&triangle, i, count) / norm;
    double sign = copysign(1, v[0]);
    v[0] += sign;
    for (size_t j = 0; j < count; j++) {
        if (presses_on_bound(&triangle, j, squares->bounds[j], descent->x[j]))
            continue;
        double along = 0;
        for (size_t i = 0; i <= j; i++)
            along += v[i] * *triangle_at(&triangle, i, j);
        for (size_t i = 0; i <= count; i++)
            gsl_matrix_set(jacobian, i, j,
                           -sign * (*triangle_at(&triangle, i, j) - v[i] * along / fabs(v[0])) / descent->unit);
    }
    return GSL_SUCCESS;
}

double descend(const Squares *squares, double *x, size_t most_steps, double tolerance) {
    size_t count = squares->count;
    double norm = squares->norm(squares->context, x);
    if (!count || !isfinite(norm) || norm == 0)
        return norm;
    Pool *pool = pool_new(NULL);
    Descent descent = {squares, norm, NEW(pool, double, count), NEW(pool, double, count + 1)};
    gsl_multifit_nlinear_fdf functions = {
        .f = residuals, .df = slopes, .n = count + 1, .p = count, .params = &descent};
    gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *solver =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, count + 1, count);
    gsl_vector_view start = gsl_vector_view_array(x, count);
    bool goes_on = gsl_multifit_nlinear_init(&start.vector, &functions, solver) == GSL_SUCCESS;
    for (size_t step = 0, idle = 0;
         goes_on && descent.offset > tolerance && step < most_steps && idle < MOST_IDLE_STEPS; step++) {
        goes_on = gsl_multifit_nlinear_iterate(solver) == GSL_SUCCESS && descent.has_slope;
        if (!goes_on)
            break;
        clamp_into(squares, solver->x, x);
        gsl_vector_memcpy(solver->x, &start.vector);
        double reached = gsl_vector_get(solver->f, 0) * descent.unit;
        idle = norm - reached < fmax(tolerance * tolerance, 1e-14) * norm ? idle + 1 : 0;
        norm = reached;
    }
    gsl_multifit_nlinear_free(solver);
    pool_free(pool);
    return norm;
}
