/* The pressure loss of gas and liquid in one line: friction by Dukler, and rises by Flanigan. */
#ifndef PIPELINE_TWO_PHASE_H
#define PIPELINE_TWO_PHASE_H

#include "core/units.h"
#include "gen/rows.h"

/* Adds a column for each step to the rows. `notes` says how each was found. */
bool two_phase(Rows *rows, Units *units, Strings given, Strings *notes);

#endif
