#ifndef CORE_FORMULA_DERIVATIVE_H
#define CORE_FORMULA_DERIVATIVE_H

#include "core/formula/graph.h"

/* The exact derivative with respect to a column, a parameter or an unknown. */
const Node *node_derivative(Graph *graph, const Node *node, const Node *variable);

#endif
