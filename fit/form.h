/* A residual, scale·(fitted − target), with what the graph tells of its parameters. */
#ifndef FIT_FORM_H
#define FIT_FORM_H

#include "core/formula/graph.h"

typedef struct {
    const Node *fitted, *target, *scale;
    Nodes parameters;
    const Node **gradient; /* of `fitted`, for each parameter */
    bool *is_linear;       /* a largest set of free parameters in which `fitted` is linear */
    size_t linear_count;
} Form;

/* A parameter whose bounds coincide is fixed. */
Form form_new(Graph *graph, const Node *fitted, const Node *target, const Node *scale, Nodes parameters,
              const Interval *bounds);

static inline bool is_fixed(Interval bounds) {
    return bounds.low == bounds.high;
}

#endif
