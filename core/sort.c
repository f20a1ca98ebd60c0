#include "core/sort.h"

#include <math.h>
#include <stdlib.h>

static int by_value(const void *left, const void *right, void *values) {
    size_t i = *(const size_t *)left, j = *(const size_t *)right;
    double a = ((const double *)values)[i], b = ((const double *)values)[j];
    if (a < b || (!isnan(a) && isnan(b)))
        return -1;
    if (a > b || (isnan(a) && !isnan(b)))
        return 1;
    return (i > j) - (i < j);
}

size_t *sort_order(Pool *pool, const double *values, size_t count) {
    size_t *order = NEW(pool, size_t, count);
    for (size_t i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, by_value, (void *)values);
    return order;
}

Numbers sort_distinct(Pool *pool, const double *values, size_t count) {
    Pool *scratch = pool_new(pool);
    const size_t *order = sort_order(scratch, values, count);
    Numbers distinct = {0};
    for (size_t i = 0; i < count && !isnan(values[order[i]]); i++)
        if (i == 0 || values[order[i]] != values[order[i - 1]])
            PUSH(pool, distinct, values[order[i]]);
    pool_free(scratch);
    return distinct;
}

double *gathered(Pool *pool, const double *values, const size_t *chosen, size_t count) {
    double *result = NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        result[i] = values[chosen[i]];
    return result;
}
