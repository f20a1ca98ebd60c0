/* A fit as sheets that a spreadsheet recalculates: the data with the model as formulas, the constants that
 * those refer to, and for a regression the spreadsheet's own LINEST beside ours. */
#include "core/formula/print.h"
#include "report/export/code.h"
#include "report/figure/kinds.h"
#include "report/results/linest_block.h"
#include "report/results/results.h"
#include "report/row_writer.h"

/* It stands for the row's number in a formula that is written once. */
#define ROW "\x01"

typedef struct {
    Document *document;
    Pool *pool;
    const Analysis *analysis;
    const ModelFits *fits;
    const Model *model;
    Nodes columns; /* of the data */
    Nodes terms;   /* of a regression: its left side first, each times the weight */
    Listing *data, *constants;
    WorkSheet linest;
    size_t rows; /* of data so far */
} Builder;

static const char *letters(Pool *pool, size_t column) {
    return pool_printf(pool, "%s%c", column >= 26 ? letters(pool, column / 26 - 1) : "",
                       (char)('A' + column % 26));
}

/* The first of the columns observed, fitted, residual and deviation. */
static size_t observed_column(const Builder *b) {
    size_t k = 0;
    while (k < b->columns.count && b->columns.items[k] != b->model->response)
        k++;
    return k;
}

static size_t fitted_column(const Builder *b) {
    return larger(observed_column(b) + 1, b->columns.count);
}

static const char *formula_of(const Builder *b, const Node *node, size_t first_constant) {
    Nodes leaves = {0};
    Strings cells = {0};
    for (size_t i = 0; i < b->columns.count + b->model->parameters.count; i++) {
        bool is_column = i < b->columns.count;
        PUSH(b->pool, leaves,
             is_column ? b->columns.items[i] : b->model->parameters.items[i - b->columns.count]);
        PUSH(b->pool, cells,
             is_column ? pool_printf(b->pool, "%s" ROW, letters(b->pool, i))
                       : pool_printf(b->pool, "Constants!$B$%zu", first_constant + i - b->columns.count + 2));
    }
    Code code = code_of(b->pool, &LANGUAGES[TO_EXCEL], node, leaves, cells, (Strings){0});
    if (code.problem)
        job_warn(b->document->job, "workbook_static",
                 "the workbook holds numbers in place of a formula that is implicit or too long for a cell");
    return code.problem ? NULL : code.expression;
}

typedef struct {
    const char *formula; /* or NULL */
    const double *values;
} LiveColumn;

static LiveColumn live_column(const Builder *b, const Fit *fit, const Node *node, size_t first_constant) {
    return (LiveColumn){formula_of(b, node, first_constant),
                        sample_values(b->pool, &fit->sample, node, fit->values)};
}

static void add_rows(Builder *b, const Fit *fit, size_t first_constant) {
    Pool *pool = b->pool;
    size_t count = fit->sample.count;
    const char *observed = letters(pool, observed_column(b)), *fitted = letters(pool, fitted_column(b));
    LiveColumn response = live_column(b, fit, b->model->response, 0),
               model = live_column(b, fit, b->model->prediction, first_constant);
    double *residuals = NEW(pool, double, count), *percents = NEW(pool, double, count);
    for (size_t row = 0; row < count; row++) {
        residuals[row] = response.values[row] - model.values[row];
        percents[row] = deviation_percent(model.values[row], response.values[row]);
    }
    LIST(LiveColumn) columns = {0};
    if (observed_column(b) == b->columns.count)
        PUSH(pool, columns, response);
    PUSH(pool, columns, model);
    PUSH(pool, columns, {pool_printf(pool, "%s" ROW "-%s" ROW, observed, fitted), residuals});
    PUSH(pool, columns, {pool_printf(pool, "100*(%s" ROW "/%s" ROW "-1)", fitted, observed), percents});
    for (size_t j = 0; j < b->terms.count; j++)
        PUSH(pool, columns, live_column(b, fit, b->terms.items[j], 0));
    for (size_t row = 0; row < count; row++, b->rows++) {
        NumberText number = number_text((double)b->rows + 2, ALL_DIGITS);
        for (size_t k = 0; k < b->columns.count; k++)
            add_cell(b->data, fit->job->labels, fit->sample.columns[b->columns.items[k]->index][row],
                     ALL_DIGITS);
        for (size_t k = 0; k < columns.count; k++) {
            const LiveColumn *column = &columns.items[k];
            bool is_live = column->formula && isfinite(column->values[row]);
            PUSH(pool, b->data->entries,
                 {is_live ? ENTRY_LIVE : ENTRY_NUMBER,
                  is_live ? replaced_all(pool, column->formula, ROW, number.text) : "", column->values[row]});
        }
    }
}

static void add_constants(const Builder *b, const Fit *fit, const char *group) {
    for (size_t j = 0; j < b->model->parameters.count; j++) {
        add_text(b->constants, fit->estimates[j].name);
        add_number(b->constants, fit->values[j], ALL_DIGITS);
        add_number(b->constants, fit->estimates[j].se, ALL_DIGITS);
        add_text(b->constants, fit->converged ? status_name(fit->estimates[j].status) : "not_converged");
        if (group)
            add_text(b->constants, group);
    }
}

/* With weights, every column is scaled, and the intercept is a term like the others. */
static void add_linest(Builder *b, const Fit *fit, size_t first_row, const char *group) {
    Pool *pool = b->pool;
    Listing *listing = (Listing *)b->linest.listing;
    LinestBlock block = linest_block(pool, fit);
    size_t y = fitted_column(b) + 3, first = first_row + 2, last = b->rows + 1,
           top = listing->entries.count / listing_width(listing);
    bool is_weighted = b->model->weight;
    for (size_t row = 0; row < LINEST_ROWS; row++) {
        add_text(listing,
                 pool_printf(pool, "%s%s%s", group ? group : "", group ? ": " : "", LINEST_LABELS[row]));
        for (size_t k = 0; k < 2 * block.width + 1; k++) {
            double cell = k == block.width ? NAN : block.cells[row * block.width + k % (block.width + 1)];
            add_shown_as(listing, cell, k == block.width || isfinite(cell) ? "" : "#N/A");
        }
    }
    if (b->terms.count > 1)
        PUSH(pool, b->linest.arrays,
             {top, block.width + 2, LINEST_ROWS, block.width,
              pool_printf(pool, "{=LINEST(Data!%s%zu:%s%zu,Data!%s%zu:%s%zu,%s,TRUE)}", letters(pool, y), first,
                          letters(pool, y), last, letters(pool, y + 1), first,
                          letters(pool, y + b->terms.count - 1), last,
                          b->model->has_intercept && !is_weighted ? "TRUE" : "FALSE")});
}

static void begin_linest(Builder *b, const Fit *fit) {
    Pool *pool = b->pool;
    const Model *model = b->model;
    Graph *graph = model->rows->scope.graph;
    for (size_t j = 0; j <= model->parameters.count; j++) {
        const Node *term = j ? model->form.gradient[j - 1] : model->left;
        if (j == 1 && model->has_intercept && !model->weight)
            continue;
        PUSH(pool, b->terms, model->weight ? node_multiply(graph, model->weight, term) : term);
        PUSH(pool, b->data->headers,
             pool_printf(pool, "%s: %s%s", j ? "x" : "y", model->weight ? "weighted " : "",
                         node_print(pool, term, ALL_DIGITS)));
    }
    Listing *listing = listing_new(pool, NULL, "corrfit");
    Strings labels = linest_block(pool, fit).labels;
    for (size_t k = 0; k < 2 * labels.count + 1; k++)
        PUSH(pool, listing->headers,
             k != labels.count ? labels.items[k % (labels.count + 1)]
             : model->weight   ? "live; R², F and SS reg are uncentred"
                               : "live LINEST");
    b->linest = (WorkSheet){"LINEST", listing};
}

static void begin_data(Builder *b) {
    Pool *pool = b->pool;
    const Model *model = b->model;
    Nodes tops = {0};
    for (size_t i = 0; i < b->analysis->by.count; i++)
        PUSH(pool, tops, b->analysis->by.items[i]);
    PUSH(pool, tops, model->right);
    PUSH(pool, tops, model->weight ? model->weight : model->right);
    PUSH(pool, tops, model->response);
    b->columns = nodes_with(pool, tops.items, tops.count, OP_COLUMN);
    for (size_t k = 0; k < b->columns.count; k++)
        PUSH(pool, b->data->headers, column_heading(pool, rows_describe(model->rows, b->columns.items[k])));
    const char *headers[] = {node_print(pool, model->response, ALL_DIGITS), "fitted", "residual",
                             "deviation (%)"};
    for (size_t k = observed_column(b) < b->columns.count; k < COUNT(headers); k++)
        PUSH(pool, b->data->headers, headers[k]);
}

static const SheetChart *chart_of(const Builder *b) {
    const Node *variable = main_variable(b->pool, b->fits);
    SheetChart chart = {0, {observed_column(b), fitted_column(b)}};
    while (variable && b->columns.items[chart.x] != variable)
        chart.x++;
    double *values = NEW(b->pool, double, b->rows);
    for (size_t axis = 0; axis < 2; axis++) {
        for (size_t row = 0; row < b->rows; row++)
            values[row] =
                b->data->entries.items[row * listing_width(b->data) + (axis ? chart.y[0] : chart.x)].number;
        chart.is_logarithmic[axis] = suits_logarithm(values, b->rows);
        chart.least[axis] = interval_of(values, b->rows).low;
    }
    return variable ? COPY(b->pool, SheetChart, &chart, 1) : NULL;
}

bool add_fit_sheets(Document *document, const Analysis *analysis) {
    Pool *pool = document->pool;
    const ModelFits *fits = &analysis->models[analysis->ranking[0]];
    Builder b = {document,
                 pool,
                 analysis,
                 fits,
                 &fits->model,
                 .data = listing_new(pool, NULL, NULL),
                 .constants = listing_new(pool, NULL,
                                          analysis->by.count ? "constant|value|standard error|status|group"
                                                             : "constant|value|standard error|status")};
    begin_data(&b);
    size_t rows = 0;
    for (size_t g = 0; g < fits->fit_count; g++)
        rows += fits->fits[g]->sample.count;
    if (!workbook_holds(document->job, rows, b.data->headers.count + fits->model.parameters.count))
        return false;
    for (size_t g = 0; g < fits->fit_count; g++) {
        const Fit *fit = fits->fits[g];
        const char *group = analysis->by.count ? analysis->groups.items[g].label : NULL;
        size_t first_row = b.rows;
        if (!fit_succeeded(fit))
            continue;
        if (analysis->settings->is_regression && !b.terms.count)
            begin_linest(&b, fit);
        add_rows(&b, fit, b.constants->entries.count / listing_width(b.constants));
        add_constants(&b, fit, group);
        if (b.terms.count)
            add_linest(&b, fit, first_row, group);
    }
    PUSH(pool, document->sheets, {"Data", b.data, chart_of(&b)});
    PUSH(pool, document->sheets, {"Constants", b.constants});
    if (b.terms.count)
        PUSH(pool, document->sheets, b.linest);
    return true;
}
