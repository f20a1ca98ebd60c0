/* The classic table of deviations, with one variable down the side and another across. */
#ifndef COMPARE_CROSSTAB_H
#define COMPARE_CROSSTAB_H

#include "compare/compare.h"

typedef struct {
    const Node *variables[2]; /* down, across */
    Numbers values[2];
    double **percents; /* for each candidate, by rows; NaN where there is no row */
} Crosstab;

/* Of a fine grid it takes round values. It fails if there are not two variables, or a file has too many values.
 */
bool crosstab_of(Job *job, const Comparison *comparison, Crosstab *table);

#endif
