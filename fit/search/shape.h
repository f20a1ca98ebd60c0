/* A formula as the search holds it. Each atom is a sum of terms, or the logarithm or exponential of one; each
 * term is a coefficient times powers of variables and of other atoms. The last atom is the formula. */
#ifndef FIT_SEARCH_SHAPE_H
#define FIT_SEARCH_SHAPE_H

#include <stdint.h>

#include "core/formula/graph.h"

enum { MOST_VARIABLES = 10, MOST_ATOMS = 7, MOST_TERMS = 18, MOST_FACTORS = 8, MOST_CONSTANTS = 20 };
/* A symbol is a variable's number, or FIRST_ATOM plus an atom's. */
enum { FIRST_ATOM = MOST_VARIABLES, MOST_SYMBOLS = FIRST_ATOM + MOST_ATOMS };

typedef enum { ATOM_SUM, ATOM_LN, ATOM_EXP } AtomKind;

/* A fixed exponent is a multiple of 1/8, and a fixed coefficient is ±1. */
typedef struct {
    double exponent;
    uint8_t symbol;
    bool is_free;
} Factor;

typedef struct {
    double coefficient;
    Factor factors[MOST_FACTORS];
    uint8_t factor_count, atom;
    bool is_free;
} Term;

typedef struct {
    Term terms[MOST_TERMS];
    AtomKind atoms[MOST_ATOMS];
    size_t term_count, atom_count, top;
    double seed_power; /* its first ancestor was fitted to this power of the response; 0 for the logarithm */
} Shape;

typedef struct {
    size_t constants, calls, size;
    size_t clutter; /* its length as written, with more for plain numbers that do the work of constants */
} ShapeCost;

/* These return false or NULL if there is no room. */
Term *shape_add_term(Shape *shape, size_t atom, Term term);
bool shape_add_atom(Shape *shape, AtomKind kind, size_t *atom);
bool term_multiply(Term *term, Factor factor);
void shape_remove_term(Shape *shape, size_t index);
size_t shape_terms_of(const Shape *shape, size_t atom);
/* Whether the symbol is the atom, or is made from it. */
bool shape_depends(const Shape *shape, size_t symbol, size_t atom);

/* Merges and drops what is redundant, and puts atoms after those that they use and terms in the order of their
 * atoms. False if the shape is not worth trying. */
bool shape_tidy(Shape *shape);
/* The same for tidy shapes that differ only in order and in the values of their constants. */
uint64_t shape_hash(const Shape *shape);
ShapeCost shape_cost(const Shape *shape);
/* Sets pointers to the free constants, and returns their number, which may exceed MOST_CONSTANTS. */
size_t shape_constants(Shape *shape, double **constants);

/* With `constants` for the free ones, in order. */
const Node *shape_formula(Graph *graph, const Shape *shape, const Node *const *variables,
                          const Node *const *constants);
/* Whether interval arithmetic proves that it has a value all over the box. */
bool shape_is_whole(const Shape *shape, const Interval *box, size_t variable_count, size_t most_boxes);

#endif
