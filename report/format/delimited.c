#include <string.h>

#include "report/format/format.h"

void delimited_text(Text *out, const char *text, char separator) {
    bool is_guarded = *text && strchr("=+-@", *text) && text[1]; /* a spreadsheet would run it */
    bool is_quoted = strchr(text, separator) || strpbrk(text, "\"\r\n;|\t") || (*text && strchr("#%/ ", *text));
    text_add(out, is_quoted ? "\"" : "");
    text_add(out, is_guarded ? "'" : "");
    for (const char *c = text; *c; c++)
        text_add_bytes(out, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
    text_add(out, is_quoted ? "\"" : "");
}

void write_delimited(const Listing *listing, char separator, Text *out) {
    size_t width = listing_width(listing);
    for (size_t i = 0; i < listing->headers.count + listing->entries.count; i++) {
        const Entry *entry =
            i < listing->headers.count ? NULL : &listing->entries.items[i - listing->headers.count];
        if (!entry || !entry_is_number(entry))
            delimited_text(out, entry ? entry->text : listing->headers.items[i], separator);
        else if (isfinite(entry->number))
            text_add(out, number_text(entry->number, ALL_DIGITS).text);
        text_add_char(out, (i + 1) % width ? separator : '\n');
    }
}
