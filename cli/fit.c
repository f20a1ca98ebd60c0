/* `linest` and `fit`, which differ only in their models and options. */
#include "cli/command.h"
#include "fit/points.h"
#include "report/results/results.h"

static bool write_points(Call *call, const Analysis *analysis) {
    RowWriter *writer = row_writer_new(document_new(call->job, call->command->name), call->points);
    if (!points_write(call->job, analysis, row_writer_sink(writer)))
        return false;
    row_writer_end(writer);
    return true;
}

static bool run(Call *call) {
    Job *job = call->job;
    FitSettings settings;
    Rows rows;
    Analysis analysis;
    if (!read_fit_settings(job, &call->arguments, call->command == &LINEST_COMMAND, &settings) ||
        !call_open_rows(call, &rows) || !analyse(job, &rows, call->arguments.operands, &settings, &analysis) ||
        (call->points.count && !write_points(call, &analysis)))
        return false;
    Document *document = report_analysis(job, &analysis);
    if (call_writes(call, FORMAT_WORKBOOK) && !add_fit_sheets(document, &analysis))
        return false;
    call_deliver_drawn(call, document, (Subject){.analysis = &analysis});
    return analysis_is_sound(job, &analysis);
}

static const char *const KINDS[] = {"fit", "parity", "residuals", "quantiles", "moody", NULL};

const Command LINEST_COMMAND = {
    .name = "linest",
    .usage = "'Y ~ TERM + TERM...'... (--data FILE | --grid NAME=SPEC...)",
    .summary = "linear regression, as Excel's LINEST",
    .description =
        "Regresses Y on the terms between the top-level + signs; ^ is plain arithmetic. With ln(Y) or\n"
        "log10(Y) on the left, the formula is also given for Y itself. Several regressions are ranked.",
    .example =
        "corrfit linest 'ln(chen) ~ ln(Re) + ln(eD)' --grid Re=1e6:1e8:decade --grid eD=1e-6:0.05:20:log",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = (const Option[]){OPT_NO_INTERCEPT, MODEL_OPTIONS, OPT_POINTS, OPT_END},
    .takes_rows = true,
    .kinds = KINDS,
    .run = run};

const Command FIT_COMMAND = {
    .name = "fit",
    .usage = "'Y = MODEL'... (--data FILE | --grid NAME=SPEC...)",
    .summary = "nonlinear fit; it needs no starting values",
    .description =
        "Fits the names in MODEL that are not columns. Y is any formula of columns. Several models are\n"
        "ranked. -o FILE.json saves the fit, and @FILE.json then stands for it in any formula.",
    .example =
        "corrfit fit 'colebrook(Re, 0) = a*Re^b' --grid Re=4e3:1e5:30:log --objective minimax --digits 4",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = (const Option[]){NONLINEAR_OPTIONS, MODEL_OPTIONS, OPT_POINTS, OPT_END},
    .takes_rows = true,
    .kinds = KINDS,
    .run = run};
