/* Quick least-squares fits of shapes to a few rows. It takes microseconds where the general fitter, which
 * finishes the survivors, takes milliseconds. A screen belongs to one thread. */
#ifndef FIT_SEARCH_SCREEN_H
#define FIT_SEARCH_SCREEN_H

#include "core/vector/kernels.h"
#include "fit/search/shape.h"

enum { MOST_SCREENED_ROWS = 256 };

typedef double Row[MOST_SCREENED_ROWS];

typedef struct {
    size_t count, variable_count;
    Row variables[MOST_VARIABLES], logarithms[MOST_VARIABLES];
    Interval box[MOST_VARIABLES];
} ScreenRows;

/* Residuals are weight·(formula − target); or, if it is logarithmic, ln(formula/target). */
typedef struct {
    Row values, weights;
    bool is_logarithmic;
} Target;

typedef struct {
    const Kernels *k;
    const ScreenRows *rows;
    size_t evaluations;

    /* Of the last shape: */
    const double *symbols[MOST_SYMBOLS];
    Row atoms[MOST_ATOMS], sums[MOST_ATOMS], logarithms[MOST_ATOMS];
    bool has_logarithm[MOST_ATOMS];
    Row monomials[MOST_TERMS], residuals;
    /* After screen_linearise(): */
    Row slopes[MOST_ATOMS]; /* of the residuals, by the sum inside each atom */
    Row columns[MOST_CONSTANTS];
    size_t column_count;
    Row work[3];
} Screen;

/* The root mean square of the residuals, or infinity. The shape must be tidy. */
double screen_evaluate(Screen *screen, const Shape *shape, const Target *target);
/* Improves the constants, and returns the same. It gives up early on a fit that stays far above `hope`. */
double screen_fit(Screen *screen, Shape *shape, const Target *target, double hope);
/* After an evaluation: the product of the term's factors. */
void screen_monomial(Screen *screen, const Term *term, double *out);
/* After an evaluation: sets the slopes, and makes the columns an orthonormal basis of what the constants can
 * change. */
void screen_linearise(Screen *screen, const Shape *shape, const Target *target);
/* After that: how much of the sum of squares a new term in the atom would remove, to first order. */
double screen_promise(Screen *screen, size_t atom, const Term *term);

#endif
