/* The worst deviation between the nodes of a grid. */
#ifndef COMPARE_EXTREME_H
#define COMPARE_EXTREME_H

#include "compare/deviation.h"
#include "gen/rows.h"

typedef struct {
    double percent; /* signed; NaN if it was not looked for */
    double *place;  /* a cell for each variable of the deviation */
    bool has_gap;   /* somewhere between the nodes the candidate has no value, or grows without bound */
} Extreme;

/* Climbs from the grid's lowest and highest deviations, and from the worst of some scattered points. It is a
 * local search: the result is a value that is reached, not a bound. */
Extreme refine_extreme(Pool *pool, const Rows *rows, const Node *candidate, const Node *reference,
                       const Deviation *deviation);

#endif
