#include "core/table/heading.h"

#include <string.h>
#include <strings.h>

#include "core/table/header.h"

enum { MOST_HEADER_RECORDS = 6 };

static bool could_be_header(const Run *run, const Record *record) {
    Census census = record_census(record);
    size_t words = words_over_numbers(run, record);
    bool only_index_unnamed = run->width == 2 && census.width == 2;
    return words && 2 * (words + census.numbers + census.missing) >= run->numeric_count &&
           (census.texts + census.numbers + census.missing >= 2 || run->width == 1 || only_index_unnamed);
}

bool could_be_units(const Finder *finder, const Record *record) {
    size_t units = 0, others = 0;
    for (size_t k = 0; k < record->count; k++) {
        Field field = record->fields[k];
        bool is_row_label = !k && field.length >= 4 && strncasecmp(field.text, "unit", 4) == 0;
        if (field.kind == FIELD_EMPTY || field.is_merged || is_row_label)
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

/* Different words that could be names: OVER, OVER and <0.1, <1 are readings. */
static size_t names_over_numbers(const Run *run, const Record *record) {
    size_t count = words_over_numbers(run, record) - readings_over_numbers(run, record);
    for (size_t k = 1; k < record->count && count; k++) {
        Field field = record->fields[k], left = record->fields[k - 1];
        count -= is_numeric(run, k) && field.kind == FIELD_TEXT && field.length == left.length &&
                 memcmp(field.text, left.text, field.length) == 0;
    }
    return count;
}

/* L/s and [m] are no names, whereas V and T may be. */
static bool has_plain_units(const Record *record) {
    for (size_t k = 0; k < record->count; k++) {
        Field field = record->fields[k];
        if (field.kind == FIELD_TEXT && (strchr("([", field.text[0]) || memchr(field.text, '/', field.length) ||
                                         memmem(field.text, field.length, "Pa", 2)))
            return true;
    }
    return false;
}

/* The nearest comment with a word for each column, and the one above it if the nearest holds units. */
static void find_commented_header(const Finder *finder, Run *run, size_t top, const Record *plain_units) {
    for (size_t i = run->first; i-- > top;) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!record->is_comment || census.numbers || census.width != run->width || is_setting(census) ||
            !could_be_header(run, record)) {
            if (run->header)
                return;
        } else if (run->header) {
            if (could_be_units(finder, run->header) && has_plain_units(run->header) &&
                units_fit_header(run->header, record)) {
                run->units = run->header;
                run->header = record;
            }
            return;
        } else if (plain_units && could_be_header(run, plain_units) && record < plain_units &&
                   !has_plain_units(plain_units)) {
            return;
        } else {
            run->header = record;
        }
    }
}

/* Names, units and then remarks, as Origin and data loggers write them. */
static bool has_remarks_under_units(const Finder *finder, Run *run, size_t top) {
    for (size_t i = run->header ? (size_t)(run->header - finder->records) : 0, seen = 0;
         i-- > top + 1 && seen++ < 2;) {
        const Record *units = &finder->records[i], *names = units - 1;
        if (!units->is_comment && !names->is_comment && could_be_units(finder, units) &&
            has_plain_units(units) && words_over_numbers(run, names) >= run->numeric_count &&
            record_census(names).width == run->width && units_fit_header(units, names)) {
            run->header = names;
            run->units = units;
            return true;
        }
    }
    return false;
}

/* Of the lines just above the run, the one that names most columns; in a tie the nearest. */
void heading_find(const Finder *finder, Run *run, size_t top) {
    skip_numeric_units(finder, run);
    size_t best = 0, seen = 0;
    const Record *units = NULL;
    for (size_t i = run->first; i-- > top && seen < MOST_HEADER_RECORDS;) {
        const Record *record = &finder->records[i];
        Census census = record_census(record);
        if (!census.width && (run->header || (units && !has_plain_units(units))))
            break;
        if (!census.width || record->is_comment)
            continue;
        if ((!seen++ || (!units && !run->header)) && could_be_units(finder, record)) {
            units = record;
            continue;
        }
        size_t words = words_over_numbers(run, record);
        size_t score = 2 * words + (names_over_numbers(run, record) == words && census.width <= run->width);
        if (score > best && could_be_header(run, record) && !(is_setting(census) && census.numbers)) {
            best = score;
            run->header = record;
        }
    }
    if (!units && has_remarks_under_units(finder, run, top))
        return;
    if (!run->header)
        find_commented_header(finder, run, top, units);
    if (units && run->header && units_fit_header(units, run->header))
        run->units = units;
    else if (units && could_be_header(run, units))
        run->header = units;
}

void heading_check(const Finder *finder, const Run *run) {
    const Record *header = run->header;
    if (!header)
        return;
    if (record_census(header).numbers)
        job_warn(
            finder->job, "header_guessed",
            "%s: line %zu is taken as the header although it holds numbers; if it is data, give --header-row 0",
            finder->sheet->source, header->line);
    if (header == finder->records || run->width < 2 || finder->sheet->delimiter == ' ')
        return;
    const Record *above = header - 1;
    Census census = record_census(above);
    /* A title may hold one comma. */
    bool is_title = run->width == 2 && finder->sheet->delimiter == ',' &&
                    memchr(census.first.text, ' ', census.first.length);
    if (!above->is_comment && !is_title && !is_setting(census) && census.width == run->width && !run->units &&
        names_over_numbers(run, above) >= run->numeric_count)
        job_warn(finder->job, "header_guessed",
                 "%s: line %zu is taken as the header, and line %zu above it is ignored; "
                 "if that holds the names, give --header-row %zu",
                 finder->sheet->source, header->line, above->line, above->line);
}

void heading_allow_row_names(const Finder *finder, Run *run) {
    const Record *header = run->header;
    if (!header || run->units || !finder->sheet->delimiter || header->count + 1 != run->width)
        return;
    for (size_t i = run->first; i < run->end; i++)
        if (finder->records[i].count &&
            (finder->records[i].count != run->width || !finder->records[i].fields[0].is_quoted ||
             finder->records[i].fields[0].kind > FIELD_PLAIN))
            return;
    Record *shifted = COPY(finder->pool, Record, header, 1);
    shifted->fields = NEW(finder->pool, Field, ++shifted->count);
    shifted->fields[0].text = "";
    memcpy(shifted->fields + 1, header->fields, header->count * sizeof(Field));
    run->header = shifted;
}

void heading_find_with_numbers(const Finder *finder, Run *run) {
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
