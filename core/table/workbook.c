#include "core/table/workbook.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/table/worksheet.h"

enum { MOST_FORMATS = 4096 };

typedef struct {
    const char *name, *relation, *part;
    bool is_hidden;
} Tab;

typedef struct {
    Pool *pool;
    LIST(Tab) tabs;
    const char *strings_part, *styles_part;
    SharedParts shared;
    Display formats[MOST_FORMATS];
    Text string;
    bool in_cell_styles, in_phonetics;
} Workbook;

static const char *kept(const Workbook *book, const char **attributes, const char *name) {
    return pool_printf(book->pool, "%s", xml_attribute(attributes, name));
}

static void on_workbook(void *context, const char *name, const char **attributes) {
    Workbook *book = context;
    if (same_text(name, "sheet") && book->tabs.count < MOST_COLUMNS)
        PUSH(book->pool, book->tabs,
             {kept(book, attributes, "name"), kept(book, attributes, "id"), NULL,
              strcasestr(xml_attribute(attributes, "state"), "hidden") != NULL});
    const char *from_1904 = xml_attribute(attributes, "date1904");
    book->shared.counts_from_1904 |= same_text(from_1904, "1") || same_text(from_1904, "true");
}

static void on_relation(void *context, const char *name, const char **attributes) {
    Workbook *book = context;
    if (!same_text(name, "Relationship"))
        return;
    const char *type = xml_attribute(attributes, "Type"), *target = xml_attribute(attributes, "Target");
    const char *part =
        *target == '/' ? pool_printf(book->pool, "%s", target + 1) : pool_printf(book->pool, "xl/%s", target);
    if (ends_with_ignoring_case(type, "/sharedStrings"))
        book->strings_part = part;
    if (ends_with_ignoring_case(type, "/styles"))
        book->styles_part = part;
    for (size_t i = 0; i < book->tabs.count; i++)
        if (same_text(book->tabs.items[i].relation, xml_attribute(attributes, "Id")))
            book->tabs.items[i].part = part;
}

static void on_string_open(void *context, const char *name, const char **attributes) {
    (void)attributes;
    ((Workbook *)context)->in_phonetics |= same_text(name, "rPh");
}

static void on_string_close(void *context, const char *name, const Text *content) {
    Workbook *book = context;
    if (same_text(name, "t") && !book->in_phonetics && book->string.length < LONGEST_LINE)
        text_add_bytes(&book->string, content->data, content->length);
    book->in_phonetics &= !same_text(name, "rPh");
    if (!same_text(name, "si"))
        return;
    char *string = pool_string(book->pool, book->string.data, book->string.length);
    for (char *escape = string; (escape = strstr(escape, "_x000D_"));) /* a carriage return */
        memset(escape, ' ', strlen("_x000D_"));
    PUSH(book->pool, book->shared.strings, string);
    text_clear(&book->string);
}

/* Of a format such as 0.0% or h:mm, leaving out quoted text, escaped characters and [colours]. */
static Display display_of(const char *code) {
    for (const char *at = code; *at; at++) {
        const char *close = *at == '"'                            ? strchr(at + 1, '"')
                            : *at == '[' && !strchr("hms", at[1]) ? strchr(at, ']')
                                                                  : NULL;
        if (close)
            at = close;
        else if (strchr("\\_*", *at) && at[1])
            at++;
        else if (*at == '%')
            return SHOWN_AS_PERCENT;
        else if (strchr("dmyhsDMYHS", *at) && !strpbrk(code, "#?") && !strcasestr(code, "standard"))
            return SHOWN_AS_DATE;
        else if (*at == '0' && !strchr(at, '%'))
            break;
    }
    return SHOWN_AS_NUMBER;
}

static void on_style_open(void *context, const char *name, const char **attributes) {
    Workbook *book = context;
    size_t format = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10);
    book->in_cell_styles |= same_text(name, "cellXfs");
    if (same_text(name, "numFmt") && format < MOST_FORMATS && !book->shared.styles.count)
        book->formats[format] = display_of(xml_attribute(attributes, "formatCode"));
    if (same_text(name, "xf") && book->in_cell_styles)
        PUSH(book->pool, book->shared.styles, format < MOST_FORMATS ? book->formats[format] : SHOWN_AS_NUMBER);
}

static void on_style_close(void *context, const char *name, const Text *content) {
    (void)content;
    ((Workbook *)context)->in_cell_styles &= !same_text(name, "cellXfs");
}

static bool read_shared_parts(const Package *package, Workbook *book) {
    if (package_has(package, "content.xml"))
        return FAIL(package->job,
                    "%s is an OpenDocument (.ods) file; in LibreOffice choose File > Save As, and save it as "
                    ".xlsx or CSV",
                    package->source);
    if (!package_has(package, "xl/workbook.xml"))
        return FAIL(package->job,
                    "%s is a zip file but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV",
                    package->source);
    /* The formats that ECMA-376 builds in. */
    book->formats[9] = book->formats[10] = SHOWN_AS_PERCENT;
    for (size_t id = 14; id <= 47; id++)
        book->formats[id] = id <= 22 || id >= 45 ? SHOWN_AS_DATE : SHOWN_AS_NUMBER;
    return package_read(package, "xl/workbook.xml", (XmlHandlers){on_workbook, NULL, book}) &&
           package_read(package, "xl/_rels/workbook.xml.rels", (XmlHandlers){on_relation, NULL, book}) &&
           (!package_has(package, book->strings_part) ||
            package_read(package, book->strings_part, (XmlHandlers){on_string_open, on_string_close, book})) &&
           (!package_has(package, book->styles_part) ||
            package_read(package, book->styles_part, (XmlHandlers){on_style_open, on_style_close, book}));
}

static bool read_tab(const Package *package, const Workbook *book, const Tab *tab, Sheet *sheet) {
    *sheet = (Sheet){.source = package->source};
    if (book->tabs.count > 1)
        sheet->source =
            pool_printf(book->pool, "%s, sheet %s", package->source, excerpt(book->pool, tab->name));
    return worksheet_read(package, tab->part ? tab->part : "one of its sheets", &book->shared, sheet);
}

static const Tab *tab_named(const Workbook *book, const char *wanted) {
    for (size_t i = 0; i < book->tabs.count; i++)
        if (same_ignoring_case(book->tabs.items[i].name, wanted))
            return &book->tabs.items[i];
    double number;
    bool counts = number_parse(wanted, &number) && number >= 1 && number <= (double)book->tabs.count &&
                  number == floor(number);
    return counts ? &book->tabs.items[(size_t)number - 1] : NULL;
}

static bool has_numbers(const Sheet *sheet) {
    for (size_t i = 0; i < sheet->records.count; i++)
        if (record_census(&sheet->records.items[i]).numbers)
            return true;
    return false;
}

static bool read_chosen(const Package *package, const Workbook *book, const char *wanted, Sheet *sheet,
                        Detected *detected) {
    Strings quoted = {0}, with_numbers = {0};
    for (size_t i = 0; i < book->tabs.count; i++) {
        PUSH(book->pool, detected->sheets, book->tabs.items[i].name);
        PUSH(book->pool, quoted,
             pool_printf(book->pool, "'%s'", excerpt(book->pool, book->tabs.items[i].name)));
    }
    if (wanted) {
        const Tab *tab = tab_named(book, wanted);
        if (!tab)
            return FAIL(package->job, "%s has no sheet %s; its sheets are %s", package->source,
                        excerpt(book->pool, wanted), phrase_list(book->pool, quoted, "and", 30));
        detected->sheet = tab->name;
        return read_tab(package, book, tab, sheet);
    }
    for (size_t i = 0; i < book->tabs.count && with_numbers.count < 2; i++) {
        Sheet candidate = {0};
        if (!book->tabs.items[i].is_hidden && !read_tab(package, book, &book->tabs.items[i], &candidate))
            return false;
        if (has_numbers(&candidate)) {
            *sheet = candidate;
            detected->sheet = book->tabs.items[i].name;
            PUSH(book->pool, with_numbers, detected->sheet);
        }
    }
    return with_numbers.count < 2 ||
           FAIL(package->job, "%s has numbers on several sheets; choose one with --sheet: %s", package->source,
                phrase_list(book->pool, quoted, "or", 30));
}

bool workbook_read(Job *job, const char *bytes, size_t size, const char *wanted, Sheet *sheet,
                   Detected *detected) {
    Package package;
    if (!package_open(job, sheet->source, bytes, size, &package))
        return false;
    Workbook *book = NEW(job->pool, Workbook, 1);
    book->pool = job->pool;
    book->string = text_new(job->pool);
    book->strings_part = "xl/sharedStrings.xml";
    book->styles_part = "xl/styles.xml";
    bool done = read_shared_parts(&package, book) && read_chosen(&package, book, wanted, sheet, detected);
    package_close(&package);
    return done;
}
