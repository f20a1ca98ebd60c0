#ifndef GEN_SUBSTITUTE_H
#define GEN_SUBSTITUTE_H

#include "core/formula/parse.h"

typedef struct {
    Formula given;
    const Node *node;
} Simplified;

/* Substitutes the `lets`, takes the mean over each NAME=V1,V2,... of `averages`, and simplifies.
 * Names that are left are symbols. */
bool simplify_formula(Job *job, Definitions catalogue, const char *text, Strings lets, Strings averages,
                      Simplified *result);

#endif
