#include "core/table/header.h"

#include <stdlib.h>
#include <string.h>

#include "core/formula/lexer.h"
#include "core/text.h"

/* Whether the word is among those of a list with a blank around each. */
static bool is_among(const char *word, size_t length, const char *list) {
    for (const char *at = list; (at = memmem(at, strlen(at), word, length)); at++)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool is_unit_word(const char *word, size_t length) {
    static const char *const prefixes[] = {"",  "k", "M", "G", "h", "d", "c", "m", "u",
                                           "µ", "μ", "n", "к", "м", "с", "М", "мк"};
    const char *prefixed =
        " m g s L l Pa N J W V A K Hz bar mol Nm Pas rad P St Ω Ohm м г с л Па Н Дж Вт В А К Гц Ом ";
    const char *plain =
        " min h hr sec day d in inch ft mi lb lbm lbf psi psia psig atm mmHg mmH cmH mH inH O Hg gpm lpm "
        "LPM lph LPH kph KPa kpa psid Volts degrees Deg km mile gal cc rpm ppm wt vol w v deg degC degF degR C "
        "F R Btu scf MMSCFD MMscfd cp percent "
        "dimensionless unitless none detik menit liter litre seconds meter metre мин ч ";
    for (size_t i = 0; i < COUNT(prefixes); i++) {
        size_t size = strlen(prefixes[i]);
        if (length > size && memcmp(word, prefixes[i], size) == 0 &&
            is_among(word + size, length - size, prefixed))
            return true;
    }
    return is_among(word, length, plain);
}

static bool is_bracketed(const char *text) {
    size_t length = strlen(text), depth = 0;
    if (length < 2 || !strchr("([{", text[0]))
        return false;
    for (size_t i = 0; i < length; i++) {
        depth += strchr("([{", text[i]) != NULL;
        if (strchr(")]}", text[i]) && !--depth)
            return i + 1 == length;
    }
    return false;
}

static bool is_letter(uint32_t code) {
    return is_name_character(code) && code != '_' && !(code >= '0' && code <= '9');
}

bool looks_like_unit(const char *text) {
    bool known = is_bracketed(text) || same_text(text, "1") || same_text(text, "-") || same_text(text, "–") ||
                 strchr(text, '%') == text || starts_with(text, "°");
    if (known || strchr(text, '_') || strstr(text, " (") || strchr(text, '['))
        return known;
    for (const char *at = text; *at;) {
        const char *word = at, *end = at;
        while (*at && is_letter(utf8_next(&at)))
            end = at;
        if (end > word && !is_unit_word(word, (size_t)(end - word)))
            return false;
        known |= end > word;
    }
    return known;
}

const char *unit_from_cell(Pool *pool, const char *text) {
    size_t brackets = is_bracketed(text);
    const char *unit = trimmed(pool, text + brackets, strlen(text) - 2 * brackets);
    return *unit && !is_among(unit, strlen(unit), " - – — -- 1 dimensionless unitless none ") ? unit : NULL;
}

/* dp/kPa and t/s; but e/D, dp/dL and u/um are ratios, and L/min is a unit alone. */
static bool is_quantity_over_unit(const char *header, const char *rest) {
    bool is_symbol = strlen(rest) == 1 ? !strchr("ms%", *rest) : strlen(rest) == 2 && strchr("du", *rest);
    return !is_symbol && !looks_like_unit(header);
}

/* Where the title ends and the unit starts: Q (L/s), Q [L/s], Q, L/s or Q / (L/s); but ln(Re) and e/D are
 * names. */
static bool find_unit(Pool *pool, const char *header, size_t *title_length, const char **unit) {
    for (const char *at = header + (*header != 0); *at && at - header < 200; at++) {
        const char *rest = at + (*at == ',' || *at == '/');
        rest += strspn(rest, " ");
        bool bracketed = strchr("([", *rest) && is_bracketed(rest);
        if (bracketed && rest == at && *at == '(') {
            const char *inner = unit_from_cell(pool, rest);
            bracketed = (!inner || looks_like_unit(inner)) &&
                        !is_among(header, (size_t)(at - header), " ln log log10 exp sqrt ");
        }
        bool divides = *at == '/' && (at[-1] == ' ' || is_quantity_over_unit(header, rest));
        if (bracketed || ((*at == ',' || divides) && looks_like_unit(rest))) {
            *title_length = (size_t)(at - header);
            *unit = unit_from_cell(pool, rest);
            return true;
        }
    }
    return false;
}

static const char *name_from_title(Pool *pool, const char *title, size_t position) {
    Text name = text_new(pool);
    bool gap = false;
    for (const char *at = title; *at;) {
        const char *start = at;
        if (!is_name_character(utf8_next(&at))) {
            gap = name.length;
            continue;
        }
        text_add(&name, gap ? "_" : "");
        text_add_bytes(&name, start, (size_t)(at - start));
        gap = false;
    }
    if (!name.length)
        return pool_printf(pool, "col%zu", position + 1);
    return is_name(name.data) ? name.data : pool_printf(pool, "_%s", name.data);
}

Column column_from_header(Pool *pool, const char *header, size_t position) {
    Column column = {.header = header, .title = header};
    const char *flat = printable(pool, header);
    size_t title_length = 0;
    if (find_unit(pool, flat, &title_length, &column.unit))
        column.title = trimmed(pool, flat, title_length);
    column.name = name_from_title(pool, column.title, position);
    return column;
}

static int by_name(const void *a, const void *b) {
    const Column *first = *(Column *const *)a, *second = *(Column *const *)b;
    int order = strcmp(first->name, second->name);
    return order ? order : (first > second) - (first < second);
}

void make_names_unique(Pool *pool, Columns columns) {
    Column **sorted = NEW(pool, Column *, columns.count);
    for (size_t i = 0; i < columns.count; i++)
        sorted[i] = &columns.items[i];
    /* U, U and U_1 need a second pass. */
    for (bool renamed = true; renamed;) {
        renamed = false;
        qsort((void *)sorted, columns.count, sizeof(Column *), by_name);
        for (size_t first = 0, end; first < columns.count; first = end) {
            const char *name = sorted[first]->name;
            for (end = first + 1; end < columns.count && same_text(sorted[end]->name, name);)
                end++;
            for (size_t i = first; i < end && end - first > 1; i++) {
                sorted[i]->shared_name = name;
                sorted[i]->name = pool_printf(pool, "%s_%zu", name, i - first + 1);
                renamed = true;
            }
        }
    }
}
