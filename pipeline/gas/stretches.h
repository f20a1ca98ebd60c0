/* Stretches of gas line, each with one bore and slope, as a column for each variable. Units are field units. */
#ifndef PIPELINE_GAS_STRETCHES_H
#define PIPELINE_GAS_STRETCHES_H

#include "pipeline/values.h"

typedef enum {
    GAS_FLOW,
    GAS_INLET,
    GAS_OUTLET,
    GAS_DIAMETER,
    GAS_LENGTH,
    GAS_RISE,
    GAS_TEMPERATURE,
    GAS_GRAVITY,
    GAS_EFFICIENCY,
    GAS_ROUGHNESS,
    GAS_RELATIVE_ROUGHNESS,
    GAS_DRAG_FACTOR,
    GAS_STATED_Z,         /* 0 where it is not stated */
    GAS_STATED_VISCOSITY, /* likewise */
    GAS_BASE_TEMPERATURE,
    GAS_BASE_PRESSURE,
    /* Of networks only: */
    GAS_OUTER_DIAMETER,
    GAS_HEAT_TRANSFER,
    GAS_AMBIENT,
    GAS_JOULE_THOMSON,
    GAS_HEAT_CAPACITY,
    GAS_PRESSURE,
    GAS_MEASURED_PRESSURE,
    GAS_DEMAND,
    GAS_ELEVATION,
    GAS_QUANTITY_COUNT,
    /* Worked out: */
    GAS_MEAN_PRESSURE = GAS_QUANTITY_COUNT,
    GAS_REDUCED_PRESSURE,
    GAS_REDUCED_TEMPERATURE,
    GAS_Z,
    GAS_VISCOSITY,
    GAS_REYNOLDS,
    GAS_FRICTION,
    GAS_HEAD, /* s */
    GAS_LOSS, /* P1² − eˢ·P2² */
    GAS_VARIABLE_COUNT
} GasVariable;

extern const Quantity GAS_QUANTITIES[GAS_QUANTITY_COUNT];

typedef struct {
    size_t count;
    double *of[GAS_VARIABLE_COUNT];
} Stretches;

/* Those of the quantities that are there, with a default for the others; NaN for an empty cell or no default.
 */
bool stretches_read(const Inputs *inputs, const Sample *sample, QuantitySet wanted, Stretches *stretches);
Stretches stretches_copy(Pool *pool, const Stretches *stretches);
/* Fails, naming the row, on what no pipe has, such as a rise above its length. */
bool stretches_check_shape(const Inputs *inputs, const Sample *sample, const Stretches *stretches);
/* Warns if the unit, such as psi, does not say whether the pressure is gauge or absolute. */
void warn_if_datum_is_unclear(const Inputs *inputs, size_t pressure);
/* The base conditions and the defaults that were taken. */
Strings gas_assumptions(const Inputs *inputs, const Stretches *stretches, QuantitySet used);

#endif
