/* An axis as it is drawn: in the value or its logarithm, with round ticks. */
#ifndef REPORT_FIGURE_TICKS_H
#define REPORT_FIGURE_TICKS_H

#include "report/figure/figure.h"

typedef struct {
    double position;
    const char *label; /* NULL for a minor tick */
} Tick;

typedef struct {
    bool is_logarithmic;
    Interval range; /* of positions */
    LIST(Tick) ticks;
    size_t widest_label;
} Scale;

/* With about `wanted` labelled ticks at most. */
Scale scale_of(Pool *pool, const PlotAxis *axis, size_t wanted);
Scale colour_scale_of(Pool *pool, const ColourScale *colours);
/* From −1 to 1. */
double colour_position(const ColourScale *colours, double value);
/* 1, 2 or 5 times a power of ten, and at least `least`. */
double round_step(double least);

static inline double scale_position(const Scale *scale, double value) {
    return !scale->is_logarithmic ? value : value > 0 ? log10(value) : NAN;
}

#endif
