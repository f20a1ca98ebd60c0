/* Grows shapes from the best so far, keeping a few for each cost. */
#ifndef FIT_SEARCH_EVOLVE_H
#define FIT_SEARCH_EVOLVE_H

#include "core/job.h"
#include "fit/search/screen.h"

enum { LARGEST_SIZE = 69 };

typedef struct {
    size_t most_constants, most_calls;
    size_t most_size; /* 0 for none; a formula must then earn its length */
    size_t effort;    /* in evaluations of a shape on the screened rows */
    size_t threads;
    uint64_t seed;
    bool takes_fine_roots; /* fourth and eighth roots, in place of powers */
} SearchLimits;

typedef struct {
    Shape shape;
    ShapeCost cost;
    double error, score; /* the score is for accuracy */
    uint64_t hash;
} Specimen;

typedef LIST(const Specimen *) Specimens;

/* A relative error below this counts as none. */
#define EXACT 1e-8

/* The front serves two readers: one who wants accuracy for the constants, and one who wants a short formula. */
typedef enum { FOR_ACCURACY, FOR_BREVITY, TASTE_COUNT } Taste;

/* ln(error), plus what the formula owes for its length; the lower the better. */
static inline double score_for(const SearchLimits *limits, Taste taste, double error, ShapeCost cost) {
    double charge = taste == FOR_BREVITY ? 0.35 * (double)cost.clutter
                    : limits->most_size  ? 0.005 * (double)cost.size
                                         : 0.1 * (double)cost.clutter;
    return log(fmax(error, EXACT)) + charge;
}

/* The best few at each number of constants and calls, unless a cheaper one is far better. `spent` counts
 * evaluations. */
Specimens evolve(Job *job, const ScreenRows *rows, const Target *target, const SearchLimits *limits,
                 size_t *spent);

#endif
