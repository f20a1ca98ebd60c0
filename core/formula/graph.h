/* Formulas as one graph in which equal subexpressions are the same node. Nodes never change. */
#ifndef CORE_FORMULA_GRAPH_H
#define CORE_FORMULA_GRAPH_H

#include "core/formula/definition.h"

typedef enum {
    OP_NUMBER,
    OP_TEXT,      /* `value` is its cell */
    OP_COLUMN,    /* column `index` */
    OP_PARAMETER, /* parameter `index` */
    OP_UNKNOWN,   /* the unknown of the enclosing root() at nesting level `index` */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_NEGATE,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_SAME_TEXT,
    OP_OTHER_TEXT,
    OP_AND,
    OP_OR,
    OP_NOT,
    OP_LN,
    OP_LOG10,
    OP_LOG2,
    OP_EXP,
    OP_SQRT,
    OP_ABS,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_MIN,
    OP_MAX,
    OP_IF,
    OP_ROOT, /* residual, low, high; its unknown has level `index` */
    OP_COLEBROOK,
    OP_CHAIN, /* a·b, but 0 where b is 0 whatever a is: a chain-rule product at a singular point */
    OP_CALL,  /* `definition` on `arguments`; the one operand is its body */
    OP_COUNT
} Op;

enum { FIRST_FUNCTION = OP_LN, LAST_FUNCTION = OP_ROOT, MOST_NESTED_ROOTS = 3 };

typedef enum {
    BINDS_OR = 1,
    BINDS_AND,
    BINDS_NOT,
    BINDS_COMPARISON,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_SIGN,
    BINDS_POWER,
    BINDS_ATOM
} Precedence;

typedef struct {
    const char *spelling;
    size_t arity;
    Precedence precedence;
} Operator;

extern const Operator OPERATORS[OP_COUNT];

/* What a node's value varies with. */
enum { USES_COLUMNS = 1, USES_PARAMETERS = 2, USES_FIRST_UNKNOWN = 4 };

typedef struct Node {
    Op op;
    const struct Node *operand[3];
    double value;
    size_t index;
    const char *name;
    const Definition *definition;
    const struct Node *const *arguments;

    size_t id; /* dense, and greater than those of its operands */
    unsigned uses;
    size_t depth;
    double size; /* nodes if written out as a tree */
} Node;

typedef LIST(const Node *) Nodes;
typedef struct Graph Graph;

Graph *graph_new(Pool *pool);
Pool *graph_pool(const Graph *graph);
/* A zeroed array with an item for each node that can be reached from `node`, indexed by id. */
#define PER_NODE(pool, type, node) NEW(pool, type, (node)->id + 1)

/* The node with the fields of `wanted` up to `arguments`, exactly as written. */
const Node *node_intern(Graph *graph, Node wanted);
const Node *node_number(Graph *graph, double value);
const Node *node_leaf(Graph *graph, Op op, size_t index, const char *name);
const Node *node_unary(Graph *graph, Op op, const Node *a);
const Node *node_binary(Graph *graph, Op op, const Node *a, const Node *b);
const Node *node_if(Graph *graph, const Node *condition, const Node *then, const Node *otherwise);

/* These leave out additions of 0 and products with 0 and 1. */
const Node *node_add(Graph *graph, const Node *a, const Node *b);
const Node *node_subtract(Graph *graph, const Node *a, const Node *b);
const Node *node_multiply(Graph *graph, const Node *a, const Node *b);
const Node *node_divide(Graph *graph, const Node *a, const Node *b);
const Node *node_power(Graph *graph, const Node *base, const Node *exponent);

static inline size_t node_arity(const Node *node) {
    return OPERATORS[node->op].arity;
}

static inline bool node_is(const Node *node, double value) {
    return node->op == OP_NUMBER && node->value == value;
}

static inline unsigned uses_unknown(size_t level) {
    return (unsigned)USES_FIRST_UNKNOWN << level;
}

/* Every node below and including these, once each, operands first and from left to right. */
Nodes nodes_below(Pool *pool, const Node *const *tops, size_t count);
/* Those of them with this operator. */
Nodes nodes_with(Pool *pool, const Node *const *tops, size_t count, Op op);
bool node_contains(const Node *node, const Node *part);

/* `node` with each from[i] replaced by to[i]. */
const Node *node_replace(Graph *graph, const Node *node, const Node *const *from, const Node *const *to,
                         size_t count);

#endif
