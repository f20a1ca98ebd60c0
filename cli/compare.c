#include "cli/command.h"
#include "correlations/catalogue.h"

#include "report/results/results.h"

enum { FEW_CANDIDATES = 3 };

/* Without rows: the turbulent part of the Moody chart, along each axis that no --let defines. */
static void add_default_grid(Call *call) {
    const char *axes[][2] = {{"Re", "Re=4e3:1e8:200:log"}, {"eD", "eD=1e-6:0.05:200:log"}};
    Strings *grids = &call->arguments.values[OPT_GRID], lets = call->arguments.values[OPT_LET];
    if (grids->count || option_text(&call->arguments, OPT_DATA))
        return;
    for (size_t k = 0; k < COUNT(axes); k++) {
        bool is_defined = false;
        for (size_t i = 0; i < lets.count; i++)
            is_defined |= same_text(split(call->job->pool, lets.items[i], '=').items[0], axes[k][0]);
        if (!is_defined)
            PUSH(call->job->pool, *grids, axes[k][1]);
    }
}

static bool add_catalogue(const Call *call, const Rows *rows, CompareOptions *options) {
    Pool *pool = call->job->pool;
    Definitions entries = catalogue_visible(pool, call->catalogue);
    Strings operands = call->arguments.operands;
    Formulas added = {0};
    for (size_t i = 0; i < entries.count; i++) {
        const char *name = entries.items[i]->name;
        Formula formula;
        if (!same_text(entries.items[i]->kind, "friction") || strings_find(operands, name) < operands.count)
            continue;
        if (!parse_formula(&rows->scope, name, &formula))
            return false;
        if (formula.node != options->reference.node)
            PUSH(pool, added, formula);
    }
    if (!usable_candidates(call->job, rows, options->reference.node, &added))
        return false;
    for (size_t i = 0; i < added.count; i++)
        PUSH(pool, options->candidates, added.items[i]);
    return options->candidates.count ||
           FAIL(call->job, "no friction factor has a value on all of these rows; check Re and eD");
}

static bool run(Call *call) {
    Job *job = call->job;
    const char *reference = option_text(&call->arguments, OPT_AGAINST);
    if (!reference)
        return FAIL(
            job,
            "the reference is missing; give --against colebrook, another formula, or a column of measurements");
    bool wants_all = option_text(&call->arguments, OPT_ALL);
    if (!call->arguments.operands.count && !wants_all)
        return FAIL(job, "there is nothing to compare; name a formula such as haaland, or give --all");
    add_default_grid(call);
    Rows rows;
    RowWriter *writer = row_writer_new(document_new(job, "compare"), call->points);
    RowSink points = row_writer_sink(writer);
    CompareOptions options = {.wants_map = call->plots.count || call_writes(call, FORMAT_HTML),
                              .points = call->points.count ? &points : NULL};
    Comparison comparison;
    if (!call_open_rows(call, &rows) || !parse_formula(&rows.scope, reference, &options.reference) ||
        !call_parse_operands(call, &rows, &options.candidates) ||
        (wants_all && !add_catalogue(call, &rows, &options)) || !compare(job, &rows, &options, &comparison))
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
