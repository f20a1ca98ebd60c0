#include "report/format/format.h"

static const struct {
    const char *name, *extension;
} FORMATS[FORMAT_COUNT] = {{"text", ".txt"},    {"json", ".json"}, {"csv", ".csv"},   {"tsv", ".tsv"},
                           {"markdown", ".md"}, {"latex", ".tex"}, {"html", ".html"}, {"xlsx", ".xlsx"}};

bool format_named(Job *job, const char *name, Format *format) {
    Strings names = {0};
    for (*format = 0; *format < FORMAT_WORKBOOK; ++*format) {
        if (same_text(name, FORMATS[*format].name))
            return true;
        PUSH(job->pool, names, FORMATS[*format].name);
    }
    return FAIL(job, "--format takes %s, and a workbook goes to -o FILE.xlsx%s",
                phrase_list(job->pool, names, "or", FORMAT_COUNT), did_you_mean(job->pool, name, names));
}

bool format_of_path(Job *job, const char *path, Format *format) {
    Strings extensions = {0};
    for (*format = 0; *format < FORMAT_COUNT; ++*format) {
        if (ends_with_ignoring_case(path, FORMATS[*format].extension))
            return true;
        PUSH(job->pool, extensions, FORMATS[*format].extension);
    }
    return FAIL(job, "%s: the extension chooses the format, and must be %s; figures go to --plot",
                excerpt(job->pool, path), phrase_list(job->pool, extensions, "or", FORMAT_COUNT));
}

static void write_json(const Document *document, Text *out) {
    Json json = document->json;
    json.text = *out;
    text_add_bytes(&json.text, document->json.text.data, document->json.text.length);
    json_end_result(&json, document->job);
    *out = json.text;
}

void format_write(Format format, const Document *document, Text *out) {
    if (format == FORMAT_JSON)
        write_json(document, out);
    else if (format == FORMAT_CSV || format == FORMAT_TSV)
        write_delimited(document->data, format == FORMAT_CSV ? ',' : '\t', out);
    else if (format == FORMAT_MARKDOWN)
        write_markdown(document, out);
    else if (format == FORMAT_LATEX)
        write_latex(document, out);
    else if (format == FORMAT_HTML)
        write_html(document, out);
    else if (format == FORMAT_WORKBOOK)
        write_workbook(document, out);
    else
        write_text(document, format == FORMAT_TERMINAL, out);
}
