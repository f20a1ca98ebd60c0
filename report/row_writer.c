#include "report/row_writer.h"

#include "core/cell.h"

enum { MOST_ALIGNED_CELLS = 2000000, SHOWN_DIGITS = 6 };

struct RowWriter {
    Document *document;
    Destinations destinations;
    Listing *listing; /* NULL if no format needs it */
    Json *json;       /* one for each destination */
    size_t width;
    bool has_workbook, is_read; /* the second for a format that a person reads */
};

static bool is_streamed(Format format) {
    return format == FORMAT_CSV || format == FORMAT_TSV || format == FORMAT_JSON;
}

RowWriter *row_writer_new(Document *document, Destinations destinations) {
    RowWriter *writer = NEW(document->pool, RowWriter, 1);
    *writer = (RowWriter){document, destinations, NULL, NEW(document->pool, Json, destinations.count), 0};
    return writer;
}

const char *column_heading(Pool *pool, const Column *column) {
    const char *title = column->shared_name ? column->name : column->title;
    return column->unit ? pool_printf(pool, "%s (%s)", title, column->unit) : title;
}

static void begin_json(Json *json, Columns columns) {
    json_open(json, "columns", '[');
    for (size_t i = 0; i < columns.count; i++) {
        json_open_inline(json, NULL, '{');
        json_text(json, "name", columns.items[i].name);
        json_text(json, "unit", columns.items[i].unit);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_open(json, "rows", '[');
}

static bool begin(void *context, Columns columns) {
    RowWriter *writer = context;
    Document *document = writer->document;
    Listing *headings = listing_new(document->pool, NULL, NULL);
    writer->width = columns.count;
    for (size_t i = 0; i < columns.count; i++)
        PUSH(document->pool, headings->headers, column_heading(document->pool, &columns.items[i]));
    for (size_t d = 0; d < writer->destinations.count; d++) {
        Destination destination = writer->destinations.items[d];
        Text *out = &destination.output->pending;
        writer->has_workbook |= destination.format == FORMAT_WORKBOOK;
        writer->is_read |= destination.format != FORMAT_WORKBOOK && !is_streamed(destination.format);
        if (destination.format == FORMAT_JSON) {
            text_add(out, document->json.text.data);
            writer->json[d] = document->json;
            writer->json[d].text = *out;
            begin_json(&writer->json[d], columns);
            *out = writer->json[d].text;
        } else if (is_streamed(destination.format)) {
            write_delimited(headings, destination.format == FORMAT_CSV ? ',' : '\t', out);
        } else if (!writer->listing) {
            writer->listing = document_listing(document, NULL, NULL);
            writer->listing->headers = headings->headers;
            PUSH(document->pool, document->sheets, {"Data", writer->listing});
        }
    }
    return true;
}

static void write_delimited_rows(const RowWriter *writer, Text *out, char separator, const double *const *cells,
                                 size_t rows) {
    for (size_t row = 0; row < rows; row++)
        for (size_t i = 0; i < writer->width; i++) {
            double cell = cells[i][row];
            if (isfinite(cell)) {
                NumberText number = number_text(cell, ALL_DIGITS);
                text_add_bytes(out, number.text, number.length);
            } else {
                delimited_text(out, cell_text(writer->document->job->labels, cell), separator);
            }
            text_add_char(out, i + 1 < writer->width ? separator : '\n');
        }
}

static void write_json_rows(const RowWriter *writer, Json *json, Text *out, const double *const *cells,
                            size_t rows) {
    json->text = *out;
    for (size_t row = 0; row < rows; row++) {
        json_open_inline(json, NULL, '[');
        for (size_t i = 0; i < writer->width; i++)
            json_cell(json, NULL, writer->document->job->labels, cells[i][row]);
        json_close(json, ']');
    }
    *out = json->text;
}

static bool write_rows(void *context, const double *const *cells, size_t rows) {
    RowWriter *writer = context;
    Job *job = writer->document->job;
    for (size_t d = 0; d < writer->destinations.count; d++) {
        Destination destination = writer->destinations.items[d];
        if (destination.format == FORMAT_JSON)
            write_json_rows(writer, &writer->json[d], &destination.output->pending, cells, rows);
        else if (is_streamed(destination.format))
            write_delimited_rows(writer, &destination.output->pending,
                                 destination.format == FORMAT_CSV ? ',' : '\t', cells, rows);
        if (!output_spill(destination.output))
            return false;
    }
    size_t held = writer->listing ? writer->listing->entries.count / writer->width + rows : 0;
    if (writer->has_workbook && !workbook_holds(job, held, writer->width))
        return false;
    if (writer->is_read && held * writer->width > MOST_ALIGNED_CELLS)
        return FAIL(job, "a table to be read takes at most %d cells; write CSV, TSV or JSON",
                    MOST_ALIGNED_CELLS);
    for (size_t row = 0; writer->listing && row < rows; row++)
        for (size_t i = 0; i < writer->width; i++)
            add_cell(writer->listing, job->labels, cells[i][row],
                     number_round(cells[i][row], 10) == cells[i][row] ? 10 : SHOWN_DIGITS);
    return true;
}

RowSink row_writer_sink(RowWriter *writer) {
    return (RowSink){begin, write_rows, writer};
}

void row_writer_end(RowWriter *writer) {
    for (size_t d = 0; d < writer->destinations.count; d++) {
        Destination destination = writer->destinations.items[d];
        Text *out = &destination.output->pending;
        if (destination.format == FORMAT_JSON) {
            Json *json = &writer->json[d];
            json->text = *out;
            json_close(json, ']');
            json_end_result(json, writer->document->job);
            *out = json->text;
        } else if (!is_streamed(destination.format)) {
            format_write(destination.format, writer->document, out);
        }
    }
}
