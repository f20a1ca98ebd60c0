#ifndef GEN_SUBSTITUTE_H
#define GEN_SUBSTITUTE_H

#include "core/formula/parse.h"

typedef struct {
    Formula given;
    const Node *node;
    Nodes symbols; /* that are left, in the order of their first use */
} Substituted;

/* Substitutes the `lets`, and takes the mean over each NAME=V1,V2,... of `averages`. */
bool substitute_formula(Job *job, Definitions catalogue, const char *text, Strings lets, Strings averages,
                        Substituted *result);
/* The same, and simplifies. */
bool simplify_formula(Job *job, Definitions catalogue, const char *text, Strings lets, Strings averages,
                      Substituted *result);

#endif
