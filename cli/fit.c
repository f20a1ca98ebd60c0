/* `linest` and `fit`, which differ only in their models and options. */
#include "cli/command.h"
#include "fit/points.h"

#include "report/results/results.h"

static bool read_settings(const Call *call, FitSettings *settings) {
    Job *job = call->job;
    const Arguments *a = &call->arguments;
    size_t objective = OBJECTIVE_SQUARES, intervals = INTERVALS_LINEAR, digits = 0, folds = 0;
    double level;
    if (!option_choice(job, a, OPT_OBJECTIVE, OBJECTIVE_NAMES, OBJECTIVE_COUNT, &objective) ||
        !option_choice(job, a, OPT_INTERVALS, INTERVAL_NAMES, INTERVALS_COUNT, &intervals) ||
        !option_whole(job, a, OPT_DIGITS, 1, 17, &digits) ||
        !option_whole(job, a, OPT_FOLDS, 2, 1000000000, &folds) || !call_level(call, &level))
        return false;

    *settings = (FitSettings){.is_regression = call->command == &LINEST_COMMAND,
                              .no_intercept = option_text(a, OPT_NO_INTERCEPT),
                              .objective = (Objective)objective,
                              .starts = option_list(job->pool, a, OPT_START),
                              .fixes = option_list(job->pool, a, OPT_FIX),
                              .bounds = option_list(job->pool, a, OPT_BOUND),
                              .sigma = option_text(a, OPT_SIGMA),
                              .weight = option_text(a, OPT_WEIGHT),
                              .sigma_is_absolute = option_text(a, OPT_ABSOLUTE_SIGMA),
                              .by = option_list(job->pool, a, OPT_BY),
                              .shared = option_list(job->pool, a, OPT_SHARED),
                              .predictions = a->values[OPT_AT],
                              .intervals = (IntervalMethod)intervals,
                              .level = level,
                              .digits = (int)digits,
                              .folds = folds,
                              .threads = call->job->threads,
                              .seed = call->seed};
    return true;
}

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
    if (!read_settings(call, &settings) || !call_open_rows(call, &rows) ||
        !analyse(job, &rows, call->arguments.operands, &settings, &analysis) ||
        (call->points.count && !write_points(call, &analysis)))
        return false;
    Document *document = report_analysis(job, &analysis);
    if (call_writes(call, FORMAT_WORKBOOK) && !add_fit_sheets(document, &analysis))
        return false;
    call_deliver_drawn(call, document, (Subject){.analysis = &analysis});
    for (size_t i = 0; i < analysis.model_count; i++) {
        const ModelFits *fits = &analysis.models[i];
        if (fits->failures && fits->whole)
            return GIVE_UP(job, "the fit of %s did not converge", excerpt(job->pool, fits->model.text));
        if (fits->failures)
            return GIVE_UP(job, "%zu of %zu groups failed or did not converge; the others are reported",
                           fits->failures, fits->fit_count);
    }
    return true;
}

#define SHARED_OPTIONS                                                                                         \
    OPT_SIGMA, OPT_ABSOLUTE_SIGMA, OPT_WEIGHT, OPT_BY, OPT_LEVEL, OPT_DIGITS, OPT_FOLDS, OPT_AT, OPT_POINTS,   \
        OPT_SEED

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
    .options = (const Option[]){OPT_NO_INTERCEPT, SHARED_OPTIONS, OPT_END},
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
    .options = (const Option[]){OPT_START, OPT_FIX, OPT_BOUND, OPT_OBJECTIVE, OPT_SHARED, OPT_INTERVALS,
                                SHARED_OPTIONS, OPT_END},
    .takes_rows = true,
    .kinds = KINDS,
    .run = run};
