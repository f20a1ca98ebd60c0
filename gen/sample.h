/* Rows held in memory. */
#ifndef GEN_SAMPLE_H
#define GEN_SAMPLE_H

#include "gen/stream.h"

typedef struct {
    size_t count, column_count;
    const double **columns; /* NULL for one that is not needed */
    const size_t *origins;
} Sample;

bool sample_collect(Job *job, const Rows *rows, const Request *request, Sample *sample);
/* About `most` rows, evenly spread, in flat memory. */
bool sample_collect_some(Job *job, const Rows *rows, const Request *request, size_t most, Sample *sample);
/* At most `most` of its rows, evenly spread. */
Sample sample_thinned(Pool *pool, const Sample *sample, size_t most);
Sample sample_subset(Pool *pool, const Sample *sample, const size_t *chosen, size_t count);
double *sample_values(Pool *pool, const Sample *sample, const Node *node, const double *parameters);

#endif
