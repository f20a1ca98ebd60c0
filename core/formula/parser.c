#include "core/formula/parser.h"

#include <string.h>

#include "core/text.h"

enum { LARGEST_TREE = 1000000, SHOWN_AROUND = 60 };

const Node *parser_fail_at(const Parser *parser, const char *at, const char *message) {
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

void parser_advance(Parser *parser) {
    parser->previous_end = parser->token.end;
    parser->token = token_at(parser->pool, parser->token.end);
}

bool parser_at(const Parser *parser, const char *symbol) {
    return parser->token.kind == TOKEN_SYMBOL && same_text(parser->token.text, symbol);
}

bool parser_accept(Parser *parser, const char *symbol) {
    if (!parser_at(parser, symbol))
        return false;
    parser_advance(parser);
    return true;
}

const Node *parser_fail_expecting(const Parser *parser, const char *expected) {
    Token token = parser->token;
    const char *message = pool_printf(parser->pool, "expected %s", expected);
    if (token.kind == TOKEN_BAD)
        message = token.text;
    else if (parser_at(parser, "(") || (token.kind != TOKEN_SYMBOL && token.kind != TOKEN_END))
        message = "an operator is missing; write a product with *, and a header with spaces in double quotes";
    else if (parser_at(parser, "="))
        message = "unexpected =; write == to compare";
    else if (parser_at(parser, ",") && token.end[0] >= '0' && token.end[0] <= '9')
        message = "unexpected comma; numbers in formulas take a decimal point";
    else if (parser_at(parser, ")") && !parser->nesting)
        message = "this bracket was never opened";
    return parser_fail_at(parser, token.start, message);
}

const Node *parser_make(const Parser *parser, const char *at, Node wanted) {
    for (size_t i = 0; i < node_arity(&wanted); i++) {
        if (!wanted.operand[i])
            return NULL;
        if (wanted.operand[i]->op == OP_TEXT && wanted.op != OP_SAME_TEXT && wanted.op != OP_OTHER_TEXT)
            return parser_fail_at(parser, at, "text in single quotes can only be compared, with == or !=");
    }
    const Node *node = node_intern(parser->scope.graph, wanted);
    if (node->depth > LONGEST_CHAIN || node->size > LARGEST_TREE)
        return parser_fail_at(
            parser, at,
            pool_printf(parser->pool,
                        "the formula is too large: the limits are %d operations in a chain and %d in all",
                        LONGEST_CHAIN, LARGEST_TREE));
    return node;
}

bool parser_start(Parser *parser, const Scope *scope, const char *text) {
    *parser = (Parser){.scope = *scope, .pool = scope->job->pool, .text = text, .token = {.end = text}};
    if (strnlen(text, LONGEST_FORMULA + 1) > LONGEST_FORMULA)
        return FAIL(scope->job, "the formula is longer than the limit of %d bytes", LONGEST_FORMULA);
    parser_advance(parser);
    return true;
}

const Node *parser_finish(const Parser *parser, const Node *node) {
    if (node && parser->token.kind != TOKEN_END)
        return parser_fail_expecting(parser, "an operator or the end of the formula");
    if (node && node->op == OP_TEXT)
        return parser_fail_at(parser, parser->text,
                              "text in single quotes is not a formula; a header goes in double quotes");
    return node;
}
