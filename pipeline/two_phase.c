#include "pipeline/two_phase.h"

#include <string.h>

#include "core/number.h"
#include "core/text.h"
#include "pipeline/calculation.h"

enum {
    LIQUID_FLOW,
    GAS_FLOW,
    DIAMETER,
    LENGTH,
    RISE,
    LIQUID_DENSITY,
    GAS_DENSITY,
    LIQUID_VISCOSITY,
    GAS_VISCOSITY,
    VISCOSITY,
    HOLDUP,
    FRICTION_RATIO,
    RISE_HOLDUP,
    INLET,
    QUANTITY_COUNT
};

static const Quantity QUANTITIES[QUANTITY_COUNT] = {
    [LIQUID_FLOW] = {"Q_liquid", "the flow of liquid", "m3/s", "9 gpm", "", ABOVE_ZERO,
                     .aliases = "Ql,Q_l,liquid_flow"},
    [GAS_FLOW] = {"Q_gas", "the flow of gas at the line's pressure", "m3/s", "2.8 ft3/min", "", ABOVE_ZERO,
                  .aliases = "Qg,Q_g,gas_flow"},
    [DIAMETER] = {"D", "the inner diameter", "m", "3 in", "", ABOVE_ZERO, .aliases = "diameter,inner_diameter"},
    [LENGTH] = {"L", "the length", "m", "0.71 mi", "", ABOVE_ZERO, .aliases = "length"},
    [RISE] = {"rise", "the sum of the uphill stretches", "m", "6 m", "", FROM_ZERO,
              .aliases = "Rise,elevation_change"},
    [LIQUID_DENSITY] = {"rho_liquid", "the density of the liquid", "kg/m3", "998 kg/m3", "", ABOVE_ZERO,
                        .aliases = "rho_l,liquid_density"},
    [GAS_DENSITY] = {"rho_gas", "the density of the gas in the line", "kg/m3", "1.2 kg/m3", "", ABOVE_ZERO,
                     .aliases = "rho_g,gas_density"},
    [LIQUID_VISCOSITY] = {"mu_liquid", "the viscosity of the liquid", "Pa s", "1 cP", "", ABOVE_ZERO,
                          .aliases = "mu_l,liquid_viscosity"},
    [GAS_VISCOSITY] = {"mu_gas", "the viscosity of the gas", "Pa s", "0.018 cP", "", ABOVE_ZERO,
                       .aliases = "mu_g,gas_viscosity"},
    [VISCOSITY] = {"mu", "the viscosity of the mixture", "Pa s", "0.31 cP", "", ABOVE_ZERO,
                   .aliases = "mu_n,mu_mixture,mixture_viscosity"},
    [HOLDUP] = {"holdup", "Dukler's liquid holdup", "1", "0.3", "", FRACTION, .aliases = "Hld,H_ld"},
    [FRICTION_RATIO] = {"f_tpr", "Dukler's friction factor ratio", "1", "2.3", "", ABOVE_ZERO,
                        .aliases = "ftpr"},
    [RISE_HOLDUP] = {"holdup_flanigan", "Flanigan's holdup", "1", "0.85", "", FRACTION,
                     .aliases = "Hlf,H_lf,flanigan_holdup"},
    [INLET] = {"P1", "the inlet pressure", "Pa", "37.5 psia", "", ABOVE_ZERO, .aliases = "inlet_pressure"},
};

typedef enum { PURE, SPEED, DENSITY, DYNAMIC_VISCOSITY, PRESSURE_LOSS } Dimension;

/* As calculated, and as shown in field units. */
static const char *const UNITS[][2] = {
    {NULL, NULL}, {"m/s", "ft/s"}, {"kg/m3", "lb/ft3"}, {"Pa s", "cP"}, {"Pa", "psi"}};

typedef struct {
    const char *name, *formula;
    Dimension dimension;
    bool is_for_holdup;
    QuantitySet reading; /* that stands in for the formula */
} Step;

static const Step STEPS[] = {
    {"lambda", "Q_liquid/(Q_liquid + Q_gas)"},
    {"Vsl", "Q_liquid/(pi*D^2/4)", SPEED},
    {"Vsg", "Q_gas/(pi*D^2/4)", SPEED},
    {"Vm", "Vsl + Vsg", SPEED},
    {"mu", "lambda*mu_liquid + (1 - lambda)*mu_gas", DYNAMIC_VISCOSITY, .reading = QUANTITY(VISCOSITY)},
    {"holdup", "hughmark_holdup(lambda, Vm, D, rho_liquid*Vsl + rho_gas*Vsg, mu_liquid, mu_gas)", PURE,
     .reading = QUANTITY(HOLDUP)},
    {"Z_hughmark",
     "(D*(rho_liquid*Vsl + rho_gas*Vsg)/(holdup*mu_liquid + (1 - "
     "holdup)*mu_gas))^(1/6)*(Vm^2/(9.80665*D))^(1/8)/lambda^(1/4)",
     .is_for_holdup = true},
    {"K_hughmark", "hughmark_k(Z_hughmark)", .is_for_holdup = true},
    {"rho_k", "rho_liquid*lambda^2/holdup + rho_gas*(1 - lambda)^2/(1 - holdup)", DENSITY},
    {"Re", "rho_k*Vm*D/mu"},
    {"f_n", "drew(Re)"},
    {"f_tpr", "dukler_ratio(lambda)", PURE, .reading = QUANTITY(FRICTION_RATIO)},
    {"dp_friction", "f_n*f_tpr*rho_k*Vm^2*L/(2*D)", PRESSURE_LOSS},
    {"holdup_flanigan", "flanigan_holdup(Vsg/0.3048)", PURE, .reading = QUANTITY(RISE_HOLDUP)},
    {"dp_elevation", "holdup_flanigan*rho_liquid*9.80665*rise", PRESSURE_LOSS},
    {"dp", "dp_friction + dp_elevation", PRESSURE_LOSS},
};

static void add_shown(Rows *rows, const char *name, Display display, const Node *value) {
    Graph *graph = rows->scope.graph;
    add_result_column(rows, name, display.unit,
                      node_add(graph,
                               node_multiply(graph, value, node_number(graph, display.conversion.factor)),
                               node_number(graph, display.conversion.offset)));
}

/* The input that is used in place of the step's formula, or NULL. */
static const Input *reading_for(const Calculation *c, const Step *step) {
    for (size_t i = 0; i < QUANTITY_COUNT; i++)
        if (step->reading == QUANTITY(i) && inputs_has(&c->inputs, i))
            return &c->inputs.items[i];
    return NULL;
}

static void show_step(const Calculation *c, const Step *step, const Node *value) {
    const Input *reading = reading_for(c, step);
    if (reading && same_text(reading->reading->name, step->name))
        return;
    const char *const *units = UNITS[step->dimension];
    add_shown(c->rows, step->name,
              step->dimension == PURE
                  ? (Display){NULL, {1, 0}}
                  : display_in(c->inputs.units, units[0], units[is_in_field_units(&c->inputs.items[DIAMETER])]),
              value);
}

typedef struct {
    const Rows *rows;
    size_t expanding;
} Losses;

static bool check_losses(void *context, const Block *block) {
    Losses *losses = context;
    Job *job = losses->rows->scope.job;
    for (size_t row = 0; row < block->count; row++) {
        double share = 1 - block->numbers[1][row] / block->numbers[0][row];
        losses->expanding += share > 0.1;
        if (share < 1)
            continue;
        const char *place = rows_place(job->pool, losses->rows, block->origins[row]);
        return GIVE_UP(job, "%s%sthe pipe cannot carry this flow: the loss is %s times the inlet pressure",
                       place, *place ? ": " : "", number_text(share, 3).text);
    }
    return true;
}

static bool add_outlet(Calculation *c, const Node *outlet) {
    Losses losses = {c->rows};
    const Node *pressures[] = {c->values.items[INLET], outlet};
    if (!rows_stream(c->job, c->rows, &(Request){{pressures, COUNT(pressures)}}, check_losses, &losses))
        return false;
    if (losses.expanding)
        job_warn(c->job, "gas_expands",
                 "on %zu row%s the loss exceeds a tenth of P1, so the gas expands along the line; state its "
                 "flow and density at the mean pressure",
                 losses.expanding, plural(losses.expanding));
    add_shown(c->rows, "P2", display_as_stated(&c->inputs, INLET, "Pa"), outlet);
    return true;
}

static bool note_implausible(void *context, const Block *block) {
    for (size_t row = 0; row < block->count; row++)
        if (block->numbers[0][row] >= block->numbers[1][row] ||
            block->numbers[2][row] < block->numbers[3][row] * (1 - 1e-6))
            job_warn(context, "implausible",
                     "the gas is denser than the liquid, or the holdup is below lambda although the liquid is "
                     "the slower phase; check the inputs");
    return true;
}

static bool warn_of_phases(const Calculation *c, const Node *lambda) {
    const Node *const *values = c->values.items,
                      *checked[] = {values[GAS_DENSITY], values[LIQUID_DENSITY], values[HOLDUP], lambda};
    return rows_stream(c->job, c->rows, &(Request){{checked, COUNT(checked)}}, note_implausible, c->job);
}

static bool check_gas_flow(const Calculation *c) {
    const Input *flow = &c->inputs.items[GAS_FLOW];
    const char *marks[] = {"scf", "scm", "Sm3", "Sm³"};
    for (size_t i = 0; flow->unit && i < COUNT(marks); i++)
        if (strcasestr(flow->unit, marks[i]))
            return FAIL(c->job,
                        "%s is a standard flow, but the volume at the line's pressure is needed; multiply it "
                        "by (Pb/P)*(T/Tb)*Z, and state it in a unit such as ft3/min",
                        flow->origin);
    return true;
}

bool two_phase(Rows *rows, Units *units, Strings given, Strings *notes) {
    Calculation c;
    if (!calculation_begin(rows, units, &(InputOptions){QUANTITIES, QUANTITY_COUNT, given}, &c) ||
        !check_gas_flow(&c))
        return false;
    if (!inputs_has(&c.inputs, RISE))
        calculate(&c, "rise", "0");
    inputs_warn_of_columns(&c.inputs, (Nodes){0});
    const Node *values[COUNT(STEPS)] = {0}, *outlet = NULL;
    for (size_t i = 0; i < COUNT(STEPS); i++)
        if (!(STEPS[i].is_for_holdup && inputs_has(&c.inputs, HOLDUP)) &&
            !(values[i] =
                  calculate(&c, STEPS[i].name, reading_for(&c, &STEPS[i]) ? STEPS[i].name : STEPS[i].formula)))
            return false;
    if ((inputs_has(&c.inputs, INLET) && !(outlet = calculate(&c, "P2", "P1 - dp"))) ||
        !calculation_check(&c) || !warn_of_phases(&c, values[0]))
        return false;
    for (size_t i = 0; i < COUNT(STEPS); i++)
        if (values[i])
            show_step(&c, &STEPS[i], values[i]);
    *notes = c.notes;
    return !outlet || add_outlet(&c, outlet);
}
