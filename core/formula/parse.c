/* One function a grammar rule, loosest first:
 *   or, and, not, comparison, sum, product, sign, power, atom. */
#include "core/formula/parse.h"

#include <string.h>

#include "core/cell.h"
#include "core/formula/lexer.h"
#include "core/formula/saved_fit.h"
#include "core/number.h"
#include "core/text.h"

enum { LARGEST_TREE = 1000000, SHOWN_AROUND = 60 };

/* An argument of the definition being read, or the unknown of a root(). */
typedef struct Binding {
    const char *name;
    const Node *node;
    const struct Binding *outer;
} Binding;

typedef struct {
    Scope scope;
    Pool *pool;
    const char *text;
    const Definition *within; /* whose formula `text` is */
    Token token;
    const char *previous_end;
    const Binding *bindings;
    size_t nesting, roots;
} Parser;

static const Node *fail_at(const Parser *parser, const char *at, const char *message) {
    Pool *pool = parser->pool;
    const char *from = parser->text;
    size_t position = 1;
    for (const char *c = from; c < at; position++)
        utf8_next(&c);
    for (size_t before = position; before > SHOWN_AROUND; before--)
        utf8_next(&from);
    int indent = (int)utf8_width(printable(pool, pool_string(pool, from, (size_t)(at - from))));
    return FAIL_NULL(parser->scope.job, "%s, character %zu: %s\n  %s\n  %*s^",
                     parser->within ? parser->within->name : "formula", position, message, excerpt(pool, from),
                     indent, "");
}

static void advance(Parser *parser) {
    parser->previous_end = parser->token.end;
    parser->token = token_at(parser->pool, parser->token.end);
}

static bool at_symbol(const Parser *parser, const char *symbol) {
    return parser->token.kind == TOKEN_SYMBOL && same_text(parser->token.text, symbol);
}

static bool accept(Parser *parser, const char *symbol) {
    if (!at_symbol(parser, symbol))
        return false;
    advance(parser);
    return true;
}

/* The error for a token that cannot follow a complete expression. */
static const Node *fail_expecting(const Parser *parser, const char *expected) {
    Token token = parser->token;
    const char *message = pool_printf(parser->pool, "expected %s", expected);
    if (token.kind == TOKEN_BAD)
        message = token.text;
    else if (at_symbol(parser, "(") || (token.kind != TOKEN_SYMBOL && token.kind != TOKEN_END))
        message = "an operator is missing; write a product with *, and a header with spaces in double quotes";
    else if (at_symbol(parser, "="))
        message = "unexpected =; write == to compare";
    else if (at_symbol(parser, ",") && token.end[0] >= '0' && token.end[0] <= '9')
        message = "unexpected comma; numbers in formulas take a decimal point";
    else if (at_symbol(parser, ")") && !parser->nesting)
        message = "this bracket was never opened";
    return fail_at(parser, token.start, message);
}

static const Node *make(const Parser *parser, const char *at, Node wanted) {
    for (size_t i = 0; i < node_arity(&wanted); i++) {
        if (!wanted.operand[i])
            return NULL;
        if (wanted.operand[i]->op == OP_TEXT && wanted.op != OP_SAME_TEXT && wanted.op != OP_OTHER_TEXT)
            return fail_at(parser, at, "text in single quotes can only be compared, with == or !=");
    }
    const Node *node = node_intern(parser->scope.graph, wanted);
    if (node->depth > LONGEST_CHAIN || node->size > LARGEST_TREE)
        return fail_at(
            parser, at,
            pool_printf(parser->pool,
                        "the formula is too large: the limits are %d operations in a chain and %d in all",
                        LONGEST_CHAIN, LARGEST_TREE));
    return node;
}

static const Node *parse_or(Parser *parser);

static bool start(Parser *parser, const Scope *scope, const char *text) {
    *parser = (Parser){.scope = *scope, .pool = scope->job->pool, .text = text, .token = {.end = text}};
    if (strnlen(text, LONGEST_FORMULA + 1) > LONGEST_FORMULA)
        return FAIL(scope->job, "the formula is longer than the limit of %d bytes", LONGEST_FORMULA);
    advance(parser);
    return true;
}

static const Node *finish(const Parser *parser, const Node *node) {
    if (node && parser->token.kind != TOKEN_END)
        return fail_expecting(parser, "an operator or the end of the formula");
    if (node && node->op == OP_TEXT)
        return fail_at(parser, parser->text,
                       "text in single quotes is not a formula; a header goes in double quotes");
    return node;
}

static void check_unit(const Parser *parser, const Definition *definition, const Argument *argument,
                       const Node *given) {
    const char *unit = given->op == OP_COLUMN ? parser->scope.columns.items[given->index].unit : NULL;
    if (unit && argument->unit && !same_text(unit, argument->unit))
        job_warn(
            parser->scope.job, "unit_mismatch",
            "%s takes %s in %s, but the column %s is in %s; formulas convert nothing, so convert it with --let",
            definition->name, argument->name, argument->unit, given->name, unit);
}

static const Node *expand(const Parser *caller, const char *at, const Definition *definition, Nodes arguments) {
    size_t arity = definition_arity(definition);
    Strings names = {0};
    for (size_t i = 0; i < arity; i++)
        PUSH(caller->pool, names, definition->arguments[i].name);
    if (arguments.count != arity)
        return fail_at(caller, at,
                       pool_printf(caller->pool, "%s takes %zu argument%s (%s), not %zu", definition->name,
                                   arity, plural(arity), phrase_list(caller->pool, names, "and", arity),
                                   arguments.count));
    Parser body;
    if (!start(&body, &caller->scope, definition->formula))
        return NULL;
    body.within = definition;
    body.nesting = caller->nesting + 1;
    body.roots = caller->roots;
    Binding *bindings = NEW(caller->pool, Binding, arity);
    for (size_t i = 0; i < arguments.count; i++) {
        check_unit(caller, definition, &definition->arguments[i], arguments.items[i]);
        bindings[i] = (Binding){definition->arguments[i].name, arguments.items[i], body.bindings};
        body.bindings = &bindings[i];
    }
    const Node *node =
        definition->is_colebrook && arguments.count == 2
            ? make(caller, at, (Node){OP_COLEBROOK, .operand = {arguments.items[0], arguments.items[1]}})
            : finish(&body, parse_or(&body));
    return make(caller, at,
                (Node){OP_CALL, .operand = {node}, .definition = definition, .arguments = arguments.items});
}

static const Node *bound(const Parser *parser, const char *name) {
    for (const Binding *binding = parser->bindings; binding; binding = binding->outer)
        if (same_text(binding->name, name))
            return binding->node;
    return NULL;
}

static const Node *found(const Parser *parser, const char *at, Lookup lookup) {
    return lookup.node ? lookup.node : fail_at(parser, at, lookup.problem);
}

/* A definition without brackets takes whatever is named like its arguments. */
static const Node *expand_bare(const Parser *parser, const char *at, const Definition *definition) {
    Nodes arguments = {0};
    for (const Argument *argument = definition->arguments; argument->name; argument++) {
        Lookup lookup = {bound(parser, argument->name), NULL};
        if (!lookup.node)
            lookup = scope_variable(&parser->scope, argument->name);
        if (!lookup.node)
            return fail_at(
                parser, at,
                pool_printf(parser->pool,
                            "%s needs %s, but %s Give its arguments in brackets, or define %s with --let.",
                            definition->name, argument->name, lookup.problem, argument->name));
        PUSH(parser->pool, arguments, lookup.node);
    }
    return expand(parser, at, definition, arguments);
}

/* After the opening bracket. */
static bool parse_arguments(Parser *parser, Nodes *arguments) {
    if (accept(parser, ")"))
        return true;
    do {
        const Node *argument = parse_or(parser);
        if (!argument)
            return false;
        PUSH(parser->pool, *arguments, argument);
    } while (accept(parser, ","));
    return accept(parser, ")") || fail_expecting(parser, "a comma or a closing bracket");
}

static const Node *parse_root(Parser *parser, const char *at) {
    const char *usage = "write root(x, RESIDUAL, LO, HI), with the name of the unknown first";
    Token name = parser->token;
    if (name.kind != TOKEN_NAME)
        return fail_at(parser, name.start, usage);
    advance(parser);
    if (!accept(parser, ","))
        return fail_at(parser, name.start, usage);
    if (parser->roots == MOST_NESTED_ROOTS)
        return fail_at(parser, at,
                       pool_printf(parser->pool, "root() nests %d deep at most", MOST_NESTED_ROOTS));
    size_t level = parser->roots++;
    Binding unknown = {name.text, node_leaf(parser->scope.graph, OP_UNKNOWN, level, name.text),
                       parser->bindings};
    parser->bindings = &unknown;
    const Node *residual = parse_or(parser);
    parser->bindings = unknown.outer;
    parser->roots--;
    Nodes limits = {0};
    if (!residual || (accept(parser, ",") && !parse_arguments(parser, &limits)))
        return NULL;
    if (limits.count != 2)
        return fail_at(parser, at, usage);
    if (!(residual->uses & uses_unknown(level)))
        return fail_at(parser, name.start, "the residual does not contain this unknown");
    return make(
        parser, at,
        (Node){OP_ROOT, {residual, limits.items[0], limits.items[1]}, .index = level, .name = name.text});
}

static const Node *parse_function(Parser *parser, Token name, Op op) {
    Nodes arguments = {0};
    if (!parse_arguments(parser, &arguments))
        return NULL;
    size_t arity = OPERATORS[op].arity;
    bool takes_more = op == OP_MIN || op == OP_MAX;
    if (arguments.count < arity || (arguments.count > arity && !takes_more) || !arguments.items)
        return fail_at(parser, name.start,
                       pool_printf(parser->pool, "%s takes %zu%s argument%s, not %zu", name.text, arity,
                                   takes_more ? " or more" : "", plural(arity), arguments.count));
    Node wanted = {.op = op};
    for (size_t i = 0; i < arity; i++)
        wanted.operand[i] = arguments.items[i];
    const Node *node = make(parser, name.start, wanted);
    for (size_t i = arity; i < arguments.count; i++)
        node = make(parser, name.start, (Node){op, .operand = {node, arguments.items[i]}});
    return node;
}

static const Node *parse_call(Parser *parser, const char *at, const Definition *definition) {
    Nodes arguments = {0};
    if (!accept(parser, "("))
        return expand_bare(parser, at, definition);
    return parse_arguments(parser, &arguments) ? expand(parser, at, definition, arguments) : NULL;
}

static const Node *parse_name(Parser *parser, Token name) {
    const Scope *scope = &parser->scope;
    const Definition *definition = scope_definition(scope, name.text);
    Op op = function_named(name.text);
    if (at_symbol(parser, "(")) {
        if (definition)
            return parse_call(parser, name.start, definition);
        if (op == OP_COUNT)
            return fail_at(parser, name.start, scope_unknown_function(scope, name.text));
        advance(parser);
        return op == OP_ROOT ? parse_root(parser, name.start) : parse_function(parser, name, op);
    }
    const Node *node = bound(parser, name.text);
    if (!node && !parser->within)
        node = scope_exact_column(scope, name.text);
    if (node)
        return node;
    if (same_text(name.text, "pi") || same_text(name.text, "π"))
        return node_intern(scope->graph, (Node){OP_NUMBER, .value = M_PI, .name = "pi"});
    if (definition)
        return parse_call(parser, name.start, definition);
    Lookup lookup = scope_variable(scope, name.text);
    if (op != OP_COUNT && (!lookup.node || lookup.node->op == OP_PARAMETER))
        return fail_at(parser, name.start,
                       pool_printf(parser->pool, "%s is a function: write %s(...)", name.text, name.text));
    return found(parser, name.start, lookup);
}

/* '16' matches a cell that was read as the number 16. */
static const Node *text_node(const Parser *parser, const char *text) {
    double cell;
    if (!number_parse(text, &cell))
        cell = cell_of_text(parser->scope.job->labels, text, strlen(text));
    return node_intern(parser->scope.graph, (Node){OP_TEXT, .value = cell, .name = text});
}

static const Node *parse_atom(Parser *parser) {
    Token token = parser->token;
    if (accept(parser, "(")) {
        const Node *inner = parse_or(parser);
        if (!inner || accept(parser, ")"))
            return inner;
        return parser->token.kind == TOKEN_END ? fail_at(parser, token.start, "this bracket is never closed")
                                               : fail_expecting(parser, "a closing bracket");
    }
    advance(parser);
    switch (token.kind) {
    case TOKEN_NUMBER:
        return node_number(parser->scope.graph, token.value);
    case TOKEN_TEXT:
        return text_node(parser, token.text);
    case TOKEN_NAME:
        return parse_name(parser, token);
    case TOKEN_HEADER:
        return found(parser, token.start, scope_header(&parser->scope, token.text));
    case TOKEN_POSITION:
        return found(parser, token.start, scope_position(&parser->scope, token.value));
    case TOKEN_FILE: {
        if (parser->within)
            return fail_at(parser, token.start, "a stored formula cannot refer to a file");
        const Definition *fit = saved_fit_load(parser->scope.job, token.text, (size_t)token.value);
        return fit ? parse_call(parser, token.start, fit) : NULL;
    }
    case TOKEN_BAD:
        return fail_at(parser, token.start, token.text);
    case TOKEN_END:
        return fail_at(parser, token.start, "the formula ends where a number, a name or a bracket is needed");
    default:
        return fail_at(parser, token.start,
                       pool_printf(parser->pool, "expected a number, a name or a bracket, not %s", token.text));
    }
}

/* Every recursion of the grammar passes through here. */
static const Node *nested(Parser *parser, const Node *(*rule)(Parser *)) {
    if (parser->nesting > DEEPEST_NESTING)
        return fail_at(
            parser, parser->token.start,
            pool_printf(parser->pool, "the formula nests deeper than the limit of %d", DEEPEST_NESTING));
    parser->nesting++;
    const Node *node = rule(parser);
    parser->nesting--;
    return node;
}

static const Node *parse_sign(Parser *parser);

static const Node *parse_power(Parser *parser) {
    const Node *base = nested(parser, parse_atom);
    const char *at = parser->token.start;
    if (!base || !accept(parser, "^"))
        return base;
    return make(parser, at, (Node){OP_POWER, .operand = {base, nested(parser, parse_sign)}});
}

static const Node *parse_sign(Parser *parser) {
    const char *at = parser->token.start;
    if (accept(parser, "-"))
        return make(parser, at, (Node){OP_NEGATE, .operand = {nested(parser, parse_sign)}});
    return accept(parser, "+") ? nested(parser, parse_sign) : parse_power(parser);
}

/* The operator among first .. last that comes next, or OP_COUNT. */
static Op accept_operator(Parser *parser, Op first, Op last) {
    for (Op op = first; op <= last; op++)
        if (accept(parser, OPERATORS[op].spelling))
            return op;
    return OP_COUNT;
}

static const Node *parse_chain(Parser *parser, Op first, Op last, const Node *(*operand)(Parser *)) {
    const Node *node = operand(parser);
    while (node) {
        const char *at = parser->token.start;
        Op op = accept_operator(parser, first, last);
        if (op == OP_COUNT)
            break;
        node = make(parser, at, (Node){op, .operand = {node, operand(parser)}});
    }
    return node;
}

static const Node *parse_product(Parser *parser) {
    return parse_chain(parser, OP_MULTIPLY, OP_DIVIDE, parse_sign);
}

static const Node *parse_sum(Parser *parser) {
    return parse_chain(parser, OP_ADD, OP_SUBTRACT, parse_product);
}

/* a < b < c means a < b and b < c, as on paper. */
static const Node *parse_comparison(Parser *parser) {
    const Node *left = parse_sum(parser), *all = NULL;
    while (left) {
        const char *at = parser->token.start;
        Op op = accept_operator(parser, OP_LESS, OP_NOT_EQUAL);
        if (op == OP_COUNT)
            return all ? all : left;
        const Node *right = parse_sum(parser);
        if (right && op >= OP_EQUAL && (left->op == OP_TEXT || right->op == OP_TEXT))
            op = op == OP_EQUAL ? OP_SAME_TEXT : OP_OTHER_TEXT;
        const Node *comparison = make(parser, at, (Node){op, .operand = {left, right}});
        all = all ? make(parser, at, (Node){OP_AND, .operand = {all, comparison}}) : comparison;
        left = all ? right : NULL;
    }
    return NULL;
}

static const Node *parse_not(Parser *parser) {
    const char *at = parser->token.start;
    if (accept(parser, "not"))
        return make(parser, at, (Node){OP_NOT, .operand = {nested(parser, parse_not)}});
    return parse_comparison(parser);
}

static const Node *parse_and(Parser *parser) {
    return parse_chain(parser, OP_AND, OP_AND, parse_not);
}

static const Node *parse_or(Parser *parser) {
    return parse_chain(parser, OP_OR, OP_OR, parse_and);
}

const Node *parse_expression(const Scope *scope, const char *text) {
    Parser parser;
    return start(&parser, scope, text) ? finish(&parser, parse_or(&parser)) : NULL;
}

bool parse_formula(const Scope *scope, const char *text, Formula *formula) {
    Parser parser;
    if (!start(&parser, scope, text))
        return false;
    Parser ahead = parser;
    advance(&ahead);
    formula->is_named =
        (parser.token.kind == TOKEN_NAME || parser.token.kind == TOKEN_HEADER) && accept(&ahead, "=");
    formula->label = formula->is_named ? parser.token.text : trimmed(parser.pool, text, strlen(text));
    if (formula->is_named)
        parser = ahead;
    formula->node = finish(&parser, parse_or(&parser));
    return formula->node;
}

static const Node *parse_left_side(Parser *parser, const char *usage) {
    Strings *parameters = parser->scope.parameters;
    if (!strpbrk(parser->text, "=~"))
        return fail_at(parser, parser->text, usage);
    parser->scope.parameters = NULL;
    const Node *left = parse_sum(parser);
    parser->scope.parameters = parameters;
    if (left && !accept(parser, "=") && !accept(parser, "~"))
        return fail_expecting(parser, pool_printf(parser->pool, "the right-hand side; %s", usage));
    if (left && !(left->uses & USES_COLUMNS))
        return fail_at(parser, parser->text, "the left-hand side must contain a column");
    return left;
}

bool parse_equation(const Scope *scope, const char *text, const Node **left, const Node **right) {
    Parser parser;
    if (!start(&parser, scope, text))
        return false;
    *left = parse_left_side(&parser, "write the model as Y = MODEL, such as f = a*Re^b");
    *right = *left ? finish(&parser, parse_or(&parser)) : NULL;
    return *right;
}

bool parse_regression(const Scope *scope, const char *text, const Node **left, Formulas *terms) {
    Parser parser;
    if (!start(&parser, scope, text))
        return false;
    *left = parse_left_side(&parser, "write the regression as Y ~ TERM + TERM, such as ln(f) ~ ln(Re)");
    if (!*left)
        return false;
    const Node *term;
    do {
        const char *from = parser.token.start;
        term = parse_product(&parser);
        if (term && at_symbol(&parser, "-"))
            term = fail_at(
                &parser, parser.token.start,
                "terms are joined by +; put a difference in brackets, and give --no-intercept for R's - 1");
        if (term && !(term->uses & USES_COLUMNS) && !node_is(term, 1))
            term =
                fail_at(&parser, from,
                        "a term must contain a column; the intercept is there unless you give --no-intercept");
        if (!term)
            return false;
        PUSH(parser.pool, *terms,
             {trimmed(parser.pool, from, (size_t)(parser.previous_end - from)), false, term});
    } while (accept(&parser, "+"));
    return finish(&parser, term);
}
