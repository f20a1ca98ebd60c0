#include "core/table/table.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/number.h"
#include "core/table/bulk.h"
#include "core/table/delimited.h"
#include "core/table/encoding.h"
#include "core/table/file.h"
#include "core/table/header.h"
#include "core/table/values.h"
#include "core/table/workbook.h"
#include "core/text.h"

const char *phrase_lines(Pool *pool, Indices lines) {
    enum { MOST_STRETCHES = 20 };
    Strings stretches = {0};
    size_t next = 0;
    for (size_t last; next < lines.count && stretches.count < MOST_STRETCHES; next = last + 1) {
        for (last = next; last + 1 < lines.count && lines.items[last + 1] == lines.items[last] + 1;)
            last++;
        last = last == next + 1 ? next : last;
        PUSH(pool, stretches,
             last > next ? pool_printf(pool, "%zu to %zu", lines.items[next], lines.items[last])
                         : pool_printf(pool, "%zu", lines.items[next]));
    }
    if (next < lines.count)
        PUSH(pool, stretches, pool_printf(pool, "%zu more", lines.count - next));
    return pool_printf(pool, "line%s %s", plural(lines.count),
                       phrase_list(pool, stretches, "and", stretches.count));
}

/* A cell too many or too few would put the others under the wrong names. */
static bool check_widths(Job *job, const Sheet *sheet, const Layout *layout, bool uses_header) {
    if (!sheet->delimiter)
        return true;
    const Record *model =
        layout->header && uses_header ? layout->header : &sheet->records.items[layout->rows.items[0]];
    size_t named = record_census(model).width;
    bool aligned = sheet->delimiter == ' ';
    Indices short_lines = {0};
    for (size_t i = 0; i < layout->rows.count; i++) {
        const Record *record = &sheet->records.items[layout->rows.items[i]];
        Census census = record_census(record);
        bool is_long = record->count > model->count && census.width > named, is_short = record->count < named;
        if (census.numbers && (is_long || (is_short && aligned)))
            return FAIL(job, "%s, line %zu has %zu cells, but line %zu has %zu; %s", sheet->source,
                        record->line, census.width, model->line, named,
                        aligned ? "write NA in an empty cell, quote text that holds a blank, or name every "
                                  "column with --names"
                        : sheet->delimiter == ','
                            ? "a decimal comma or a comma in text needs quotes, or semicolons between the cells"
                            : "give every column a header, or name the separator with --delimiter");
        if (census.numbers && is_short)
            PUSH(job->pool, short_lines, record->line);
    }
    if (short_lines.count)
        job_warn(job, "short_rows",
                 "%s has fewer cells on %s than on line %zu; the last ones are taken as missing", sheet->source,
                 phrase_lines(job->pool, short_lines), model->line);
    return true;
}

static bool name_columns(Job *job, const Layout *layout, const char *given_names, Table *table) {
    Pool *pool = job->pool;
    Strings names = given_names ? split(pool, given_names, ',') : (Strings){0};
    if (given_names && names.count != layout->width)
        return FAIL(job, "--names gives %zu name%s, but %s has %zu column%s", names.count, plural(names.count),
                    table->source, layout->width, plural(layout->width));
    for (size_t i = 0; i < layout->width; i++) {
        const char *written = layout->header ? field_string(pool, record_field(layout->header, i)) : "";
        Column column = column_from_header(pool, written, i);
        if (layout->units && !column.unit && !record_field(layout->units, i).is_merged)
            column.unit = unit_from_cell(pool, field_string(pool, record_field(layout->units, i)));
        if (given_names && *names.items[i]) {
            const char *unit = column.unit;
            column = column_from_header(pool, names.items[i], i);
            column.unit = column.unit ? column.unit : unit;
        }
        if (!*column.header)
            column.header = column.title = column.name;
        PUSH(pool, table->columns, column);
    }
    make_names_unique(pool, table->columns);
    return true;
}

static bool header_line_of(Job *job, const char *option, size_t *line) {
    double value = 0;
    if (option && !same_text(option, "none") &&
        !(number_parse(option, &value) && value >= 0 && value < 1e15 && value == floor(value)))
        return FAIL(job, "--header-row takes the header's line, counted from 1, or 0 if there is none");
    *line = option ? (size_t)value : DETECT_HEADER;
    return true;
}

static bool read_sheet(Job *job, const char *bytes, size_t size, const ReadOptions *options, size_t header_line,
                       Sheet *sheet, Detected *detected) {
    if (starts_with(bytes, "\xD0\xCF\x11\xE0"))
        return FAIL(
            job,
            "%s is an old .xls workbook, or has a password; in Excel choose File > Save As, and save it "
            "without one as .xlsx or CSV",
            sheet->source);
    if (starts_with(bytes, "\x1F\x8B"))
        return FAIL(job, "%s is compressed; unpack it, or pipe it in with `zcat FILE | corrfit ... --data -`",
                    sheet->source);
    if (starts_with(bytes, "PK\x03\x04")) {
        detected->format = "xlsx";
        return workbook_read(job, bytes, size, options->sheet, sheet, detected);
    }
    if (options->sheet)
        return FAIL(job, "--sheet is for .xlsx workbooks, and %s is text", sheet->source);
    Decoded text;
    if (!decode_text(job, job->pool, sheet->source, bytes, size, options->encoding, &text))
        return false;
    if (text.start == text.end)
        return FAIL(job, "%s is empty", sheet->source);
    if (starts_with(text.start, "<?xml") || strncasecmp(text.start, "<html", 5) == 0 ||
        strncasecmp(text.start, "<!doctype", 9) == 0)
        return FAIL(job, "%s is XML or a web page; open it in a spreadsheet and save it as .xlsx or CSV",
                    sheet->source);
    detected->format = "text";
    detected->encoding = text.encoding;
    return delimited_read(job, (Passage){text.start, text.end, 1, SIZE_MAX}, options->delimiter,
                          header_line == DETECT_HEADER ? 0 : header_line, sheet);
}

static bool build_table(Job *job, Pool *scratch, const Sheet *sheet, const ReadOptions *options,
                        size_t header_line, Table *table) {
    Layout layout;
    if (!layout_find(job, scratch, sheet, header_line, &layout) ||
        !check_widths(job, sheet, &layout, !options->names) ||
        !job_reserve(job, 8.0 * (double)layout.rows.count * (double)layout.width, table->source))
        return false;
    table->row_count = layout.rows.count;
    table->lines = NEW(job->pool, size_t, table->row_count);
    for (size_t i = 0; i < table->row_count; i++)
        table->lines[i] = sheet->records.items[layout.rows.items[i]].line;
    Detected *detected = &table->detected;
    detected->header_line = layout.header ? layout.header->line : 0;
    detected->units_line = layout.units ? layout.units->line : 0;
    for (size_t i = 0; i < layout.ignored_lines.count; i++)
        PUSH(job->pool, detected->ignored_lines, layout.ignored_lines.items[i]);
    return name_columns(job, &layout, options->names, table) &&
           values_read(job, sheet, &layout, options->decimal, table);
}

bool table_parse(Job *job, const char *source, const char *bytes, size_t size, const ReadOptions *options,
                 Table *table) {
    *table = (Table){0};
    size_t header_line;
    if (!header_line_of(job, options->header_row, &header_line))
        return false;
    Job *reading = job_child(job);
    Sheet sheet = {.source = source};
    Detected found = {0};
    bool done = read_sheet(reading, bytes, size, options, header_line, &sheet, &found);
    job_absorb(job, reading, "");
    table->detected =
        (Detected){.format = found.format, .encoding = found.encoding, .separator = sheet.delimiter};
    if (found.encoding)
        table->detected.delimiter = delimiter_name(job->pool, sheet.delimiter);
    if (found.sheet)
        table->detected.sheet = pool_printf(job->pool, "%s", found.sheet);
    for (size_t i = 0; i < found.sheets.count; i++)
        PUSH(job->pool, table->detected.sheets, pool_printf(job->pool, "%s", found.sheets.items[i]));
    table->source = pool_printf(job->pool, "%s", sheet.source);
    done = done && build_table(job, reading->pool, &sheet, options, header_line, table);
    job_free(reading);
    return done;
}

/* False, and the job as it was, unless the file is large and plain. */
static bool read_in_bulk(Job *job, const char *source, Bulk bulk, const ReadOptions *options, Table *table) {
    Job *trial = job_child(job);
    size_t size;
    const char *head = bulk_head(trial->pool, bulk, &size);
    bool done = head && !starts_with(head, "PK") && table_parse(trial, source, head, size, options, table) &&
                bulk_read(trial, bulk, head, size, table);
    if (done)
        job_absorb(job, trial, "");
    else
        job_free(trial);
    return done;
}

static bool read_file_in_bulk(Job *job, const char *path, const ReadOptions *options, Table *table) {
    struct stat status;
    int descriptor =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return false;
    watch_begin(job->watch, "reading", 0);
    bool done = read_in_bulk(job, file_source(job->pool, path),
                             (Bulk){descriptor, NULL, (size_t)status.st_size}, options, table);
    close(descriptor);
    return done;
}

bool table_read(Job *job, const char *path, const ReadOptions *options, Table *table) {
    bool needs_bytes = same_text(path, "-") || job->watch->pool; /* the second for a checksum */
    if (!needs_bytes && read_file_in_bulk(job, path, options, table))
        return true;
    Pool *scratch = pool_new(job->pool);
    Text bytes = text_new(scratch);
    const char *source = file_source(job->pool, path);
    bool done = file_read(job, path, &bytes) &&
                (read_in_bulk(job, source, (Bulk){-1, bytes.data, bytes.length}, options, table) ||
                 table_parse(job, source, bytes.data, bytes.length, options, table));
    pool_free(scratch);
    return done;
}
