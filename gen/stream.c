#include "gen/stream.h"

#include <stdlib.h>
#include <string.h>

#include "core/cell.h"
#include "core/formula/range.h"
#include "core/text.h"
#include "gen/diagnosis.h"
#include "gen/sobol.h"

typedef struct {
    Job *job;
    Pool *pool;
    const Rows *rows;
    const Request *request;
    double **columns;
    Block block;
    SobolDesign *sobol;
    double *point;
    Program **derived, *where, *numbers;
    RangeChecks checks;
    bool keep[BLOCK_ROWS];
    Indices skipped_lines;
    Strings skipped_columns;
} Stream;

static void append_all(Pool *pool, Nodes *list, Nodes more) {
    for (size_t i = 0; i < more.count; i++)
        PUSH(pool, *list, more.items[i]);
}

/* Gives storage to each column that is needed, and returns every formula that is evaluated. */
static Nodes plan_columns(Stream *s) {
    const Rows *rows = s->rows;
    Nodes formulas = {0};
    append_all(s->pool, &formulas, s->request->numbers);
    append_all(s->pool, &formulas, s->request->labels);
    append_all(s->pool, &formulas, s->request->others);
    if (rows->where)
        PUSH(s->pool, formulas, rows->where);
    for (size_t i = 0; i < formulas.count; i++) {
        Nodes used = nodes_with(s->pool, &formulas.items[i], 1, OP_COLUMN);
        for (size_t k = 0; k < used.count; k++) {
            size_t index = used.items[k]->index;
            const Node *formula = rows_formula_of(rows, used.items[k]);
            if (formula && !s->columns[index]) {
                PUSH(s->pool, formulas, formula);
                s->derived[index] = program_new(s->pool, &formula, 1, BLOCK_ROWS);
            }
            if (!s->columns[index])
                s->columns[index] = NEW(s->pool, double, BLOCK_ROWS);
        }
    }
    for (size_t i = 0; i < rows->first_derived; i++)
        if (!s->columns[i] && (s->request->wants_all_columns || !rows->table))
            s->columns[i] = NEW(s->pool, double, BLOCK_ROWS);
    return formulas;
}

static void plan(Stream *s) {
    const Rows *rows = s->rows;
    size_t column_count = rows->scope.columns.count;
    s->columns = NEW(s->pool, double *, column_count);
    s->derived = NEW(s->pool, Program *, column_count);
    Nodes formulas = plan_columns(s), outputs = {0};
    s->checks = range_checks(rows->scope.graph, formulas.items, formulas.count);
    append_all(s->pool, &outputs, s->request->numbers);
    for (size_t i = 0; i < s->checks.count; i++)
        PUSH(s->pool, outputs, s->checks.items[i].outside);
    s->numbers = program_new(s->pool, outputs.items, outputs.count, BLOCK_ROWS);
    program_set_parameters(s->numbers, NULL);
    s->where = rows->where ? program_new(s->pool, &rows->where, 1, BLOCK_ROWS) : NULL;
    s->sobol = rows->is_sobol ? sobol_design(s->pool, rows->axes, rows->count) : NULL;
    s->point = NEW(s->pool, double, rows->axes.count);
    s->block = (Block){0, (const double **)s->columns, NEW(s->pool, const double *, s->request->numbers.count),
                       NEW(s->pool, size_t, BLOCK_ROWS)};
}

static void fill_axis(const Axis *axis, size_t stride, size_t first, size_t count, double *values) {
    size_t index = first / stride % axis->count, repeats = stride - first % stride;
    for (size_t row = 0; row < count; index = index + 1 < axis->count ? index + 1 : 0, repeats = stride) {
        double value = axis_value(axis, index);
        for (size_t end = smaller(count, row + repeats); row < end; row++)
            values[row] = value;
    }
}

static void fill(Stream *s, size_t first, size_t count) {
    const Rows *rows = s->rows;
    s->block.count = count;
    for (size_t row = 0; row < count; row++)
        s->block.origins[row] = first + row;
    for (size_t i = 0; rows->table && i < rows->first_derived; i++)
        if (s->columns[i])
            memcpy(s->columns[i], rows->table->columns.items[i].values + first, count * sizeof(double));
    for (size_t row = 0; s->sobol && row < count; row++) {
        sobol_next(s->sobol, s->point);
        for (size_t i = 0; i < rows->axes.count; i++)
            s->columns[i][row] = s->point[i];
    }
    for (size_t i = rows->axes.count, stride = 1; !s->sobol && i-- > 0; stride *= rows->axes.items[i].count)
        fill_axis(&rows->axes.items[i], stride, first, count, s->columns[i]);
    for (size_t i = rows->first_derived; i < rows->scope.columns.count; i++)
        if (s->derived[i]) {
            program_run(s->derived[i], s->block.columns, 0, count);
            memcpy(s->columns[i], program_values(s->derived[i], rows->derived.items[i - rows->first_derived]),
                   count * sizeof(double));
        }
}

static void compact(Stream *s) {
    size_t kept = 0;
    for (size_t row = 0; row < s->block.count; row++) {
        if (!s->keep[row])
            continue;
        for (size_t i = 0; kept < row && i < s->rows->scope.columns.count; i++)
            if (s->columns[i])
                s->columns[i][kept] = s->columns[i][row];
        s->block.origins[kept++] = s->block.origins[row];
    }
    s->block.count = kept;
}

/* Of the formulas that have no value on this row, one that lacks a cell excuses the others. */
static bool skip_or_fail(Stream *s, Nodes faulty, size_t row) {
    Point point = {s->block.columns, row, NULL};
    for (size_t i = 0; i < faulty.count; i++) {
        const Node *column = missing_input(s->rows, faulty.items[i], point);
        if (!column)
            continue;
        PUSH(s->pool, s->skipped_lines, s->rows->table->lines[s->block.origins[row]]);
        if (strings_find(s->skipped_columns, column->name) == s->skipped_columns.count)
            PUSH(s->pool, s->skipped_columns, column->name);
        s->keep[row] = false;
        return true;
    }
    return fail_on_row(s->job, s->rows, faulty.items[0], point, s->block.origins[row]);
}

static bool filter(Stream *s) {
    const Node *where = s->rows->where;
    program_run(s->where, s->block.columns, 0, s->block.count);
    const double *holds = program_values(s->where, where);
    for (size_t row = 0; row < s->block.count; row++) {
        s->keep[row] = holds[row] != 0;
        if (isnan(holds[row]) && !skip_or_fail(s, (Nodes){&where, 1}, row))
            return false;
    }
    compact(s);
    return true;
}

static void evaluate(Stream *s) {
    program_run(s->numbers, s->block.columns, 0, s->block.count);
    for (size_t i = 0; i < s->request->numbers.count; i++)
        s->block.numbers[i] = program_values(s->numbers, s->request->numbers.items[i]);
}

static bool all_finite(const double *values, size_t count) {
    bool finite = true;
    for (size_t i = 0; i < count; i++)
        finite &= isfinite(values[i]);
    return finite;
}

static bool screen(Stream *s, const Node **faulty) {
    const Request *request = s->request;
    bool is_clean = true;
    for (size_t i = 0; i < request->numbers.count; i++)
        is_clean &= all_finite(s->block.numbers[i], s->block.count);
    for (size_t i = 0; i < request->labels.count; i++)
        is_clean &= all_finite(s->columns[request->labels.items[i]->index], s->block.count);
    for (size_t row = 0; !is_clean && row < s->block.count; row++) {
        size_t count = 0;
        for (size_t i = 0; i < request->numbers.count; i++)
            if (!isfinite(s->block.numbers[i][row]))
                faulty[count++] = request->numbers.items[i];
        for (size_t i = 0; i < request->labels.count; i++) {
            double cell = s->columns[request->labels.items[i]->index][row];
            if (!isfinite(cell) && !cell_is_text(cell))
                faulty[count++] = request->labels.items[i];
        }
        s->keep[row] = true;
        if (count && !skip_or_fail(s, (Nodes){faulty, count}, row))
            return false;
    }
    if (!is_clean) {
        compact(s);
        evaluate(s);
    }
    return true;
}

static void count_outside(Stream *s) {
    for (size_t i = 0; i < s->checks.count; i++) {
        const double *outside = program_values(s->numbers, s->checks.items[i].outside);
        for (size_t row = 0; row < s->block.count; row++)
            s->checks.items[i].count += outside[row] == 1;
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

static bool conclude(Stream *s, size_t kept) {
    Indices skipped = s->skipped_lines;
    if (skipped.count) {
        qsort(skipped.items, skipped.count, sizeof(size_t), ascending);
        job_warn(s->job, "rows_skipped", "%s: skipped %zu row%s with no value in %s: %s",
                 s->rows->table->source, skipped.count, plural(skipped.count),
                 phrase_list(s->pool, s->skipped_columns, "or", 10), phrase_lines(s->pool, skipped));
    }
    range_warn(s->job, s->checks, kept);
    return kept ||
           FAIL(s->job, "no rows are left: %s",
                skipped.count == s->rows->count
                    ? "each lacks a cell that is needed; `corrfit inspect` shows the columns"
                    : "--where holds on none that is complete; check its numbers against `corrfit inspect`");
}

bool rows_stream(Job *job, const Rows *rows, const Request *request, BlockHandler handler, void *context) {
    Stream s = {.job = job, .pool = pool_new(job->pool), .rows = rows, .request = request};
    plan(&s);
    const Node **faulty = NEW(s.pool, const Node *, request->numbers.count + request->labels.count);
    size_t kept = 0;
    bool done = true;
    Watch unseen, *watch = job->is_child ? &unseen : job->watch;
    watch_begin(watch, "evaluating", rows->count);
    for (size_t first = 0; done && first < rows->count; first += BLOCK_ROWS) {
        fill(&s, first, smaller(rows->count - first, BLOCK_ROWS));
        done = !s.where || filter(&s);
        if (!done)
            break;
        evaluate(&s);
        done = screen(&s, faulty);
        count_outside(&s);
        kept += s.block.count;
        watch_advance(watch, BLOCK_ROWS);
        done = done && (!s.block.count || handler(context, &s.block));
    }
    watch_begin(watch, "working", 0);
    done = done && conclude(&s, kept);
    pool_free(s.pool);
    return done;
}
