#ifndef REPORT_RESULTS_LINEST_BLOCK_H
#define REPORT_RESULTS_LINEST_BLOCK_H

#include "fit/fit.h"

enum { LINEST_ROWS = 5 };

extern const char *const LINEST_LABELS[LINEST_ROWS];

/* What Excel's LINEST returns: the terms in reverse order, then the intercept. NaN is #N/A. */
typedef struct {
    size_t width;
    Strings labels;
    double *cells; /* by rows */
} LinestBlock;

LinestBlock linest_block(Pool *pool, const Fit *fit);

#endif
