/* Use of catalogue entries and saved fits outside their stated ranges. */
#ifndef CORE_FORMULA_RANGE_H
#define CORE_FORMULA_RANGE_H

#include "core/formula/graph.h"
#include "core/job.h"

typedef struct {
    const Definition *definition;
    const Node *outside; /* 1 on the rows that need the definition outside its range */
    size_t count;
} RangeCheck;

typedef LIST(RangeCheck) RangeChecks;

/* One check for each definition with a range that the formulas call. */
RangeChecks range_checks(Graph *graph, const Node *const *formulas, size_t count);
void range_warn(Job *job, RangeChecks checks, size_t rows);
/* "Re 4000 to 4e8, eD 1e-7 to 0.05", or "" if none is stated. */
const char *range_text(Pool *pool, const Definition *definition);

#endif
