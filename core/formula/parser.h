/* What the rules of the grammar share. For parse.c and atom.c only. */
#ifndef CORE_FORMULA_PARSER_H
#define CORE_FORMULA_PARSER_H

#include "core/formula/lexer.h"
#include "core/formula/parse.h"

/* An argument of the definition being read, a name of a let(), or the unknown of a root(). */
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

bool parser_start(Parser *parser, const Scope *scope, const char *text);
/* `node`, if nothing follows it. */
const Node *parser_finish(const Parser *parser, const Node *node);
void parser_advance(Parser *parser);
bool parser_at(const Parser *parser, const char *symbol);
bool parser_accept(Parser *parser, const char *symbol);
/* NULL if an operand is. */
const Node *parser_make(const Parser *parser, const char *at, Node wanted);
const Node *parser_fail_at(const Parser *parser, const char *at, const char *message);
/* The error for a token that cannot follow a complete expression. */
const Node *parser_fail_expecting(const Parser *parser, const char *expected);

const Node *parse_or(Parser *parser);
const Node *parse_atom(Parser *parser);

#endif
