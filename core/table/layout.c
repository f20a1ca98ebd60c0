/* Records with numbers form runs between lines of words. A run under a header starts a table, a run without
 * one continues the table before it, and whatever holds numbers and is left out gets a warning. */
#include "core/table/layout.h"

#include <string.h>

#include "core/table/heading.h"
#include "core/text.h"

typedef LIST(Run) Runs;

static bool is_blank(const Record *record) {
    return !record_census(record).width;
}

static bool is_words(const Record *record) {
    return !has_data(record) && !record->is_comment && record_census(record).texts;
}

static bool is_summary(const Record *record) {
    return is_summary_label(record_census(record).first);
}

static bool mentions_summary(const Record *record) {
    for (size_t k = 0; k < record->count; k++)
        if (is_summary_label(record->fields[k]))
            return true;
    return false;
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
        run_profile(finder, &runs.items[i]);
        heading_find(finder, &runs.items[i], i ? runs.items[i - 1].end : top);
    }
    return runs;
}

/* Summary rows at the end are a footer, and so are labelled rows after a blank line. */
static void trim_footer(const Finder *finder, Run *table) {
    for (size_t i = table->end; i-- > table->first + 1;) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        bool is_labelled = census.first.kind == FIELD_TEXT && words_over_numbers(table, record);
        bool is_sentence =
            is_labelled && finder->sheet->delimiter == ' ' && is_numeric(table, 0) && census.texts >= 2;
        if (is_summary(record) || is_sentence || (!census.width && i + 1 < table->end))
            table->end = i;
        else if (has_data(record) && !is_labelled)
            break;
    }
    /* A last row may have a label and no readings. */
    for (size_t i = table->end; i < finder->sheet->records.count && !is_blank(&finder->records[i - 1]); i++) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!census.width || census.numbers || record->is_comment || words_over_numbers(table, record) ||
            (census.texts && !census.missing && record->count < table->width) || is_summary(record))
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

/* A line that touches the data and has text where each number should be: OVER, OVER, or 4 L/s, 40 kPa. */
static bool is_spoilt_row(const Finder *finder, const Run *table, size_t index) {
    const Record *record = &finder->records[index];
    bool touches = index == table->end || (table->header && record > table->header && index < table->first);
    size_t words = words_over_numbers(table, record), readings = readings_over_numbers(table, record);
    return touches && !record->is_comment && record_census(record).width <= table->width &&
           (readings || (words >= 2 && words == table->numeric_count && index + 1 >= table->first));
}

static void collect_rows(const Finder *finder, const Run *table, bool whole_sheet, Layout *layout) {
    Indices unread = {0}, spoilt = {0}, summaries = {0};
    for (size_t i = 0; i < finder->sheet->records.count; i++) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!census.width || record == table->header || record == table->units)
            continue;
        bool inside = i >= table->first && i < table->end;
        if (inside && !record->is_comment) {
            PUSH(finder->pool, layout->rows, i);
            layout->width = larger(layout->width, census.width);
            if (census.texts && mentions_summary(record))
                PUSH(finder->pool, summaries, record->line);
            continue;
        }
        PUSH(finder->pool, layout->ignored_lines, record->line);
        bool like_data =
            census.numbers >= (i < table->first ? 2 : 1) && !(record->is_comment && census.texts && !inside);
        if (like_data && (whole_sheet || inside || is_summary(record)))
            PUSH(finder->pool, unread, record->line);
        else if (is_spoilt_row(finder, table, i))
            PUSH(finder->pool, spoilt, record->line);
    }
    if (spoilt.count)
        job_warn(finder->job, "lines_ignored", "%s: no cell on %s is a plain number, so it is not read as data",
                 finder->sheet->source, phrase_lines(finder->pool, spoilt));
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
        heading_find_with_numbers(&finder, &table);
    if (detect)
        heading_check(&finder, &table);
    trim_footer(&finder, &table);
    extend_upwards(&finder, &table);
    *layout =
        (Layout){table.header, table.units, .width = table.header ? record_census(table.header).width : 0};
    collect_rows(&finder, &table, detect, layout);
    heading_allow_row_names(&finder, &table);
    layout->header = table.header;
    return layout->rows.count || FAIL(job, "%s has a header but no rows under it", sheet->source);
}
