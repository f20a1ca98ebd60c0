#include "options/meaning.h"

#include "core/number.h"
#include "correlations/catalogue.h"
#include "correlations/file.h"

bool read_common(Job *job, const Arguments *arguments, Definitions *catalogue) {
    *catalogue = catalogue_builtin(job->pool);
    for (size_t i = 0; i < arguments->values[OPT_CATALOGUE].count; i++)
        if (!catalogue_read(job, arguments->values[OPT_CATALOGUE].items[i], catalogue))
            return false;
    return option_whole(job, arguments, OPT_THREADS, 1, 4096, &job->threads);
}

bool read_seed(Job *job, const Arguments *arguments, size_t *seed) {
    *seed = 1;
    return option_whole(job, arguments, OPT_SEED, 0, 1000000000000000, seed);
}

bool read_level(Job *job, const Arguments *arguments, double *level) {
    const char *text = option_text(arguments, OPT_LEVEL);
    *level = 0.95;
    return !text || (number_parse(text, level) && *level > 0 && *level < 1) ||
           FAIL(job, "--level takes a fraction between 0 and 1, such as 0.95");
}

RowOptions read_row_options(const Arguments *a) {
    return (RowOptions){option_text(a, OPT_DATA),
                        {option_text(a, OPT_SHEET), option_text(a, OPT_HEADER_ROW),
                         option_text(a, OPT_DELIMITER), option_text(a, OPT_DECIMAL),
                         option_text(a, OPT_ENCODING), option_text(a, OPT_NAMES)},
                        a->values[OPT_GRID],
                        a->values[OPT_LET],
                        a->values[OPT_WHERE]};
}

bool read_rows(Job *job, const Arguments *arguments, Definitions catalogue, const Table *table, Rows *rows) {
    RowOptions options = read_row_options(arguments);
    options.table = table;
    for (int option = FIRST_ROW_OPTION; table && option < FIRST_FIGURE_OPTION; option++)
        if (arguments->values[option].count && option != OPT_LET && option != OPT_WHERE)
            return FAIL(job, "%s does not apply to a table that is already read", OPTIONS[option].name);
    return option_whole(job, arguments, OPT_SOBOL, 1, 1000000000, &options.sobol) &&
           rows_open(job, &options, catalogue, rows);
}

bool read_operands(const Arguments *arguments, const Rows *rows, Formulas *formulas) {
    for (size_t i = 0; i < arguments->operands.count; i++) {
        Formula formula;
        if (!parse_formula(&rows->scope, arguments->operands.items[i], &formula))
            return false;
        PUSH(rows->scope.job->pool, *formulas, formula);
    }
    return true;
}

bool read_fit_settings(Job *job, const Arguments *a, bool is_regression, FitSettings *settings) {
    size_t objective = OBJECTIVE_SQUARES, intervals = INTERVALS_LINEAR, digits = 0, folds = 0, seed;
    double level;
    if (!option_choice(job, a, OPT_OBJECTIVE, OBJECTIVE_NAMES, OBJECTIVE_COUNT, &objective) ||
        !option_choice(job, a, OPT_INTERVALS, INTERVAL_NAMES, INTERVALS_COUNT, &intervals) ||
        !option_whole(job, a, OPT_DIGITS, 1, 17, &digits) ||
        !option_whole(job, a, OPT_FOLDS, 2, 1000000000, &folds) || !read_level(job, a, &level) ||
        !read_seed(job, a, &seed))
        return false;
    *settings = (FitSettings){.is_regression = is_regression,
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
                              .threads = job->threads,
                              .seed = seed};
    return true;
}

/* The turbulent part of the Moody chart, along each axis that no --let defines. */
static void add_default_grid(Pool *pool, Arguments *arguments) {
    const char *axes[][2] = {{"Re", "Re=4e3:1e8:200:log"}, {"eD", "eD=1e-6:0.05:200:log"}};
    Strings lets = arguments->values[OPT_LET];
    for (size_t k = 0; k < COUNT(axes); k++) {
        bool is_defined = false;
        for (size_t i = 0; i < lets.count; i++)
            is_defined |= same_text(split(pool, lets.items[i], '=').items[0], axes[k][0]);
        if (!is_defined)
            PUSH(pool, arguments->values[OPT_GRID], axes[k][1]);
    }
}

static bool add_catalogue(Job *job, Strings operands, Definitions catalogue, const Rows *rows,
                          CompareOptions *options) {
    Pool *pool = job->pool;
    Definitions entries = catalogue_visible(pool, catalogue);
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
    if (!usable_candidates(job, rows, options->reference.node, &added))
        return false;
    for (size_t i = 0; i < added.count; i++)
        PUSH(pool, options->candidates, added.items[i]);
    return options->candidates.count ||
           FAIL(job, "no friction factor has a value on all of these rows; check Re and eD");
}

bool read_comparison(Job *job, Arguments *arguments, Definitions catalogue, const Table *table, Rows *rows,
                     CompareOptions *options) {
    const char *reference = option_text(arguments, OPT_AGAINST);
    if (!reference)
        return FAIL(
            job,
            "the reference is missing; give --against colebrook, another formula, or a column of measurements");
    bool wants_all = option_text(arguments, OPT_ALL);
    if (!arguments->operands.count && !wants_all)
        return FAIL(job, "there is nothing to compare; name a formula such as haaland, or give --all");
    if (!table && !arguments->values[OPT_GRID].count && !option_text(arguments, OPT_DATA))
        add_default_grid(job->pool, arguments);
    return read_rows(job, arguments, catalogue, table, rows) &&
           parse_formula(&rows->scope, reference, &options->reference) &&
           read_operands(arguments, rows, &options->candidates) &&
           (!wants_all || add_catalogue(job, arguments->operands, catalogue, rows, options));
}
