#include "core/formula/derivative.h"

typedef struct {
    Graph *graph;
    const Node *variable;
    const Node **done;
} Derivation;

static const Node *derive(const Derivation *derivation, const Node *node);

/* outer·inner. Where inner is 0 the product is 0 even if outer is singular, as in d sqrt(k·x)/dk at x = 0. */
static const Node *chain(Graph *g, const Node *outer, const Node *inner) {
    if (node_is(inner, 0) || node_is(inner, 1) || outer->op == OP_NUMBER)
        return node_multiply(g, outer, inner);
    return node_binary(g, OP_CHAIN, outer, inner);
}

static const Node *reciprocal(Graph *g, const Node *node) {
    return node_divide(g, node_number(g, 1), node);
}

static const Node *square(Graph *g, const Node *node) {
    return node_multiply(g, node, node);
}

/* f′(u) for node = f(u). */
static const Node *function_slope(Graph *g, const Node *node) {
    const Node *u = node->operand[0], *one = node_number(g, 1), *zero = node_number(g, 0);
    switch (node->op) {
    case OP_LN:
        return reciprocal(g, u);
    case OP_LOG10:
        return node_divide(g, node_number(g, M_LOG10E), u);
    case OP_LOG2:
        return node_divide(g, node_number(g, M_LOG2E), u);
    case OP_EXP:
        return node;
    case OP_SQRT:
        return node_divide(g, node_number(g, 0.5), node);
    case OP_ABS:
        return node_if(g, node_binary(g, OP_LESS, u, zero), node_number(g, -1), one);
    case OP_SIN:
        return node_unary(g, OP_COS, u);
    case OP_COS:
        return node_unary(g, OP_NEGATE, node_unary(g, OP_SIN, u));
    case OP_TAN:
        return node_add(g, one, square(g, node));
    case OP_ATAN:
        return reciprocal(g, node_add(g, one, square(g, u)));
    case OP_SINH:
        return node_unary(g, OP_COSH, u);
    case OP_COSH:
        return node_unary(g, OP_SINH, u);
    case OP_TANH:
        return reciprocal(g, square(g, node_unary(g, OP_COSH, u)));
    default:
        return zero;
    }
}

static const Node *derive_power(Graph *g, const Node *node, const Node *d_base, const Node *d_exponent) {
    const Node *base = node->operand[0], *exponent = node->operand[1];
    const Node *lowered = node_power(g, base, node_subtract(g, exponent, node_number(g, 1)));
    const Node *by_exponent = chain(g, node_unary(g, OP_LN, base), node); /* 0^b·ln 0 is 0 */
    return node_add(g, chain(g, node_multiply(g, exponent, lowered), d_base),
                    chain(g, by_exponent, d_exponent));
}

/* With x = 1/√f, s = eD/3.7 + 2.51x/Re and k = 2/ln10:
 * df = 2 f^1.5 k (d eD/3.7 − 2.51x dRe/Re²)/(s + 2.51k/Re). */
static const Node *derive_colebrook(Graph *g, const Node *f, const Node *d_reynolds, const Node *d_roughness) {
    const Node *reynolds = f->operand[0], *k = node_number(g, 2 / M_LN10), *rough = node_number(g, 3.7);
    const Node *root_f = node_unary(g, OP_SQRT, f), *b = node_divide(g, node_number(g, 2.51), reynolds);
    const Node *viscous = node_divide(g, b, root_f);
    const Node *s = node_add(g, node_divide(g, f->operand[1], rough), viscous);
    const Node *change = node_subtract(g, node_divide(g, d_roughness, rough),
                                       node_multiply(g, node_divide(g, viscous, reynolds), d_reynolds));
    const Node *factor = node_multiply(g, node_number(g, 4 / M_LN10), node_multiply(g, f, root_f));
    return node_divide(g, node_multiply(g, factor, change), node_add(g, s, node_multiply(g, k, b)));
}

/* R(x, p) = 0 gives dx/dp = −(∂R/∂p)/(∂R/∂x), both taken at the root. */
static const Node *derive_root(const Derivation *derivation, const Node *root) {
    Graph *g = derivation->graph;
    const Node *unknown = node_leaf(g, OP_UNKNOWN, root->index, root->name);
    const Node *ratio =
        node_divide(g, derive(derivation, root->operand[0]), node_derivative(g, root->operand[0], unknown));
    return node_unary(g, OP_NEGATE, node_replace(g, ratio, &unknown, &root, 1));
}

static const Node *derive_operator(const Derivation *derivation, const Node *node) {
    Graph *g = derivation->graph;
    const Node *a = node->operand[0], *b = node->operand[1];
    if (node->op == OP_ROOT)
        return derive_root(derivation, node);
    if (node->op == OP_IF)
        return node_if(g, a, derive(derivation, b), derive(derivation, node->operand[2]));
    const Node *da = derive(derivation, a);
    if (node_arity(node) == 1)
        return node->op == OP_CALL     ? da
               : node->op == OP_NEGATE ? node_unary(g, OP_NEGATE, da)
                                       : chain(g, function_slope(g, node), da);
    const Node *db = derive(derivation, b);
    switch (node->op) {
    case OP_ADD:
        return node_add(g, da, db);
    case OP_SUBTRACT:
        return node_subtract(g, da, db);
    case OP_MULTIPLY:
    case OP_CHAIN:
        return node_add(g, node_multiply(g, da, b), node_multiply(g, a, db));
    case OP_DIVIDE:
        /* The quotient is 0 where its denominator overflows, and then so is its slope. */
        return node_subtract(g, node_divide(g, da, b),
                             node_is(db, 0) ? db : chain(g, node_divide(g, db, b), node));
    case OP_POWER:
        return derive_power(g, node, da, db);
    case OP_MIN:
        return node_if(g, node_binary(g, OP_LESS_EQUAL, a, b), da, db);
    case OP_MAX:
        return node_if(g, node_binary(g, OP_GREATER_EQUAL, a, b), da, db);
    case OP_COLEBROOK:
        return derive_colebrook(g, node, da, db);
    default:
        return node_number(g, 0);
    }
}

static const Node *derive(const Derivation *derivation, const Node *node) {
    if (node_arity(node) == 0 || !(node->uses & derivation->variable->uses))
        return node_number(derivation->graph, node == derivation->variable);
    if (!derivation->done[node->id])
        derivation->done[node->id] = derive_operator(derivation, node);
    return derivation->done[node->id];
}

const Node *node_derivative(Graph *graph, const Node *node, const Node *variable) {
    Pool *scratch = pool_new(NULL);
    Derivation derivation = {graph, variable, PER_NODE(scratch, const Node *, node)};
    const Node *result = derive(&derivation, node);
    pool_free(scratch);
    return result;
}
