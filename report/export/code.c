/* Brackets go wherever languages disagree: Excel reads -x^2 as (-x)^2, several read a^b^c from the left, and
 * Fortran refuses a*-b. */
#include "report/export/code.h"

#include <string.h>

#include "core/number.h"

/* Each of Colebrook's fixed-point steps gains 0.4 digits at Re 100, and 0.75 at Re 4000. */
enum { LONG_EXPRESSION = 70, COLEBROOK_STEPS = 24, LONGEST_CELL_FORMULA = 8192 };

typedef struct {
    const char *text;
    Precedence precedence;
} Phrase;

typedef struct {
    Pool *pool;
    const Language *language;
    Code code;
    Strings taken;
    const char **names; /* by node id */
    size_t *uses;       /* likewise */
    Nodes named;        /* in the order of their naming, so that a block can forget its own */
    size_t depth;
    bool is_lazy; /* inside the right side of an `and` or an `or`, which may not be worked out ahead */
} Coder;

static const Node *inner(const Node *node) {
    while (node->op == OP_CALL)
        node = node->operand[0];
    return node;
}

static const char *fill(const Coder *c, const char *pattern, const char *first, const char *second) {
    return filled(c->pool, pattern, (const char *[]){first, second, ""});
}

static void say(Coder *c, const char *pattern, const char *first, const char *second) {
    if (*pattern)
        text_addf(&c->code.statements, "%*s%s\n", 4 * (int)c->depth, "", fill(c, pattern, first, second));
}

static size_t open_block(Coder *c, const char *pattern, const char *condition) {
    say(c, pattern, condition, "");
    c->depth++;
    c->code.has_branches = true;
    return c->named.count;
}

static void close_block(Coder *c, size_t mark, const char *pattern) {
    while (c->named.count > mark)
        c->names[c->named.items[--c->named.count]->id] = NULL;
    c->depth--;
    say(c, pattern, "", "");
}

/* From the first branch of an `if` to the second. */
static void turn_block(Coder *c, size_t mark) {
    close_block(c, mark, c->language->otherwise);
    c->depth++;
}

static void say_if(Coder *c, const char *condition, const char *pattern, const char *first,
                   const char *second) {
    size_t mark = open_block(c, c->language->begin_if, condition);
    say(c, pattern, first, second);
    close_block(c, mark, c->language->end_if);
}

static const char *new_local(Coder *c, const char *name, const char *value) {
    name = language_name(c->pool, c->language,
                         name ? name : pool_printf(c->pool, "t%zu", c->code.locals.count + 1), &c->taken);
    PUSH(c->pool, c->code.locals, name);
    if (value)
        say(c, c->language->assign, name, value);
    return name;
}

static Phrase remember(Coder *c, const Node *node, const char *name) {
    c->names[node->id] = name;
    PUSH(c->pool, c->named, node);
    return (Phrase){name, BINDS_ATOM};
}

static const char *pattern_of(const Coder *c, Op op) {
    const Operator *own = &OPERATORS[op];
    if (c->language->operators[op])
        return c->language->operators[op];
    if (own->precedence == BINDS_ATOM)
        return pool_printf(c->pool, own->arity == 1 ? "%s(%%1)" : "%s(%%1, %%2)", own->spelling);
    return pool_printf(c->pool,
                       own->arity == 1                ? "%s%%1"
                       : own->precedence <= BINDS_SUM ? "%%1 %s %%2"
                                                      : "%%1%s%%2",
                       own->spelling);
}

static const char *spell(const Coder *c, Op op, const char *a, const char *b) {
    return fill(c, pattern_of(c, op), a, b);
}

static const char *bound_at(const Coder *c, Phrase phrase, Precedence least) {
    return phrase.precedence < least ? pool_printf(c->pool, "(%s)", phrase.text) : phrase.text;
}

static const char *number(const Coder *c, double value) {
    return language_number(c->pool, c->language, value);
}

static bool is_logical(const Node *node) {
    return node->op >= OP_LESS && node->op <= OP_NOT;
}

static Phrase value_of(Coder *c, const Node *node);

static Phrase condition_of(Coder *c, const Node *node) {
    node = inner(node);
    if (!is_logical(node))
        return (Phrase){spell(c, OP_NOT_EQUAL, value_of(c, node).text, number(c, 0)), BINDS_COMPARISON};
    if (node->op == OP_SAME_TEXT || node->op == OP_OTHER_TEXT)
        c->code.problem = c->language->assign ? "it compares text, and an exported function takes numbers only"
                                              : c->code.problem;
    if (node->op < OP_AND) {
        const char *left = value_of(c, node->operand[0]).text;
        return (Phrase){spell(c, node->op, left, value_of(c, node->operand[1]).text), BINDS_COMPARISON};
    }
    if (node->op == OP_NOT)
        return (Phrase){spell(c, OP_NOT, bound_at(c, condition_of(c, node->operand[0]), BINDS_ATOM), ""),
                        BINDS_NOT};
    const char *left = bound_at(c, condition_of(c, node->operand[0]), BINDS_COMPARISON);
    bool was_lazy = c->is_lazy;
    c->is_lazy = true;
    const char *right = bound_at(c, condition_of(c, node->operand[1]), BINDS_COMPARISON);
    c->is_lazy = was_lazy;
    return (Phrase){spell(c, node->op, left, right), BINDS_OR};
}

/* Without branches it is the condition as 1 or 0, which is not what True is in VBA. */
static Phrase choice(Coder *c, const Node *node, const Node *condition, const Node *const *branches) {
    const char *test = condition_of(c, condition).text, *values[2];
    const char *name = c->language->assign ? new_local(c, NULL, NULL) : NULL;
    size_t mark = name ? open_block(c, c->language->begin_if, test) : 0;
    for (size_t i = 0; i < 2; i++) {
        values[i] = branches ? value_of(c, branches[i]).text : number(c, !i);
        if (!name)
            continue;
        say(c, c->language->assign, name, values[i]);
        if (i)
            close_block(c, mark, c->language->end_if);
        else
            turn_block(c, mark);
    }
    return name ? remember(c, node, name)
                : (Phrase){filled(c->pool, pattern_of(c, OP_IF), (const char *[]){test, values[0], values[1]}),
                           BINDS_ATOM};
}

static void give_name(Coder *c, const Node *node) {
    Phrase value = value_of(c, node);
    if (!c->names[node->id])
        remember(c, node, new_local(c, NULL, value.text));
}

/* What does not depend on the unknown is worked out before the loop, unless only a branch needs it. */
static void hoist(Coder *c, const Node *node, unsigned unknown, bool *seen) {
    node = inner(node);
    if (seen[node->id] || node->op == OP_IF || node->op == OP_ROOT || is_logical(node))
        return;
    seen[node->id] = true;
    if (node->uses && !(node->uses & unknown))
        give_name(c, node);
    for (size_t i = 0; (node->uses & unknown) && i < node_arity(node); i++)
        hoist(c, node->operand[i], unknown, seen);
}

/* Bisection, until no double lies between the ends. It starts at the upper limit, and then just inside the
 * lower. */
static Phrase root_of(Coder *c, const Node *root) {
    const Language *l = c->language;
    if (!l->assign) {
        c->code.problem = "it solves an implicit equation, which a cell cannot; use --to vba";
        return (Phrase){"", BINDS_ATOM};
    }
    hoist(c, root->operand[0], uses_unknown(root->index), PER_NODE(c->pool, bool, root));
    const char *low = new_local(c, "low", value_of(c, root->operand[1]).text),
               *high = new_local(c, "high", value_of(c, root->operand[2]).text), *zero = number(c, 0);
    const char *x = new_local(c, root->name, high), *at_low = new_local(c, "at_low", zero),
               *at_high = new_local(c, "at_high", zero);
    size_t loop = open_block(c, l->begin_loop, "");
    Nodes unknowns = nodes_with(c->pool, root->operand, 1, OP_UNKNOWN);
    for (size_t i = 0; i < unknowns.count; i++)
        if (unknowns.items[i]->index == root->index && same_text(unknowns.items[i]->name, root->name))
            remember(c, unknowns.items[i], x);
    const char *residual = new_local(c, "residual", value_of(c, root->operand[0]).text),
               *is_undefined = l->id == TO_R ? pool_printf(c->pool, "is.nan(%s)", residual)
                                             : spell(c, OP_NOT_EQUAL, residual, residual);
    say_if(c, spell(c, OP_OR, is_undefined, spell(c, OP_EQUAL, residual, zero)), l->leave, "", "");
    size_t block = open_block(c, l->begin_if, spell(c, OP_EQUAL, at_high, zero));
    say(c, l->assign, at_high, residual);
    say(c, l->assign, x, pool_printf(c->pool, "%s + %s*(%s - %s)", low, number(c, 1e-100), high, low));
    turn_block(c, block);
    say_if(c, spell(c, OP_EQUAL, at_low, zero), l->assign, at_low, residual);
    open_block(c, l->begin_if, pool_printf(c->pool, "%s/%s > %s", residual, at_high, zero));
    say(c, l->assign, high, x);
    turn_block(c, block);
    say(c, l->assign, low, x);
    close_block(c, block, l->end_if);
    say(c, l->assign, x, pool_printf(c->pool, "(%s + %s)/%s", low, high, number(c, 2)));
    say_if(c, spell(c, OP_OR, spell(c, OP_LESS_EQUAL, x, low), spell(c, OP_GREATER_EQUAL, x, high)), l->leave,
           "", "");
    close_block(c, block, l->end_if);
    close_block(c, loop, l->end_loop);
    /* No change of sign, or one across a pole. */
    const char *is_large = pool_printf(c->pool, "%s > %s*%s", spell(c, OP_ABS, residual, ""), number(c, 1e-6),
                                       spell(c, OP_ABS, spell(c, OP_SUBTRACT, at_high, at_low), ""));
    block = open_block(c, l->begin_if, spell(c, OP_OR, is_undefined, spell(c, OP_NOT_EQUAL, residual, zero)));
    say_if(c,
           spell(c, OP_OR,
                 spell(c, OP_OR, is_undefined, pool_printf(c->pool, "%s/%s > %s", at_low, at_high, zero)),
                 is_large),
           l->no_value, x, "");
    close_block(c, block, l->end_if);
    return remember(c, root, x);
}

/* With F = ln10/(2√f), a = eD/3.7 and b = 5.02/(Re ln10), Newton's method on a + bF − exp(−F) climbs from 0. */
static Phrase colebrook_of(Coder *c, const Node *node) {
    const Language *l = c->language;
    const char *reynolds = bound_at(c, value_of(c, node->operand[0]), BINDS_ATOM),
               *roughness = bound_at(c, value_of(c, node->operand[1]), BINDS_ATOM), *x = "8";
    for (int step = 0; !l->assign && step < COLEBROOK_STEPS; step++)
        x = pool_printf(c->pool, "LOG10(%s/3.7%s/%s*%s)", roughness, step ? "-5.02" : "+2.51", reynolds, x);
    if (!l->assign)
        return (Phrase){pool_printf(c->pool, "0.25/%s^2", x), BINDS_PRODUCT};
    const char *a = new_local(c, "a", pool_printf(c->pool, "%s/%s", roughness, number(c, 3.7))),
               *b = new_local(c, "b", pool_printf(c->pool, "%s/%s", number(c, 5.02 / M_LN10), reynolds));
    x = new_local(c, "x", number(c, 0));
    size_t mark = open_block(c, l->begin_loop, "");
    const char *decay = spell(c, OP_EXP, pool_printf(c->pool, "-%s", x), "");
    const char *step =
        new_local(c, "rise", pool_printf(c->pool, "(%s - %s - %s*%s)/(%s + %s)", decay, a, b, x, decay, b));
    say(c, l->assign, x, pool_printf(c->pool, "%s + %s", x, step));
    say_if(c, spell(c, OP_NOT, pool_printf(c->pool, "(%s > %s*%s)", step, number(c, 1e-10), x), ""), l->leave,
           "", "");
    close_block(c, mark, l->end_loop);
    say_if(c,
           spell(c, OP_OR, spell(c, OP_LESS_EQUAL, x, number(c, 0)), spell(c, OP_LESS_EQUAL, b, number(c, 0))),
           l->no_value, x, "");
    return (Phrase){pool_printf(c->pool, "%s/(%s*%s)", number(c, M_LN10 * M_LN10 / 4), x, x), BINDS_PRODUCT};
}

static Phrase leaf_of(const Coder *c, const Node *node) {
    if (node->op == OP_TEXT)
        return (Phrase){pool_printf(c->pool, "\"%s\"", replaced_all(c->pool, node->name, "\"", "\"\"")),
                        BINDS_ATOM};
    return (Phrase){node->name && c->language->pi ? c->language->pi : number(c, node->value),
                    node->value < 0 ? BINDS_SIGN : BINDS_ATOM};
}

static Phrase operation_of(Coder *c, const Node *node) {
    Op op = node->op == OP_CHAIN ? OP_MULTIPLY : node->op;
    Phrase a = value_of(c, node->operand[0]),
           b = node_arity(node) > 1 ? value_of(c, node->operand[1]) : (Phrase){"", BINDS_ATOM};
    const char *pattern = pattern_of(c, op);
    const Node *exponent = op == OP_POWER ? inner(node->operand[1]) : NULL;
    if (exponent && exponent->op == OP_NUMBER && exponent->value == floor(exponent->value) &&
        fabs(exponent->value) < 1e4) {
        b.text = pool_printf(c->pool, "%.0f", exponent->value);
        pattern = c->language->integer_power ? c->language->integer_power : pattern;
    }
    Precedence own = strchr(pattern, '(') ? BINDS_ATOM : OPERATORS[op].precedence;
    if (own == BINDS_ATOM)
        return (Phrase){fill(c, pattern, a.text, b.text), own};
    if (own == BINDS_SUM && *b.text == '-' && b.precedence > BINDS_SUM)
        return (Phrase){spell(c, op == OP_ADD ? OP_SUBTRACT : OP_ADD, a.text, b.text + 1), own};
    return (Phrase){fill(c, pattern, bound_at(c, a, own >= BINDS_SIGN ? BINDS_ATOM : own),
                         bound_at(c, b, own == BINDS_POWER || *b.text == '-' ? BINDS_ATOM : own + 1)),
                    own};
}

static Phrase value_of(Coder *c, const Node *node) {
    node = inner(node);
    if (c->names[node->id] || !node_arity(node))
        return c->names[node->id] ? (Phrase){c->names[node->id], BINDS_ATOM} : leaf_of(c, node);
    if (c->code.problem)
        return (Phrase){"", BINDS_ATOM};
    if (node->op == OP_IF || is_logical(node))
        return node->op == OP_IF ? choice(c, node, node->operand[0], node->operand + 1)
                                 : choice(c, node, node, NULL);
    if (node->op == OP_ROOT)
        return root_of(c, node);
    Phrase phrase = node->op == OP_COLEBROOK ? colebrook_of(c, node) : operation_of(c, node);
    size_t length = strlen(phrase.text);
    if (!c->language->assign && length >= LONGEST_CELL_FORMULA)
        c->code.problem = "it is longer than the 8192 characters that a cell holds; use --to vba";
    bool earns_name =
        length > LONG_EXPRESSION ||
        (c->uses[node->id] > 1 && (node->size > 3 || OPERATORS[node->op].precedence >= BINDS_POWER));
    return c->language->assign && !c->is_lazy && earns_name && c->uses[node->id]
               ? remember(c, node, new_local(c, NULL, phrase.text))
               : phrase;
}

Code code_of(Pool *pool, const Language *language, const Node *node, Nodes leaves, Strings names,
             Strings taken) {
    Coder c = {pool,
               language,
               {.statements = text_new(pool)},
               {0},
               PER_NODE(pool, const char *, node),
               PER_NODE(pool, size_t, node),
               .depth = 1};
    for (size_t i = 0; i < taken.count; i++)
        PUSH(pool, c.taken, taken.items[i]);
    for (size_t i = 0; i < leaves.count; i++)
        if (leaves.items[i]->id <= node->id)
            c.names[leaves.items[i]->id] = names.items[i];
    Nodes all = nodes_below(pool, &node, 1);
    for (size_t i = 0; i < all.count; i++)
        for (size_t k = 0; all.items[i]->op != OP_CALL && k < node_arity(all.items[i]); k++)
            c.uses[inner(all.items[i]->operand[k])->id]++;
    c.code.expression = value_of(&c, node).text;
    return c.code;
}
