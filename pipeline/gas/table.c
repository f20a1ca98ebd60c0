#include "pipeline/gas/table.h"

#include <string.h>

#include "core/cell.h"
#include "core/sort.h"
#include "core/text.h"
#include "pipeline/calculation.h"

typedef struct {
    const GasLines *lines;
    Rows *rows;
    Pool *pool;
    size_t count;
    const double **inputs; /* the cells of the rows' own columns */
    Columns results;
} Tabler;

static Display display_for(const Inputs *inputs, GasVariable variable) {
    bool is_field =
        is_in_field_units(&inputs->items[inputs_has(inputs, GAS_DIAMETER) ? GAS_DIAMETER : GAS_LENGTH]);
    if (variable == GAS_FLOW || variable == GAS_DIAMETER)
        return display_as_stated(inputs, variable,
                                 is_field               ? GAS_QUANTITIES[variable].unit
                                 : variable == GAS_FLOW ? "Sm3/h"
                                                        : "mm");
    return display_as_stated(
        inputs, inputs_has(inputs, variable) ? variable : GAS_INLET + GAS_OUTLET - variable, "psia");
}

/* psi for psig or psia. */
static Display difference_display(Pool *pool, Display pressure) {
    const char *stems[] = {"psi", "bar", "kPa", "MPa"}, *unit = pressure.unit;
    for (size_t i = 0; i < COUNT(stems); i++)
        unit = starts_with(unit, stems[i]) ? pool_printf(pool, "%s", stems[i]) : unit;
    return (Display){unit, {pressure.conversion.factor, 0}};
}

static double *converted(const Tabler *t, Display display, const double *values) {
    double *cells = NEW(t->pool, double, t->count);
    for (size_t i = 0; i < t->count; i++)
        cells[i] = displayed(display, values[i]);
    return cells;
}

static void add_result(Tabler *t, const char *name, const Equation *equation, const char *unit,
                       const double *cells) {
    name = equation ? pool_printf(t->pool, "%s_%s", name, equation->name) : name;
    keep_as_input(t->rows, name);
    PUSH(t->pool, t->results, {name, name, name, unit, .values = (double *)cells});
}

static bool is_own_column(const Tabler *t, GasVariable variable) {
    const Node *reading = t->lines->inputs.items[variable].reading;
    return reading && !rows_describe(t->rows, reading)->replaced;
}

/* What was stated stays as it was written. */
static double *completed(const Tabler *t, GasVariable variable, const Stretches *solved) {
    const Node *reading = t->lines->inputs.items[variable].reading;
    double *cells = converted(t, display_for(&t->lines->inputs, variable), solved->of[variable]);
    for (size_t i = 0; reading && i < t->count; i++)
        if (t->lines->unknowns[i] != variable)
            cells[i] = t->lines->sample.columns[reading->index][i];
    return cells;
}

static void add_drop(Tabler *t, const Equation *equation, const Stretches *solved) {
    Display display = difference_display(t->pool, display_for(&t->lines->inputs, GAS_INLET));
    double *drops = NEW(t->pool, double, t->count);
    for (size_t i = 0; i < t->count; i++)
        drops[i] = displayed(display, solved->of[GAS_INLET][i] - solved->of[GAS_OUTLET][i]);
    add_result(t, "dp", equation, display.unit, drops);
}

static void add_one_equation(Tabler *t) {
    const GasLines *lines = t->lines;
    const Stretches *solved = lines->solved;
    for (GasVariable k = GAS_FLOW; k <= GAS_DIAMETER; k++)
        if (is_own_column(t, k))
            t->inputs[lines->inputs.items[k].reading->index] = completed(t, k, solved);
        else
            add_result(t, GAS_QUANTITIES[k].name, NULL, display_for(&lines->inputs, k).unit,
                       completed(t, k, solved));
    add_drop(t, NULL, solved);
    const GasVariable pairs[][2] = {{GAS_STATED_Z, GAS_Z}, {GAS_STATED_VISCOSITY, GAS_VISCOSITY}};
    for (size_t i = 0; i < COUNT(pairs); i++)
        if (!is_own_column(t, pairs[i][0]) || interval_of(lines->stated.of[pairs[i][0]], t->count).low == 0)
            add_result(t, GAS_QUANTITIES[pairs[i][0]].name, NULL, i ? "cP" : NULL, solved->of[pairs[i][1]]);
    add_result(t, "Re", NULL, NULL, solved->of[GAS_REYNOLDS]);
    add_result(t, "f", NULL, NULL, solved->of[GAS_FRICTION]);
    double *names = NEW(t->pool, double, t->count);
    for (size_t i = 0; i < t->count; i++) {
        const char *name = GAS_QUANTITIES[lines->unknowns[i]].name;
        names[i] = cell_of_text(t->rows->scope.job->labels, name, strlen(name));
    }
    add_result(t, "solved", NULL, NULL, names);
}

static void add_side_by_side(Tabler *t) {
    const GasLines *lines = t->lines;
    Equations equations = lines->equations;
    bool is_unknown[GAS_DIAMETER + 1] = {0};
    for (size_t i = 0; i < t->count; i++)
        is_unknown[lines->unknowns[i]] = true;
    for (GasVariable k = GAS_FLOW; k <= GAS_DIAMETER; k++)
        for (size_t e = 0; is_unknown[k] && e < equations.count; e++)
            add_result(t, GAS_QUANTITIES[k].name, &equations.items[e], display_for(&lines->inputs, k).unit,
                       completed(t, k, &lines->solved[e]));
    for (size_t e = 0; (is_unknown[GAS_INLET] || is_unknown[GAS_OUTLET]) && e < equations.count; e++)
        add_drop(t, &equations.items[e], &lines->solved[e]);
    for (size_t e = 0; e < equations.count; e++)
        add_result(t, "f", &equations.items[e], NULL, lines->solved[e].of[GAS_FRICTION]);
}

bool gas_lines_write(const GasLines *lines, RowSink sink) {
    Rows *rows = lines->inputs.rows;
    const Sample *sample = &lines->sample;
    Pool *pool = rows->scope.job->pool;
    Tabler t = {lines, rows, pool, sample->count,
                COPY(pool, const double *, sample->columns, sample->column_count)};
    for (size_t i = 0; i < sample->column_count; i++)
        if (rows->scope.columns.items[i].spelling)
            t.inputs[i] = sample->origins
                              ? gathered(pool, rows->scope.columns.items[i].spelling, sample->origins, t.count)
                              : rows->scope.columns.items[i].spelling;
    (lines->equations.count == 1 ? add_one_equation : add_side_by_side)(&t);
    Columns columns = {0};
    LIST(const double *) cells = {0};
    for (size_t i = 0; i < sample->column_count + t.results.count; i++) {
        const Column *column = i < sample->column_count ? &rows->scope.columns.items[i]
                                                        : &t.results.items[i - sample->column_count];
        if (column->replaced)
            continue;
        PUSH(pool, columns, *column);
        PUSH(pool, cells, i < sample->column_count ? t.inputs[i] : column->values);
    }
    return sink.begin(sink.context, columns) && sink.write(sink.context, cells.items, t.count);
}
