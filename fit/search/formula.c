/* A shape as a formula, the way one would write it: c·x^2/y, with square roots for fixed fractions. */
#include <string.h>

#include "fit/search/shape.h"

typedef struct {
    Graph *graph;
    const Node *above, *below;
} Fraction;

static void put(Fraction *fraction, const Node *base, double exponent) {
    const Node **side = exponent > 0 ? &fraction->above : &fraction->below;
    if (exponent != 0)
        *side = node_multiply(fraction->graph, *side,
                              node_power(fraction->graph, base, node_number(fraction->graph, fabs(exponent))));
}

/* x^(7/8) is x/sqrt(sqrt(sqrt(x))). */
static void put_fixed(Fraction *fraction, const Node *base, double exponent) {
    while (exponent != 0) {
        double whole = fabs(exponent - trunc(exponent)) > 0.5 ? round(exponent) : trunc(exponent);
        put(fraction, base, whole);
        base = node_unary(fraction->graph, OP_SQRT, base);
        exponent = 2 * (exponent - whole);
    }
}

/* Without the sign of a fixed coefficient. */
static const Node *term_formula(Graph *graph, const Term *term, const Node *const *symbols,
                                const Node *const **constants) {
    const Node *one = node_number(graph, 1);
    Fraction fraction = {graph, term->is_free ? *(*constants)++ : one, one};
    for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
        const Node *exponent = factor->is_free ? *(*constants)++ : NULL;
        if (!exponent)
            put_fixed(&fraction, symbols[factor->symbol], factor->exponent);
        else if (exponent->op == OP_NUMBER)
            put(&fraction, symbols[factor->symbol], exponent->value);
        else
            fraction.above =
                node_multiply(graph, fraction.above, node_power(graph, symbols[factor->symbol], exponent));
    }
    return node_divide(graph, fraction.above, fraction.below);
}

const Node *shape_formula(Graph *graph, const Shape *shape, const Node *const *variables,
                          const Node *const *constants) {
    const Node *symbols[MOST_SYMBOLS] = {0}, *parts[MOST_TERMS];
    memcpy((void *)symbols, (const void *)variables, MOST_VARIABLES * sizeof(const Node *));
    for (size_t a = 0, first = 0; a < shape->atom_count; a++) {
        size_t end = first + shape_terms_of(shape, a);
        for (size_t t = first; t < end; t++)
            parts[t] = term_formula(graph, &shape->terms[t], symbols, &constants);
        const Node *sum = node_number(graph, 0);
        for (int negatives = 0; negatives < 2; negatives++)
            for (size_t t = first; t < end; t++)
                if ((shape->terms[t].coefficient < 0) == negatives)
                    sum = (negatives && !shape->terms[t].is_free ? node_subtract : node_add)(graph, sum,
                                                                                             parts[t]);
        symbols[FIRST_ATOM + a] = shape->atoms[a] == ATOM_SUM
                                      ? sum
                                      : node_unary(graph, shape->atoms[a] == ATOM_LN ? OP_LN : OP_EXP, sum);
        first = end;
    }
    return symbols[FIRST_ATOM + shape->top];
}
