#include "pipeline/gas/line.h"

#include "core/cell.h"
#include "core/text.h"
#include "pipeline/gas/limits.h"

enum { MOST_ITERATIONS = 400 };

static const QuantitySet SOLVABLE = QUANTITY(GAS_LENGTH) - 1,
                         ESTIMATED = QUANTITY(GAS_STATED_Z) | QUANTITY(GAS_STATED_VISCOSITY);

/* The column that names the pipes, or NULL. */
static const Node *name_column(const Inputs *inputs) {
    const Rows *rows = inputs->rows;
    const char *headers[] = {"pipe", "name", "line", "id", "case"};
    for (size_t k = 0; k < COUNT(headers); k++)
        for (size_t i = 0; i < rows->first_derived; i++)
            if (same_ignoring_case(rows->scope.columns.items[i].name, headers[k]) &&
                !inputs_claim(inputs, scope_column(&rows->scope, i)))
                return scope_column(&rows->scope, i);
    return NULL;
}

/* "pipes.csv, line 3, pipe North" */
static const char *line_name(const GasLines *lines, size_t row) {
    Job *job = lines->inputs.rows->scope.job;
    const char *place = rows_place(job->pool, lines->inputs.rows, sample_origin(&lines->sample, row));
    const Node *names = name_column(&lines->inputs);
    if (names)
        return pool_printf(
            job->pool, "%s, pipe %s", place,
            excerpt(job->pool, cell_label(job->pool, job->labels, lines->sample.columns[names->index][row])));
    return *place ? place : "the pipe";
}

static bool find_unknowns(GasLines *lines) {
    Job *job = lines->inputs.rows->scope.job;
    lines->unknowns = NEW(job->pool, GasVariable, lines->sample.count);
    for (size_t row = 0; row < lines->sample.count; row++) {
        Strings missing = {0};
        for (GasVariable k = GAS_FLOW; k <= GAS_DIAMETER; k++)
            if (isnan(lines->stated.of[k][row])) {
                lines->unknowns[row] = k;
                PUSH(job->pool, missing, GAS_QUANTITIES[k].name);
            }
        if (missing.count != 1)
            return FAIL(
                job,
                "%s: give three of Q, P1, P2 and D, and leave the fourth out or empty; here %s are missing",
                line_name(lines, row), missing.count ? phrase_list(job->pool, missing, "and", 4) : "none");
        if (lines->stated.of[GAS_FLOW][row] <= 0)
            return FAIL(job, "%s: the flow must be above 0; for flow the other way, swap the ends",
                        line_name(lines, row));
    }
    return true;
}

/* P1² − eˢ P2², which drives the flow. */
static double drive(const Stretches *s, size_t i) {
    double inlet = s->of[GAS_INLET][i], outlet = s->of[GAS_OUTLET][i] * exp(s->of[GAS_HEAD][i] / 2);
    return (inlet - outlet) * (inlet + outlet);
}

/* The unknown, with Z, viscosity and friction held. The loss goes about as Q²/D⁵. */
static double improved(const Equation *equation, const Stretches *s, GasVariable unknown, size_t i) {
    double loss = s->of[GAS_LOSS][i], lift = exp(s->of[GAS_HEAD][i]), inlet = s->of[GAS_INLET][i],
           outlet = s->of[GAS_OUTLET][i];
    if (unknown == GAS_INLET)
        return sqrt(loss + lift * outlet * outlet);
    if (unknown == GAS_OUTLET)
        return sqrt(fmax((inlet * inlet - loss) / lift, LEAST_PRESSURE * LEAST_PRESSURE));
    return s->of[unknown][i] * pow(drive(s, i) / loss, unknown == GAS_FLOW ? 1 / equation->exponent : -0.19);
}

static void iterate(const Equation *equation, Stretches *s, const GasVariable *unknowns, size_t first,
                    size_t count, bool *is_settled) {
    bool all_settled = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !all_settled; iteration++) {
        equation_apply(equation, s, first, count);
        all_settled = true;
        for (size_t i = first; i < first + count; i++) {
            double *value = &s->of[unknowns[i]][i],
                   next = is_settled[i] ? *value : improved(equation, s, unknowns[i], i);
            /* Rounding of the inlet pressure limits that of a low outlet pressure. */
            double scale = unknowns[i] == GAS_OUTLET
                               ? fmax(*value, pow(s->of[GAS_INLET][i], 2) / fmax(*value, 1))
                               : *value;
            is_settled[i] = !(next > 0 && isfinite(next)) || fabs(next - *value) <= 1e-14 * scale;
            *value = is_settled[i] ? *value : next;
            all_settled &= is_settled[i];
        }
    }
}

static const char *problem_of(Pool *pool, const Stretches *s, GasVariable unknown, size_t i, bool is_settled) {
    const char *problem = loss_problem(pool, s, i);
    if (problem)
        return problem;
    if (unknown == GAS_OUTLET && s->of[GAS_OUTLET][i] <= 2 * LEAST_PRESSURE)
        return PRESSURE_RUNS_OUT;
    if ((unknown == GAS_FLOW || unknown == GAS_DIAMETER) && !(drive(s, i) > 0))
        return "no gas flows to the outlet, since P2 is too high for P1 and the rise; for flow the other way, "
               "swap the ends";
    problem = stretch_problem(pool, s, i);
    return problem || is_settled ? problem
                                 : "the iteration does not settle; check that the friction factor has no jump";
}

static Stretches solve_with(GasLines *lines, const Equation *equation) {
    Job *job = lines->inputs.rows->scope.job;
    Stretches s = stretches_copy(job->pool, &lines->stated);
    bool *is_settled = NEW(job->pool, bool, s.count);
    for (size_t i = 0; i < s.count; i++) {
        const double starts[] = {100, s.of[GAS_OUTLET][i], s.of[GAS_INLET][i], 20};
        s.of[lines->unknowns[i]][i] = starts[lines->unknowns[i]];
    }
    for (size_t first = 0; first < s.count; first += BLOCK_ROWS)
        iterate(equation, &s, lines->unknowns, first, smaller(s.count - first, BLOCK_ROWS), is_settled);
    for (size_t i = 0; i < s.count; i++) {
        const char *problem = problem_of(job->pool, &s, lines->unknowns[i], i, is_settled[i]);
        if (!problem)
            continue;
        PUSH(job->pool, lines->failures,
             pool_printf(job->pool, "%s, by %s: %s", line_name(lines, i), equation->name, problem));
        for (size_t k = 0; k < GAS_VARIABLE_COUNT; k++)
            s.of[k][i] = NAN;
    }
    warn_of_limits(job, equation, &s, "row");
    return s;
}

static bool read_lines(Rows *rows, Units *units, const GasOptions *options, GasLines *lines) {
    Inputs *inputs = &lines->inputs;
    InputOptions reading = {GAS_QUANTITIES, GAS_QUANTITY_COUNT, options->given,
                            .excluded = ~(QUANTITY(GAS_OUTER_DIAMETER) - 1)};
    if (!inputs_read(rows, units, &reading, inputs) || !inputs_need(inputs, GAS_LENGTH) ||
        !inputs_need(inputs, GAS_TEMPERATURE) || !inputs_need(inputs, GAS_GRAVITY) ||
        !equations_choose(inputs, options->equations, options->frictions, false, &lines->equations))
        return false;
    QuantitySet required = equations_need(lines->equations) | QUANTITY(GAS_LENGTH) | QUANTITY(GAS_RISE) |
                           QUANTITY(GAS_TEMPERATURE) | QUANTITY(GAS_GRAVITY) | QUANTITY(GAS_BASE_TEMPERATURE) |
                           QUANTITY(GAS_BASE_PRESSURE);
    if (!inputs_collect(inputs, required, &lines->sample) ||
        !stretches_read(inputs, &lines->sample, required | SOLVABLE | ESTIMATED, &lines->stated))
        return false;
    inputs_warn_of_unused(inputs, required | SOLVABLE | ESTIMATED | QUANTITY(GAS_EFFICIENCY));
    const Node *names = name_column(inputs);
    inputs_warn_of_columns(inputs, (Nodes){&names, names != NULL});
    warn_if_datum_is_unclear(inputs, GAS_INLET);
    warn_if_datum_is_unclear(inputs, GAS_OUTLET);
    lines->notes = gas_assumptions(inputs, &lines->stated, required);
    return stretches_check_shape(inputs, &lines->sample, &lines->stated) && find_unknowns(lines);
}

bool gas_lines_solve(Rows *rows, Units *units, const GasOptions *options, GasLines *lines) {
    Job *job = rows->scope.job;
    *lines = (GasLines){0};
    if (!read_lines(rows, units, options, lines) ||
        !job_reserve(job,
                     8.0 * GAS_VARIABLE_COUNT * (double)lines->sample.count * (double)lines->equations.count,
                     "solving these lines"))
        return false;
    lines->solved = NEW(job->pool, Stretches, lines->equations.count);
    for (size_t i = 0; i < lines->equations.count; i++) {
        lines->solved[i] = solve_with(lines, &lines->equations.items[i]);
        PUSH(job->pool, lines->notes,
             pool_printf(job->pool, "equation: %s", lines->equations.items[i].description));
    }
    for (size_t i = 1; i < smaller(lines->failures.count, 10); i++)
        job_warn(job, "no_solution", "%s", lines->failures.items[i]);
    return lines->failures.count < lines->sample.count * lines->equations.count || !lines->failures.count ||
           GIVE_UP(job, "%s", lines->failures.items[0]);
}
