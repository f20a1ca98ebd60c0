#include "gen/generate.h"

#include <string.h>

#include "core/number.h"
#include "core/random.h"
#include "core/text.h"

typedef struct {
    size_t column;
    double size;
    bool is_relative;
    gsl_rng *random;
} Noise;

typedef struct {
    const Rows *rows;
    RowSink sink;
    LIST(Noise) noise;
    Indices written;
    double **cells;
} Generator;

bool generate_columns(Rows *rows, Strings formulas) {
    Job *job = rows->scope.job;
    for (size_t i = 0; i < formulas.count; i++) {
        Formula formula;
        if (!parse_formula(&rows->scope, formulas.items[i], &formula))
            return false;
        Column column = column_from_header(job->pool, formula.label, rows->scope.columns.count);
        if (!formula.is_named)
            column = (Column){.name = formula.label, .header = formula.label, .title = formula.label};
        if (scope_exact_column(&rows->scope, column.name))
            return FAIL(job,
                        "there is a column %s already; give the new one another name, or replace it with --let",
                        excerpt(job->pool, column.name));
        rows_derive(rows, column, formula.node);
    }
    return true;
}

static bool add_noise(Generator *generator, Job *job, const char *text, uint64_t seed, Request *request) {
    Strings parts = split(job->pool, text, '=');
    Noise noise = {.is_relative = ends_with_ignoring_case(parts.items[parts.count - 1], "%")};
    const char *size = parts.items[parts.count - 1];
    if (parts.count != 2 ||
        !number_parse(pool_string(job->pool, size, strlen(size) - noise.is_relative), &noise.size) ||
        noise.size < 0)
        return FAIL(
            job,
            "--noise %s: write NAME=2%% for a relative standard deviation, or NAME=0.5 for an absolute one",
            excerpt(job->pool, text));
    const Node *column = rows_column(generator->rows, "--noise", parts.items[0]);
    if (!column)
        return false;
    noise.column = column->index;
    noise.random = random_new(job->pool, seed, generator->noise.count);
    PUSH(job->pool, generator->noise, noise);
    PUSH(job->pool, request->numbers, column);
    return true;
}

static bool write_block(void *context, const Block *block) {
    Generator *generator = context;
    for (size_t i = 0; i < generator->written.count; i++) {
        size_t index = generator->written.items[i];
        const double *spelling = generator->rows->scope.columns.items[index].spelling;
        double *cells = generator->cells[i];
        for (size_t k = 0; k < generator->noise.count; k++)
            spelling = generator->noise.items[k].column == index ? NULL : spelling;
        for (size_t row = 0; row < block->count; row++)
            cells[row] = spelling ? spelling[block->origins[row]] : block->columns[index][row];
        for (size_t k = 0; k < generator->noise.count; k++) {
            const Noise *noise = &generator->noise.items[k];
            for (size_t row = 0; noise->column == index && row < block->count; row++)
                cells[row] +=
                    gsl_ran_gaussian(noise->random, noise->size) * (noise->is_relative ? cells[row] / 100 : 1);
        }
    }
    return generator->sink.write(generator->sink.context, (const double *const *)generator->cells,
                                 block->count);
}

static bool may_be_text(const Node *formula) {
    return formula->op == OP_COLUMN || formula->op == OP_TEXT ||
           (formula->op == OP_IF && formula->operand[1]->op == OP_TEXT);
}

bool generate(Job *job, const Rows *rows, Strings noise, uint64_t seed, RowSink sink) {
    Generator generator = {rows, sink};
    Request request = {.wants_all_columns = true};
    Columns columns = {0};
    bool *is_written = NEW(job->pool, bool, rows->scope.columns.count);
    generator.cells = NEW(job->pool, double *, rows->scope.columns.count);
    for (size_t i = 0; i < rows->scope.columns.count; i++) {
        /* A column that replaces another takes its place. */
        const Node *column = scope_exact_column(&rows->scope, rows->scope.columns.items[i].name),
                   *formula = rows_formula_of(rows, column);
        if (is_written[column->index] || rows_describe(rows, column)->replaced)
            continue;
        is_written[column->index] = true;
        if (formula && may_be_text(formula))
            PUSH(job->pool, request.labels, column);
        else if (formula)
            PUSH(job->pool, request.numbers, column);
        generator.cells[columns.count] = NEW(job->pool, double, BLOCK_ROWS);
        PUSH(job->pool, generator.written, column->index);
        PUSH(job->pool, columns, *rows_describe(rows, column));
    }
    if (!columns.count)
        return FAIL(job, "there is nothing to write; give --grid NAME=SPEC or --data FILE");
    for (size_t i = 0; i < noise.count; i++)
        if (!add_noise(&generator, job, noise.items[i], seed, &request))
            return false;
    return sink.begin(sink.context, columns) && rows_stream(job, rows, &request, write_block, &generator);
}
