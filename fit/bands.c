#include "fit/bands.h"

#include <string.h>

#include "fit/statistics.h"

/* The standard error of the curve, by the delta method: ‖spreadᵀ·gradient‖. */
static double *curve_errors(Pool *pool, const Fit *fit, const Sample *points) {
    double *errors = NEW(pool, double, points->count), *along = NEW(pool, double, points->count);
    double **slopes = NEW(pool, double *, fit->count);
    for (size_t j = 0; j < fit->count; j++)
        slopes[j] = sample_values(pool, points, fit->model->form.gradient[j], fit->values);
    for (size_t k = 0; k < fit->rank; k++) {
        memset(along, 0, points->count * sizeof *along);
        for (size_t j = 0; j < fit->count; j++) {
            double part = fit->spread[j * fit->rank + k];
            for (size_t row = 0; part != 0 && row < points->count; row++)
                along[row] += part * slopes[j][row];
        }
        for (size_t row = 0; row < points->count; row++)
            errors[row] = hypot(errors[row], along[row]);
    }
    return errors;
}

/* What is confounded cancels only where a constant column keeps its value, so a new point has no band
 * otherwise. */
static bool is_determined_at(const Fit *fit, const Sample *points, size_t row) {
    bool any_open = false;
    for (size_t j = 0; j < fit->count; j++)
        any_open |= fit->estimates[j].status == IS_CONFOUNDED || fit->estimates[j].status == IS_DROPPED;
    for (size_t i = 0; any_open && i < fit->model->variables.count; i++) {
        double value = points->columns[fit->model->variables.items[i]->index][row];
        if (value < fit->domain[i].low || value > fit->domain[i].high)
            return false;
    }
    return true;
}

Bands fit_bands(Pool *pool, const Fit *fit, const Sample *points) {
    const Model *model = fit->model;
    size_t count = points->count;
    Pool *scratch = pool_new(pool);
    Bands bands = {NEW(pool, double, count), NEW(pool, double, count), NEW(pool, double, count),
                   NEW(pool, double, count), NEW(pool, double, count)};
    const double *fitted = sample_values(scratch, points, model->form.fitted, fit->values);
    const double *errors = fit->spread ? curve_errors(scratch, fit, points) : NULL;
    bool knows_weights = model->weight && (points == &fit->sample || !model->weight->uses);
    const double *weights = knows_weights ? sample_values(scratch, points, model->weight, NULL) : NULL;
    double critical = fit_critical_value(fit);
    for (size_t row = 0; row < count; row++) {
        double error = errors && is_determined_at(fit, points, row) ? errors[row] : NAN;
        double scatter = fit->sigma / (weights ? weights[row] : model->weight ? NAN : 1);
        if (model->settings->objective == OBJECTIVE_RELATIVE)
            scatter *= fabs(fitted[row]);
        bands.value[row] = model_undo_logarithm(model, fitted[row]);
        bands.confidence_low[row] = model_undo_logarithm(model, fitted[row] - critical * error);
        bands.confidence_high[row] = model_undo_logarithm(model, fitted[row] + critical * error);
        bands.prediction_low[row] = model_undo_logarithm(model, fitted[row] - critical * hypot(error, scatter));
        bands.prediction_high[row] =
            model_undo_logarithm(model, fitted[row] + critical * hypot(error, scatter));
    }
    pool_free(scratch);
    return bands;
}
