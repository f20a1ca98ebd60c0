#include "pipeline/gas/stretches.h"

#include "core/number.h"
#include "core/text.h"

const Quantity GAS_QUANTITIES[GAS_QUANTITY_COUNT] = {
    [GAS_FLOW] = {"Q", "the standard flow", "MMSCFD", "150 MMSCFD", "", ANY_SIGN,
                  .aliases = "q,flow,flow_rate,flowrate"},
    [GAS_INLET] = {"P1", "the inlet pressure", "psia", "1000 psig", "", ABOVE_ZERO,
                   .aliases = "p1,inlet_pressure,P_in,Pin,upstream_pressure"},
    [GAS_OUTLET] = {"P2", "the outlet pressure", "psia", "800 psig", "", ABOVE_ZERO,
                    .aliases = "p2,outlet_pressure,P_out,Pout,downstream_pressure"},
    [GAS_DIAMETER] = {"D", "the inner diameter", "in", "17.5 in", "ID,bore", ABOVE_ZERO,
                      .aliases = "inner_diameter,diameter"},
    [GAS_LENGTH] = {"L", "the length", "mi", "20 km", "", ABOVE_ZERO, .aliases = "length"},
    [GAS_RISE] = {"rise", "the outlet's height above the inlet", "ft", "120 m", "", ANY_SIGN,
                  .aliases = "rise,H,dH,dz,elevation_change"},
    [GAS_TEMPERATURE] = {"T", "the temperature of the gas", "degR", "70 degF", "", ABOVE_ZERO,
                         .aliases = "temperature,temp,Tf"},
    [GAS_GRAVITY] = {"G", "the gas gravity", "1", "0.6", "", ABOVE_ZERO,
                     .aliases = "gravity,gas_gravity,specific_gravity,SG"},
    [GAS_EFFICIENCY] = {"efficiency", "the pipeline efficiency", "1", "0.92", "", ABOVE_ZERO,
                        .aliases = "efficiency,E,eff,efficiency_factor,pipeline_efficiency"},
    [GAS_ROUGHNESS] = {"roughness", "the wall's roughness", "in", "0.0018 in", "", FROM_ZERO,
                       .aliases = "roughness,epsilon,ε"},
    [GAS_RELATIVE_ROUGHNESS] = {"eD", "the relative roughness", "1", "1e-4", "", FRACTION,
                                .aliases = "relative_roughness"},
    [GAS_DRAG_FACTOR] = {"drag_factor", "the drag factor of the AGA method", "1", "0.96", "", ABOVE_ZERO,
                         .aliases = "Df"},
    [GAS_STATED_Z] = {"Z", "the compressibility factor", "1", "0.85", "", ABOVE_ZERO,
                      .aliases = "z,Z_factor,compressibility"},
    [GAS_STATED_VISCOSITY] = {"mu", "the viscosity", "cP", "0.012 cP", "", ABOVE_ZERO,
                              .aliases = "viscosity,μ,µ"},
    [GAS_BASE_TEMPERATURE] = {"Tb", "the base temperature", "degR", "60 degF", "", ABOVE_ZERO,
                              .aliases = "base_temperature,base_temp"},
    [GAS_BASE_PRESSURE] = {"Pb", "the base pressure", "psia", "14.7 psia", "", ABOVE_ZERO,
                           .aliases = "base_pressure"},
    [GAS_OUTER_DIAMETER] = {"outer_diameter", "the outer diameter", "in", "18 in", "", ABOVE_ZERO,
                            .aliases = "outer_diameter,OD"},
    [GAS_HEAT_TRANSFER] = {"U", "the heat transfer coefficient", "Btu/h/ft2/degR", "0.2 Btu/h/ft2/degF", "",
                           FROM_ZERO, true, .aliases = "heat_transfer"},
    [GAS_AMBIENT] = {"ambient", "the temperature of the surroundings", "degR", "75 degF", "", ABOVE_ZERO,
                     .aliases = "ambient,ambient_temperature,Ta"},
    [GAS_JOULE_THOMSON] = {"joule_thomson", "the Joule-Thomson coefficient", "degR/psi", "0.05 degF/psi", "",
                           ANY_SIGN, true, .aliases = "JT,J"},
    [GAS_HEAT_CAPACITY] = {"cp", "the heat capacity of the gas", "Btu/lb/degR", "0.55 Btu/lb/degF", "",
                           ABOVE_ZERO, true, .aliases = "cp,heat_capacity"},
    [GAS_PRESSURE] = {"pressure", "the pressure", "psia", "950 psig", "", ABOVE_ZERO, .aliases = "pressure,P"},
    [GAS_MEASURED_PRESSURE] = {"measured_pressure", "the measured pressure", "psia", "950 psig", "", ABOVE_ZERO,
                               .aliases = "measured_pressure,measured"},
    [GAS_DEMAND] = {"demand", "the standard flow that is taken out", "MMSCFD", "20 MMSCFD", "", ANY_SIGN,
                    .aliases = "demand,offtake"},
    [GAS_ELEVATION] = {"elevation", "the height of the node", "ft", "120 m", "", ANY_SIGN,
                       .aliases = "elevation,altitude"},
};

static double default_of(GasVariable quantity) {
    switch (quantity) {
    case GAS_RISE:
    case GAS_STATED_Z:
    case GAS_STATED_VISCOSITY:
    case GAS_HEAT_TRANSFER:
    case GAS_JOULE_THOMSON:
        return 0;
    case GAS_EFFICIENCY:
        return 1;
    case GAS_DRAG_FACTOR:
        return 0.96;
    case GAS_BASE_TEMPERATURE:
        return 519.67;
    case GAS_BASE_PRESSURE:
        return 14.7;
    default:
        return NAN;
    }
}

bool stretches_read(const Inputs *inputs, const Sample *sample, QuantitySet wanted, Stretches *stretches) {
    stretches->count = sample->count;
    for (GasVariable k = 0; k < GAS_VARIABLE_COUNT; k++) {
        bool is_read = k < GAS_QUANTITY_COUNT && (wanted & QUANTITY(k)) && inputs_has(inputs, k);
        double *values = stretches->of[k] = is_read ? inputs_values(inputs, sample, k)
                                                    : NEW(inputs->rows->scope.job->pool, double, sample->count);
        if (!values)
            return false;
        for (size_t i = 0; i < sample->count; i++)
            if (!is_read || (isnan(values[i]) && (k == GAS_STATED_Z || k == GAS_STATED_VISCOSITY)))
                values[i] = default_of(k);
    }
    return true;
}

Stretches stretches_copy(Pool *pool, const Stretches *stretches) {
    Stretches copy = {stretches->count};
    for (size_t k = 0; k < GAS_VARIABLE_COUNT; k++)
        copy.of[k] = COPY(pool, double, stretches->of[k], copy.count);
    return copy;
}

bool stretches_check_shape(const Inputs *inputs, const Sample *sample, const Stretches *stretches) {
    Job *job = inputs->rows->scope.job;
    double *const *of = stretches->of;
    for (size_t i = 0; i < stretches->count; i++) {
        const char *problem =
            fabs(of[GAS_RISE][i]) > 1.001 * 5280 * of[GAS_LENGTH][i] ? "the rise exceeds the length"
            : of[GAS_ROUGHNESS][i] > of[GAS_DIAMETER][i] / 2         ? "the roughness exceeds half the bore"
            : of[GAS_EFFICIENCY][i] > 2 ? "the efficiency is a fraction, such as 0.92, unless its unit is %"
            : of[GAS_OUTER_DIAMETER][i] < of[GAS_DIAMETER][i] * (1 - 1e-12)
                ? "the outer diameter is below the inner one"
                : NULL;
        const char *place = problem ? rows_place(job->pool, inputs->rows, sample_origin(sample, i)) : NULL;
        if (place)
            return FAIL(job, "%s%s%s; check the numbers and their units", place, *place ? ": " : "", problem);
    }
    return true;
}

void warn_if_datum_is_unclear(const Inputs *inputs, size_t pressure) {
    const char *unit = inputs->items[pressure].unit;
    if (unit && (same_text(unit, "psi") || same_text(unit, "bar")))
        job_warn(inputs->rows->scope.job, "pressure_absolute",
                 "pressures in %s are taken as absolute; write %sa, or %sg for gauge pressures", unit, unit,
                 unit);
}

Strings gas_assumptions(const Inputs *inputs, const Stretches *stretches, QuantitySet used) {
    Pool *pool = inputs->rows->scope.job->pool;
    Strings notes = {0};
    const GasVariable shown[] = {GAS_BASE_PRESSURE, GAS_BASE_TEMPERATURE, GAS_EFFICIENCY,
                                 GAS_DRAG_FACTOR,   GAS_ROUGHNESS,        GAS_RISE};
    for (size_t i = 0; i < COUNT(shown); i++) {
        const Quantity *quantity = &GAS_QUANTITIES[shown[i]];
        Interval range = interval_of(stretches->of[shown[i]], stretches->count);
        if (!(used & QUANTITY(shown[i])) || range.low != range.high)
            continue;
        Display display =
            display_as_stated(inputs, shown[i], shown[i] == GAS_BASE_TEMPERATURE ? "degF" : quantity->unit);
        bool has_unit = display.unit && !same_text(display.unit, "1");
        PUSH(pool, notes,
             pool_printf(pool, "%s = %s%s%s%s", quantity->name,
                         number_text(displayed(display, range.low), 10).text, has_unit ? " " : "",
                         has_unit ? display.unit : "", inputs_has(inputs, shown[i]) ? "" : ", by default"));
    }
    if (!inputs_has(inputs, GAS_STATED_Z))
        PUSH(pool, notes, "Z = z_dak, at the mean pressure");
    if (!inputs_has(inputs, GAS_STATED_VISCOSITY))
        PUSH(pool, notes, "mu = lee_gonzalez_eakin");
    return notes;
}
