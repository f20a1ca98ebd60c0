/* Records with numbers form runs between lines of words. A run under a header starts a table, a run without
 * one continues the table before it, and whatever holds numbers and is left out gets a warning. */
#include "core/table/layout.h"

#include <string.h>

#include "core/table/header.h"
#include "core/text.h"

enum { PROFILED_ROWS = 200, MOST_HEADER_RECORDS = 6 };

typedef struct {
    size_t first, end; /* records */
    size_t rows, width, numeric_count;
    bool *is_numeric; /* by column */
    const Record *header, *units;
} Run;

typedef LIST(Run) Runs;

typedef struct {
    Job *job;
    Pool *pool;
    const Sheet *sheet;
    const Record *records;
} Finder;

static bool is_numeric(const Run *run, size_t column) {
    return column < run->width && run->is_numeric[column];
}

static bool is_setting(Census census) {
    return census.first.kind == FIELD_TEXT && strchr(":=", census.first.text[census.first.length - 1]);
}

static bool has_data(const Record *record) {
    Census census = record_census(record);
    return census.numbers && !record->is_comment && !is_setting(census);
}

static bool is_blank(const Record *record) {
    return !record_census(record).width;
}

static bool is_words(const Record *record) {
    return !has_data(record) && !record->is_comment && record_census(record).texts;
}

static void profile(const Finder *finder, Run *run) {
    size_t end = smaller(run->end, run->first + PROFILED_ROWS);
    for (size_t i = run->first; i < end; i++)
        if (has_data(&finder->records[i]))
            run->width = larger(run->width, record_census(&finder->records[i]).width);
    run->is_numeric = NEW(finder->pool, bool, run->width);
    size_t *numbers = NEW(finder->pool, size_t, 2 * run->width), *texts = numbers + run->width;
    for (size_t i = run->first; i < end; i++) {
        const Record *record = &finder->records[i];
        for (size_t k = 0, count = has_data(record) ? smaller(record->count, run->width) : 0; k < count; k++) {
            numbers[k] += field_is_number(record->fields[k]);
            texts[k] += record->fields[k].kind == FIELD_TEXT;
        }
    }
    for (size_t k = 0; k < run->width; k++)
        run->numeric_count += run->is_numeric[k] = numbers[k] && numbers[k] >= texts[k];
}

/* The number of numeric columns above which the record has words. */
static size_t words_over_numbers(const Run *run, const Record *record) {
    size_t count = 0;
    for (size_t k = 0; k < record->count; k++)
        count += is_numeric(run, k) && record->fields[k].kind == FIELD_TEXT && !record->fields[k].is_merged;
    return count;
}

static bool could_be_header(const Run *run, const Record *record) {
    Census census = record_census(record);
    size_t words = words_over_numbers(run, record);
    bool only_index_unnamed = run->width == 2 && census.width == 2;
    return words && 2 * (words + census.numbers + census.missing) >= run->numeric_count &&
           (census.texts + census.numbers + census.missing >= 2 || run->width == 1 || only_index_unnamed);
}

static bool could_be_units(const Finder *finder, const Record *record) {
    size_t units = 0, others = 0;
    for (size_t k = 0; k < record->count; k++) {
        Field field = record->fields[k];
        if (field.kind == FIELD_EMPTY || field.is_merged)
            continue;
        bool is_unit = looks_like_unit(field_string(finder->pool, field));
        if (field_is_number(field) && (!is_unit || field.length > 1))
            return false;
        units += is_unit;
        others += !is_unit;
    }
    Census census = record_census(record);
    return units > others && (census.texts || !census.numbers);
}

/* V, T under a title could be volts and teslas; m, s under two short names are units. */
static bool units_fit_header(const Record *units, const Record *header) {
    bool only_letters = true, wordy = false;
    for (size_t k = 0; k < units->count; k++) {
        Field unit = units->fields[k], name = record_field(header, k);
        if (unit.kind == FIELD_TEXT && !name.length && !strchr("([", unit.text[0]))
            return false;
        only_letters &= unit.length <= 1 && !(unit.length && strchr("msg%-", unit.text[0]));
        wordy |= memchr(name.text, ' ', name.length) != NULL;
    }
    return !(only_letters && wordy);
}

/* A row of units such as "s, Pa, 1" has a number but is no data. */
static void skip_numeric_units(const Finder *finder, Run *run) {
    const Record *top = &finder->records[run->first];
    if (run->rows > 1 && words_over_numbers(run, top) && could_be_units(finder, top)) {
        run->first++;
        run->rows--;
    }
}

/* Of the lines just above the run, the one that names most columns; in a tie the nearest. */
static void find_header(const Finder *finder, Run *run, size_t top) {
    size_t most = 0, seen = 0;
    const Record *units = NULL, *comment = NULL;
    for (size_t i = run->first; i-- > top && seen < MOST_HEADER_RECORDS;) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!census.width && (run->header || units))
            break;
        if (!census.width)
            continue;
        if (record->is_comment) {
            if (!comment && !census.numbers && census.width == run->width && could_be_header(run, record))
                comment = record;
            continue;
        }
        if (!seen++ && could_be_units(finder, record)) {
            units = record;
            continue;
        }
        size_t words = words_over_numbers(run, record);
        if (words > most && could_be_header(run, record) && !(is_setting(census) && census.numbers)) {
            most = words;
            run->header = record;
        }
    }
    if (!run->header && comment && !(units && could_be_header(run, units) && comment < units))
        run->header = comment;
    if (units && run->header && units_fit_header(units, run->header))
        run->units = units;
    else if (units && could_be_header(run, units))
        run->header = units;
}

/* A header such as "Re, 0.001, 0.002", or settings such as "D, 12.7", at the top of a run without a header. */
static void find_header_with_numbers(const Finder *finder, Run *run) {
    size_t last = run->first;
    for (size_t i = run->first; i + 1 < run->end && i < run->first + MOST_HEADER_RECORDS; i++) {
        if (has_data(&finder->records[i]) && !words_over_numbers(run, &finder->records[i]))
            break;
        last = has_data(&finder->records[i]) ? i + 1 : last;
    }
    if (last > run->first && record_census(&finder->records[last - 1]).width == run->width)
        run->header = &finder->records[last - 1];
    run->first = last;
}

static Runs find_runs(const Finder *finder, size_t top) {
    Runs runs = {0};
    bool open = false;
    for (size_t i = top; i < finder->sheet->records.count; i++) {
        if (!has_data(&finder->records[i])) {
            open &= !is_words(&finder->records[i]);
            continue;
        }
        if (!open)
            PUSH(finder->pool, runs, {.first = i});
        open = true;
        runs.items[runs.count - 1].end = i + 1;
        runs.items[runs.count - 1].rows++;
    }
    for (size_t i = 0; i < runs.count; i++) {
        profile(finder, &runs.items[i]);
        skip_numeric_units(finder, &runs.items[i]);
        find_header(finder, &runs.items[i], i ? runs.items[i - 1].end : top);
    }
    return runs;
}

static bool is_summary(const Finder *finder, const Record *record) {
    static const char *const words[] = {"mean",
                                        "average",
                                        "avg",
                                        "sum",
                                        "total",
                                        "totals",
                                        "subtotal",
                                        "median",
                                        "sd",
                                        "std",
                                        "stdev",
                                        "stddev",
                                        "standard deviation",
                                        "std. dev",
                                        "std dev",
                                        "min",
                                        "max",
                                        "minimum",
                                        "maximum",
                                        "count",
                                        "rata-rata",
                                        "rata rata",
                                        "rerata",
                                        "jumlah",
                                        "mittelwert",
                                        "summe",
                                        "gesamt",
                                        "moyenne",
                                        "somme",
                                        "promedio",
                                        "media",
                                        "média",
                                        "suma",
                                        "Итого",
                                        "Среднее",
                                        "Сумма"};
    Field first = record_census(record).first;
    if (first.kind != FIELD_TEXT || first.length > 20)
        return false;
    first.length -= strchr(".:", first.text[first.length - 1]) != NULL;
    const char *label = field_string(finder->pool, first);
    for (size_t i = 0; i < COUNT(words); i++)
        if (same_ignoring_case(label, words[i]))
            return true;
    return false;
}

/* Summary rows at the end are a footer, and so are labelled rows after a blank line. */
static void trim_footer(const Finder *finder, Run *table) {
    for (size_t i = table->end; i-- > table->first + 1;) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        bool is_labelled = census.first.kind == FIELD_TEXT && words_over_numbers(table, record);
        bool is_sentence =
            is_labelled && finder->sheet->delimiter == ' ' && is_numeric(table, 0) && census.texts >= 2;
        if (is_summary(finder, record) || is_sentence || (!census.width && i + 1 < table->end))
            table->end = i;
        else if (has_data(record) && !is_labelled)
            break;
    }
    /* A last row may have a label and no readings. */
    for (size_t i = table->end; i < finder->sheet->records.count && !is_blank(&finder->records[i - 1]); i++) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!census.width || census.numbers || record->is_comment || words_over_numbers(table, record) ||
            (census.texts && !census.missing && record->count < table->width) || is_summary(finder, record))
            break;
        table->end = i + 1;
    }
}

/* "D, 12.7" and "L, 2" are a list of settings. */
static bool is_minor(const Run *run) {
    return run->rows < 2 || (run->numeric_count <= 1 && !is_numeric(run, 0));
}

static Runs join_runs(const Finder *finder, Runs runs) {
    Runs tables = {0};
    for (size_t i = 0; i < runs.count; i++) {
        Run *last = tables.count ? &tables.items[tables.count - 1] : NULL, *run = &runs.items[i];
        bool same_shape = last && run->width == last->width && run->numeric_count == last->numeric_count;
        if (!last || run->header || (!same_shape && !last->header && is_minor(last))) {
            PUSH(finder->pool, tables, *run);
        } else {
            last->end = run->end;
            last->rows += run->rows;
        }
    }
    return tables;
}

static bool choose_table(const Finder *finder, Runs tables, Run *chosen) {
    Strings choices = {0};
    bool any_major = false;
    for (size_t i = 0; i < tables.count; i++)
        any_major |= !is_minor(&tables.items[i]);
    for (size_t i = 0; i < tables.count; i++) {
        const Run *table = &tables.items[i];
        bool is_twin = i && table->header && table->width == tables.items[i - 1].width &&
                       table->numeric_count == tables.items[i - 1].numeric_count;
        if (is_minor(table) && !is_twin && (any_major || (!table->header && i + 1 < tables.count)))
            continue;
        *chosen = *table;
        PUSH(finder->pool, choices,
             pool_printf(finder->pool, "--header-row %zu (%zu row%s)", table->header ? table->header->line : 0,
                         table->rows, plural(table->rows)));
    }
    return choices.count == 1 ||
           FAIL(finder->job, "%s holds %zu tables, each under its own line of text; choose one with %s",
                finder->sheet->source, choices.count, phrase_list(finder->pool, choices, "or", 12));
}

static bool table_under(const Finder *finder, size_t line, Runs tables, size_t top, Run *chosen) {
    *chosen = tables.items[0];
    chosen->header = line ? &finder->records[top - 1] : NULL;
    chosen->units = NULL;
    if (line && (chosen->header->line != line || is_blank(chosen->header)))
        return FAIL(finder->job,
                    "%s, line %zu is empty; --header-row counts every line from 1, as an editor does",
                    finder->sheet->source, line);
    for (size_t i = top; line && i < chosen->first; i++)
        if (!finder->records[i].is_comment && could_be_units(finder, &finder->records[i]))
            chosen->units = &finder->records[i];
    return true;
}

/* Rows without readings just under the header belong to the table. */
static void extend_upwards(const Finder *finder, Run *table) {
    const Record *above = table->units ? table->units : table->header;
    while (table->first) {
        const Record *record = &finder->records[table->first - 1];
        Census census = record_census(record);
        if (record == above || words_over_numbers(table, record) || (!above && census.texts))
            break;
        table->first--;
    }
}

static void collect_rows(const Finder *finder, const Run *table, bool whole_sheet, Layout *layout) {
    Indices unread = {0}, summaries = {0};
    for (size_t i = 0; i < finder->sheet->records.count; i++) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!census.width || record == table->header || record == table->units)
            continue;
        bool inside = i >= table->first && i < table->end;
        if (inside && !record->is_comment) {
            PUSH(finder->pool, layout->rows, i);
            layout->width = larger(layout->width, census.width);
            if (census.texts && is_summary(finder, record))
                PUSH(finder->pool, summaries, record->line);
            continue;
        }
        PUSH(finder->pool, layout->ignored_lines, record->line);
        bool like_data =
            census.numbers >= (i < table->first ? 2 : 1) && !(record->is_comment && census.texts && !inside);
        if (like_data && (whole_sheet || inside || is_summary(finder, record)))
            PUSH(finder->pool, unread, record->line);
    }
    if (unread.count)
        job_warn(finder->job, "lines_ignored",
                 "%s: the numbers on %s are taken as a title, comment or footer, not as data",
                 finder->sheet->source, phrase_lines(finder->pool, unread));
    if (summaries.count)
        job_warn(finder->job, "summary_rows",
                 "%s: what looks like a summary on %s is read as data; leave it out with --where",
                 finder->sheet->source, phrase_lines(finder->pool, summaries));
}

bool layout_find(Job *job, Pool *pool, const Sheet *sheet, size_t header_line, Layout *layout) {
    Finder finder = {job, pool, sheet, sheet->records.items};
    bool detect = header_line == DETECT_HEADER;
    size_t top = 0;
    while (!detect && top < sheet->records.count && finder.records[top].line <= header_line)
        top++;
    Runs tables = join_runs(&finder, find_runs(&finder, top));
    if (!tables.count || (!detect && header_line && !top))
        return FAIL(
            job, "%s has no rows of numbers%s; a cell must hold a number alone, with its unit in the header",
            sheet->source, detect || !header_line ? "" : pool_printf(pool, " under line %zu", header_line));
    Run table = {0};
    if (!(detect ? choose_table(&finder, tables, &table)
                 : table_under(&finder, header_line, tables, top, &table)))
        return false;
    if (detect && !table.header)
        find_header_with_numbers(&finder, &table);
    if (detect && table.header && record_census(table.header).numbers)
        job_warn(
            job, "header_guessed",
            "%s: line %zu is taken as the header although it holds numbers; if it is data, give --header-row 0",
            sheet->source, table.header->line);
    trim_footer(&finder, &table);
    extend_upwards(&finder, &table);
    *layout =
        (Layout){table.header, table.units, .width = table.header ? record_census(table.header).width : 0};
    collect_rows(&finder, &table, detect, layout);
    return layout->rows.count || FAIL(job, "%s has a header but no rows under it", sheet->source);
}
