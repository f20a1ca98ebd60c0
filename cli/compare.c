#include "cli/command.h"

#include "report/results/results.h"

enum { FEW_CANDIDATES = 3 };

static bool run(Call *call) {
    Job *job = call->job;
    Rows rows;
    RowWriter *writer = row_writer_new(document_new(job, "compare"), call->points);
    RowSink points = row_writer_sink(writer);
    CompareOptions options = {.wants_map = call->plots.count || call_writes(call, FORMAT_HTML),
                              .points = call->points.count ? &points : NULL};
    Comparison comparison;
    if (!read_comparison(job, &call->arguments, call->catalogue, NULL, &rows, &options) ||
        !compare(job, &rows, &options, &comparison))
        return false;
    row_writer_end(writer);
    /* A few candidates on a grid get their table unasked, if there can be one. */
    bool wants_table = option_text(&call->arguments, OPT_TABLE);
    Crosstab table;
    bool has_table = (wants_table || (!rows.table && comparison.candidates.count <= FEW_CANDIDATES)) &&
                     crosstab_of(wants_table ? job : job_child(job), &comparison, &table);
    if (wants_table && !has_table)
        return false;
    call_deliver_drawn(call, report_comparison(job, &comparison, has_table ? &table : NULL, wants_table),
                       (Subject){&comparison});
    return true;
}

const Command COMPARE_COMMAND = {
    .name = "compare",
    .usage = "FORMULA... --against FORMULA [--data FILE | --grid NAME=SPEC...]",
    .summary = "rank formulas by their deviation from a reference, and map it",
    .description =
        "The deviation is 100·(candidate/reference − 1) %. Without rows, it is taken on 200 by 200 points\n"
        "over Re 4e3 to 1e8 and eD 1e-6 to 0.05. Write 'NAME = FORMULA' to label a candidate.",
    .example = "corrfit compare haaland chen --against colebrook --plot map.png",
    .most_operands = SIZE_MAX,
    .options = (const Option[]){OPT_AGAINST, OPT_ALL, OPT_TABLE, OPT_POINTS, OPT_END},
    .takes_rows = true,
    .kinds = (const char *const[]){"map", "moody", "parity", "cost", NULL},
    .run = run};
