/* For the files that hold the records. Each array ends at an entry without a name. */
#ifndef CORRELATIONS_ENTRIES_H
#define CORRELATIONS_ENTRIES_H

#include "core/formula/definition.h"

extern const Definition PIPE_LAW_ENTRIES[], EXPLICIT_ENTRIES[], GAS_LINE_ENTRIES[], GAS_ENTRIES[],
    TWO_PHASE_ENTRIES[], SLURRY_ENTRIES[], WATER_ENTRIES[];

#define SYARIF                                                                                                 \
    "Syarif, Penentuan persamaan faktor gesekan baru dengan menggunakan metode regresi multi variabel "        \
    "bertolak ukur pada persamaan faktor gesekan Chen"

// clang-format off
#define ARGUMENTS(...) (const Argument[]){__VA_ARGS__, {0}}
#define WITHIN(name, meaning, unit, low, high) {name, meaning, unit, {low, high}}
#define ANY(name, meaning, unit) WITHIN(name, meaning, unit, -INFINITY, INFINITY)
#define REYNOLDS(low, high) WITHIN("Re", "Reynolds number", NULL, low, high)
#define ROUGHNESS(low, high) WITHIN("eD", "relative roughness, roughness/diameter", NULL, low, high)
// clang-format on

#endif
