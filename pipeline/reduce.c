#include "pipeline/reduce.h"

#include <string.h>

#include "core/cell.h"
#include "core/text.h"
#include "correlations/catalogue.h"
#include "gen/stream.h"
#include "pipeline/calculation.h"

enum {
    FLOW,
    VELOCITY,
    MASS,
    VOLUME,
    TIME,
    PRESSURE_LOSS,
    HEAD,
    DIAMETER,
    LENGTH,
    DENSITY,
    CONCENTRATION,
    SOLID_DENSITY,
    LIQUID_DENSITY,
    VISCOSITY,
    TEMPERATURE,
    CONSISTENCY,
    FLOW_INDEX,
    QUANTITY_COUNT
};

static const Quantity QUANTITIES[QUANTITY_COUNT] = {
    [FLOW] = {"Q", "the volume flow", "m3/s", "12 L/min", "flow,flow_rate,flowrate,discharge", ABOVE_ZERO},
    [VELOCITY] = {"V", "the mean velocity", "m/s", "1.5 m/s", "velocity,bulk_velocity,mean_velocity",
                  ABOVE_ZERO},
    [MASS] = {"mass", "the mass collected", "kg", "5 kg", "m,weight", ABOVE_ZERO},
    [VOLUME] = {"volume", "the volume collected", "m3", "10 L", "vol", ABOVE_ZERO},
    [TIME] = {"time", "the time of collection", "s", "30 s", "t", ABOVE_ZERO},
    [PRESSURE_LOSS] = {"dp", "the pressure loss", "Pa", "4.2 kPa", "Δp,∆p,delta_p,pressure_drop,pressure_loss",
                       ABOVE_ZERO, true},
    [HEAD] = {"head", "the head loss", "m", "25 cm", "head_loss,headloss,h,dh,Δh,hf,hL", ABOVE_ZERO, true,
              "Pa"},
    [DIAMETER] = {"D", "the inner diameter", "m", "12.7 mm", "diameter,inner_diameter", ABOVE_ZERO},
    [LENGTH] = {"L", "the length between the taps", "m", "2 m", "length", ABOVE_ZERO},
    [DENSITY] = {"rho", "the density", "kg/m3", "1200 kg/m3", "density,ρ", ABOVE_ZERO},
    [CONCENTRATION] = {"Cw", "the mass fraction of solids", "1", "30 %", "C_w", FRACTION},
    [SOLID_DENSITY] = {"rho_solid", "the density of the solids", "kg/m3", "2650 kg/m3", "rho_s", ABOVE_ZERO},
    [LIQUID_DENSITY] = {"rho_liquid", "the density of the liquid", "kg/m3", "998 kg/m3", "rho_l", ABOVE_ZERO},
    [VISCOSITY] = {"mu", "the dynamic viscosity", "Pa s", "1.2 cP", "viscosity,μ,µ,eta,η", ABOVE_ZERO},
    [TEMPERATURE] = {"T", "the temperature", "degC", "27 degC", "temperature,temp", ANY_SIGN},
    [CONSISTENCY] = {"K", "the consistency", "Pa s^n", "0.05 Pa s^n", "consistency", ABOVE_ZERO},
    [FLOW_INDEX] = {"n", "the flow index", "1", "0.7", "flow_index", ABOVE_ZERO},
};

static bool has(const Calculation *r, size_t quantity) {
    return inputs_has(&r->inputs, quantity);
}

/* The one that is there; one that was given outranks columns. QUANTITY_COUNT if there is none, or an error. */
static size_t choose(const Calculation *r, const size_t *options, size_t count) {
    Strings present = {0};
    size_t chosen = QUANTITY_COUNT;
    bool any_given = false;
    for (size_t i = 0; i < count; i++)
        any_given |= r->inputs.items[options[i]].is_given;
    for (size_t i = 0; i < count; i++)
        if (has(r, options[i]) && r->inputs.items[options[i]].is_given == any_given) {
            PUSH(r->job->pool, present, QUANTITIES[options[i]].name);
            chosen = options[i];
        }
    if (present.count < 2)
        return chosen;
    job_set_error(r->job, STATUS_BAD_INPUT,
                  "%s say the same thing in different ways; choose one alone, as in --given '%s = %s'",
                  phrase_list(r->job->pool, present, "and", count), QUANTITIES[chosen].name,
                  any_given ? QUANTITIES[chosen].example : r->inputs.items[chosen].reading->name);
    return QUANTITY_COUNT;
}

static bool define_liquid(Calculation *r) {
    if (r->values.items[LIQUID_DENSITY] || has(r, LIQUID_DENSITY))
        return true;
    if (!has(r, TEMPERATURE) && has(r, CONCENTRATION) && has(r, SOLID_DENSITY))
        job_warn(r->job, "liquid_assumed",
                 "the liquid is taken to be water at 20 degC; state it with --given 'T = ...' or --given "
                 "'rho_liquid = ...'");
    return calculate(r, "rho_liquid", has(r, TEMPERATURE) ? "water_density(T)" : "water_density(20)");
}

static bool define_density(Calculation *r) {
    if (has(r, DENSITY))
        return true;
    if (has(r, CONCENTRATION) || has(r, SOLID_DENSITY))
        return define_liquid(r) && calculate(r, "rho", "1/(Cw/rho_solid + (1 - Cw)/rho_liquid)");
    if (has(r, TEMPERATURE) && !has(r, LIQUID_DENSITY)) {
        inputs_warn_of_lookalike(&r->inputs, DENSITY, "the density is that of clear water");
        inputs_warn_of_lookalike(&r->inputs, CONCENTRATION, "the fluid is taken to be clear water");
    }
    if (has(r, TEMPERATURE) || has(r, LIQUID_DENSITY))
        return calculate(r, "rho", has(r, LIQUID_DENSITY) ? "rho_liquid" : "water_density(T)");
    return FAIL(r->job, "the density is missing; give rho, or Cw with rho_solid, or T for water, as in --given "
                        "'rho = 998 kg/m3'");
}

static const Node *define_velocity(Calculation *r) {
    const size_t options[] = {FLOW, VELOCITY, MASS, VOLUME};
    const char *formulas[] = {[FLOW] = "Q/(pi*D^2/4)",
                              [VELOCITY] = "V",
                              [MASS] = "mass/(rho*time)/(pi*D^2/4)",
                              [VOLUME] = "volume/time/(pi*D^2/4)"};
    size_t chosen = choose(r, options, COUNT(options));
    if (chosen >= COUNT(formulas))
        return FAIL_NULL(r->job, "the flow is missing; there must be a column Q or V, or mass or volume with "
                                 "time, each with its unit. "
                                 "Name another column with --given 'Q = COLUMN'");
    return calculate(r, "V", formulas[chosen]);
}

static const Node *define_friction(Calculation *r) {
    const size_t options[] = {PRESSURE_LOSS, HEAD};
    size_t chosen = choose(r, options, COUNT(options));
    if (chosen == QUANTITY_COUNT)
        return FAIL_NULL(r->job, "the loss is missing; there must be a column dp or head, with its unit. Name "
                                 "another column with --given 'dp = COLUMN'");
    if (chosen == PRESSURE_LOSS || r->inputs.items[HEAD].has_other_unit)
        return calculate(r, "f", chosen == HEAD ? "2*head*D/(rho*L*V^2)" : "2*dp*D/(rho*L*V^2)");
    if (has(r, CONCENTRATION) || has(r, SOLID_DENSITY))
        job_warn(r->job, "head_of_slurry",
                 "head is taken as a column of the flowing slurry; if it is a column of water, give it a unit "
                 "such as mmH2O");
    return calculate(r, "f", "2*9.80665*head*D/(L*V^2)");
}

static const Node *define_reynolds(Calculation *r, const char **type) {
    const size_t options[] = {VISCOSITY, CONSISTENCY};
    size_t chosen = choose(r, options, COUNT(options));
    *type = chosen == CONSISTENCY ? "Metzner-Reed" : "Newtonian";
    if (chosen != QUANTITY_COUNT)
        return calculate(r, "Re", chosen == CONSISTENCY ? "metzner_reed(rho, V, D, K, n)" : "rho*V*D/mu");
    if (r->job->status != STATUS_OK || !has(r, TEMPERATURE))
        return FAIL_NULL(r->job, "the viscosity is missing; give mu, or T for water, or K and n for a "
                                 "power-law fluid, as in --given 'T = 27 degC'");
    inputs_warn_of_lookalike(&r->inputs, VISCOSITY, "the viscosity is worked out from that of water");
    bool has_solids = has(r, CONCENTRATION) || has(r, SOLID_DENSITY);
    const char *fraction = !has(r, CONCENTRATION)  ? "(rho - rho_liquid)/(rho_solid - rho_liquid)"
                           : has(r, SOLID_DENSITY) ? "Cw*rho/rho_solid"
                                                   : "1 - (1 - Cw)*rho/rho_liquid";
    if (has_solids && !(define_liquid(r) && calculate(r, "Cv", fraction)))
        return NULL;
    if (!has_solids && has(r, DENSITY))
        job_warn(r->job, "clear_water",
                 "the viscosity is that of clear water at T; for a slurry give Cw or rho_solid as well");
    *type = has_solids ? "Newtonian with Thomas viscosity" : "Newtonian";
    return calculate(r, "mu", has_solids ? "water_viscosity(T)*thomas(Cv)" : "water_viscosity(T)")
               ? calculate(r, "Re", "rho*V*D/mu")
               : NULL;
}

static const Node *label(const Calculation *r, const char *text) {
    return node_intern(
        r->rows->scope.graph,
        (Node){.op = OP_TEXT, .value = cell_of_text(r->job->labels, text, strlen(text)), .name = text});
}

static const Node *below(const Calculation *r, const Node *reynolds, double limit, const char *text,
                         const Node *otherwise) {
    Graph *graph = r->rows->scope.graph;
    return node_if(graph, node_binary(graph, OP_LESS, reynolds, node_number(graph, limit)), label(r, text),
                   otherwise);
}

typedef struct {
    Calculation *calculation;
    Indices lines[2]; /* laminar, transitional */
    Indices implausible;
} Regimes;

static bool note_regimes(void *context, const Block *block) {
    Regimes *regimes = context;
    const Table *table = regimes->calculation->rows->table;
    Pool *pool = regimes->calculation->job->pool;
    for (size_t row = 0; row < block->count; row++) {
        double reynolds = block->numbers[0][row], friction = block->numbers[1][row], laminar = 64 / reynolds;
        size_t line = table ? table_line(table, block->origins[row]) : 0;
        if (reynolds < TURBULENT_FROM)
            PUSH(pool, regimes->lines[reynolds >= LAMINAR_BELOW], line);
        if (friction < fmax(laminar, 0.01) / 30 || friction > 100 * fmax(laminar, 0.1))
            PUSH(pool, regimes->implausible, line);
    }
    return true;
}

static bool warn_of_regimes(Calculation *r, const Node *reynolds, const Node *friction) {
    Regimes regimes = {r};
    const Node *results[] = {reynolds, friction};
    if (!rows_stream(r->job, r->rows, &(Request){.numbers = {results, COUNT(results)}}, note_regimes, &regimes))
        return false;
    if (regimes.implausible.count)
        job_warn(
            r->job, "implausible",
            "f is far from that of any pipe flow%s%s; check the units, and which columns are taken for what",
            r->rows->table ? " on " : "",
            r->rows->table ? phrase_lines(r->job->pool, regimes.implausible) : "");
    for (size_t i = 0; i < COUNT(regimes.lines); i++) {
        Indices lines = regimes.lines[i];
        if (lines.count)
            job_warn(r->job, i ? "transitional" : "laminar",
                     "%zu row%s %s (Re below %d)%s%s; for a turbulent correlation fit with --where 'Re >= %d'",
                     lines.count, lines.count == 1 ? " is" : "s are", i ? "transitional" : "laminar",
                     i ? TURBULENT_FROM : LAMINAR_BELOW, r->rows->table ? ": " : "",
                     r->rows->table ? phrase_lines(r->job->pool, lines) : "", TURBULENT_FROM);
    }
    return true;
}

bool reduce(Rows *rows, Units *units, Strings given, Strings uncertainties, Reduction *reduction) {
    Calculation r;
    if (!calculation_begin(rows, units, &(InputOptions){QUANTITIES, QUANTITY_COUNT, given, uncertainties}, &r))
        return false;
    const Node *velocity = define_density(&r) ? define_velocity(&r) : NULL;
    const Node *friction = velocity ? define_friction(&r) : NULL,
               *reynolds = friction ? define_reynolds(&r, &reduction->reynolds_type) : NULL;
    if (!reynolds || !calculation_check(&r) || !warn_of_regimes(&r, reynolds, friction))
        return false;
    reduction->notes = r.notes;
    const Node *results[] = {velocity, reynolds, friction};
    const char *names[] = {"V", "Re", "f", "sigma_V", "sigma_Re", "sigma_f"};
    for (size_t i = 0; i < COUNT(names); i++) {
        const Node *formula =
            i < COUNT(results) ? results[i] : calculation_sigma(&r, results[i - COUNT(results)]);
        if (formula)
            add_result_column(rows, names[i], i % COUNT(results) ? NULL : "m/s", formula);
    }
    add_result_column(rows, "Re_type", NULL, label(&r, reduction->reynolds_type));
    add_result_column(rows, "regime", NULL,
                      below(&r, reynolds, LAMINAR_BELOW, "laminar",
                            below(&r, reynolds, TURBULENT_FROM, "transitional", label(&r, "turbulent"))));
    return true;
}
