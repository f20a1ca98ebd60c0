#include "core/formula/cost.h"

#include "core/formula/program.h"

static bool is_call(const Node *node) {
    if (node->op != OP_POWER)
        return node->op >= OP_LN && node->op <= OP_TANH && node->op != OP_SQRT && node->op != OP_ABS;
    double exponent = node->operand[1]->uses ? NAN : node_value(node->operand[1], NULL, 0, NULL);
    return exponent != floor(exponent) && fabs(exponent) != 0.5;
}

static void add_cost(const Node *node, bool *seen, Cost *cost) {
    if (seen[node->id] || !(node->uses & USES_COLUMNS) || !node_arity(node))
        return;
    seen[node->id] = true;
    if (node->op == OP_ROOT || node->op == OP_COLEBROOK)
        *cost = (Cost){NAN, NAN};
    cost->calls += is_call(node);
    cost->size += node->op != OP_CALL;
    for (size_t i = 0; i < node_arity(node); i++)
        add_cost(node->operand[i], seen, cost);
}

Cost node_cost(const Node *node) {
    Pool *scratch = pool_new(NULL);
    Cost cost = {0, 0};
    add_cost(node, PER_NODE(scratch, bool, node), &cost);
    pool_free(scratch);
    return cost;
}
