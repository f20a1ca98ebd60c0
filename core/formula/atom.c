/* The atoms of the grammar: numbers, names, brackets and calls. */
#include <string.h>

#include "core/cell.h"
#include "core/formula/parser.h"
#include "core/formula/saved_fit.h"
#include "core/number.h"
#include "core/text.h"

static void check_unit(const Parser *parser, const Definition *definition, const Argument *argument,
                       const Node *given) {
    const char *unit = given->op == OP_COLUMN ? parser->scope.columns.items[given->index].unit : NULL;
    if (unit && argument->unit && !same_text(unit, argument->unit))
        job_warn(
            parser->scope.job, "unit_mismatch",
            "%s takes %s in %s, but the column %s is in %s; formulas convert nothing, so convert it with --let",
            definition->name, argument->name, argument->unit, given->name, unit);
}

/* An entry of a catalogue file sees those before it; any other definition sees the built-in ones alone. */
static Definitions visible_to(Definitions catalogue, const Definition *definition) {
    size_t count = 0;
    while (count < catalogue.count &&
           (definition->origin == FROM_FILE ? catalogue.items[count] != definition
                                            : catalogue.items[count]->origin == BUILT_IN))
        count++;
    return (Definitions){catalogue.items, count};
}

static const Node *expand(const Parser *caller, const char *at, const Definition *definition, Nodes arguments) {
    size_t arity = definition_arity(definition);
    Strings names = definition_argument_names(caller->pool, definition);
    if (arguments.count != arity)
        return parser_fail_at(caller, at,
                              pool_printf(caller->pool, "%s takes %zu argument%s (%s), not %zu",
                                          definition->name, arity, plural(arity),
                                          phrase_list(caller->pool, names, "and", arity), arguments.count));
    Parser body;
    if (!parser_start(&body, &caller->scope,
                      definition->as_colebrook ? definition->as_colebrook : definition->formula))
        return NULL;
    body.within = definition;
    body.scope.catalogue = visible_to(caller->scope.catalogue, definition);
    body.nesting = caller->nesting + 1;
    body.roots = caller->roots;
    Binding *bindings = NEW(caller->pool, Binding, arity);
    for (size_t i = 0; i < arguments.count; i++) {
        check_unit(caller, definition, &definition->arguments[i], arguments.items[i]);
        bindings[i] = (Binding){definition->arguments[i].name, arguments.items[i], body.bindings};
        body.bindings = &bindings[i];
    }
    const Node *node = parse_or(&body);
    if (definition->as_colebrook && parser_accept(&body, ","))
        node = parser_make(caller, at, (Node){OP_COLEBROOK, .operand = {node, parse_or(&body)}});
    node = parser_finish(&body, node);
    return parser_make(
        caller, at, (Node){OP_CALL, .operand = {node}, .definition = definition, .arguments = arguments.items});
}

static const Node *bound(const Parser *parser, const char *name) {
    for (const Binding *binding = parser->bindings; binding; binding = binding->outer)
        if (same_text(binding->name, name))
            return binding->node;
    return NULL;
}

static Lookup variable_named(const Parser *parser, const char *name) {
    if (!parser->within || parser->within->origin == SAVED_FIT)
        return scope_variable(&parser->scope, name);
    return (Lookup){NULL, pool_printf(parser->pool, "%s is no argument of %s, and no entry above it.", name,
                                      definition_signature(parser->pool, parser->within))};
}

static const Node *found(const Parser *parser, const char *at, Lookup lookup) {
    return lookup.node ? lookup.node : parser_fail_at(parser, at, lookup.problem);
}

/* A definition without brackets takes whatever is named like its arguments. */
static const Node *expand_bare(const Parser *parser, const char *at, const Definition *definition) {
    Nodes arguments = {0};
    for (const Argument *argument = definition->arguments; argument->name; argument++) {
        Lookup lookup = {bound(parser, argument->name), NULL};
        if (!lookup.node)
            lookup = variable_named(parser, argument->name);
        if (!lookup.node)
            return parser_fail_at(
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
    if (parser_accept(parser, ")"))
        return true;
    do {
        const Node *argument = parse_or(parser);
        if (!argument)
            return false;
        PUSH(parser->pool, *arguments, argument);
    } while (parser_accept(parser, ","));
    return parser_accept(parser, ")") || parser_fail_expecting(parser, "a comma or a closing bracket");
}

static const Node *parse_root(Parser *parser, const char *at) {
    const char *usage = "write root(x, RESIDUAL, LO, HI), with the name of the unknown first";
    Token name = parser->token;
    if (name.kind != TOKEN_NAME)
        return parser_fail_at(parser, name.start, usage);
    parser_advance(parser);
    if (!parser_accept(parser, ","))
        return parser_fail_at(parser, name.start, usage);
    if (parser->roots == MOST_NESTED_ROOTS)
        return parser_fail_at(parser, at,
                              pool_printf(parser->pool, "root() nests %d deep at most", MOST_NESTED_ROOTS));
    size_t level = parser->roots++;
    Binding unknown = {name.text, node_leaf(parser->scope.graph, OP_UNKNOWN, level, name.text),
                       parser->bindings};
    parser->bindings = &unknown;
    const Node *residual = parse_or(parser);
    if (residual && parser_accept(parser, "="))
        residual = parser_make(parser, at, (Node){OP_SUBTRACT, .operand = {residual, parse_or(parser)}});
    else if (residual && residual->op == OP_EQUAL)
        residual = parser_make(parser, at,
                               (Node){OP_SUBTRACT, .operand = {residual->operand[0], residual->operand[1]}});
    else if (residual && residual->op >= OP_LESS && residual->op <= OP_NOT)
        residual = parser_fail_at(parser, at, "root() takes a residual or an equation, not a condition");
    parser->bindings = unknown.outer;
    parser->roots--;
    Nodes limits = {0};
    if (!residual || (parser_accept(parser, ",") && !parse_arguments(parser, &limits)))
        return NULL;
    if (limits.count != 2)
        return parser_fail_at(parser, at, usage);
    if (!(residual->uses & uses_unknown(level)))
        return parser_fail_at(parser, name.start, "the residual does not contain this unknown");
    return parser_make(
        parser, at,
        (Node){OP_ROOT, {residual, limits.items[0], limits.items[1]}, .index = level, .name = name.text});
}

/* let(A = FORMULA, B = FORMULA, RESULT) */
static const Node *parse_let(Parser *parser) {
    const Binding *outer = parser->bindings;
    while (parser->token.kind == TOKEN_NAME) {
        Parser ahead = *parser;
        parser_advance(&ahead);
        if (!parser_accept(&ahead, "="))
            break;
        Binding binding = {parser->token.text, NULL, parser->bindings};
        *parser = ahead;
        if (!(binding.node = parse_or(parser)))
            return NULL;
        if (!parser_accept(parser, ","))
            return parser_fail_expecting(parser, "a comma, and the result last: let(A = FORMULA, RESULT)");
        parser->bindings = COPY(parser->pool, Binding, &binding, 1);
    }
    const Node *result = parse_or(parser);
    parser->bindings = outer;
    return !result || parser_accept(parser, ")")
               ? result
               : parser_fail_expecting(parser, "a closing bracket after the result of let");
}

static const Node *parse_function(Parser *parser, Token name, Op op) {
    Nodes arguments = {0};
    if (!parse_arguments(parser, &arguments))
        return NULL;
    size_t arity = OPERATORS[op].arity;
    bool takes_more = op == OP_MIN || op == OP_MAX;
    if (arguments.count < arity || (arguments.count > arity && !takes_more) || !arguments.items)
        return parser_fail_at(parser, name.start,
                              pool_printf(parser->pool, "%s takes %zu%s argument%s, not %zu", name.text, arity,
                                          takes_more ? " or more" : "", plural(arity), arguments.count));
    Node wanted = {.op = op};
    for (size_t i = 0; i < arity; i++)
        wanted.operand[i] = arguments.items[i];
    const Node *node = parser_make(parser, name.start, wanted);
    for (size_t i = arity; i < arguments.count; i++)
        node = parser_make(parser, name.start, (Node){op, .operand = {node, arguments.items[i]}});
    return node;
}

static const Node *parse_call(Parser *parser, const char *at, const Definition *definition) {
    Nodes arguments = {0};
    if (!parser_accept(parser, "("))
        return expand_bare(parser, at, definition);
    return parse_arguments(parser, &arguments) ? expand(parser, at, definition, arguments) : NULL;
}

static const Node *parse_name(Parser *parser, Token name) {
    const Scope *scope = &parser->scope;
    const Definition *definition = scope_definition(scope, name.text);
    Op op = function_named(name.text);
    if (same_text(name.text, "let") && parser_accept(parser, "("))
        return parse_let(parser);
    if (parser_at(parser, "(")) {
        if (definition)
            return parse_call(parser, name.start, definition);
        if (op == OP_COUNT)
            return parser_fail_at(parser, name.start, scope_unknown_function(scope, name.text));
        parser_advance(parser);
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
    Lookup lookup = variable_named(parser, name.text);
    if (op != OP_COUNT && (!lookup.node || lookup.node->op == OP_PARAMETER))
        return parser_fail_at(
            parser, name.start,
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

const Node *parse_atom(Parser *parser) {
    Token token = parser->token;
    if (parser_accept(parser, "(")) {
        const Node *inner = parse_or(parser);
        if (!inner || parser_accept(parser, ")"))
            return inner;
        return parser->token.kind == TOKEN_END
                   ? parser_fail_at(parser, token.start, "this bracket is never closed")
                   : parser_fail_expecting(parser, "a closing bracket");
    }
    if (parser->within &&
        (token.kind == TOKEN_FILE || token.kind == TOKEN_HEADER || token.kind == TOKEN_POSITION))
        return parser_fail_at(parser, token.start,
                              "a stored formula cannot refer to a file, a header or a column's number");
    parser_advance(parser);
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

        const Definition *fit = saved_fit_load(parser->scope.job, token.text, (size_t)token.value);
        return fit ? parse_call(parser, token.start, fit) : NULL;
    }
    case TOKEN_BAD:
        return parser_fail_at(parser, token.start, token.text);
    case TOKEN_END:
        return parser_fail_at(parser, token.start,
                              "the formula ends where a number, a name or a bracket is needed");
    default:
        return parser_fail_at(
            parser, token.start,
            pool_printf(parser->pool, "expected a number, a name or a bracket, not %s", token.text));
    }
}
