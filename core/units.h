/* Unit conversion by UDUNITS-2, which is not safe to use from two threads at once. */
#ifndef CORE_UNITS_H
#define CORE_UNITS_H

#include "core/job.h"

typedef struct ut_system Units;

/* to = factor·from + offset; a difference takes the factor alone. */
typedef struct {
    double factor, offset;
} Conversion;

typedef enum { UNIT_CONVERTS, UNIT_UNKNOWN, UNIT_OF_OTHER_DIMENSION } UnitMatch;

Units *units_open(Job *job);
void units_close(Units *units);
UnitMatch units_convert(Units *units, const char *from, const char *to, Conversion *conversion);

#endif
