#include "gen/axis.h"

#include <string.h>

#include "core/number.h"
#include "core/parallel.h"
#include "core/text.h"

enum { MOST_HELD = 1 << 20 };

/* False if no number of 12 digits is within `noise`; far quicker than rounding. */
static bool is_near_short(double value, double noise) {
    double scale = exp10(11 - floor(log10(fabs(value)))), scaled = value * scale;
    return !(fabs(scaled - round(scaled)) > noise * scale + 0.01);
}

/* 0.30000000000000004 and 99999.99999999991 were meant to be 0.3 and 1e5. */
static double spaced_value(const Axis *axis, size_t index) {
    if (!index || index + 1 == axis->count)
        return index ? axis->last : axis->first;
    double steps = (double)(axis->count - 1), done = (double)index;
    long double first = axis->first, last = axis->last;
    double value = (double)(axis->is_logarithmic ? first * powl(last / first, done / (long double)steps)
                                                 : (first * (steps - done) + last * done) / steps);
    double noise = 3e-16 * (axis->is_logarithmic ? fabs(value) : fmax(fabs(axis->first), fabs(axis->last)));
    double step = axis->is_logarithmic ? fabs(value * log(axis->last / axis->first)) / steps
                                       : fabs(axis->last - axis->first) / steps;
    double tidy = fabs(value) <= noise ? 0 : is_near_short(value, noise) ? number_round(value, 12) : value;
    return fabs(tidy - value) <= fmin(noise, 1e-6 * step) ? tidy : value;
}

double axis_value(const Axis *axis, size_t index) {
    return axis->values ? axis->values[index] : spaced_value(axis, index);
}

Interval axis_range(const Axis *axis) {
    return axis->values ? axis->held_range
                        : (Interval){fmin(axis->first, axis->last), fmax(axis->first, axis->last)};
}

static void hold(Axis *axis, Numbers values) {
    axis->values = values.items;
    axis->count = values.count;
    axis->held_range = interval_of(values.items, values.count);
}

static Numbers decade_values(Pool *pool, double first, double last) {
    Numbers values = {0};
    double low = fmin(first, last), high = fmax(first, last);
    PUSH(pool, values, low);
    for (int exponent = (int)floor(log10(low)); exponent <= (int)floor(log10(high)); exponent++)
        for (int digit = 1; digit <= 9; digit++) {
            double value;
            if (number_parse(pool_printf(pool, "%de%d", digit, exponent), &value) && value > low &&
                value < high)
                PUSH(pool, values, value);
        }
    if (high > low)
        PUSH(pool, values, high);
    for (size_t i = 0; first > last && i < values.count / 2; i++) {
        double held = values.items[i];
        values.items[i] = values.items[values.count - 1 - i];
        values.items[values.count - 1 - i] = held;
    }
    return values;
}

/* These return what is wrong, or NULL. */
static const char *parse_list(Pool *pool, const char *spec, Axis *axis) {
    Strings parts = split(pool, spec, ',');
    Numbers values = {0};
    for (size_t i = 0; i < parts.count; i++) {
        double value;
        if (!number_parse(parts.items[i], &value))
            return pool_printf(pool, "\"%s\" is not a number", excerpt(pool, parts.items[i]));
        PUSH(pool, values, value);
    }
    hold(axis, values);
    Interval range = axis_range(axis);
    axis->is_logarithmic = range.low > 0 && range.high >= 50 * range.low;
    return NULL;
}

typedef struct {
    const Axis *axis;
    double *values;
} Spacing;

static void space_chunk(void *context, Chunk chunk) {
    const Spacing *spacing = context;
    for (size_t i = chunk.first; i < chunk.first + chunk.count; i++)
        spacing->values[i] = spaced_value(spacing->axis, i);
}

static const char *parse_range(const Job *job, const char *spec, bool count_optional, Axis *axis) {
    Pool *pool = job->pool;
    Strings parts = split(pool, spec, ':');
    if (!number_parse(parts.items[0], &axis->first) || !number_parse(parts.items[1], &axis->last))
        return "LO and HI must be numbers";
    bool by_decade = parts.count == 3 && same_text(parts.items[2], "decade");
    axis->is_logarithmic = by_decade || same_text(parts.items[parts.count - 1], "log");
    size_t counted = parts.count - axis->is_logarithmic;
    if (axis->is_logarithmic && !(axis->first > 0 && axis->last > 0))
        return "a logarithmic axis needs LO and HI above 0";
    if (by_decade) {
        hold(axis, decade_values(pool, axis->first, axis->last));
        return NULL;
    }
    double count = 2;
    if (counted > 3 || (counted == 2 && !count_optional))
        return counted == 2 ? "the number of points is missing" : "the fourth part can only be log";
    if (counted == 3 &&
        !(number_parse(parts.items[2], &count) && count >= 1 && count <= 1e15 && count == floor(count)))
        return "N must be a whole number from 1 to 1e15";
    if (count == 1 && axis->first != axis->last)
        return "one point cannot reach from LO to HI";
    axis->count = (size_t)count;
    if (axis->count <= MOST_HELD) {
        Spacing spacing = {axis, NEW(pool, double, axis->count)};
        pass_run(axis->count, job->threads, (Pass){space_chunk, NULL, &spacing});
        hold(axis, (Numbers){spacing.values, axis->count});
    }
    return NULL;
}

bool axis_parse(Job *job, const char *option, const char *text, bool count_optional, Axis *axis) {
    Pool *pool = job->pool;
    const char *equals = strchr(text, '='), *problem = "NAME= is missing";
    *axis = (Axis){0};
    if (equals && equals > text) {
        axis->column = column_from_header(pool, trimmed(pool, text, (size_t)(equals - text)), 0);
        problem = strchr(equals, ':') ? parse_range(job, equals + 1, count_optional, axis)
                                      : parse_list(pool, equals + 1, axis);
    }
    return !problem ||
           FAIL(job, "%s %s: %s; write NAME=LO:HI:N, NAME=LO:HI:N:log, NAME=LO:HI:decade or NAME=V1,V2,...",
                option, excerpt(pool, text), problem);
}
