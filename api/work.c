/* The public functions that do work. Each takes the steps of its command, without the output. */
#include "api/result.h"
#include "core/cell.h"
#include "core/table/header.h"
#include "options/meaning.h"
#include "report/results/results.h"

typedef struct {
    cf_result *result;
    Job *job;
    Arguments arguments;
    Definitions catalogue;
    const Table *table;
    Rows rows;
} Work;

static Strings words_of(Pool *pool, const char *const *words) {
    Strings list = {0};
    for (; words && *words; words++)
        PUSH(pool, list, *words);
    return list;
}

/* `own` are the command's options besides those about rows, and end at OPT_END. */
static bool begin(Work *work, const char *command, const Option *own, const cf_result *table,
                  const char *const *options) {
    cf_result *result = result_new();
    Job *job = result->job;
    *work = (Work){result, job};
    bool allowed[OPT_COUNT] = {[OPT_CATALOGUE] = true, [OPT_THREADS] = true};
    for (int option = FIRST_ROW_OPTION; option < FIRST_FIGURE_OPTION; option++)
        allowed[option] = true;
    for (; own && *own; own++)
        allowed[*own] = true;
    if (table && table->job->error)
        return FAIL(job, "%s", table->job->error);
    if (table && !table->table)
        return FAIL(job, "the table must be a result of cf_read(), cf_table() or cf_eval()");
    if (table) {
        work->table = table->table;
        job->labels = labels_copy(job->pool, table->job->labels);
    }
    if (!arguments_parse(job, pool_printf(job->pool, "cf_%s()", command), allowed, words_of(job->pool, options),
                         &work->arguments))
        return false;
    if (work->arguments.operands.count)
        return FAIL(job,
                    "%s is not an option; give an option and its value as two words, as in {\"--where\", \"Re "
                    "> 4000\", NULL}",
                    excerpt(job->pool, work->arguments.operands.items[0]));
    return read_common(job, &work->arguments, &work->catalogue);
}

static bool add_word(Work *work, Strings *list, const char *text, const char *what) {
    if (!text)
        return FAIL(work->job, "the %s is NULL", what);
    PUSH(work->job->pool, *list, text);
    return true;
}

static bool open_rows(Work *work) {
    return read_rows(work->job, &work->arguments, work->catalogue, work->table, &work->rows);
}

static cf_result *close_table(Work *work, bool is_open) {
    Sample sample;
    bool done =
        is_open && sample_collect(work->job, &work->rows, &(Request){.wants_all_columns = true}, &sample);
    work->result->table = done ? work->rows.table : NULL;
    return result_close(work->result, "inspect", done ? report_table(work->job, &work->rows, &sample) : NULL);
}

cf_result *cf_read(const char *path, const char *const *options) {
    Work work;
    const Strings *given = work.arguments.values;
    return close_table(
        &work,
        begin(&work, "read", NULL, NULL, options) &&
            (!(given[OPT_DATA].count + given[OPT_LET].count + given[OPT_WHERE].count) ||
             FAIL(work.job,
                  "cf_read() takes no --data, --let or --where; give the last two where the table is used")) &&
            add_word(&work, &work.arguments.values[OPT_DATA], path, "path") && open_rows(&work));
}

static bool copy_table(Work *work, const char *const *names, const double *const *columns, size_t column_count,
                       size_t row_count) {
    Job *job = work->job;
    if (!names || !columns || !column_count || !row_count)
        return FAIL(job, "a table needs names and values for at least one column and one row");
    if (!job_reserve(job, 8.0 * (double)column_count * (double)row_count, "the table"))
        return false;
    Table table = {"the table", .row_count = row_count, .first_line = 1,
                   .detected = {"memory", .decimal = "point"}};
    double missing = cell_of_missing(job->labels, "", 0);
    for (size_t i = 0; i < column_count; i++) {
        if (!names[i] || !columns[i])
            return FAIL(job, "the name or the values of column %zu are NULL", i + 1);
        Column column = column_from_header(job->pool, pool_printf(job->pool, "%s", names[i]), i);
        column.values = COPY(job->pool, double, columns[i], row_count);
        for (size_t row = 0; row < row_count; row++) {
            if (isinf(column.values[row]))
                return FAIL(job, "the table, line %zu: %s is infinite; give NaN for a missing cell", row + 1,
                            column.name);
            column.values[row] = isnan(column.values[row]) ? missing : column.values[row];
        }
        PUSH(job->pool, table.columns, column);
    }
    make_names_unique(job->pool, table.columns);
    work->table = COPY(job->pool, Table, &table, 1);
    return true;
}

cf_result *cf_table(const char *const *names, const double *const *columns, size_t column_count,
                    size_t row_count) {
    Work work;
    return close_table(&work, begin(&work, "table", NULL, NULL, NULL) &&
                                  copy_table(&work, names, columns, column_count, row_count) &&
                                  open_rows(&work));
}

static bool keep_values(void *context, const Block *block) {
    for (size_t row = 0; row < block->count; row++)
        ((double *)context)[block->origins[row]] = block->numbers[0][row];
    return true;
}

static bool evaluate(Work *work) {
    Pool *pool = work->job->pool;
    Formulas formulas = {0};
    if (!read_operands(&work->arguments, &work->rows, &formulas) ||
        !job_reserve(work->job, 8.0 * (double)work->rows.count, "holding these values"))
        return false;
    Table table = {"the values", .row_count = work->rows.count, .first_line = 1,
                   .detected = {"memory", .decimal = "point"}};
    double *values = NEW(pool, double, table.row_count), missing = cell_of_missing(work->job->labels, "", 0);
    for (size_t row = 0; row < table.row_count; row++)
        values[row] = missing;
    if (!rows_stream(work->job, &work->rows, &(Request){{&formulas.items[0].node, 1}}, keep_values, values))
        return false;
    PUSH(pool, table.columns, {"value", "value", "value", .values = values});
    work->result->table = COPY(pool, Table, &table, 1);
    return true;
}

cf_result *cf_eval(const char *formula, const cf_result *table, const char *const *options) {
    Work work;
    if (begin(&work, "eval", NULL, table, options) &&
        add_word(&work, &work.arguments.operands, formula, "formula") && open_rows(&work))
        evaluate(&work);
    return result_close(work.result, "eval", NULL);
}

static cf_result *fit_model(const char *command, const Option *own, const char *model, const cf_result *table,
                            const char *const *options) {
    Work work;
    FitSettings settings;
    Analysis analysis;
    bool done = begin(&work, command, own, table, options) &&
                add_word(&work, &work.arguments.operands, model, "model") &&
                read_fit_settings(work.job, &work.arguments, same_text(command, "linest"), &settings) &&
                open_rows(&work) &&
                analyse(work.job, &work.rows, work.arguments.operands, &settings, &analysis);
    const Document *document = done ? report_analysis(work.job, &analysis) : NULL;
    if (done)
        analysis_is_sound(work.job, &analysis);
    return result_close(work.result, command, document);
}

cf_result *cf_linest(const char *model, const cf_result *table, const char *const *options) {
    return fit_model("linest", (const Option[]){OPT_NO_INTERCEPT, MODEL_OPTIONS, OPT_END}, model, table,
                     options);
}

cf_result *cf_fit(const char *model, const cf_result *table, const char *const *options) {
    return fit_model("fit", (const Option[]){NONLINEAR_OPTIONS, MODEL_OPTIONS, OPT_END}, model, table, options);
}

cf_result *cf_compare(const char *const *candidates, const char *reference, const cf_result *table,
                      const char *const *options) {
    Work work;
    CompareOptions asked = {0};
    Comparison comparison;
    bool done = begin(&work, "compare", (const Option[]){OPT_ALL, OPT_END}, table, options) &&
                add_word(&work, &work.arguments.values[OPT_AGAINST], reference, "reference");
    work.arguments.operands = words_of(work.job->pool, candidates);
    done = done && read_comparison(work.job, &work.arguments, work.catalogue, work.table, &work.rows, &asked) &&
           compare(work.job, &work.rows, &asked, &comparison);
    return result_close(work.result, "compare",
                        done ? report_comparison(work.job, &comparison, NULL, false) : NULL);
}
