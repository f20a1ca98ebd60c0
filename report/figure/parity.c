#include "core/sort.h"
#include "report/figure/kinds.h"
#include "report/figure/ticks.h"

/* The round percentage that holds nine tenths of the points. */
static double usual_percent(Pool *pool, const Panel *panel) {
    Numbers sizes = {0};
    for (size_t k = 0; k < panel->series.count; k++)
        for (size_t i = 0; i < panel->series.items[k].count; i++)
            PUSH(pool, sizes,
                 fabs(deviation_percent(panel->series.items[k].y[i], panel->series.items[k].x[i])));
    return round_step(
        fmin(50, fmax(1e-6, sizes.count
                                ? sizes.items[sort_order(pool, sizes.items, sizes.count)[sizes.count * 9 / 10]]
                                : 0)));
}

void add_parity_lines(Figure *figure, Panel *panel, double within) {
    Pool *pool = figure->pool;
    double percent = within > 0 ? within : usual_percent(pool, panel);
    interval_widen(&panel->x.range, panel->y.range.low);
    interval_widen(&panel->x.range, panel->y.range.high);
    Interval range = panel->y.range = panel->x.range;
    double reach = fabs(range.low) + fabs(range.high), *ends = NEW(pool, double, 2);
    ends[0] = panel->x.is_logarithmic ? range.low / 100 : range.low - reach;
    ends[1] = panel->x.is_logarithmic ? range.high * 100 : range.high + reach;
    for (int side = -1; side <= 1; side++) {
        const double scaled[] = {ends[0] * (1 + side * percent / 100), ends[1] * (1 + side * percent / 100)};
        panel_add(figure, panel,
                  (Series){SERIES_GUIDE, 0, 2, ends, COPY(pool, double, scaled, 2), .is_dashed = side,
                           .label = side == 1 ? pool_printf(pool, "±%s %%", typeset_number(pool, percent, 3))
                                              : NULL});
    }
    figure->is_square = true;
}
