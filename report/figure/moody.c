/* Correlations and measurements over Colebrook's curves and the laminar line. */
#include "core/formula/colebrook.h"
#include "core/sort.h"
#include "core/text.h"
#include "correlations/catalogue.h"
#include "report/figure/kinds.h"

enum { CURVE_POINTS = 80, FEW_LEVELS = 8 };

static const double USUAL_LEVELS[] = {0, 1e-5, 1e-4, 4e-4, 1e-3, 4e-3, 0.01, 0.02, 0.05};

typedef struct {
    Pool *pool;
    const Rows *rows;
    const Node *reynolds, *roughness; /* the second may be NULL */
    Figure *figure;
    Panel *panel;
    Numbers levels; /* of roughness, at which correlations are drawn */
} Chart;

static double *steps_over(Pool *pool, Interval range) {
    double *steps = NEW(pool, double, CURVE_POINTS);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        steps[i] = interval_at(range, (double)i / (CURVE_POINTS - 1), true);
    return steps;
}

static bool has_level(Numbers levels, double level) {
    for (size_t i = 0; i < levels.count; i++)
        if (levels.items[i] == level || fabs(log(levels.items[i] / level)) < 0.3)
            return true;
    return false;
}

/* The rows' own roughnesses if they are few, and else the usual ones that they span. */
static Numbers levels_of(const Chart *c, Layers layers) {
    Numbers all = {0}, spanned = {0};
    for (size_t i = 0; c->roughness && i < layers.count; i++)
        for (size_t row = 0;
             layers.items[i].sample.columns[c->roughness->index] && row < layers.items[i].sample.count; row++)
            PUSH(c->pool, all, layers.items[i].sample.columns[c->roughness->index][row]);
    all = sort_distinct(c->pool, all.items, all.count);
    if (all.count <= FEW_LEVELS)
        return all;
    for (size_t i = 0; i < COUNT(USUAL_LEVELS); i++)
        if (USUAL_LEVELS[i] >= all.items[0] && USUAL_LEVELS[i] <= all.items[all.count - 1])
            PUSH(c->pool, spanned, USUAL_LEVELS[i]);
    return spanned.count ? spanned : (Numbers){all.items + all.count / 2, 1};
}

static void add_colebrook(const Chart *c, double level, const char *label) {
    double *x = steps_over(c->pool, (Interval){TURBULENT_FROM, c->panel->x.range.high}),
           *y = NEW(c->pool, double, CURVE_POINTS), *places = NEW(c->pool, double, CURVE_POINTS);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        y[i] = colebrook(x[i], level);
    panel_add(c->figure, c->panel, (Series){SERIES_GUIDE, 0, CURVE_POINTS, x, y, .label = label});
    size_t half = CURVE_POINTS / 2;
    for (size_t i = 0; i < half; i++) {
        places[i] = x[CURVE_POINTS - 1 - i];
        places[half + i] = y[CURVE_POINTS - 1 - i];
    }
    PUSH(c->pool, c->panel->notes,
         {level == 0 ? "smooth" : typeset_number(c->pool, level, 3), half, places, places + half});
}

static void add_backdrop(const Chart *c) {
    double *x = steps_over(c->pool, (Interval){c->panel->x.range.low, LAMINAR_BELOW}),
           *y = NEW(c->pool, double, CURVE_POINTS);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        y[i] = 64 / x[i];
    const char *label = "Colebrook, at the ε/D shown";
    for (size_t i = 0; i < c->levels.count; i++, label = NULL)
        add_colebrook(c, c->levels.items[i], label);
    for (size_t i = 0; i < (c->levels.count > 2 ? 1 : COUNT(USUAL_LEVELS)); i++)
        if (!has_level(c->levels, USUAL_LEVELS[i])) {
            add_colebrook(c, USUAL_LEVELS[i], label);
            label = NULL;
        }
    panel_add(c->figure, c->panel,
              (Series){SERIES_GUIDE, 0, CURVE_POINTS, x, y, .label = "64/Re", .is_dashed = true});
}

/* The layer as a formula in Re and eD alone, or NULL. */
static const Node *as_correlation(const Chart *c, const Layer *layer) {
    const Node *node = layer->node;
    for (size_t i = c->rows->scope.columns.count; i-- > 0;) {
        const Node *column = scope_column(&c->rows->scope, i), *formula = rows_formula_of(c->rows, column);
        if (column == c->reynolds || column == c->roughness || !node_contains(node, column))
            continue;
        Interval range = layer->sample.columns[i] ? interval_of(layer->sample.columns[i], layer->sample.count)
                                                  : EMPTY_INTERVAL;
        formula = formula || node == column || range.low != range.high
                      ? formula
                      : node_number(c->rows->scope.graph, range.low);
        if (!formula)
            return NULL;
        node = node_replace(c->rows->scope.graph, node, &column, &formula, 1);
    }
    return node;
}

static void add_curves(const Chart *c, const Layer *layer, const Node *formula, size_t style) {
    bool is_rough = c->roughness && node_contains(formula, c->roughness);
    const double **columns = NEW(c->pool, const double *, c->rows->scope.columns.count);
    const double *x = columns[c->reynolds->index] =
        steps_over(c->pool, interval_of(layer->sample.columns[c->reynolds->index], layer->sample.count));
    for (size_t i = 0; i < (is_rough ? c->levels.count : 1); i++) {
        const Node *level = node_number(c->rows->scope.graph, is_rough ? c->levels.items[i] : 0);
        const Node *curve =
            is_rough ? node_replace(c->rows->scope.graph, formula, &c->roughness, &level, 1) : formula;
        panel_add(c->figure, c->panel,
                  (Series){SERIES_LINE, style, CURVE_POINTS, x,
                           node_values(c->pool, curve, columns, CURVE_POINTS, NULL, 1),
                           .label = i ? NULL : layer->label, .dashes = style + 1});
    }
}

Figure *moody_figure(Job *job, const Rows *rows, Layers layers) {
    Chart c = {job->pool, rows, scope_variable(&rows->scope, "Re").node,
               scope_variable(&rows->scope, "eD").node, figure_new(job->pool)};
    if (!c.reynolds || !layers.count || !layers.items[0].sample.columns[c.reynolds->index])
        return FAIL_NULL(job,
                         "--kind moody needs formulas in a column named Re; name it with --let 'Re = COLUMN'");
    c.panel = figure_add_panel(c.figure, NULL, plot_axis("Reynolds number Re", true),
                               plot_axis("Darcy friction factor f", true));
    c.panel->x.range = (Interval){600, 1e8};
    c.panel->y.range = (Interval){0.006, 0.1};
    c.levels = levels_of(&c, layers);
    for (size_t i = 0, symbols = 0, lines = 0; i < layers.count; i++) {
        const Layer *layer = &layers.items[i];
        const Node *formula = layer->is_data ? NULL : as_correlation(&c, layer);
        if (formula && formula->op == OP_CALL && same_text(formula->definition->name, "colebrook") &&
            formula->arguments[1] == c.roughness)
            continue;
        Sample shown = sample_thinned(job->pool, &layer->sample, MOST_POINTS);
        if (formula)
            add_curves(&c, layer, formula, lines++ + (symbols == 1));
        else
            panel_add(c.figure, c.panel,
                      (Series){SERIES_POINTS, symbols++, shown.count, shown.columns[c.reynolds->index],
                               sample_values(job->pool, &shown, layer->node, NULL), .label = layer->label});
    }
    add_backdrop(&c);
    return c.figure;
}
