/* Rows split by the values of some columns. */
#ifndef FIT_GROUPS_H
#define FIT_GROUPS_H

#include "gen/sample.h"

typedef struct {
    double *key;       /* a cell for each column */
    const char *label; /* "D = 12.7, fluid = mud" */
    Indices rows;
} Group;

/* In order of first appearance. */
typedef LIST(Group) Groups;

Groups groups_of(Pool *pool, const Rows *rows, const Sample *sample, Nodes by);

#endif
