/* Candidates against a reference, over any number of rows in flat memory. */
#ifndef COMPARE_COMPARE_H
#define COMPARE_COMPARE_H

#include "compare/deviation.h"
#include "compare/extreme.h"
#include "compare/map.h"
#include "core/formula/cost.h"
#include "gen/generate.h"

typedef struct {
    Formula formula;
    Deviation deviation;
    Extreme refined;
    Cost cost;
} Candidate;

typedef struct {
    const Rows *rows;
    Formula reference;
    LIST(Candidate) candidates; /* as given */
    size_t *ranking;            /* by largest absolute deviation, best first */
    Nodes variables;
    size_t count;
    DeviationMap *map; /* if asked for */
} Comparison;

typedef struct {
    Formula reference;
    Formulas candidates;
    bool wants_map;
    const RowSink *points; /* takes every row with its values and deviations, or NULL */
} CompareOptions;

bool compare(Job *job, const Rows *rows, const CompareOptions *options, Comparison *comparison);

/* Those of the formulas that have a value on every row that the reference has one on; a warning names the rest.
 */
bool usable_candidates(Job *job, const Rows *rows, const Node *reference, Formulas *formulas);

#endif
