#include <ctype.h>
#include <string.h>

#include "report/format/format.h"

static bool is_markup(const Text *out, const char *c) {
    char before = out->length ? out->data[out->length - 1] : '\n';
    if (*c == '_')
        return !isalnum((unsigned char)before) || !isalnum((unsigned char)c[1]);
    return *c == '#' ? before == '\n' : strchr("\\`*[]|$~", *c) != NULL;
}

static void add_escaped(Text *out, const char *text) {
    for (const char *c = printable(out->pool, text); *c; c++) {
        if (*c == '<' || *c == '>' || *c == '&')
            text_add(out, *c == '<' ? "&lt;" : *c == '>' ? "&gt;" : "&amp;");
        else
            text_addf(out, "%s%c", is_markup(out, c) ? "\\" : "", *c);
    }
}

/* Code cannot hold a backtick, nor a table's bar. */
static void add_code(Text *out, const char *text) {
    if (strpbrk(text, "`|<") || !*text)
        add_escaped(out, text);
    else
        text_addf(out, "`%s`", printable(out->pool, text));
}

static void add_entry(Text *out, const Entry *entry) {
    (entry->kind == ENTRY_FORMULA ? add_code : add_escaped)(out, entry->text);
}

static void write_listing(const Listing *listing, Text *out) {
    size_t width = listing_width(listing);
    if (listing->caption) {
        add_escaped(out, listing->caption);
        text_add(out, "\n\n");
    }
    for (size_t i = 0; !listing->headers.count && i < listing->entries.count; i++) {
        text_add(out, i % 2 ? ": " : "- ");
        add_entry(out, &listing->entries.items[i]);
        text_add(out, i % 2 ? "\n" : "");
    }
    if (!listing->headers.count)
        return;
    for (size_t k = 0; k < width; k++) {
        text_add(out, k ? " | " : "| ");
        add_escaped(out, listing->headers.items[k]);
    }
    text_add(out, " |\n|");
    for (size_t k = 0; k < width; k++)
        text_add(out, listing_is_numeric(listing, k) ? "---:|" : "---|");
    text_add_char(out, '\n');
    for (size_t i = 0; i < listing->entries.count; i++) {
        text_add(out, i % width ? " | " : "| ");
        add_entry(out, &listing->entries.items[i]);
        text_add(out, (i + 1) % width ? "" : " |\n");
    }
}

void write_markdown(const Document *document, Text *out) {
    for (size_t i = 0; i < document->parts.count; i++) {
        const Part *part = &document->parts.items[i];
        text_add(out, i ? "\n" : "");
        if (part->kind == PART_LISTING) {
            write_listing(listing_for_print(part->listing), out);
            continue;
        }
        if (part->kind == PART_CODE) {
            Strings lines = lines_of(out->pool, part->text);
            for (size_t k = 0; k < lines.count; k++)
                text_addf(out, "    %s\n", printable(out->pool, lines.items[k]));
            continue;
        }
        text_add(out, part->kind == PART_HEADING ? "**" : "");
        (part->kind == PART_FORMULA ? add_code : add_escaped)(out, part->text);
        text_add(out, part->kind == PART_HEADING ? "**\n" : "\n");
    }
}
