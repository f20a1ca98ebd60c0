/* A fit over its data, against them, and its residuals. */
#include <gsl/gsl_cdf.h>

#include "core/formula/print.h"
#include "core/sort.h"
#include "core/text.h"
#include "fit/bands.h"
#include "report/figure/kinds.h"
#include "report/figure/ticks.h"
#include "report/results/results.h"

enum { CURVE_POINTS = 200, MOST_FAMILIES = 12, MOST_BANDS = 4 };

/* Rows of one fit on which only the plotted variable changes. */
typedef struct {
    const Fit *fit;
    Sample sample;
    const char *label;
} Family;

typedef LIST(Family) Families;

typedef struct {
    Job *job;
    Pool *pool;
    const Analysis *analysis;
    const ModelFits *best;
    const Model *model;
    const Node *x; /* NULL if the model has no variable */
    Families families;
    Figure *figure;
    double within;
} Drawing;

const Node *main_variable(Pool *pool, const ModelFits *fits) {
    Nodes variables = fits->model.variables;
    const Node *best = NULL;
    size_t most = 0;
    for (size_t i = 0; i < variables.count; i++) {
        size_t distinct = 0;
        for (size_t g = 0; g < fits->fit_count; g++)
            distinct += sort_distinct(pool, fits->fits[g]->sample.columns[variables.items[i]->index],
                                      fits->fits[g]->sample.count)
                            .count;
        best = distinct > most ? variables.items[i] : best;
        most = larger(most, distinct);
    }
    return best;
}

/* The term itself, if a regression has one term of several columns. */
static const Node *abscissa(const Drawing *d) {
    const Model *model = d->model;
    if (model->settings->is_regression && model->parameters.count == 1U + model->has_intercept &&
        model->variables.count > 1)
        return model->form.gradient[model->parameters.count - 1];
    return main_variable(d->pool, d->best);
}

static void add_family(Drawing *d, const Fit *fit, const Sample *sample, Nodes columns, const double *key,
                       const char *before) {
    Text label = text_new(d->pool);
    text_add(&label, before ? before : "");
    for (size_t i = 0; i < columns.count; i++)
        text_addf(&label, "%s%s", label.length ? ", " : "",
                  setting_label(d->pool, d->model->rows, columns.items[i], key[i]));
    if (sample->count > MOST_POINTS)
        job_warn(d->job, "figure_thinned", "the figure shows %d evenly spread rows of each series",
                 MOST_POINTS);
    PUSH(d->pool, d->families,
         {fit, sample_thinned(d->pool, sample, MOST_POINTS), label.length ? label.data : NULL});
}

static void find_groups(Drawing *d) {
    d->families = (Families){0};
    for (size_t g = 0; g < d->best->fit_count; g++)
        if (fit_succeeded(d->best->fits[g]))
            add_family(d, d->best->fits[g], &d->best->fits[g]->sample, d->analysis->by,
                       d->analysis->by.count ? d->analysis->groups.items[g].key : NULL, NULL);
}

/* Splits the groups by the other variables; false, and no split, if that makes too many. */
static bool split_families(Drawing *d) {
    Nodes others = {0}, variables = d->model->variables;
    for (size_t i = 0; d->x && d->x->op == OP_COLUMN && i < variables.count; i++) {
        bool varies = false;
        for (size_t k = 0; k < d->families.count; k++)
            varies |= groups_of(d->pool, d->model->rows, &d->families.items[k].sample,
                                (Nodes){&variables.items[i], 1})
                          .count > 1;
        if (varies && variables.items[i] != d->x)
            PUSH(d->pool, others, variables.items[i]);
    }
    Families whole = d->families;
    d->families = (Families){0};
    for (size_t k = 0; k < whole.count && d->families.count <= MOST_FAMILIES; k++) {
        const Family *family = &whole.items[k];
        Groups parts = groups_of(d->pool, d->model->rows, &family->sample, others);
        for (size_t i = 0; i < smaller(parts.count, MOST_FAMILIES + 1); i++) {
            Sample sample =
                sample_subset(d->pool, &family->sample, parts.items[i].rows.items, parts.items[i].rows.count);
            add_family(d, family->fit, &sample, others, parts.items[i].key, family->label);
        }
    }
    bool is_few = d->x && d->families.count <= MOST_FAMILIES;
    d->families = is_few ? d->families : whole;
    return is_few;
}

static Numbers all_values(const Drawing *d, const Node *node) {
    Numbers all = {0};
    for (size_t k = 0; k < d->families.count; k++) {
        const double *values = sample_values(d->pool, &d->families.items[k].sample, node, NULL);
        for (size_t row = 0; row < d->families.items[k].sample.count; row++)
            PUSH(d->pool, all, values[row]);
    }
    return all;
}

static PlotAxis axis_for(const Drawing *d, const Node *node) {
    Numbers values = all_values(d, node);
    const char *label = quantity_label(d->pool, d->model->rows, node);
    if (node == d->model->response && same_text(label, "f") && fits_friction(d->model))
        label = "Darcy friction factor f";
    Interval range = interval_of(values.items, values.count);
    bool is_reynolds =
        node->op == OP_COLUMN && same_text(node->name, "Re") && range.low > 0 && range.high > 3 * range.low;
    return plot_axis(label, is_reynolds || suits_logarithm(values.items, values.count));
}

static Series points_of(const Drawing *d, size_t k, const double *x, const double *y) {
    bool is_many = d->families.count > MOST_FAMILIES;
    return (Series){SERIES_POINTS,
                    is_many ? 0 : k,
                    d->families.items[k].sample.count,
                    x,
                    y,
                    .label = is_many ? NULL : d->families.items[k].label};
}

/* The family's rows at even steps of x; or in the order of x, if that is no column. */
static Sample curve_of(const Drawing *d, const Sample *sample, bool is_logarithmic) {
    const double *xs = sample_values(d->pool, sample, d->x, NULL);
    if (d->x->op != OP_COLUMN)
        return sample_subset(d->pool, sample, sort_order(d->pool, xs, sample->count), sample->count);
    Sample curve = sample_subset(d->pool, sample, NEW(d->pool, size_t, CURVE_POINTS), CURVE_POINTS);
    double *steps = NEW(d->pool, double, CURVE_POINTS);
    Interval range = interval_of(xs, sample->count);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        steps[i] = interval_at(range, (double)i / (CURVE_POINTS - 1), is_logarithmic);
    curve.columns[d->x->index] = steps;
    return curve;
}

static void draw_bands(const Drawing *d, Panel *panel, size_t k, const double *xs, size_t count, Bands bands) {
    const char *level = pool_printf(d->pool, "%s %%", number_text(100 * d->model->settings->level, 6).text);
    if (isnan(bands.confidence_low[0]) || d->families.count > MOST_BANDS || d->analysis->model_count > 1)
        return;
    panel_add(d->figure, panel,
              (Series){SERIES_BAND, k, count, xs, bands.confidence_low, bands.confidence_high, NULL});
    if (k + 1 == d->families.count)
        panel_add(d->figure, panel,
                  (Series){SERIES_BAND, k ? NEUTRAL_STYLE : 0,
                           .label = pool_printf(d->pool, "%s confidence", level)});
    if (d->families.count > 1 || isnan(bands.prediction_low[0]))
        return;
    panel_add(d->figure, panel,
              (Series){SERIES_GUIDE, k, count, xs, bands.prediction_low,
                       .label = pool_printf(d->pool, "%s prediction", level), .is_dashed = true});
    panel_add(d->figure, panel, (Series){SERIES_GUIDE, k, count, xs, bands.prediction_high, .is_dashed = true});
}

static void draw_curves(const Drawing *d) {
    Panel *panel = figure_add_panel(d->figure, NULL, axis_for(d, d->x), axis_for(d, d->model->response));
    Numbers responses = all_values(d, d->model->response);
    Interval range = interval_of(responses.items, responses.count);
    panel->y.is_logarithmic |= panel->x.is_logarithmic && range.low > 0 && range.high > 1.5 * range.low;
    bool is_alone = d->families.count == 1;
    for (size_t k = 0; k < d->families.count; k++) {
        const Family *family = &d->families.items[k];
        Series points = points_of(d, k, sample_values(d->pool, &family->sample, d->x, NULL),
                                  sample_values(d->pool, &family->sample, d->model->response, NULL));
        points.label = points.label ? points.label : "data";
        panel_add(d->figure, panel, points);
        Sample curve = curve_of(d, &family->sample, panel->x.is_logarithmic);
        const double *xs = sample_values(d->pool, &curve, d->x, NULL);
        for (size_t i = 0; i < (is_alone && !d->analysis->by.count ? d->analysis->model_count : 1); i++) {
            const Fit *fit = i ? d->analysis->models[d->analysis->ranking[i]].whole : family->fit;
            Bands bands = fit_bands(d->pool, fit, &curve);
            const char *label = !is_alone                      ? NULL
                                : d->analysis->model_count > 1 ? excerpt(d->pool, fit->model->text)
                                : fit->converged               ? "fit"
                                                               : "not converged";
            panel_add(d->figure, panel,
                      (Series){SERIES_LINE, k + i, curve.count, xs, bands.value, .label = label, .dashes = i});
            draw_bands(d, panel, k, xs, curve.count, bands);
        }
    }
}

static void draw_parity(const Drawing *d) {
    PlotAxis x = axis_for(d, d->model->response), y = x;
    x.label = pool_printf(d->pool, "%s, data", y.label);
    y.label = pool_printf(d->pool, "%s, fitted", y.label);
    Panel *panel = figure_add_panel(d->figure, NULL, x, y);
    for (size_t k = 0; k < d->families.count; k++) {
        const Family *family = &d->families.items[k];
        panel_add(d->figure, panel,
                  points_of(d, k, sample_values(d->pool, &family->sample, d->model->response, NULL),
                            sample_values(d->pool, &family->sample, family->fit->formula, NULL)));
    }
    add_parity_lines(d->figure, panel, d->within);
}

/* The data of every family, and then their fits in the same order. */
static Figure *draw_moody(const Drawing *d) {
    Layers layers = {0};
    for (size_t i = 0; i < 2 * d->families.count; i++) {
        const Family *family = &d->families.items[i % d->families.count];
        bool is_fit = i >= d->families.count;
        const char *label = d->families.count == 1                        ? is_fit ? "fit" : "data"
                            : is_fit || d->families.count > MOST_FAMILIES ? NULL
                                                                          : family->label;
        PUSH(d->pool, layers,
             {label, is_fit ? family->fit->formula : d->model->response, family->sample, !is_fit});
    }
    return moody_figure(d->job, d->model->rows, layers);
}

/* Data less fit, as the objective sees them. */
static double *residuals_of(const Drawing *d, const Family *family) {
    const Form *form = &d->model->form;
    double *residuals = sample_values(d->pool, &family->sample, form->target, NULL);
    const double *fitted = sample_values(d->pool, &family->sample, form->fitted, family->fit->values),
                 *scale = sample_values(d->pool, &family->sample, form->scale, NULL);
    for (size_t row = 0; row < family->sample.count; row++)
        residuals[row] = scale[row] * (residuals[row] - fitted[row]);
    return residuals;
}

static PlotAxis residual_axis(const Drawing *d) {
    const Form *form = &d->model->form;
    const char *kind = d->model->weight    ? "Weighted residual"
                       : form->scale->uses ? "Relative residual"
                                           : "Residual";
    return plot_axis(pool_printf(d->pool, "%s of %s", kind,
                                 form->scale->uses ? node_print(d->pool, form->target, 6)
                                                   : quantity_label(d->pool, d->model->rows, form->target)),
                     false);
}

static void draw_residuals(const Drawing *d) {
    const Node *x = d->x ? d->x : d->model->response;
    Panel *panel = figure_add_panel(d->figure, NULL, axis_for(d, x), residual_axis(d));
    for (size_t k = 0; k < d->families.count; k++)
        panel_add(d->figure, panel,
                  points_of(d, k, sample_values(d->pool, &d->families.items[k].sample, x, NULL),
                            residuals_of(d, &d->families.items[k])));
    panel_add_level(d->figure, panel, 0);
}

/* Blom's plotting positions, and the line through the quartiles. */
static void draw_quantiles(const Drawing *d) {
    Numbers all = {0};
    for (size_t k = 0; k < d->families.count; k++) {
        const double *residuals = residuals_of(d, &d->families.items[k]);
        for (size_t row = 0; row < d->families.items[k].sample.count; row++)
            PUSH(d->pool, all, residuals[row]);
    }
    double *sorted = gathered(d->pool, all.items, sort_order(d->pool, all.items, all.count), all.count),
           *normal = NEW(d->pool, double, all.count);
    for (size_t i = 0; i < all.count; i++)
        normal[i] = gsl_cdf_ugaussian_Pinv(((double)i + 0.625) / ((double)all.count + 0.25));
    Panel *panel = figure_add_panel(d->figure, NULL, plot_axis("Quantile of the normal distribution", false),
                                    residual_axis(d));
    panel_add(d->figure, panel, (Series){SERIES_POINTS, 0, all.count, normal, sorted});
    size_t low = all.count / 4, high = all.count - 1 - low;
    double slope = (sorted[high] - sorted[low]) / (normal[high] - normal[low]);
    const double xs[] = {-9, 9},
                 ys[] = {sorted[low] + slope * (-9 - normal[low]), sorted[low] + slope * (9 - normal[low])};
    panel_add(d->figure, panel,
              (Series){SERIES_GUIDE, 0, 2, COPY(d->pool, double, xs, 2), COPY(d->pool, double, ys, 2)});
}

Figure *fit_figure(Job *job, const Analysis *analysis, const char *kind, double within) {
    const ModelFits *best = &analysis->models[analysis->ranking[0]];
    Drawing d = {
        job, job->pool, analysis, best, &best->model, .figure = figure_new(job->pool), .within = within};
    d.x = abscissa(&d);
    find_groups(&d);
    bool has_curves = split_families(&d);
    kind = kind ? kind : has_curves ? "fit" : "parity";
    if (same_text(kind, "moody"))
        return draw_moody(&d);
    if (same_text(kind, "fit") && !has_curves)
        return FAIL_NULL(
            job,
            "--kind fit draws at most %d curves, one for each group and each setting of the other variables; "
            "narrow the rows with --where, or use --kind parity",
            MOST_FAMILIES);
    (same_text(kind, "fit")         ? draw_curves
     : same_text(kind, "parity")    ? draw_parity
     : same_text(kind, "residuals") ? draw_residuals
                                    : draw_quantiles)(&d);
    if (analysis->model_count > 1 && (d.families.count > 1 || !same_text(kind, "fit")))
        d.figure->panels.items[0]->title = excerpt(job->pool, best->model.text);
    return d.figure;
}
