/* Points that fill the box of a grid's ranges: its corners, then points along its edges, then Sobol's. */
#ifndef GEN_SOBOL_H
#define GEN_SOBOL_H

#include "gen/axis.h"

typedef struct SobolDesign SobolDesign;

bool sobol_check(Job *job, Axes axes, size_t count);
SobolDesign *sobol_design(Pool *pool, Axes axes, size_t count);
/* Writes a value for each axis. */
void sobol_next(SobolDesign *design, double *point);

#endif
