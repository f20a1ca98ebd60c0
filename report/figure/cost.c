/* The largest deviation against calls and against operations, with a step line through the best at each cost.
 */
#include "core/sort.h"
#include "core/text.h"
#include "report/figure/kinds.h"

/* In %. Anything below is rounding, and would only stretch the axis. */
static const double LEAST_SHOWN = 1e-9;

typedef struct {
    CostPoints points;
    size_t best_style, other_style;
    const char *best_label, *other_label;
    bool names_others;
} Front;

static void add_front(Figure *figure, Panel *panel, const Front *front, bool by_calls) {
    Pool *pool = figure->pool;
    CostPoints points = front->points;
    double *x = NEW(pool, double, points.count), *y = NEW(pool, double, points.count), best = INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        x[i] = by_calls ? points.items[i].cost.calls : points.items[i].cost.size;
        y[i] = points.items[i].percent;
    }
    const size_t *by_error = sort_order(pool, y, points.count),
                 *by_cost = sort_order(pool, gathered(pool, x, by_error, points.count), points.count);
    Numbers steps_x = {0}, steps_y = {0};
    Indices others = {0};
    for (size_t k = 0; k < points.count; k++) {
        size_t i = by_error[by_cost[k]];
        if (y[i] >= best) {
            PUSH(pool, others, i);
            continue;
        }
        for (int corner = isinf(best); corner < 2; corner++) {
            PUSH(pool, steps_x, x[i]);
            PUSH(pool, steps_y, corner ? y[i] : best);
        }
        best = y[i];
        panel_add(figure, panel,
                  (Series){SERIES_POINTS, front->best_style, 1, &x[i], &y[i],
                           .label = steps_x.count == 1 ? front->best_label : NULL});
        PUSH(pool, panel->notes, {excerpt(pool, points.items[i].label), 1, &x[i], &y[i], true, true});
    }
    panel_add(figure, panel, (Series){SERIES_STEPS, 0, steps_x.count, steps_x.items, steps_y.items});
    panel_add(figure, panel,
              (Series){SERIES_POINTS, front->other_style, others.count,
                       gathered(pool, x, others.items, others.count),
                       gathered(pool, y, others.items, others.count),
                       .label = others.count ? front->other_label : NULL});
    for (size_t k = 0; front->names_others && k < others.count; k++)
        PUSH(pool, panel->notes,
             {excerpt(pool, points.items[others.items[k]].label), 1, &x[others.items[k]], &y[others.items[k]],
              true, true});
}

/* Formulas of the user's own have a front apart from the catalogue's. */
static void add_costs(Figure *figure, CostPoints points, bool by_calls) {
    Panel *panel = figure_add_panel(figure, NULL,
                                    plot_axis(by_calls ? "Calls: logarithms and powers" : "Operations", false),
                                    plot_axis("Largest deviation (%)", true));
    panel->x.is_whole = true;
    bool are_few = points.count <= 10;
    Front fronts[] = {{{0}, 1, 1, "new", NULL, are_few}, {{0}, 0, 0, "catalogue", NULL, are_few}};
    for (size_t i = 0; i < points.count; i++)
        PUSH(figure->pool, fronts[points.items[i].is_catalogued].points, points.items[i]);
    if (fronts[0].points.count && fronts[1].points.count) {
        add_front(figure, panel, &fronts[1], by_calls);
        add_front(figure, panel, &fronts[0], by_calls);
    } else {
        add_front(figure, panel, &(Front){points, 1, 0, "best at its cost", "others", are_few}, by_calls);
    }
    Interval range = panel->x.range;
    panel->x.range = (Interval){range.low - 0.1 * (range.high - range.low) - 0.2,
                                range.high + 0.1 * (range.high - range.low) + 0.2};
    panel->y.range.low /= 1.6;
}

Figure *cost_figure(Job *job, CostPoints points) {
    CostPoints shown = {0};
    Strings hidden = {0};
    for (size_t i = 0; i < points.count; i++)
        if (isfinite(points.items[i].cost.calls) && points.items[i].percent > LEAST_SHOWN)
            PUSH(job->pool, shown, points.items[i]);
        else
            PUSH(job->pool, hidden, points.items[i].label);
    if (!shown.count)
        return FAIL_NULL(job, "--kind cost needs an explicit formula that is not exact");
    if (hidden.count)
        job_warn(job, "figure_partial", "the figure leaves out what is implicit or exact: %s",
                 phrase_list(job->pool, hidden, "and", 6));
    Figure *figure = figure_new(job->pool);
    add_costs(figure, shown, true);
    add_costs(figure, shown, false);
    return figure;
}
