#ifndef FIT_INTERVALS_H
#define FIT_INTERVALS_H

#include "fit/fit.h"

enum { BOOTSTRAP_REPLICATES = 2000 };

/* Replaces the linear intervals by profile or bootstrap ones, if those were asked for. */
void widen_intervals(Fit *fit);

#endif
