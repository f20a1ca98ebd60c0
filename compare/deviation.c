#include "compare/deviation.h"

double *unknown_values(Pool *pool, size_t count) {
    double *values = NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

Deviation deviation_begin(Pool *pool, Nodes variables) {
    return (Deviation){.min = INFINITY,
                       .max = -INFINITY,
                       .variables = variables,
                       .at_min = NEW(pool, double, variables.count),
                       .at_max = NEW(pool, double, variables.count)};
}

static void note_place(const Deviation *deviation, double *place, const double *const *columns, size_t row) {
    for (size_t i = 0; i < deviation->variables.count; i++)
        place[i] = columns[deviation->variables.items[i]->index][row];
}

void deviation_add(Deviation *deviation, const double *percents, const double *const *columns, size_t count) {
    size_t lowest = 0, highest = 0;
    for (size_t row = 0; row < count; row++) {
        long double percent = percents[row];
        deviation->sum += percent;
        deviation->sum_abs += fabsl(percent);
        deviation->sum_squares += percent * percent;
        lowest = percents[row] < percents[lowest] ? row : lowest;
        highest = percents[row] > percents[highest] ? row : highest;
    }
    deviation->count += count;
    if (count && percents[lowest] < deviation->min) {
        deviation->min = percents[lowest];
        note_place(deviation, deviation->at_min, columns, lowest);
    }
    if (count && percents[highest] > deviation->max) {
        deviation->max = percents[highest];
        note_place(deviation, deviation->at_max, columns, highest);
    }
}

void deviation_end(Deviation *deviation) {
    if (!isfinite(deviation->sum_abs) || !deviation->count)
        deviation->sum = deviation->sum_abs = deviation->sum_squares = deviation->min = deviation->max = NAN;
    deviation->max_abs = fmax(fabs(deviation->min), fabs(deviation->max));
    deviation->mean = (double)(deviation->sum / deviation->count);
    deviation->mean_abs = (double)(deviation->sum_abs / deviation->count);
    deviation->rms = (double)sqrtl(deviation->sum_squares / deviation->count);
}

Deviation deviation_between(Pool *pool, Nodes variables, const double *const *columns, const double *candidate,
                            const double *reference, size_t count) {
    Deviation deviation = deviation_begin(pool, variables);
    Pool *scratch = pool_new(NULL);
    double *percents = NEW(scratch, double, count);
    for (size_t row = 0; row < count; row++)
        percents[row] = deviation_percent(candidate[row], reference[row]);
    deviation_add(&deviation, percents, columns, count);
    deviation_end(&deviation);
    pool_free(scratch);
    return deviation;
}
