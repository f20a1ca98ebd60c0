#include "gen/sample.h"

#include <string.h>

#include "core/sort.h"

typedef struct {
    Job *job;
    size_t capacity, count, column_count;
    double **columns;
    size_t *origins;
    size_t stride, seen; /* every stride-th row is kept */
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

static void collect_some(Collector *collector, const Block *block) {
    for (size_t row = 0; row < block->count; row++) {
        if (collector->seen++ % collector->stride)
            continue;
        for (size_t i = 0; i < collector->column_count; i++)
            if (collector->columns[i])
                collector->columns[i][collector->count] = block->columns[i][row];
        collector->origins[collector->count++] = block->origins[row];
    }
}

static bool collect(void *context, const Block *block) {
    Collector *collector = context;
    if (!collector->origins && !allocate(collector, block))
        return false;
    if (collector->stride > 1) {
        collect_some(collector, block);
        return true;
    }
    for (size_t i = 0; i < collector->column_count; i++)
        if (collector->columns[i])
            memcpy(collector->columns[i] + collector->count, block->columns[i], block->count * sizeof(double));
    memcpy(collector->origins + collector->count, block->origins, block->count * sizeof(size_t));
    collector->count += block->count;
    return true;
}

static size_t common_factor(size_t a, size_t b) {
    return b ? common_factor(b, a % b) : a;
}

bool sample_collect(Job *job, const Rows *rows, const Request *request, Sample *sample) {
    return sample_collect_some(job, rows, request, rows->count, sample);
}

bool sample_collect_some(Job *job, const Rows *rows, const Request *request, size_t most, Sample *sample) {
    size_t column_count = rows->scope.columns.count,
           stride = rows->count > most ? (rows->count + most - 1) / most : 1;
    while (stride > 1 && common_factor(rows->count, stride) > 1) /* or it would miss values of a grid's axis */
        stride++;
    Collector collector = {
        job, rows->count / stride + 1, 0, column_count, NEW(job->pool, double *, column_count), NULL, stride};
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

Sample sample_thinned(Pool *pool, const Sample *sample, size_t most) {
    size_t count = smaller(sample->count, larger(most, 2)), *rows = NEW(pool, size_t, count);
    for (size_t i = 1; i < count; i++)
        rows[i] = i * (sample->count - 1) / (count - 1);
    return sample_subset(pool, sample, rows, count);
}

double *sample_values(Pool *pool, const Sample *sample, const Node *node, const double *parameters) {
    return node_values(pool, node, sample->columns, sample->count, parameters);
}
