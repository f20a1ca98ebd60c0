/* The built-in correlations. Each is one record, from which its listing, values and derivatives follow. */
#ifndef CORRELATIONS_CATALOGUE_H
#define CORRELATIONS_CATALOGUE_H

#include "core/formula/definition.h"

Definitions catalogue_builtin(Pool *pool);
/* Whether the entry's value is a Darcy friction factor. */
bool gives_friction_factor(const Definition *definition);

#endif
