#include "pipeline/gas/limits.h"

#include "core/number.h"
#include "core/text.h"
#include "correlations/catalogue.h"

/* lb/lbmol; psia ft³/(lbmol °R); lb ft/(lbf s²) */
static const double AIR = 28.964, GAS_CONSTANT = 10.7316, STANDARD_GRAVITY = 32.174;
/* The acceleration that the equations leave out is then 2 % of the gradient. */
static const double FAST = 0.15;

double mass_flow(const Stretches *stretches, size_t i, double flow, double gravity) {
    double *const *of = stretches->of;
    return 1e6 / 24 * flow * of[GAS_BASE_PRESSURE][i] * AIR * gravity /
           (GAS_CONSTANT * of[GAS_BASE_TEMPERATURE][i]);
}

/* At the end with the lower pressure, against the isothermal speed of sound √(P/ρ). */
static double mach_number(const Stretches *stretches, size_t i) {
    double *const *of = stretches->of;
    double pressure = fmin(of[GAS_INLET][i], of[GAS_OUTLET][i]), bore = of[GAS_DIAMETER][i] / 12;
    double density =
        pressure * AIR * of[GAS_GRAVITY][i] / (of[GAS_Z][i] * GAS_CONSTANT * of[GAS_TEMPERATURE][i]);
    return mass_flow(stretches, i, of[GAS_FLOW][i], of[GAS_GRAVITY][i]) / 3600 / (M_PI / 4 * bore * bore) /
           sqrt(144 * STANDARD_GRAVITY * pressure * density);
}

static const char *state_problem(Pool *pool, const Stretches *stretches, size_t i) {
    double pressure = stretches->of[GAS_REDUCED_PRESSURE][i],
           temperature = stretches->of[GAS_REDUCED_TEMPERATURE][i];
    if (stretches->of[GAS_STATED_Z][i] > 0 ||
        (pressure >= 0 && pressure <= 30 && temperature >= 1.05 && temperature <= 3))
        return NULL;
    return pool_printf(pool,
                       "its gas, at Ppr %s and Tpr %s, is outside the range of the Z correlation (Ppr up to "
                       "30, Tpr 1.05 to 3); check the pressure, temperature and gravity, or give Z",
                       number_text(pressure, 4).text, number_text(temperature, 4).text);
}

const char *loss_problem(Pool *pool, const Stretches *stretches, size_t i) {
    double *const *of = stretches->of;
    if (of[GAS_LOSS][i] > 0 && isfinite(of[GAS_LOSS][i]) && isfinite(exp(of[GAS_HEAD][i])))
        return NULL;
    const char *state = state_problem(pool, stretches, i);
    if (state || !isfinite(of[GAS_REYNOLDS][i]) || (of[GAS_FRICTION][i] > 0 && isfinite(of[GAS_FRICTION][i])))
        return state ? state : "its numbers overflow; check them and their units";
    return pool_printf(pool,
                       "the friction factor has no positive value at Re = %s and D = %s in; check the formula "
                       "and the roughness",
                       number_text(of[GAS_REYNOLDS][i], 4).text, number_text(of[GAS_DIAMETER][i], 4).text);
}

const char *stretch_problem(Pool *pool, const Stretches *stretches, size_t i) {
    const char *problem = loss_problem(pool, stretches, i);
    problem = problem ? problem : state_problem(pool, stretches, i);
    return problem || mach_number(stretches, i) < 1
               ? problem
               : "it cannot carry this flow: the gas would pass the speed of sound; lower the flow, or raise "
                 "the pressure or the diameter";
}

static size_t count_outside(Pool *pool, const Node *outside, const Stretches *stretches) {
    const double *values =
        node_values(pool, outside, (const double *const *)stretches->of, stretches->count, NULL, 1);
    size_t count = 0;
    for (size_t i = 0; i < stretches->count; i++)
        count += values[i] == 1 && stretches->of[GAS_FLOW][i] > 0;
    return count;
}

void warn_of_limits(Job *job, const Equation *equation, const Stretches *stretches, const char *noun) {
    size_t slow = 0, fast = 0;
    int least = equation->has_laminar_floor ? LAMINAR_BELOW : TURBULENT_FROM;
    for (size_t i = 0; i < stretches->count; i++) {
        slow += stretches->of[GAS_FLOW][i] > 0 && stretches->of[GAS_REYNOLDS][i] < least;
        fast += mach_number(stretches, i) > FAST;
    }
    if (slow)
        job_warn(job, "laminar", "%s: Re is below %d on %zu %s%s, %s", equation->name, least, slow, noun,
                 plural(slow),
                 equation->has_laminar_floor
                     ? "where f is taken as the larger of 64/Re and its value at that limit"
                     : "where this equation for turbulent flow does not hold");
    if (fast)
        job_warn(job, "fast_gas",
                 "%s: on %zu %s%s the gas exceeds %g of the speed of sound; its acceleration is left out, so "
                 "the loss is too low",
                 equation->name, fast, noun, plural(fast), FAST);
    for (size_t i = 0; i < equation->checks.count; i++)
        equation->checks.items[i].count =
            count_outside(job->pool, equation->checks.items[i].outside, stretches);
    range_warn(job, equation->checks, stretches->count);
}
