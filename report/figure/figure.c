#include "report/figure/figure.h"

#include <string.h>

#include "core/cell.h"
#include "core/formula/print.h"
#include "core/text.h"

Figure *figure_new(Pool *pool) {
    Figure *figure = NEW(pool, Figure, 1);
    figure->pool = pool;
    return figure;
}

PlotAxis plot_axis(const char *label, bool is_logarithmic) {
    return (PlotAxis){label, is_logarithmic, false, EMPTY_INTERVAL};
}

Panel *figure_add_panel(Figure *figure, const char *title, PlotAxis x, PlotAxis y) {
    Panel *panel = NEW(figure->pool, Panel, 1);
    *panel = (Panel){title, x, y};
    PUSH(figure->pool, figure->panels, panel);
    return panel;
}

static void widen(PlotAxis *axis, double value) {
    if (isfinite(value) && (value > 0 || !axis->is_logarithmic))
        interval_widen(&axis->range, value);
}

void panel_add(Figure *figure, Panel *panel, Series series) {
    PUSH(figure->pool, panel->series, series);
    /* Bands and guides may run off the page. */
    for (size_t i = 0; i < series.count && series.kind >= SERIES_LINE; i++) {
        widen(&panel->x, series.x[i]);
        widen(&panel->y, series.y[i]);
    }
}

void panel_add_level(Figure *figure, Panel *panel, double y) {
    Interval range = panel->x.range;
    double reach = range.high - range.low + fabs(range.high);
    const double xs[] = {panel->x.is_logarithmic ? range.low / 1e3 : range.low - reach,
                         panel->x.is_logarithmic ? range.high * 1e3 : range.high + reach},
                 ys[] = {y, y};
    widen(&panel->y, y);
    panel_add(
        figure, panel,
        (Series){SERIES_GUIDE, 0, 2, COPY(figure->pool, double, xs, 2), COPY(figure->pool, double, ys, 2)});
}

const char *typeset_unit(Pool *pool, const char *unit) {
    Text out = text_new(pool);
    for (const char *at = unit; *at; at++) {
        bool is_power = at > unit && (*at == '2' || *at == '3') && strchr("mtn", at[-1]) &&
                        (!at[1] || strchr("/ .)", at[1]));
        if (starts_with(at, "deg") && at[3] && strchr("CFR", at[3])) {
            text_add(&out, "°");
            at += 2;
        } else if (is_power) {
            text_add(&out, *at == '2' ? "²" : "³");
        } else {
            text_add_char(&out, *at);
        }
    }
    return out.data;
}

static const char *symbol_of(const Column *column) {
    return same_text(column->title, "eD") ? "ε/D" : column->shared_name ? column->name : column->title;
}

const char *quantity_label(Pool *pool, const Rows *rows, const Node *node) {
    if (node->op != OP_COLUMN)
        return excerpt(pool, node_print(pool, node, 6));
    const Column *column = rows_describe(rows, node);
    const char *meaning = same_text(column->title, "Re")   ? "Reynolds number "
                          : same_text(column->title, "eD") ? "Relative roughness "
                                                           : "";
    return pool_printf(pool, "%s%s%s%s%s", meaning, symbol_of(column), column->unit ? " (" : "",
                       column->unit ? typeset_unit(pool, column->unit) : "", column->unit ? ")" : "");
}

const char *setting_label(Pool *pool, const Rows *rows, const Node *column, double cell) {
    const Column *described = rows_describe(rows, column);
    if (isnan(cell))
        return excerpt(pool, cell_text(rows->scope.job->labels, cell));
    return pool_printf(pool, "%s = %s%s%s", symbol_of(described), typeset_number(pool, cell, 5),
                       described->unit ? " " : "", described->unit ? typeset_unit(pool, described->unit) : "");
}

static const char *typeset(Pool *pool, const char *plain) {
    static const char *const superscripts[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    Text out = text_new(pool);
    text_add(&out, *plain == '-' ? "−" : "");
    plain += *plain == '-';
    size_t mantissa = strcspn(plain, "e");
    bool is_bare_power = starts_with(plain, "1e");
    text_add_bytes(&out, plain, is_bare_power ? 0 : mantissa);
    for (const char *c = plain + mantissa; *c; c++)
        text_add(&out, *c == 'e' ? is_bare_power ? "10" : "×10" : *c == '-' ? "⁻" : superscripts[*c - '0']);
    return out.data;
}

const char *typeset_number(Pool *pool, double value, int digits) {
    return isfinite(value) ? typeset(pool, number_text(value, digits).text) : "";
}

const char *typeset_power_of_ten(Pool *pool, double value, int digits) {
    if (value == 0 || !isfinite(value))
        return "0";
    double exponent = floor(log10(fabs(number_round(value, digits))) + 1e-12);
    return typeset(
        pool, pool_printf(pool, "%se%d", number_text(value / pow(10, exponent), digits).text, (int)exponent));
}
