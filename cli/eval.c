#include "cli/command.h"
#include "report/results/results.h"

enum { MOST_VALUES = 1000000 };

typedef struct {
    Job *job;
    size_t per_row;
    Numbers values;
} Values;

static bool keep_values(void *context, const Block *block) {
    Values *kept = context;
    for (size_t i = 0; i < block->count * kept->per_row; i++)
        PUSH(kept->job->pool, kept->values, block->numbers[i % kept->per_row][i / kept->per_row]);
    return kept->values.count <= MOST_VALUES ||
           FAIL(kept->job, "eval prints at most %d values; use gen", MOST_VALUES);
}

static bool run(Call *call) {
    Job *job = call->job;
    Rows rows;
    if (!call_open_rows(call, &rows))
        return false;
    Formulas formulas = {0};
    Request request = {0};
    if (!read_operands(&call->arguments, &rows, &formulas))
        return false;
    for (size_t i = 0; i < formulas.count; i++)
        PUSH(job->pool, request.numbers, formulas.items[i].node);
    Values values = {job, formulas.count};
    if (!rows_stream(job, &rows, &request, keep_values, &values))
        return false;
    Document *document = report_values(job, &rows, formulas, values.values);
    if (document->parts.count > 1)
        PUSH(job->pool, call->notes, document->parts.items[1].text);
    call_deliver(call, document);
    return true;
}

const Command EVAL_COMMAND = {
    .name = "eval",
    .usage = "FORMULA... [--let 'NAME = VALUE']...",
    .summary = "print the values of formulas",
    .description = "Prints each value on a line, with the shortest digits that read back exactly.\n"
                   "Friction factors are Darcy. With rows it prints the values of each row in turn;\ngen makes "
                   "a table of them.",
    .example = "corrfit eval 'colebrook(1e5, 1e-4)' chen --let 'Re = 1e5' --let 'eD = 1e-4'",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .takes_rows = true,
    .run = run};
