#include "core/random.h"

#include "core/hash.h"

gsl_rng *random_new(Pool *pool, uint64_t seed, uint64_t stream) {
    gsl_rng *random = NEW(pool, gsl_rng, 1);
    random->type = gsl_rng_mt19937;
    random->state = pool_alloc(pool, 1, random->type->size);
    gsl_rng_set(random, hash_mix(hash_mix(1, seed), stream));
    return random;
}

gsl_qrng *sobol_new(Pool *pool, size_t dimensions) {
    gsl_qrng *sobol = NEW(pool, gsl_qrng, 1);
    sobol->type = gsl_qrng_sobol;
    sobol->dimension = (unsigned)dimensions;
    sobol->state_size = sobol->type->state_size(sobol->dimension);
    sobol->state = pool_alloc(pool, 1, sobol->state_size);
    gsl_qrng_init(sobol);
    return sobol;
}

size_t *random_order(Pool *pool, gsl_rng *random, size_t count) {
    size_t *order = NEW(pool, size_t, count);
    for (size_t i = 0; i < count; i++)
        order[i] = i;
    if (count)
        gsl_ran_shuffle(random, order, count, sizeof *order);
    return order;
}
