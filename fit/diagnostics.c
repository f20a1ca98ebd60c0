#include "fit/diagnostics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "core/formula/print.h"
#include "core/number.h"
#include "core/sort.h"
#include "core/text.h"
#include "fit/statistics.h"

enum { MOST_EXAMINED_ROWS = 20000, MOST_EXAMINED_VARIABLES = 8 };

static const double STRONG_CORRELATION = 0.995;

typedef struct {
    const Fit *fit;
    Pool *pool;
    bool *seen;
} BaseCheck;

static bool has_free_parameter(const BaseCheck *check, const Node *node) {
    Nodes parameters = nodes_with(check->pool, &node, 1, OP_PARAMETER);
    for (size_t i = 0; i < parameters.count; i++)
        if (!is_fixed(check->fit->model->bounds[parameters.items[i]->index]))
            return true;
    return false;
}

static bool check_base(const BaseCheck *check, const Node *power, bool is_factor) {
    const Fit *fit = check->fit;
    const Model *model = fit->model;
    Pool *pool = check->pool;
    const double *bases = sample_view(pool, &fit->sample, power->operand[0]);
    const double *responses = sample_view(pool, &fit->sample, model->response);
    const char *base = node_print(pool, power->operand[0], ALL_DIGITS),
               *whole = node_print(pool, power, ALL_DIGITS);
    size_t zeros = 0, first = 0;
    for (size_t row = 0; row < fit->sample.count; row++) {
        if (bases[row] < 0)
            return FAIL(
                fit->job,
                "%s: %s has no value at %s = %s: a negative number has no fractional power; correct the row, "
                "or leave such rows out with --where '%s > 0'",
                rows_place(pool, model->rows, sample_origin(&fit->sample, row)), whole, base,
                number_text(bases[row], 8).text, base);
        if (bases[row] == 0 && is_factor && responses[row] != 0 && !zeros++)
            first = row;
    }
    if (!zeros)
        return true;
    const char *message = pool_printf(
        pool,
        "%s%s: at %s = 0, %s makes the model 0 or leaves it without a value, whatever the constants; "
        "leave such rows out with --where '%s > 0', or use a form such as (1+%s)^%s",
        rows_place(pool, model->rows, sample_origin(&fit->sample, first)),
        zeros > 1 ? pool_printf(pool, " and %zu more", zeros - 1) : "", base, whole, base, base,
        power->operand[1]->name ? power->operand[1]->name : "c");
    if (model->logarithm != OP_COUNT || model->settings->objective == OBJECTIVE_MINIMAX)
        return FAIL(fit->job, "%s", message);
    job_warn(fit->job, "zero_base", "%s", message);
    return true;
}

/* `is_factor`: the prediction is 0 where the node is. Branches are left alone, since a row may not take them.
 */
static bool check_bases_below(const BaseCheck *check, const Node *node, bool is_factor) {
    if (!(node->uses & USES_PARAMETERS) || node->op == OP_IF || check->seen[node->id])
        return true;
    check->seen[node->id] = true;
    if (node->op == OP_POWER && node->operand[0]->uses == USES_COLUMNS &&
        has_free_parameter(check, node->operand[1]))
        return check_base(check, node, is_factor);
    bool is_product =
        node->op == OP_MULTIPLY || node->op == OP_DIVIDE || node->op == OP_CALL || node->op == OP_NEGATE;
    for (size_t i = 0; i < node_arity(node); i++)
        if (!check_bases_below(check, node->operand[i], is_factor && is_product))
            return false;
    return true;
}

bool check_power_bases(const Fit *fit) {
    Pool *pool = pool_new(fit->job->pool);
    const Model *model = fit->model;
    bool both_logged = model->left != model->response && model->right->op == model->left->op;
    BaseCheck check = {fit, pool, PER_NODE(pool, bool, model->right)};
    bool sound = check_bases_below(&check, both_logged ? model->right->operand[0] : model->right,
                                   both_logged || model->left == model->response);
    pool_free(pool);
    return sound;
}

static void warn_of_correlation(Pool *pool, const Fit *fit) {
    Strings pairs = {0}, vague = {0};
    /* A regression's intercept is correlated with any term that lies far from 0, which does no harm. */
    for (size_t a = fit->model->has_intercept; a < fit->count; a++) {
        const Estimate *first = &fit->estimates[a];
        if (!fit->model->settings->is_regression && first->se > fabs(first->value))
            PUSH(pool, vague, first->name);
        for (size_t b = a + 1; b < fit->count && first->se > 0; b++) {
            double correlation = fit_covariance(fit, a, b) / first->se / fit->estimates[b].se;
            if (fabs(correlation) > STRONG_CORRELATION)
                PUSH(pool, pairs,
                     pool_printf(pool, "%s with %s (%.4f)", first->name, fit->estimates[b].name, correlation));
        }
    }
    if (pairs.count)
        job_warn(fit->job, "correlated",
                 "strong correlation of %s: a change in one is nearly made up by the other, so quote them "
                 "together and round them with --digits",
                 phrase_list(pool, pairs, "and", 4));
    if (vague.count)
        job_warn(fit->job, "poorly_determined",
                 "the standard error exceeds the value for %s: the data do not even decide the sign",
                 phrase_list(pool, vague, "and", 8));
}

/* Residuals on a spread of rows, with the variables' columns. */
typedef struct {
    size_t count, variable_count, along;
    const double *residuals;
    const double *variables[MOST_EXAMINED_VARIABLES];
} Scatter;

/* By the other variables, and then by the one to go along. */
static int along_lines(const void *left, const void *right, void *context) {
    const Scatter *scatter = context;
    for (size_t step = 1; step <= scatter->variable_count; step++) {
        const double *values = scatter->variables[(scatter->along + step) % scatter->variable_count];
        double a = values[*(const size_t *)left], b = values[*(const size_t *)right];
        if (a < b || a > b)
            return a < b ? -1 : 1;
    }
    return 0;
}

static bool on_one_line(const Scatter *scatter, size_t a, size_t b) {
    for (size_t i = 0; i < scatter->variable_count; i++)
        if ((scatter->variables[i][a] != scatter->variables[i][b]) != (i == scatter->along))
            return false;
    return true;
}

/* Along a line on which only one variable changes, a cubic through four neighbours predicts a noise-free
 * residual. */
static bool is_smooth(Pool *pool, Scatter *scatter, double typical) {
    size_t *order = sort_order(pool, scatter->variables[scatter->along], scatter->count), count = 0, run = 1;
    qsort_r(order, scatter->count, sizeof *order, along_lines, scatter);
    const double *x = scatter->variables[scatter->along];
    double *errors = NEW(pool, double, scatter->count);
    for (size_t i = 1; i < scatter->count; i++) {
        run = on_one_line(scatter, order[i - 1], order[i]) ? run + 1 : 1;
        if (run < 5)
            continue;
        const size_t *five = order + i - 4;
        double error = scatter->residuals[five[2]];
        for (size_t k = 0; k < 5; k++) {
            double weight = k != 2;
            for (size_t m = 0; m < 5; m++)
                weight *= m == k || m == 2 ? 1 : (x[five[2]] - x[five[m]]) / (x[five[k]] - x[five[m]]);
            error -= weight * scatter->residuals[five[k]];
        }
        errors[count++] = fabs(error);
    }
    return count >= larger(5, scatter->count / 4) && gsl_stats_median(errors, 1, count) < 0.01 * typical;
}

/* The Wald-Wolfowitz test: too few runs of one sign, in the order of the variable. */
static bool has_trend(Pool *pool, const Scatter *scatter) {
    const size_t *order = sort_order(pool, scatter->variables[scatter->along], scatter->count);
    double n = (double)scatter->count, above = 0, runs = 1;
    for (size_t i = 0; i < scatter->count; i++) {
        above += scatter->residuals[order[i]] > 0;
        runs += i && (scatter->residuals[order[i]] > 0) != (scatter->residuals[order[i - 1]] > 0);
    }
    double pairs = 2 * above * (n - above), expected = pairs / n + 1,
           variance = pairs * (pairs - n) / (n * n * (n - 1));
    return variance > 0 && gsl_cdf_ugaussian_P((runs - expected) / sqrt(variance)) < 0.005;
}

static void examine_residuals(Pool *pool, const Fit *fit) {
    const Model *model = fit->model;
    double *residuals = NEW(pool, double, fit->sample.count);
    problem_residuals(fit->problem, fit->values, residuals);
    Scatter scatter = {smaller(fit->sample.count, MOST_EXAMINED_ROWS),
                       smaller(model->variables.count, MOST_EXAMINED_VARIABLES)};
    size_t *rows = NEW(pool, size_t, scatter.count);
    for (size_t i = 0; i < scatter.count; i++)
        rows[i] = i * fit->sample.count / scatter.count;
    scatter.residuals = gathered(pool, residuals, rows, scatter.count);
    for (size_t i = 0; i < scatter.variable_count; i++)
        scatter.variables[i] =
            gathered(pool, fit->sample.columns[model->variables.items[i]->index], rows, scatter.count);
    bool is_noise_free = !model->rows->table;
    Strings trends = {0};
    for (; scatter.along < scatter.variable_count; scatter.along++) {
        Interval range = interval_of(scatter.variables[scatter.along], scatter.count);
        if (!(range.low < range.high))
            continue;
        is_noise_free =
            is_noise_free || is_smooth(pool, &scatter, sqrt(fit->ss_resid / (double)fit->sample.count));
        if (has_trend(pool, &scatter))
            PUSH(pool, trends, model->variables.items[scatter.along]->name);
    }
    if (is_noise_free)
        job_warn(fit->job, "noise_free",
                 "the data are noise-free, as generated data are, so the standard errors measure misfit, not "
                 "uncertainty; judge the formula by its deviation");
    if (trends.count)
        job_warn(fit->job, "residual_trend",
                 "the residuals have a trend along %s: the model misses part of the pattern%s",
                 phrase_list(pool, trends, "and", 8),
                 is_noise_free ? "" : ", and the standard errors assume that it does not");
}

void diagnose(const Fit *fit) {
    if (!fit->converged)
        job_warn(
            fit->job, "not_converged",
            "the fit did not converge, so these values are no optimum and have no standard errors. "
            "A constant may be running off to 0 or infinity; try a simpler model, --fix, --bound or --start");
    if (!fit->spread)
        return;
    Pool *pool = pool_new(fit->job->pool);
    bool is_exact = sqrt(fit->ss_resid) <= 1e-13 * problem_size(fit->problem);
    if (is_exact)
        job_warn(fit->job, "noise_free",
                 "the model fits exactly, so the standard errors measure rounding, not uncertainty");
    else
        warn_of_correlation(pool, fit);
    if (!is_exact)
        examine_residuals(pool, fit);
    pool_free(pool);
}
