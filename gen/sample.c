#include "gen/sample.h"

#include <string.h>

#include "core/sort.h"

typedef struct {
    Job *job;
    size_t capacity, count, column_count;
    double **columns;
    size_t *origins;
} Collector;

static bool allocate(Collector *collector, const Block *block) {
    size_t needed = 0;
    for (size_t i = 0; i < collector->column_count; i++)
        needed += block->columns[i] != NULL;
    /* A fit holds about eight more numbers a row. */
    if (!job_reserve(collector->job, 8.0 * (double)collector->capacity * (double)(needed + 8),
                     "holding these rows"))
        return false;
    Pool *pool = collector->job->pool;
    for (size_t i = 0; i < collector->column_count; i++)
        collector->columns[i] = block->columns[i] ? NEW(pool, double, collector->capacity) : NULL;
    collector->origins = NEW(pool, size_t, collector->capacity);
    return true;
}

static bool collect(void *context, const Block *block) {
    Collector *collector = context;
    if (!collector->origins && !allocate(collector, block))
        return false;
    for (size_t i = 0; i < collector->column_count; i++)
        if (collector->columns[i])
            memcpy(collector->columns[i] + collector->count, block->columns[i], block->count * sizeof(double));
    memcpy(collector->origins + collector->count, block->origins, block->count * sizeof(size_t));
    collector->count += block->count;
    return true;
}

bool sample_collect(Job *job, const Rows *rows, const Request *request, Sample *sample) {
    size_t column_count = rows->scope.columns.count;
    Collector collector = {job, rows->count, 0, column_count, NEW(job->pool, double *, column_count), NULL};
    bool done = rows_stream(job, rows, request, collect, &collector);
    *sample = (Sample){collector.count, column_count, (const double **)collector.columns, collector.origins};
    return done;
}

Sample sample_subset(Pool *pool, const Sample *sample, const size_t *chosen, size_t count) {
    size_t *origins = NEW(pool, size_t, count);
    Sample subset = {count, sample->column_count, NEW(pool, const double *, sample->column_count), origins};
    for (size_t row = 0; row < count; row++)
        origins[row] = sample->origins[chosen[row]];
    for (size_t i = 0; i < sample->column_count; i++)
        if (sample->columns[i])
            subset.columns[i] = gathered(pool, sample->columns[i], chosen, count);
    return subset;
}

double *sample_values(Pool *pool, const Sample *sample, const Node *node, const double *parameters) {
    return node_values(pool, node, sample->columns, sample->count, parameters);
}
