#include "core/table/worksheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/number.h"

enum { LAST_ROW = 1 << 20, MOST_CELLS = 1 << 26 };

typedef struct {
    size_t row, column; /* the row counts from 1 and the column from 0 */
} Address;

typedef struct {
    Job *job;
    const SharedParts *shared;
    Sheet *sheet;
    Field *row;
    size_t width, cells;
    Address at;
    char type[12];
    Display display;
    Text value;
    bool has_value, has_formula, in_phonetics;
} Worksheet;

/* "B12"; parts that are absent stay as they are. Returns where it stops. */
static const char *read_address(const char *text, Address *address) {
    size_t column = 0;
    for (; *text >= 'A' && *text <= 'Z' && column <= MOST_COLUMNS; text++)
        column = 26 * column + (size_t)(*text - 'A' + 1);
    if (column)
        address->column = column - 1;
    char *end;
    size_t row = strtoul(text, &end, 10);
    if (row)
        address->row = row;
    return end;
}

static Record *record_on(const Sheet *sheet, size_t line) {
    size_t low = 0, high = sheet->records.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (sheet->records.items[middle].line < line)
            low = middle + 1;
        else
            high = middle;
    }
    return sheet->records.items + low;
}

static bool count_cells(Worksheet *w, size_t added) {
    w->cells += added;
    return w->cells <= MOST_CELLS || FAIL(w->job, "%s spans more cells than the limit of %d; save it as CSV",
                                          w->sheet->source, MOST_CELLS);
}

/* A cell merged downwards holds for each of its rows. */
static void spread_merged(Worksheet *w, const char *range) {
    Address from = {0}, to = {0};
    const char *colon = read_address(range, &from);
    if (*colon != ':' || *read_address(colon + 1, &to) || from.column != to.column || !w->sheet->records.count)
        return;
    Record *record = record_on(w->sheet, from.row), *end = w->sheet->records.items + w->sheet->records.count;
    if (record == end || record->line != from.row || from.column >= record->count)
        return;
    Field field = record->fields[from.column];
    field.is_merged = true;
    while (++record < end && record->line <= to.row && count_cells(w, from.column + 1)) {
        Field *fields = NEW(w->job->pool, Field, larger(record->count, from.column + 1));
        for (size_t i = 0; i < larger(record->count, from.column + 1); i++)
            fields[i] = i == from.column ? field : record_field(record, i);
        record->fields = fields;
        record->count = (uint32_t)larger(record->count, from.column + 1);
    }
}

static void open_cell(Worksheet *w, const char **attributes) {
    Address address = w->at;
    read_address(xml_attribute(attributes, "r"), &address);
    w->at.column = address.column;
    if (w->at.column >= MOST_COLUMNS)
        job_set_error(w->job, STATUS_BAD_INPUT, "%s has more columns than the limit of %d", w->sheet->source,
                      MOST_COLUMNS);
    snprintf(w->type, sizeof w->type, "%s", xml_attribute(attributes, "t"));
    size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    w->display = style < w->shared->styles.count ? w->shared->styles.items[style] : SHOWN_AS_NUMBER;
    w->has_value = w->has_formula = false;
    text_clear(&w->value);
}

static void on_open(void *context, const char *name, const char **attributes) {
    Worksheet *w = context;
    if (same_text(name, "c")) {
        open_cell(w, attributes);
    } else if (same_text(name, "row")) {
        size_t previous = w->at.row;
        w->at = (Address){previous + 1, 0};
        read_address(xml_attribute(attributes, "r"), &w->at);
        if (w->at.row <= previous || w->at.row > LAST_ROW)
            job_set_error(w->job, STATUS_BAD_INPUT,
                          "%s is damaged: its rows are out of order; save it again as .xlsx or CSV",
                          w->sheet->source);
    } else if (same_text(name, "mergeCell")) {
        spread_merged(w, xml_attribute(attributes, "ref"));
    }
    w->in_phonetics |= same_text(name, "rPh");
}

/* Dates and times are text: as a count of days they would pass for readings. */
static const char *date_text(const Worksheet *w, double days) {
    time_t seconds =
        (time_t)llround((fmin(fabs(days), 3e6) - (w->shared->counts_from_1904 ? 24107 : 25569)) * 86400);
    struct tm date;
    char text[40] = "";
    if (gmtime_r(&seconds, &date) && days < 1)
        strftime(text, sizeof text, "%H:%M:%S", &date);
    else if (gmtime_r(&seconds, &date))
        strftime(text, sizeof text, days == floor(days) ? "%Y-%m-%d" : "%Y-%m-%d %H:%M:%S", &date);
    return pool_printf(w->job->pool, "%s", text);
}

static Field text_field(const char *text, FieldKind kind) {
    return (Field){.text = text, .length = (uint32_t)strlen(text), .kind = (uint8_t)kind};
}

static Field cell_field(Worksheet *w) {
    const char *value = w->value.data;
    bool is_text = same_text(w->type, "str") || same_text(w->type, "inlineStr");
    if (w->has_formula && !(is_text ? w->has_value : w->value.length)) {
        job_warn(w->job, "formula_without_value",
                 "%s has formulas that were saved without their values; open it in a "
                 "spreadsheet and save it again",
                 w->sheet->source);
        return text_field("#NOVALUE!", FIELD_MISSING);
    }
    double number = 0;
    bool is_number = number_parse(value, &number);
    if (same_text(w->type, "s") && w->value.length) {
        if (!is_number || number < 0 || number >= (double)w->shared->strings.count) {
            job_set_error(w->job, STATUS_BAD_INPUT,
                          "%s, line %zu is damaged: a cell's text is absent; save it again as .xlsx or CSV",
                          w->sheet->source, w->at.row);
            return text_field("", FIELD_EMPTY);
        }
        value = w->shared->strings.items[(size_t)number];
        return field_of(value, strlen(value));
    }
    if (same_text(w->type, "b") && is_number)
        return text_field(number != 0 ? "TRUE" : "FALSE", FIELD_TEXT);
    value = trimmed(w->job->pool, value, w->value.length);
    if (same_text(w->type, "e") && *value)
        return text_field(value, FIELD_MISSING);
    if (is_text || !is_number)
        return field_of(value, strlen(value));
    if (w->display == SHOWN_AS_DATE)
        return text_field(date_text(w, number), FIELD_TEXT);
    if (w->display == SHOWN_AS_PERCENT) /* 0.07 is stored as 7.0000000000000007E-2, and is to become 7 */
        value = pool_printf(w->job->pool, "%s", number_text(number, ALL_DIGITS).text);
    Field field = text_field(value, FIELD_PLAIN);
    field.is_shown_as_percent = w->display == SHOWN_AS_PERCENT;
    return field;
}

static void close_cell(Worksheet *w) {
    Field field = cell_field(w);
    if (field.kind != FIELD_EMPTY && w->at.column < MOST_COLUMNS) {
        while (w->width <= w->at.column)
            w->row[w->width++] = (Field){.text = ""};
        w->row[w->at.column] = field;
    }
    w->at.column++;
}

static void close_row(Worksheet *w) {
    Pool *pool = w->job->pool;
    size_t count = w->sheet->records.count;
    if (w->width && count_cells(w, w->width)) {
        if (count && w->sheet->records.items[count - 1].line + 1 < w->at.row)
            PUSH(pool, w->sheet->records, {.line = w->at.row - 1});
        PUSH(pool, w->sheet->records,
             {.fields = COPY(pool, Field, w->row, w->width),
              .count = (uint32_t)w->width,
              .is_comment = w->row[0].length > 1 && starts_with(w->row[0].text, "# "),
              .line = w->at.row});
    }
    w->width = 0;
}

static void on_close(void *context, const char *name, const Text *content) {
    Worksheet *w = context;
    if ((same_text(name, "v") || (same_text(name, "t") && !w->in_phonetics)) &&
        w->value.length < LONGEST_LINE) {
        text_add_bytes(&w->value, content->data, content->length);
        w->has_value = true;
    } else if (same_text(name, "c")) {
        close_cell(w);
    } else if (same_text(name, "row")) {
        close_row(w);
    }
    w->has_formula |= same_text(name, "f");
    w->in_phonetics &= !same_text(name, "rPh");
}

bool worksheet_read(const Package *package, const char *part, const SharedParts *shared, Sheet *sheet) {
    Pool *pool = package->job->pool;
    Worksheet w = {.job = package->job,
                   .shared = shared,
                   .sheet = sheet,
                   .row = NEW(pool, Field, MOST_COLUMNS),
                   .value = text_new(pool)};
    return package_read(package, part, (XmlHandlers){on_open, on_close, &w});
}
