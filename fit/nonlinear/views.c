#include "fit/nonlinear/views.h"

typedef struct {
    const Node *left, *right;
} Equation;

static bool has_parameters(const Node *node) {
    return node->uses & USES_PARAMETERS;
}

/* Moves the outermost operation on the right to the left, if its other operand has no parameters. */
static bool peel(Graph *g, Equation *equation) {
    const Node *y = equation->left, *node = equation->right, *a = node->operand[0], *b = node->operand[1];
    if (!node_arity(node) || (b && has_parameters(a) && has_parameters(b)))
        return false;
    bool in_first = has_parameters(a);
    const Node *known = in_first ? b : a;
    switch (node->op) {
    case OP_CALL:
        break;
    case OP_ADD:
        y = node_subtract(g, y, known);
        break;
    case OP_SUBTRACT:
        y = in_first ? node_add(g, y, known) : node_subtract(g, known, y);
        break;
    case OP_MULTIPLY:
        y = node_divide(g, y, known);
        break;
    case OP_DIVIDE:
        y = in_first ? node_multiply(g, y, known) : node_divide(g, known, y);
        break;
    case OP_POWER:
        y = in_first ? node_power(g, y, node_divide(g, node_number(g, 1), known))
                     : node_divide(g, node_unary(g, OP_LN, y), node_unary(g, OP_LN, known));
        break;
    case OP_NEGATE:
        y = node_unary(g, OP_NEGATE, y);
        break;
    case OP_EXP:
        y = node_unary(g, OP_LN, y);
        break;
    case OP_LN:
        y = node_unary(g, OP_EXP, y);
        break;
    case OP_LOG10:
        y = node_power(g, node_number(g, 10), y);
        break;
    case OP_SQRT:
        y = node_multiply(g, y, y);
        break;
    default:
        return false;
    }
    *equation = (Equation){y, in_first ? a : b};
    return true;
}

static size_t occurrences(const Node *node, const Node *parameter) {
    size_t count = node == parameter;
    for (size_t i = 0; has_parameters(node) && count < 2 && i < node_arity(node); i++)
        count += occurrences(node->operand[i], parameter);
    return count;
}

typedef struct {
    Graph *graph;
    const Node *top;
    const Interval *bounds;
    bool *is_logarithm;
} Logarithm;

/* ln|node|, spread over products and powers. */
static const Node *logarithm_of(const Logarithm *l, const Node *node) {
    Graph *g = l->graph;
    const Node *a = node->operand[0], *b = node->operand[1];
    switch (has_parameters(node) ? node->op : OP_NUMBER) {
    case OP_CALL:
    case OP_NEGATE:
        return logarithm_of(l, a);
    case OP_MULTIPLY:
        return node_add(g, logarithm_of(l, a), logarithm_of(l, b));
    case OP_DIVIDE:
        return node_subtract(g, logarithm_of(l, a), logarithm_of(l, b));
    case OP_POWER:
        return node_multiply(g, b, logarithm_of(l, a));
    case OP_SQRT:
        return node_multiply(g, node_number(g, 0.5), logarithm_of(l, a));
    case OP_EXP:
        return a;
    case OP_PARAMETER:
        l->is_logarithm[node->index] = !is_fixed(l->bounds[node->index]) && occurrences(l->top, node) == 1;
        if (l->is_logarithm[node->index])
            return node;
        break;
    default:
        break;
    }
    return node_unary(g, OP_LN, node_unary(g, OP_ABS, node));
}

static void offer(Graph *graph, Views *views, const char *name, Equation equation, const bool *is_logarithm,
                  const Interval *bounds) {
    const Form *written = &views->items[0].form;
    Form form =
        form_new(graph, equation.right, equation.left, node_number(graph, 1), written->parameters, bounds);
    if (form.linear_count > written->linear_count)
        PUSH(graph_pool(graph), *views, {name, form, is_logarithm});
}

Views views_of(Graph *graph, const Node *left, const Node *right, const Node *scale, Nodes parameters,
               const Interval *bounds) {
    Pool *pool = graph_pool(graph);
    bool *none = NEW(pool, bool, parameters.count);
    Views views = {0};
    PUSH(pool, views, {"search", form_new(graph, right, left, scale, parameters, bounds), none});
    Equation inner = {left, right};
    while (peel(graph, &inner))
        ;
    if (inner.right != right)
        offer(graph, &views, "inverted equation", inner, none, bounds);
    Logarithm logarithm = {graph, inner.right, bounds, NEW(pool, bool, parameters.count)};
    Equation logged = {node_unary(graph, OP_LN, node_unary(graph, OP_ABS, inner.left)),
                       logarithm_of(&logarithm, inner.right)};
    offer(graph, &views, "log-linear fit", logged, logarithm.is_logarithm, bounds);
    if (inner.right->op == OP_DIVIDE) {
        const Node *cleared = node_subtract(graph, inner.right->operand[0],
                                            node_multiply(graph, inner.left, inner.right->operand[1]));
        offer(graph, &views, "cleared denominator", (Equation){node_number(graph, 0), cleared}, none, bounds);
    }
    return views;
}
