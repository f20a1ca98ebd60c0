#include "fit/points.h"

#include <string.h>

#include "core/cell.h"
#include "core/formula/print.h"
#include "core/text.h"
#include "fit/bands.h"

static bool parse_point(Job *job, const Rows *rows, const char *text, Sample *points, size_t row) {
    Strings settings = split(job->pool, text, ',');
    for (size_t i = 0; i < settings.count; i++) {
        Strings parts = split(job->pool, settings.items[i], '=');
        if (parts.count != 2 || !*parts.items[1])
            return FAIL(job, "--at %s: write NAME=VALUE for each variable, as in --at Re=1e5,Cw=20",
                        excerpt(job->pool, text));
        const Node *column = rows_column(rows, "--at", parts.items[0]);
        if (!column)
            return false;
        double *cell = (double *)&points->columns[column->index][row];
        if (!number_parse(parts.items[1], cell))
            *cell = cell_of_text(job->labels, parts.items[1], strlen(parts.items[1]));
    }
    return true;
}

static bool check_point(Job *job, const ModelFits *fits, const char *text, const Sample *points, size_t row) {
    Nodes variables = fits->model.variables;
    for (size_t i = 0; i < variables.count; i++) {
        double cell = points->columns[variables.items[i]->index][row];
        if (isnan(cell) && !cell_is_text(cell))
            return FAIL(job, "--at %s lacks %s, which the model needs", excerpt(job->pool, text),
                        variables.items[i]->name);
    }
    for (size_t g = 0; g < fits->fit_count; g++) {
        const Fit *fit = fits->fits[g];
        if (fit_succeeded(fit) && !isfinite(node_value(fit->formula, points->columns, row, NULL)))
            return FAIL(job, "--at %s: the fitted formula has no value there", excerpt(job->pool, text));
        for (size_t i = 0; fit_succeeded(fit) && i < variables.count; i++) {
            double cell = points->columns[variables.items[i]->index][row];
            if (cell < fit->domain[i].low || cell > fit->domain[i].high)
                job_warn(job, "outside_domain", "--at %s is outside the fitted range of %s",
                         excerpt(job->pool, text), variables.items[i]->name);
        }
    }
    return true;
}

bool points_parse(Job *job, const Analysis *analysis, Sample *points) {
    Strings texts = analysis->settings->predictions;
    size_t column_count = analysis->rows->scope.columns.count;
    *points = (Sample){texts.count, column_count, NEW(job->pool, const double *, column_count), NULL};
    for (size_t i = 0; texts.count && i < column_count; i++) {
        double *cells = NEW(job->pool, double, texts.count);
        for (size_t row = 0; row < texts.count; row++)
            cells[row] = NAN;
        points->columns[i] = cells;
    }
    for (size_t row = 0; row < texts.count; row++) {
        if (!parse_point(job, analysis->rows, texts.items[row], points, row))
            return false;
        for (size_t i = 0; i < analysis->model_count; i++)
            if (!check_point(job, &analysis->models[i], texts.items[row], points, row))
                return false;
    }
    return true;
}

static Nodes shown_columns(Pool *pool, const Analysis *analysis, const Model *model) {
    Nodes tops = {0};
    for (size_t i = 0; i < analysis->by.count; i++)
        PUSH(pool, tops, analysis->by.items[i]);
    PUSH(pool, tops, model->right);
    return nodes_with(pool, tops.items, tops.count, OP_COLUMN);
}

static bool write_fit(Pool *pool, const Fit *fit, Nodes shown, RowSink sink) {
    const Sample *sample = &fit->sample;
    Bands bands = fit_bands(pool, fit, sample);
    const double *observed = sample_values(pool, sample, fit->model->response, NULL);
    double *residuals = NEW(pool, double, sample->count), *percents = NEW(pool, double, sample->count);
    for (size_t row = 0; row < sample->count; row++) {
        residuals[row] = observed[row] - bands.value[row];
        percents[row] = deviation_percent(bands.value[row], observed[row]);
    }
    const double *results[] = {observed,
                               bands.value,
                               residuals,
                               percents,
                               bands.confidence_low,
                               bands.confidence_high,
                               bands.prediction_low,
                               bands.prediction_high};
    const double **cells = NEW(pool, const double *, shown.count + COUNT(results));
    for (size_t i = 0; i < shown.count + COUNT(results); i++)
        cells[i] = i < shown.count ? sample->columns[shown.items[i]->index] : results[i - shown.count];
    return sink.write(sink.context, cells, sample->count);
}

bool points_write(Job *job, const Analysis *analysis, RowSink sink) {
    const ModelFits *fits = &analysis->models[analysis->ranking[0]];
    const Node *response = fits->model.response;
    Nodes shown = shown_columns(job->pool, analysis, &fits->model);
    Columns columns = {0};
    for (size_t i = 0; i < shown.count; i++)
        PUSH(job->pool, columns, *rows_describe(analysis->rows, shown.items[i]));
    const char *unit = response->op == OP_COLUMN ? rows_describe(analysis->rows, response)->unit : NULL;
    const char *names[] = {node_print(job->pool, response, ALL_DIGITS),
                           "fitted",
                           "residual",
                           "deviation_pct",
                           "confidence_low",
                           "confidence_high",
                           "prediction_low",
                           "prediction_high"};
    for (size_t i = 0; i < COUNT(names); i++)
        PUSH(job->pool, columns,
             {.name = names[i],
              .header = names[i],
              .title = names[i],
              .unit = same_text(names[i], "deviation_pct") ? NULL : unit});
    bool done = sink.begin(sink.context, columns);
    for (size_t g = 0; done && g < fits->fit_count; g++) {
        Pool *scratch = pool_new(job->pool);
        done = !fit_succeeded(fits->fits[g]) || write_fit(scratch, fits->fits[g], shown, sink);
        pool_free(scratch);
    }
    return done;
}
