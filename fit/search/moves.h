/* The ways in which one shape becomes another. A move returns false if it does not apply. */
#ifndef FIT_SEARCH_MOVES_H
#define FIT_SEARCH_MOVES_H

#include "core/random.h"
#include "fit/search/screen.h"

typedef struct {
    Screen *screen;
    const Target *target;
    gsl_rng *random;
    double finest; /* the smallest step of a fixed exponent */
} Breeder;

/* A first shape: a few terms fitted to a transform of the response, which is then undone. */
bool breed_seed(const Breeder *breeder, Shape *shape);
/* A random change to a tidy shape, made so that its values stay near those that it had. */
bool breed_change(const Breeder *breeder, Shape *shape);
/* Fixes the constant that is nearest to a plain value, if it is within `reach` of that; with `exponents_only`,
 * an exponent. */
bool breed_plainer(const Breeder *breeder, Shape *shape, double reach, bool exponents_only);

static inline size_t pick(const Breeder *breeder, size_t count) {
    return gsl_rng_uniform_int(breeder->random, count);
}

static inline bool chance(const Breeder *breeder, double probability) {
    return gsl_rng_uniform(breeder->random) < probability;
}

/* Moves a constant beside a logarithm into it: a·ln(u) + b is a·ln(u·exp(b/a)). */
bool absorb_constant(Shape *shape);
/* ±1 most often, and also ±2, ±3 and ±1/2. */
double random_exponent(const Breeder *breeder);

#endif
