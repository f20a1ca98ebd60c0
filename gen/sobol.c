#include "gen/sobol.h"

#include "core/random.h"

enum { MOST_AXES = 20, MOST_POINTS = 1 << 30 };

struct SobolDesign {
    Axes axes;
    Interval *ranges;
    size_t dimensions; /* the axes that have a range */
    size_t corners, edges, per_edge;
    size_t done;
    gsl_qrng *sequence;
};

static size_t varying_axes(Axes axes) {
    size_t count = 0;
    for (size_t i = 0; i < axes.count; i++) {
        Interval range = axis_range(&axes.items[i]);
        count += range.low < range.high;
    }
    return count;
}

bool sobol_check(Job *job, Axes axes, size_t count) {
    size_t dimensions = varying_axes(axes);
    if (!dimensions || dimensions > MOST_AXES)
        return FAIL(job, "--sobol needs from 1 to %d ranges, such as --grid Re=4e3:1e8:log", MOST_AXES);
    size_t corners = (size_t)1 << dimensions;
    return (count >= corners && count < MOST_POINTS) ||
           FAIL(job, "--sobol takes from %zu points, one for each corner, to %d", corners, MOST_POINTS - 1);
}

SobolDesign *sobol_design(Pool *pool, Axes axes, size_t count) {
    SobolDesign *design = NEW(pool, SobolDesign, 1);
    design->axes = axes;
    design->ranges = NEW(pool, Interval, axes.count);
    for (size_t i = 0; i < axes.count; i++)
        design->ranges[i] = axis_range(&axes.items[i]);
    size_t dimensions = design->dimensions = larger(varying_axes(axes), 1);
    design->corners = (size_t)1 << dimensions;
    design->edges = dimensions * design->corners / 2;
    /* As dense along an edge as a full grid of this size, but with a quarter of the points at most. */
    if (dimensions > 1)
        design->per_edge = smaller((size_t)pow((double)count, 1.0 / (double)dimensions),
                                   (count - design->corners) / (4 * design->edges));
    design->sequence = sobol_new(pool, dimensions);
    return design;
}

static void next_fractions(SobolDesign *design, double *fractions) {
    size_t index = design->done++, along = MOST_AXES, corner = index;
    if (index >= design->corners + design->edges * design->per_edge) {
        gsl_qrng_get(design->sequence, fractions);
        return;
    }
    if (index >= design->corners) {
        size_t edge = (index - design->corners) / design->per_edge,
               step = (index - design->corners) % design->per_edge;
        along = edge % design->dimensions;
        corner = edge / design->dimensions;
        fractions[along] = (double)(step + 1) / (double)(design->per_edge + 1);
    }
    for (size_t i = design->dimensions; i-- > 0;)
        if (i != along) {
            fractions[i] = (double)(corner % 2);
            corner /= 2;
        }
}

void sobol_next(SobolDesign *design, double *point) {
    double fractions[MOST_AXES] = {0};
    next_fractions(design, fractions);
    for (size_t i = 0, used = 0; i < design->axes.count; i++) {
        Interval range = design->ranges[i];
        double fraction = range.low < range.high ? fractions[used++] : 0;
        point[i] = interval_clamp(range, interval_at(range, fraction, design->axes.items[i].is_logarithmic));
    }
}
