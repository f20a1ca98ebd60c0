#include "core/table/numeral.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/number.h"

enum { LONGEST_NUMERAL = 400 };

/* Copies a numeral into the spelling of C. */
typedef struct {
    const char *at, *end;
    char plain[LONGEST_NUMERAL + 24];
    size_t length;
} Scanner;

static bool take(Scanner *s, const char *wanted) {
    size_t size = strlen(wanted);
    if ((size_t)(s->end - s->at) < size || memcmp(s->at, wanted, size) != 0)
        return false;
    s->at += size;
    return true;
}

static bool take_space(Scanner *s) {
    return take(s, " ") || take(s, "\u00A0") || take(s, "\u202F") || take(s, "\u2009");
}

static bool take_minus(Scanner *s) {
    return !take(s, "+") && (take(s, "-") || take(s, "−") || take(s, "–") || take(s, "‐") || take(s, "‑"));
}

static bool at_digit(const Scanner *s) {
    return s->at < s->end && *s->at >= '0' && *s->at <= '9';
}

static size_t take_digits(Scanner *s) {
    size_t count = 0;
    for (; at_digit(s); count++)
        s->plain[s->length++] = *s->at++;
    return count;
}

/* Groups after the first have three digits; in the Indian 12,34,567 all but the last have two. */
static bool take_groups(Scanner *s, const char *separator, size_t leading) {
    bool may_group = leading >= 1 && leading <= 3 && s->plain[s->length - leading] != '0';
    for (size_t last = 3;;) {
        const char *before = s->at;
        bool is_mark = take(s, separator);
        if (!(is_mark || take(s, "'") || take(s, "’") || take_space(s)) || !at_digit(s)) {
            s->at = before;
            return last == 3;
        }
        last = take_digits(s);
        if (!may_group || (last != 3 && !(last == 2 && leading <= 2 && is_mark && *separator == ',')))
            return false;
    }
}

static bool take_superscript(Scanner *s, long *exponent) {
    static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    bool negative = !take(s, "⁺") && take(s, "⁻"), any = false;
    for (long digit = 0; digit < 10 && *exponent < 10000; digit++)
        if (take(s, digits[digit])) {
            *exponent = 10 * *exponent + digit;
            any = true;
            digit = -1;
        }
    *exponent = negative ? -*exponent : *exponent;
    return any;
}

static bool take_integer(Scanner *s, long *exponent) {
    bool bracketed = take(s, "("), negative = take_minus(s), any = at_digit(s);
    while (at_digit(s) && *exponent < 10000)
        *exponent = 10 * *exponent + (*s->at++ - '0');
    *exponent = negative ? -*exponent : *exponent;
    return any && (!bracketed || take(s, ")"));
}

/* After the 10 of a power of ten. */
static bool take_power(Scanner *s, long *exponent) {
    return take(s, "^") || take(s, "**") ? take_integer(s, exponent) : take_superscript(s, exponent);
}

static bool take_exponent(Scanner *s, bool has_fraction, long *exponent) {
    /* Fortran's 1.5D+03, but not the label 2D3. */
    if (take(s, "e") || take(s, "E") || (has_fraction && (take(s, "D") || take(s, "d"))))
        return take_integer(s, exponent);
    const char *before = s->at;
    take_space(s);
    if (!(take(s, "×") || take(s, "x") || take(s, "X") || take(s, "*") || take(s, "·") || take(s, "⋅"))) {
        s->at = before;
        return true;
    }
    take_space(s);
    return take(s, "10") && take_power(s, exponent);
}

static bool take_number(Scanner *s, char mark, long *exponent) {
    if (take_minus(s))
        s->plain[s->length++] = '-';
    const char *start = s->at;
    if (take(s, "10") && take_power(s, exponent)) {
        s->plain[s->length++] = '1';
        return true;
    }
    s->at = start;
    *exponent = 0;
    size_t digits = take_digits(s), before_groups = s->length;
    if (!take_groups(s, mark == '.' ? "," : ".", digits))
        return false;
    bool is_grouped = s->length > before_groups, has_fraction = take(s, mark == '.' ? "." : ",");
    if (has_fraction) {
        s->plain[s->length++] = '.';
        size_t decimals = take_digits(s);
        if (!decimals && mark == ',')
            return false;
        digits += decimals;
    }
    return digits && (is_grouped || take_exponent(s, has_fraction, exponent));
}

double numeral_value(const char *text, size_t length, char mark, int shift) {
    double value = NAN;
    if (mark == '.' && !shift && number_scan(text, text + length, &value) == text + length)
        return isfinite(value) ? value : NAN;
    if (length > LONGEST_NUMERAL)
        return NAN;
    Scanner s;
    s.at = text;
    s.end = text + length;
    s.length = 0;
    long exponent = 0;
    if (!take_number(&s, mark, &exponent))
        return NAN;
    bool spaced = take_space(&s);
    if ((!take(&s, "%") && spaced) || s.at != s.end)
        return NAN;
    if (exponent + shift)
        s.length += (size_t)snprintf(s.plain + s.length, sizeof s.plain - s.length, "e%ld", exponent + shift);
    number_scan(s.plain, s.plain + s.length, &value);
    return isfinite(value) ? value : NAN;
}

FieldKind numeral_kind(const char *text, size_t length) {
    if ((text[0] >= 'A' && text[0] <= 'z') || length > LONGEST_NUMERAL)
        return FIELD_TEXT;
    const char *point = memchr(text, '.', length), *comma = memchr(text, ',', length);
    bool with_point = !isnan(numeral_value(text, length, '.', 0));
    /* A point can only separate thousands after one to three digits and a sign. */
    bool may_be_comma = comma || (point && point - text <= 6 && text[0] != '0');
    bool with_comma = may_be_comma && !isnan(numeral_value(text, length, ',', 0));
    if (with_point && with_comma)
        return point ? FIELD_POINT_OR_GROUP : FIELD_COMMA_OR_GROUP;
    if (with_point)
        return point || comma ? FIELD_POINT : FIELD_PLAIN;
    return with_comma ? FIELD_COMMA : FIELD_TEXT;
}
