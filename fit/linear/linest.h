#ifndef FIT_LINEAR_LINEST_H
#define FIT_LINEAR_LINEST_H

#include "fit/fit.h"

/* Sets the values, statuses, rank, sums of squares and unit spread of a regression. */
bool linest(Fit *fit);

#endif
