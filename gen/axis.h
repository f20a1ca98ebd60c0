/* One axis of a grid. */
#ifndef GEN_AXIS_H
#define GEN_AXIS_H

#include "core/interval.h"
#include "core/table/table.h"

typedef struct {
    Column column;
    double first, last;
    size_t count;
    bool is_logarithmic;
    const double *values; /* NULL if there are too many to hold */
    Interval held_range;
} Axis;

typedef LIST(Axis) Axes;

/* NAME=LO:HI:N, NAME=LO:HI:N:log, NAME=LO:HI:decade or NAME=V1,V2,...; with `count_optional` also
 * NAME=LO:HI[:log]. */
bool axis_parse(Job *job, const char *option, const char *text, bool count_optional, Axis *axis);
double axis_value(const Axis *axis, size_t index);
Interval axis_range(const Axis *axis);

#endif
