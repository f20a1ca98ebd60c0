#include "fit/nonlinear/draw.h"

#include <string.h>

/* The formula is watched on a few rows: some at random, then those where a column is least or greatest. */
enum { RANDOM_PROBES = 6, MOST_PROBES = 24, MOST_TRIES = 12 };

struct Drawer {
    Problem *problem;
    gsl_rng *random;
    gsl_qrng *sobol;
    double point[MOST_SOBOL_DIMENSIONS], shift[MOST_SOBOL_DIMENSIONS];
    size_t coordinate;

    Nodes rules; /* the nodes that set a scale, inner ones first */
    LIST(Nodes) parts;
    bool oscillates;
    Program *program;
    double **columns;
    size_t rows[MOST_PROBES], probes;

    double *values, *spare;
    bool *is_settled, *is_scaled;
};

static bool is_wave(Op op) {
    return op == OP_SIN || op == OP_COS || op == OP_TAN;
}

static bool sets_a_scale(const Node *node) {
    Op op = node->op;
    if (!(node->uses & USES_PARAMETERS) || node->uses >= USES_FIRST_UNKNOWN)
        return false;
    if (op == OP_POWER)
        return node->operand[1]->uses;
    return op == OP_ADD || op == OP_SUBTRACT || (op >= OP_LESS && op <= OP_GREATER_EQUAL) ||
           op == OP_COLEBROOK || (op >= OP_LN && op <= OP_MAX && op != OP_SQRT && op != OP_ABS);
}

static void choose_probes(Pool *pool, Drawer *d) {
    const Sample *sample = d->problem->sample;
    Nodes columns = nodes_with(pool, &d->problem->form->fitted, 1, OP_COLUMN);
    d->columns = NEW(pool, double *, sample->column_count);
    d->probes = RANDOM_PROBES;
    for (size_t i = 0; i < columns.count; i++) {
        size_t index = columns.items[i]->index, least = 0, greatest = 0;
        d->columns[index] = NEW(pool, double, MOST_PROBES);
        for (size_t row = 0; row < sample->count; row++) {
            least = sample->columns[index][row] < sample->columns[index][least] ? row : least;
            greatest = sample->columns[index][row] > sample->columns[index][greatest] ? row : greatest;
        }
        if (d->probes + 2 <= MOST_PROBES) {
            d->rows[d->probes++] = least;
            d->rows[d->probes++] = greatest;
        }
    }
}

static void load_probes(Drawer *d) {
    const Sample *sample = d->problem->sample;
    for (size_t i = 0; i < sample->column_count; i++)
        for (size_t k = 0; d->columns[i] && k < d->probes; k++)
            d->columns[i][k] = sample->columns[i][d->rows[k]];
}

Drawer *drawer_new(Pool *pool, Problem *problem, gsl_rng *random) {
    Drawer *d = NEW(pool, Drawer, 1);
    *d = (Drawer){problem, random, sobol_new(pool, MOST_SOBOL_DIMENSIONS)};
    for (size_t i = 0; i < MOST_SOBOL_DIMENSIONS; i++)
        d->shift[i] = gsl_rng_uniform(random);
    const Form *form = problem->form;
    Nodes all = nodes_below(pool, &form->fitted, 1), outputs = {0};
    PUSH(pool, outputs, form->fitted);
    for (size_t i = 0; i < all.count; i++) {
        const Node *node = all.items[i];
        if (!sets_a_scale(node))
            continue;
        Nodes inside = nodes_with(pool, &node, 1, OP_PARAMETER);
        bool has_linear = false;
        for (size_t k = 0; k < inside.count; k++)
            has_linear |= form->is_linear[inside.items[k]->index];
        if (has_linear)
            continue;
        PUSH(pool, d->rules, node);
        PUSH(pool, d->parts, inside);
        PUSH(pool, outputs, node);
        d->oscillates |= is_wave(node->op) && (node->uses & USES_COLUMNS);
    }
    choose_probes(pool, d);
    d->program = program_new(pool, outputs.items, outputs.count, d->probes);
    d->spare = NEW(pool, double, problem->count);
    d->is_settled = NEW(pool, bool, problem->count);
    d->is_scaled = NEW(pool, bool, problem->count);
    return d;
}

static bool chance(const Drawer *d, double probability) {
    return gsl_rng_uniform(d->random) < probability;
}

static double next_fraction(Drawer *d) {
    size_t i = d->coordinate++;
    return i < MOST_SOBOL_DIMENSIONS ? fmod(d->point[i] + d->shift[i], 1) : gsl_rng_uniform(d->random);
}

static double between(double low, double high, double fraction) {
    return interval_at((Interval){low, high}, fraction, true);
}

static const double *probe(Drawer *d, const Node *node) {
    program_set_parameters(d->program, d->values);
    program_run(d->program, (const double *const *)d->columns, 0, d->probes);
    return program_values(d->program, node);
}

static double spread(const Drawer *d, const double *values) {
    Interval range = interval_of(values, d->probes);
    return range.high - range.low;
}

/* Whether parameters that no rule has settled can multiply the node by any factor. */
static bool is_scalable(const Drawer *d, const Node *node) {
    const Node *a = node->operand[0], *b = node->operand[1];
    switch (node->uses & USES_PARAMETERS ? node->op : OP_NUMBER) {
    case OP_PARAMETER:
        return !d->is_settled[node->index];
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return is_scalable(d, a) || is_scalable(d, b);
    case OP_ADD:
    case OP_SUBTRACT:
        return is_scalable(d, a) && is_scalable(d, b);
    case OP_POWER:
        return !(b->uses & USES_COLUMNS) && b->uses < USES_FIRST_UNKNOWN && is_scalable(d, a);
    case OP_NEGATE:
    case OP_SQRT:
    case OP_ABS:
    case OP_CALL:
        return is_scalable(d, a);
    default:
        return false;
    }
}

static void multiply(Drawer *d, const Node *node, double factor) {
    const Node *a = node->operand[0], *b = node->operand[1];
    if (!isfinite(factor) || factor == 0)
        return;
    if (node->op == OP_PARAMETER) {
        d->values[node->index] *= d->is_scaled[node->index] ? 1 : factor;
        d->is_scaled[node->index] = true;
    } else if ((node->op == OP_MULTIPLY || node->op == OP_DIVIDE) && !is_scalable(d, a)) {
        multiply(d, b, node->op == OP_DIVIDE ? 1 / factor : factor);
    } else if (node->op == OP_POWER) {
        multiply(d, a, pow(fabs(factor), 1 / program_values(d->program, b)[0]));
    } else {
        multiply(d, a, node->op == OP_SQRT ? factor * factor : factor);
        if (node->op == OP_ADD || node->op == OP_SUBTRACT)
            multiply(d, b, factor);
    }
}

static void scale(Drawer *d, const Node *node, double factor) {
    memset(d->is_scaled, 0, d->problem->count * sizeof *d->is_scaled);
    if (is_scalable(d, node))
        multiply(d, node, factor);
}

/* The terms cancel on some row (the centre of a peak), or just beyond the rows (a pole), or are merely
 * comparable. */
static void balance(Drawer *d, const Node *sum, double fraction) {
    size_t moved = is_scalable(d, sum->operand[1]) ? 1 : 0;
    const double *term = probe(d, sum->operand[moved]),
                 *other = program_values(d->program, sum->operand[1 - moved]);
    double cancelling[MOST_PROBES] = {0}, mode = gsl_rng_uniform(d->random);
    for (size_t k = 0; k < d->probes; k++)
        cancelling[k] = term[k] == 0 ? NAN : (sum->op == OP_ADD ? -other[k] : other[k]) / term[k];
    Interval range = interval_of(cancelling, d->probes);
    double width = range.high - range.low, factor = fabs(cancelling[0]) * between(1e-2, 1e2, fraction);
    bool is_switch = sum->op != OP_ADD && sum->op != OP_SUBTRACT;
    if (!(width > 0))
        factor = fabs(cancelling[0]) * between(0.1, 10, fraction);
    else if (mode < 0.35 || is_switch)
        factor = cancelling[0] + (cancelling[1] - cancelling[0]) * fraction * 0.02;
    else if (mode < 0.55)
        factor = mode < 0.45 ? range.low - width * between(1e-3, 10, fraction)
                             : range.high + width * between(1e-3, 10, fraction);
    scale(d, sum->operand[moved], factor);
}

static void set_power(Drawer *d, const Node *power, double fraction) {
    const Node *base = power->operand[0], *exponent = power->operand[1];
    double level = probe(d, base)[0],
           wanted = chance(d, 0.5) ? 1 : between(0.03, 30, gsl_rng_uniform(d->random));
    if (!(base->uses & USES_COLUMNS) && (exponent->uses & USES_COLUMNS))
        wanted = exp((chance(d, 0.5) ? 1 : -1) * between(0.1, 20, fraction) /
                     spread(d, program_values(d->program, exponent)));
    scale(d, base, wanted / level);
    const double *bases = probe(d, base), *exponents = program_values(d->program, exponent);
    double logarithms[MOST_PROBES];
    for (size_t k = 0; k < d->probes; k++)
        logarithms[k] = bases[k] > 0 ? exponents[k] * log(bases[k]) : NAN;
    if ((exponent->uses & USES_COLUMNS) || (spread(d, logarithms) > 0 && chance(d, 0.3)))
        scale(d, exponent, between(0.1, 30, fraction) / spread(d, logarithms));
    else
        scale(d, exponent, between(0.1, 6, fraction) / fabs(exponents[0]));
}

static void set_argument(Drawer *d, const Node *function, double fraction) {
    const Node *argument = function->operand[0];
    const double *values = probe(d, argument);
    double width = spread(d, values), most_cycles = (double)d->problem->sample->count / 2;
    if (function->op <= OP_LOG2)
        scale(d, argument, between(1e-6, 1e4, fraction) / values[0]);
    else if (!(width > 0))
        scale(d, argument, between(0.1, 6, fraction) / fabs(values[0]));
    else if (is_wave(function->op))
        scale(d, argument,
              2 * M_PI * (chance(d, 0.5) ? most_cycles * fraction : between(0.1, most_cycles, fraction)) /
                  width);
    else
        scale(d, argument,
              between(0.05, 200, fraction) / (chance(d, 0.3)   ? fabs(values[0])
                                              : chance(d, 0.5) ? width
                                                               : fabs(values[0] - values[1])));
}

static void apply_rule(Drawer *d, size_t rule) {
    const Node *node = d->rules.items[rule];
    double fraction = next_fraction(d);
    if (node->op == OP_POWER) {
        set_power(d, node, fraction);
    } else if (node->op == OP_COLEBROOK) {
        scale(d, node->operand[0],
              between(1e3, 1e8, gsl_rng_uniform(d->random)) / probe(d, node->operand[0])[0]);
        scale(d, node->operand[1], between(1e-6, 0.05, fraction) / probe(d, node->operand[1])[0]);
    } else if (node_arity(node) == 1) {
        set_argument(d, node, fraction);
    } else {
        balance(d, node, fraction);
    }
    /* A sum that can still be scaled as a whole leaves that to an outer rule. */
    if (!is_scalable(d, node) || node->op == OP_POWER)
        for (size_t k = 0; k < d->parts.items[rule].count; k++)
            d->is_settled[d->parts.items[rule].items[k]->index] = true;
}

/* A value outside its bounds is drawn again inside them, so that starts do not pile up on a bound. */
static double within(const Drawer *d, Interval bounds, double value) {
    if (value >= bounds.low && value <= bounds.high)
        return value;
    if (isfinite(bounds.high - bounds.low))
        return interval_clamp(bounds, interval_at(bounds, gsl_rng_uniform(d->random), bounds.low > 0));
    return value < bounds.low ? bounds.low + (bounds.low - value) : bounds.high - (value - bounds.high);
}

/* Of the waves, in half cycles a row. */
static double fastest_turning(Drawer *d) {
    double fastest = 0;
    for (size_t rule = 0; d->oscillates && rule < d->rules.count; rule++)
        if (is_wave(d->rules.items[rule]->op))
            fastest = fmax(fastest, spread(d, probe(d, d->rules.items[rule]->operand[0])));
    return fastest / (M_PI * (double)d->problem->sample->count);
}

static bool draw_once(Drawer *d) {
    const Problem *problem = d->problem;
    if (gsl_qrng_get(d->sobol, d->point))
        gsl_qrng_init(d->sobol);
    d->coordinate = 0;
    for (size_t k = 0; k < RANDOM_PROBES; k++)
        d->rows[k] = gsl_rng_uniform_int(d->random, problem->sample->count);
    load_probes(d);
    bool is_blind = chance(d, 0.1); /* in case the rules mislead */
    for (size_t j = 0; j < problem->count; j++) {
        double size =
            is_blind ? between(1e-4, 1e4, next_fraction(d)) : between(0.2, 5, gsl_rng_uniform(d->random));
        d->values[j] = within(d, problem->bounds[j], chance(d, 0.7) ? size : -size);
        d->is_settled[j] = is_fixed(problem->bounds[j]);
    }
    for (size_t rule = 0; rule < d->rules.count && !is_blind; rule++)
        apply_rule(d, rule);
    const Node *fitted = problem->form->fitted;
    if (!is_blind && !problem->form->linear_count)
        scale(d, fitted, problem->target[d->rows[0]] / probe(d, fitted)[0]);
    for (size_t j = 0; j < problem->count; j++)
        d->values[j] = within(d, problem->bounds[j], d->values[j]);
    return isfinite(norm_of(probe(d, fitted), d->probes)) && fastest_turning(d) <= ALIASED;
}

void drawer_draw(Drawer *d, double *values) {
    d->values = values;
    for (size_t tries = 0; tries < MOST_TRIES && !draw_once(d);)
        tries++;
}

void drawer_redraw_part(Drawer *d, double *values) {
    drawer_draw(d, d->spare);
    if (!d->parts.count || chance(d, 0.25)) {
        for (size_t j = 0; j < d->problem->count; j++)
            values[j] = chance(d, 0.4) ? d->spare[j] : values[j];
        return;
    }
    Nodes part = d->parts.items[gsl_rng_uniform_int(d->random, d->parts.count)];
    for (size_t k = 0; k < part.count; k++)
        values[part.items[k]->index] = d->spare[part.items[k]->index];
}

bool drawer_oscillates(const Drawer *d) {
    return d->oscillates;
}

double drawer_turning(Drawer *d, const double *values) {
    d->values = memcpy(d->spare, values, d->problem->count * sizeof *values);
    return fastest_turning(d);
}
