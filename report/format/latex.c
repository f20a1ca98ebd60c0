/* A fragment to \input, which needs the package booktabs and no other. */
#include <string.h>

#include "report/format/format.h"

/* In characters and rows, for the text block of an article. A larger table is split, so that nothing runs off
 * the page. */
enum { NORMAL_WIDTH = 68, SMALL_WIDTH = 82, SMALLEST_WIDTH = 94, WIDE_TEXT = 44, PAGE_ROWS = 40 };

/* A number fills two columns, which meet at its decimal point. */
static void add_number_entry(Text *out, const char *text) {
    int whole = (int)strspn(text, "(+-0123456789");
    const char *rest = replaced_all(out->pool, text + whole, "±", "\\pm"), *exponent = strchr(rest, 'e');
    if (exponent == rest) {
        text_addf(out, "$%.*s%s10^{%s}$ & ", starts_with(text, "1e") ? 0 : whole, text,
                  starts_with(text, "1e") ? "" : " \\times ", exponent + 1);
        return;
    }
    text_addf(out, "$%.*s$ & ", whole, text);
    if (exponent)
        text_addf(out, "${}%.*s \\times 10^{%s}$", (int)(exponent - rest), rest, exponent + 1);
    else if (*rest)
        text_addf(out, "$%s%s$", *rest == '.' ? "" : "{}", rest);
}

/* It may break after an operator. */
static void add_formula_text(Text *out, const char *text) {
    Text escaped = text_new(out->pool);
    latex_text(&escaped, text);
    text_addf(out, "\\texttt{%s}",
              utf8_width(text) > WIDE_TEXT ? replaced_all(out->pool, escaped.data, "{*}", "{*}\\allowbreak{}")
                                           : escaped.data);
}

static void add_entry(Text *out, const Entry *entry, bool is_numeric) {
    if (is_numeric && entry_is_number(entry) && isfinite(entry->number)) {
        add_number_entry(out, entry->text);
        return;
    }
    text_add(out, is_numeric ? "\\multicolumn{2}{c}{" : "");
    (entry->kind == ENTRY_FORMULA ? add_formula_text : latex_text)(out, entry->text);
    text_add(out, is_numeric ? "}" : "");
}

typedef struct {
    size_t width;
    bool is_numeric;
} Shape;

static Shape shape_of(const Listing *listing, size_t column) {
    Shape shape = {column < listing->headers.count ? utf8_width(listing->headers.items[column]) : 0,
                   listing_is_numeric(listing, column)};
    size_t before = 0, after = 0;
    for (size_t i = column; i < listing->entries.count; i += listing_width(listing)) {
        const char *text = listing->entries.items[i].text;
        size_t whole = shape.is_numeric ? strspn(text, "(+-0123456789") : 0;
        before = larger(before, whole);
        after = larger(after, utf8_width(text + whole) + (shape.is_numeric && strchr(text, 'e') ? 3 : 0));
    }
    shape.width = larger(shape.width, before + after);
    return shape;
}

static size_t room_for(Shape shape) {
    return (shape.is_numeric ? shape.width : smaller(shape.width, WIDE_TEXT)) + 2;
}

static void write_tabular(const Listing *listing, const Shape *shapes, Indices columns, size_t first_row,
                          const char *size, Text *out) {
    size_t width = listing_width(listing);
    text_addf(out, "\\noindent{%s%s\\begin{tabular}{", size, *size ? "\\setlength{\\tabcolsep}{3pt}" : "");
    for (size_t k = 0; k < columns.count; k++)
        text_add(out, shapes[columns.items[k]].is_numeric           ? "r@{}l"
                      : shapes[columns.items[k]].width <= WIDE_TEXT ? "l"
                      : listing->headers.count                      ? "p{0.45\\linewidth}"
                                                                    : "p{0.65\\linewidth}");
    text_add(out, "}\n\\toprule\n");
    for (size_t k = 0; listing->headers.count && k < columns.count; k++) {
        add_entry(out, &(Entry){ENTRY_TEXT, listing->headers.items[columns.items[k]]},
                  shapes[columns.items[k]].is_numeric);
        text_add(out, k + 1 < columns.count ? " & " : " \\\\\n\\midrule\n");
    }
    for (size_t row = first_row; row < smaller(first_row + PAGE_ROWS, listing->entries.count / width); row++)
        for (size_t k = 0; k < columns.count; k++) {
            add_entry(out, &listing->entries.items[row * width + columns.items[k]],
                      shapes[columns.items[k]].is_numeric);
            text_add(out, k + 1 < columns.count ? " & " : " \\\\\n");
        }
    text_add(out, "\\bottomrule\n\\end{tabular}}\n");
}

static void write_listing(const Listing *listing, Text *out) {
    size_t width = listing_width(listing), total = 0;
    Shape *shapes = NEW(out->pool, Shape, width);
    for (size_t k = 0; k < width; k++)
        total += room_for(shapes[k] = shape_of(listing, k));
    if (listing->caption) {
        text_add(out, "\\noindent ");
        latex_text(out, listing->caption);
        text_add(out, "\\par\\nopagebreak\\smallskip\n");
    }
    for (size_t next = 1, parts = 0; next < width || !parts;) {
        Indices columns = {0};
        PUSH(out->pool, columns, 0);
        for (size_t used = room_for(shapes[0]);
             next < width && (columns.count == 1 || used + room_for(shapes[next]) <= SMALLEST_WIDTH);
             used += room_for(shapes[next++]))
            PUSH(out->pool, columns, next);
        /* The limits of an interval stay with their value. */
        while (columns.count > 2 && next < width && listing->entries.count &&
               listing->entries.items[next].kind == ENTRY_LIMIT) {
            columns.count--;
            next--;
        }
        for (size_t row = 0; !row || row < listing->entries.count / width; row += PAGE_ROWS) {
            text_add(out, parts++ ? "\n\\medskip\n" : "");
            write_tabular(listing, shapes, columns, row,
                          total > SMALL_WIDTH    ? "\\scriptsize"
                          : total > NORMAL_WIDTH ? "\\footnotesize"
                                                 : "",
                          out);
        }
    }
}

static void write_part(const Part *part, Text *out) {
    if (part->kind == PART_LISTING) {
        write_listing(listing_for_print(part->listing), out);
        return;
    }
    if (part->mathematics) {
        text_addf(out, "\\[ %s \\]\n", typeset_formula(out->pool, part->mathematics, IN_LATEX));
        return;
    }
    Strings lines =
        part->kind == PART_CODE ? lines_of(out->pool, part->text) : (Strings){(const char *[]){part->text}, 1};
    for (size_t i = 0; i < lines.count; i++) {
        text_addf(out, "\\noindent{\\raggedright%s ", part->kind == PART_HEADING ? "\\bfseries" : "");
        if (part->kind == PART_CODE)
            text_addf(out, "\\hspace*{%zuex}", strspn(lines.items[i], " "));
        (part->kind == PART_FORMULA || part->kind == PART_CODE ? add_formula_text : latex_text)(out,
                                                                                                lines.items[i]);
        text_add(out, "\\par}\n");
    }
}

void write_latex(const Document *document, Text *out) {
    text_add(out, "% Needs \\usepackage{booktabs}\n");
    for (size_t i = 0; i < document->parts.count; i++) {
        text_add(out, i ? "\n\\medskip\n" : "");
        write_part(&document->parts.items[i], out);
    }
}
