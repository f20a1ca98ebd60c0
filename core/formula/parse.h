/* Text to graph. Each function fails with a message that shows the place in the formula. */
#ifndef CORE_FORMULA_PARSE_H
#define CORE_FORMULA_PARSE_H

#include "core/formula/scope.h"

enum { LONGEST_FORMULA = 65536, DEEPEST_NESTING = 200, LONGEST_CHAIN = 2000 };

typedef struct {
    const char *label; /* the NAME of NAME = FORMULA, or else the formula as typed */
    bool is_named;
    const Node *node;
} Formula;

typedef LIST(Formula) Formulas;

const Node *parse_expression(const Scope *scope, const char *text);
/* [NAME =] FORMULA */
bool parse_formula(const Scope *scope, const char *text, Formula *formula);
/* Y = MODEL, where only MODEL may have parameters. */
bool parse_equation(const Scope *scope, const char *text, const Node **left, const Node **right);
/* Y ~ T1 + T2 + ...; each term is labelled as typed. */
bool parse_regression(const Scope *scope, const char *text, const Node **left, Formulas *terms);

#endif
