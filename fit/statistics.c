#include "fit/statistics.h"

#include <gsl/gsl_cdf.h>

#include "fit/nonlinear/minimax.h"
#include "fit/nonlinear/robust.h"

static bool is_centred(const Fit *fit) {
    return fit->model->has_intercept || !fit->model->settings->is_regression;
}

static double total_squares(const Fit *fit) {
    const Problem *problem = fit->problem;
    long double weights = 0, shifts = 0, total = 0, origin = is_centred(fit) ? problem->target[0] : 0;
    for (size_t row = 0; row < fit->sample.count; row++) {
        long double weight = (long double)problem->scale[row] * problem->scale[row];
        weights += weight;
        shifts += weight * (problem->target[row] - origin);
    }
    long double shift = is_centred(fit) ? shifts / weights : 0;
    for (size_t row = 0; row < fit->sample.count; row++) {
        long double difference = problem->scale[row] * (problem->target[row] - origin - shift);
        total += difference * difference;
    }
    return (double)total;
}

void measure_residuals(Fit *fit) {
    Pool *scratch = pool_new(NULL);
    double *residuals = NEW(scratch, double, fit->sample.count);
    problem_residuals(fit->problem, fit->values, residuals);
    long double sum = 0;
    for (size_t row = 0; row < fit->sample.count; row++)
        sum += (long double)residuals[row] * residuals[row];
    fit->ss_resid = (double)sum;
    fit->ss_total = total_squares(fit);
    fit->largest_residual = largest_magnitude(residuals, fit->sample.count);
    pool_free(scratch);
}

void scale_covariance(Fit *fit) {
    const FitSettings *settings = fit->model->settings;
    fit->df = fit->sample.count - fit->rank;
    fit->sigma = settings->sigma_is_absolute ? 1
                 : is_robust(settings->objective)
                     ? robust_deviation(fit->problem, settings->objective, fit->values, fit->rank)
                     : sqrt(fit->ss_resid / (double)fit->df);
    if (is_minimax(settings->objective) || !fit->converged)
        fit->spread = NULL;
    for (size_t i = 0; fit->spread && i < fit->count * fit->rank; i++)
        fit->spread[i] *= fit->sigma;
}

double fit_covariance(const Fit *fit, size_t a, size_t b) {
    if (isnan(fit->estimates[a].se) || isnan(fit->estimates[b].se))
        return NAN;
    double sum = 0;
    for (size_t k = 0; k < fit->rank; k++)
        sum += fit->spread[a * fit->rank + k] * fit->spread[b * fit->rank + k];
    return sum;
}

/* With infinitely many degrees of freedom the distribution is normal. */
static double critical_value(double df, double level) {
    return isinf(df) ? gsl_cdf_ugaussian_Qinv((1 - level) / 2) : gsl_cdf_tdist_Qinv((1 - level) / 2, df);
}

static double freedom_of(const Fit *fit) {
    return fit->model->settings->sigma_is_absolute ? INFINITY : (double)fit->df;
}

double fit_critical_value(const Fit *fit) {
    return critical_value(freedom_of(fit), fit->model->settings->level);
}

/* Through the F distribution, whose far tail GSL computes to full precision at any df. */
static double two_sided_p(double df, double t) {
    if (isnan(t) || fabs(t) > 1e150)
        return isnan(t) ? NAN : 0;
    return isinf(df) ? 2 * gsl_cdf_ugaussian_Q(fabs(t)) : gsl_cdf_fdist_Q(t * t, 1, df);
}

void infer_from_error(Estimate *estimate, double df, double level) {
    double reach = isnan(estimate->se) ? NAN : critical_value(df, level) * estimate->se;
    estimate->t = estimate->value / estimate->se;
    estimate->p = two_sided_p(df, estimate->t);
    estimate->interval = (Interval){estimate->value - reach, estimate->value + reach};
}

void infer(Fit *fit) {
    for (size_t j = 0; j < fit->count; j++) {
        Estimate *e = &fit->estimates[j];
        e->value = fit->values[j];
        e->se = fit->spread && e->status == IS_FREE ? norm_of(fit->spread + j * fit->rank, fit->rank) : NAN;
        infer_from_error(e, freedom_of(fit), fit->model->settings->level);
        if (e->status == IS_DROPPED)
            e->se = 0; /* as LINEST has it */
    }
}

/* With the Gaussian likelihood, counting the variance as a parameter unless it is given. */
static void information_criteria(Fit *fit) {
    const FitSettings *settings = fit->model->settings;
    double n = (double)fit->sample.count, k = (double)(fit->rank + !settings->sigma_is_absolute),
           log_scales = 0;
    for (size_t row = 0; fit->model->form.scale->uses && row < fit->sample.count; row++)
        log_scales += log(fabs(fit->problem->scale[row]));
    if (!fit->model->form.scale->uses)
        log_scales = n * log(fabs(fit->problem->scale[0]));
    double misfit = settings->sigma_is_absolute ? fit->ss_resid : n * (log(fit->ss_resid / n) + 1);
    double deviance = n * log(2 * M_PI) + misfit - 2 * log_scales;
    fit->aicc = n > k + 1 ? deviance + 2 * k + 2 * k * (k + 1) / (n - k - 1) : NAN;
    fit->bic = deviance + k * log(n);
}

void summarise(Fit *fit) {
    double df = (double)fit->df, centred = is_centred(fit);
    fit->se_y = sqrt(fit->ss_resid / df);
    fit->r2 = fit->ss_total > 0 ? 1 - fit->ss_resid / fit->ss_total : NAN;
    fit->r2_adjusted = fit->ss_total > 0
                           ? 1 - fit->ss_resid / fit->ss_total * ((double)fit->sample.count - centred) / df
                           : NAN;
    fit->f_statistic = (double)fit->rank > centred ? (fit->ss_total - fit->ss_resid) /
                                                         ((double)fit->rank - centred) / (fit->ss_resid / df)
                                                   : NAN;
    information_criteria(fit);
}
