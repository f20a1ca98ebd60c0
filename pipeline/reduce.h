/* Pipe-loop readings to velocity, Reynolds number and Darcy friction factor. */
#ifndef PIPELINE_REDUCE_H
#define PIPELINE_REDUCE_H

#include "core/units.h"
#include "gen/rows.h"

typedef struct {
    const char *reynolds_type;
    Strings notes; /* how each result was found */
} Reduction;

/* Adds to the rows V, Re and f, their standard deviations if any reading has one, Re_type and regime. */
bool reduce(Rows *rows, Units *units, Strings given, Strings uncertainties, Reduction *reduction);

#endif
