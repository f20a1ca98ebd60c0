#include "report/figure/ticks.h"

#include "core/number.h"
#include "core/text.h"

double round_step(double least) {
    double power = pow(10, floor(log10(least))), leading = least / power * (1 - 1e-9);
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static void add_tick(Pool *pool, Scale *scale, double position, const char *label) {
    double slack = 1e-9 * (scale->range.high - scale->range.low);
    if (!(position >= scale->range.low - slack && position <= scale->range.high + slack))
        return;
    PUSH(pool, scale->ticks, {interval_clamp(scale->range, position), label});
    scale->widest_label = larger(scale->widest_label, label ? utf8_width(label) : 0);
}

static const char *even_label(Pool *pool, double value, double step, double largest) {
    if (value == 0)
        return "0";
    if (largest >= 2e5 || largest < 1e-3)
        return typeset_power_of_ten(pool, value, 12);
    return pool_printf(pool, "%s%.*f", value < 0 ? "−" : "", (int)fmax(0, -floor(log10(step) + 1e-9)),
                       fabs(value));
}

static void even_ticks(Pool *pool, Scale *scale, Interval values, size_t wanted) {
    double step = round_step((values.high - values.low) / (double)wanted),
           largest = fmax(fabs(values.low), fabs(values.high));
    double first = floor(values.low / step);
    for (size_t i = 0; i <= wanted + 1; i++) {
        double value = (first + (double)i) * step;
        add_tick(pool, scale, scale_position(scale, value), even_label(pool, value, step, largest));
    }
}

static void decade_ticks(Pool *pool, Scale *scale, size_t wanted) {
    double decades = scale->range.high - scale->range.low;
    int stride = (int)ceil(decades / (double)(wanted + 1));
    bool as_powers = scale->range.high > 3.9 || scale->range.low < -3.1,
         with_halves = decades < (as_powers ? 1.9 : 2.2) && 3 * decades <= (double)wanted + 1;
    bool with_threes = !with_halves && decades < 1.9;
    for (int exponent = (int)floor(scale->range.low); exponent <= (int)scale->range.high + 1; exponent++)
        for (int digit = 1; digit <= (decades > 9 ? 1 : 9); digit++) {
            double value = digit * pow(10, exponent);
            bool is_labelled = digit == 1    ? exponent % stride == 0
                               : with_halves ? digit == 2 || digit == 5
                                             : with_threes && digit == 3;
            add_tick(pool, scale, exponent + log10(digit),
                     !is_labelled ? NULL
                     : as_powers  ? typeset_power_of_ten(pool, value, 3)
                                  : typeset_number(pool, value, 3));
        }
}

Scale scale_of(Pool *pool, const PlotAxis *axis, size_t wanted) {
    Scale scale = {axis->is_logarithmic};
    Interval range = axis->range.low <= axis->range.high ? axis->range : (Interval){1, 10};
    scale.range = (Interval){fmax(scale_position(&scale, range.low), -1e300),
                             fmin(scale_position(&scale, range.high), 1e300)};
    double span = scale.range.high - scale.range.low,
           size = fmax(fabs(scale.range.low), fabs(scale.range.high));
    double margin = span <= 1e-11 * size || span < 1e-290 ? (size > 1e-280 ? 0.1 * size : 1)
                    : axis->is_tight                      ? 0
                                                          : 0.04 * span;
    scale.range = (Interval){scale.range.low - margin, scale.range.high + margin};
    if (!axis->is_logarithmic)
        even_ticks(pool, &scale, scale.range, axis->is_whole ? smaller(wanted, (size_t)fmax(1, span)) : wanted);
    else if (scale.range.high - scale.range.low < 0.9)
        even_ticks(pool, &scale, (Interval){pow(10, scale.range.low), pow(10, scale.range.high)}, wanted);
    else
        decade_ticks(pool, &scale, wanted);
    return scale;
}

double colour_position(const ColourScale *colours, double value) {
    return colours->knee > 0 ? asinh(value / colours->knee) / asinh(colours->limit / colours->knee)
                             : value / colours->limit;
}

Scale colour_scale_of(Pool *pool, const ColourScale *colours) {
    Scale scale = {false, {-1, 1}};
    double step = round_step(colours->limit / 4), top = floor(log10(colours->limit));
    add_tick(pool, &scale, 0, "0");
    bool with_threes = colours->knee > 0 && colours->limit < 300 * colours->knee;
    for (int i = 0; i < (with_threes ? 7 : 5); i++) {
        int decade = with_threes ? i / 2 : i;
        double value =
            colours->knee > 0 ? (with_threes && i % 2 == 0 ? 3 : 1) * pow(10, top - decade) : step * (i + 1);
        if (value < colours->knee)
            break;
        add_tick(pool, &scale, colour_position(colours, value),
                 pool_printf(pool, "+%s", typeset_number(pool, value, 3)));
        add_tick(pool, &scale, -colour_position(colours, value), typeset_number(pool, -value, 3));
    }
    return scale;
}
