/* The result of `compare`, and deviations wherever they are reported. */
#include "core/cell.h"
#include "core/formula/print.h"
#include "report/results/results.h"

const char *percent_text(Pool *pool, double percent, bool is_signed) {
    if (!isfinite(percent))
        return "";
    return pool_printf(pool, "%s%s", is_signed && percent > 0 ? "+" : "", number_text_padded(percent, 4).text);
}

const char *place_text(Pool *pool, const Deviation *deviation, const double *place, const Labels *labels) {
    Text text = text_new(pool);
    for (size_t i = 0; i < deviation->variables.count; i++)
        text_addf(&text, "%s%s = %s", i ? ", " : "", deviation->variables.items[i]->name,
                  isnan(place[i]) ? cell_text(labels, place[i]) : number_text(place[i], 5).text);
    return text.data;
}

const char *rows_text(Pool *pool, const Rows *rows, size_t count) {
    if (rows->table)
        return pool_printf(pool, "%zu row%s of %s", count, plural(count), rows->table->source);
    Text text = text_new(pool);
    text_addf(&text, "%zu %s point%s", count, rows->is_sobol ? "Sobol" : "grid", plural(count));
    for (size_t i = 0; i < rows->axes.count; i++) {
        Interval range = axis_range(&rows->axes.items[i]);
        text_addf(&text, "%s %s %s%s", i ? "," : ":", rows->axes.items[i].column.name,
                  range.low < range.high ? "" : "= ", number_text(range.low, 6).text);
        if (range.low < range.high)
            text_addf(&text, " to %s", number_text(range.high, 6).text);
    }
    return text.data;
}

static void json_place(Json *json, const char *key, const Deviation *deviation, const double *place,
                       const Labels *labels) {
    if (isnan(deviation->max_abs)) {
        json_text(json, key, NULL);
        return;
    }
    json_open_inline(json, key, '{');
    for (size_t i = 0; i < deviation->variables.count; i++)
        json_cell(json, deviation->variables.items[i]->name, labels, place[i]);
    json_close(json, '}');
}

void json_deviation(Json *json, const char *key, const Deviation *deviation, const Labels *labels) {
    json_open(json, key, '{');
    json_number(json, "max_abs_pct", deviation->max_abs);
    json_number(json, "mean_abs_pct", deviation->mean_abs);
    json_number(json, "rms_pct", deviation->rms);
    json_number(json, "mean_pct", deviation->mean);
    json_number(json, "min_pct", deviation->min);
    json_number(json, "max_pct", deviation->max);
    json_place(json, "worst", deviation, deviation_worst(deviation), labels);
    json_place(json, "min_at", deviation, deviation->at_min, labels);
    json_place(json, "max_at", deviation, deviation->at_max, labels);
    json_close(json, '}');
}

void json_extreme(Json *json, const Extreme *extreme, const Deviation *deviation, const Labels *labels) {
    if (isnan(extreme->percent))
        return;
    json_open_inline(json, "refined", '{');
    json_number(json, "max_abs_pct", fabs(extreme->percent));
    json_place(json, "worst", deviation, extreme->place, labels);
    json_close(json, '}');
}

void add_percent(Listing *listing, double percent, bool is_signed) {
    add_shown_as(listing, percent, percent_text(listing->pool, percent, is_signed));
}

static void add_candidate(Listing *listing, const Candidate *candidate, const Labels *labels,
                          bool splits_places) {
    const Deviation *deviation = &candidate->deviation;
    add_formula(listing, candidate->formula.label);
    add_percent(listing, deviation->max_abs, false);
    if (!splits_places && !isnan(candidate->refined.percent))
        add_percent(listing, fabs(candidate->refined.percent), false);
    if (!splits_places)
        add_shown_as(listing, candidate->cost.calls,
                     isnan(candidate->cost.calls) ? "implicit"
                                                  : number_text(candidate->cost.calls, ALL_DIGITS).text);
    add_percent(listing, deviation->mean_abs, false);
    add_percent(listing, deviation->rms, false);
    add_percent(listing, deviation->mean, true);
    for (int is_max = 0; is_max < 2; is_max++) {
        const double *place = is_max ? deviation->at_max : deviation->at_min;
        add_percent(listing, is_max ? deviation->max : deviation->min, true);
        if (!splits_places)
            add_text(listing, place_text(listing->pool, deviation, place, labels));
        for (size_t i = 0; splits_places && i < deviation->variables.count; i++)
            add_cell(listing, labels, place[i], ALL_DIGITS);
    }
}

static Listing *data_listing(Pool *pool, Nodes variables) {
    Listing *data = listing_new(pool, NULL, "name|max_abs_pct|mean_abs_pct|rms_pct|mean_pct");
    for (int is_max = 0; is_max < 2; is_max++) {
        PUSH(pool, data->headers, is_max ? "max_pct" : "min_pct");
        for (size_t i = 0; i < variables.count; i++)
            PUSH(pool, data->headers,
                 pool_printf(pool, "%s_at_%s", variables.items[i]->name, is_max ? "max" : "min"));
    }
    PUSH(pool, data->headers, "calls");
    PUSH(pool, data->headers, "size");
    PUSH(pool, data->headers, "refined_max_abs_pct");
    return data;
}

/* With the same decimals throughout: three digits of the largest. */
static void add_crosstab_rows(Listing *listing, const Crosstab *table, const Candidate *candidate,
                              const double *percents, bool has_names) {
    size_t width = table->values[1].count;
    int decimals = (int)fmin(12, fmax(1, 2 - floor(log10(candidate->deviation.max_abs))));
    for (size_t i = 0; i < table->values[0].count * width; i++) {
        if (i % width == 0 && has_names)
            add_formula(listing, candidate->formula.label);
        if (i % width == 0)
            add_shown_as(listing, table->values[0].items[i / width],
                         number_text(table->values[0].items[i / width], 5).text);
        double shown = round(percents[i] * pow(10, decimals)) / pow(10, decimals) + 0.0;
        add_shown_as(listing, percents[i],
                     isfinite(shown) ? pool_printf(listing->pool, shown > 0 ? "%+.*f" : "%.*f", decimals, shown)
                                     : "");
    }
}

static void add_crosstab_headers(Listing *listing, const Crosstab *table, int digits) {
    PUSH(listing->pool, listing->headers, table->variables[0]->name);
    for (size_t k = 0; k < table->values[1].count; k++)
        PUSH(listing->pool, listing->headers,
             pool_printf(listing->pool, "%s%s%s", k && digits ? "" : table->variables[1]->name,
                         k && digits ? "" : " = ", number_text(table->values[1].items[k], digits).text));
}

static const Listing *add_crosstabs(Document *document, const Comparison *comparison, const Crosstab *table) {
    Listing *data = listing_new(document->pool, NULL, comparison->candidates.count > 1 ? "name" : NULL);
    add_crosstab_headers(data, table, ALL_DIGITS);
    for (size_t i = 0; i < comparison->candidates.count; i++) {
        size_t index = comparison->ranking[i];
        const Candidate *candidate = &comparison->candidates.items[index];
        Listing *listing = document_listing(
            document, pool_printf(document->pool, "Deviation of %s, in %%:", candidate->formula.label), NULL);
        add_crosstab_headers(listing, table, 5);
        add_crosstab_rows(listing, table, candidate, table->percents[index], false);
        add_crosstab_rows(data, table, candidate, table->percents[index], comparison->candidates.count > 1);
    }
    return data;
}

static void json_crosstab(Json *json, const Crosstab *table, const double *percents) {
    json_open(json, "table", '{');
    for (size_t side = 0; side < 2; side++) {
        json_open_inline(json, side ? "across" : "down", '{');
        json_text(json, "name", table->variables[side]->name);
        json_numbers(json, "values", table->values[side].items, table->values[side].count);
        json_close(json, '}');
    }
    json_open(json, "deviation_pct", '[');
    for (size_t row = 0; row < table->values[0].count; row++)
        json_numbers(json, NULL, percents + row * table->values[1].count, table->values[1].count);
    json_close(json, ']');
    json_close(json, '}');
}

Document *report_comparison(Job *job, const Comparison *comparison, const Crosstab *table, bool is_main) {
    const Rows *rows = comparison->rows;
    Document *document = document_new(job, "compare");
    Json *json = &document->json;
    document_add(document, PART_HEADING, "Deviation from %s on %s", comparison->reference.label,
                 rows_text(job->pool, rows, comparison->count));
    Listing *listing = document_listing(
        document,
        "In %, as 100·(candidate/reference − 1); the best comes first. Calls are logarithms and powers.",
        pool_printf(job->pool, "candidate|largest|%scalls|mean abs|rms|mean|lowest|at|highest|at",
                    isnan(comparison->candidates.items[0].refined.percent) ? "" : "between nodes|"));
    Listing *data = data_listing(job->pool, comparison->variables);
    Nodes formulas = {0};
    PUSH(job->pool, formulas, rows_written_out(rows, comparison->reference.node));
    json_text(json, "reference", comparison->reference.label);
    json_count(json, "n", comparison->count);
    json_open(json, "candidates", '[');
    for (size_t i = 0; i < comparison->candidates.count; i++) {
        const Candidate *candidate = &comparison->candidates.items[comparison->ranking[i]];
        add_candidate(listing, candidate, job->labels, false);
        add_candidate(data, candidate, job->labels, true);
        add_number(data, candidate->cost.calls, ALL_DIGITS);
        add_number(data, candidate->cost.size, ALL_DIGITS);
        add_number(data, fabs(candidate->refined.percent), ALL_DIGITS);
        json_open(json, NULL, '{');
        json_text(json, "name", candidate->formula.label);
        json_text(json, "formula", node_print(job->pool, candidate->formula.node, ALL_DIGITS));
        json_cost(json, candidate->cost);
        json_deviation(json, "deviation", &candidate->deviation, job->labels);
        json_extreme(json, &candidate->refined, &candidate->deviation, job->labels);
        if (table && is_main)
            json_crosstab(json, table, table->percents[comparison->ranking[i]]);
        json_close(json, '}');
        PUSH(job->pool, formulas, candidate->formula.node);
    }
    json_close(json, ']');
    const Listing *crosstabs = table ? add_crosstabs(document, comparison, table) : NULL;
    document_note_darcy(document, formulas.items, formulas.count);
    document->data = is_main ? crosstabs : data;
    return document;
}
