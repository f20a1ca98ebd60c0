#include "core/formula/lexer.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/text.h"

static bool is_digit(uint32_t code) {
    return code >= '0' && code <= '9';
}

bool is_name_character(uint32_t code) {
    if (code < 0x80)
        return is_digit(code) || code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    if (code < 0xC0)
        return code == 0xB5; /* µ */
    bool subscript = code >= 0x2080 && code <= 0x209C, letterlike = code >= 0x2100 && code <= 0x214F;
    bool symbol = code == 0xD7 || code == 0xF7 || (code >= 0x2000 && code <= 0x2BFF) ||
                  (code >= 0x3000 && code <= 0x303F) || code >= 0xFE00;
    return subscript || letterlike || code == 0x2206 /* ∆ */ || !symbol;
}

static const char *name_end(const char *at) {
    for (const char *next = at; *next && is_name_character(utf8_next(&next));)
        at = next;
    return at;
}

static bool is_keyword(const char *text) {
    return same_text(text, "and") || same_text(text, "or") || same_text(text, "not");
}

bool is_name(const char *text) {
    return *text && !is_digit((unsigned char)*text) && !*name_end(text) && !is_keyword(text);
}

static Token bad(const char *at, const char *message) {
    return (Token){TOKEN_BAD, at, at, message, 0};
}

/* A doubled quote stands for itself. */
static Token quoted(Pool *pool, const char *start, const char *quote, TokenKind kind) {
    Text text = text_new(pool);
    for (const char *at = quote + 1; *at; at++) {
        if (*at == *quote && *++at != *quote)
            return (Token){kind, start, at, text.data, 0};
        text_add_char(&text, *at);
    }
    return bad(quote, "this quote is never closed");
}

static Token file(Pool *pool, const char *at) {
    Token token = bad(at, "@ must be followed by the name of a saved fit that ends in .json");
    if (at[1] == '"') {
        token = quoted(pool, at, at + 1, TOKEN_FILE);
    } else {
        const char *end = strcasestr(at, ".json");
        while (end && (name_end(end + 5) != end + 5 || end[5] == '.'))
            end = strcasestr(end + 5, ".json");
        if (end)
            token = (Token){TOKEN_FILE, at, end + 5, pool_string(pool, at + 1, (size_t)(end + 4 - at)), 0};
    }
    if (token.kind == TOKEN_FILE && *token.end == '[') {
        const char *stop = number_scan(token.end + 1, strchr(token.end, '\0'), &token.value);
        if (*stop != ']' || token.value < 1 || token.value > 1e9 || token.value != floor(token.value))
            return bad(token.end, "write the number of a group in the brackets, counting from 1");
        token.end = stop + 1;
    }
    return token;
}

static Token number(const char *at) {
    Token token = {TOKEN_NUMBER, at, at, "", 0};
    token.end = number_scan(at, at + strspn(at, "0123456789.eE+-"), &token.value);
    if (token.end == at || *token.end == '.')
        return bad(at, "this is not a number");
    return isfinite(token.value) ? token : bad(at, "this number is outside the range 1e-308 to 1e308");
}

static Token position(const char *at) {
    Token token = {TOKEN_POSITION, at, at, "", 0};
    token.end = number_scan(at + 1, at + 1 + strspn(at + 1, "0123456789"), &token.value);
    return token.end > at + 1 ? token : bad(at, "$ must be followed by a column's number, as in $3");
}

static Token symbol(Pool *pool, const char *at) {
    /* Longer spellings first. The typographic ones arrive with formulas pasted from papers. */
    static const char *const spellings[][2] = {
        {"**", "^"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"<>", "!="}, {"+", "+"},
        {"-", "-"},  {"*", "*"},   {"/", "/"},   {"^", "^"},   {"(", "("},   {")", ")"},   {",", ","},
        {"<", "<"},  {">", ">"},   {"=", "="},   {"~", "~"},   {"−", "-"},   {"–", "-"},   {"×", "*"},
        {"·", "*"},  {"⋅", "*"},   {"≤", "<="},  {"≥", ">="},  {"≠", "!="}};
    for (size_t i = 0; i < COUNT(spellings); i++)
        if (starts_with(at, spellings[i][0]))
            return (Token){TOKEN_SYMBOL, at, at + strlen(spellings[i][0]), spellings[i][1], 0};
    const char *end = at;
    utf8_next(&end);
    const char *advice = strchr("&|!", *at)    ? "; write and, or, not"
                         : strchr("[]{}", *at) ? "; use round brackets"
                         : *at == ';'          ? "; separate arguments with commas"
                         : *at == '%'          ? "; write 0.4 or 40 for 40%, as the column has it"
                                               : "; write a header with odd characters in double quotes";
    const char *character = printable(pool, pool_string(pool, at, (size_t)(end - at)));
    return bad(at, pool_printf(pool, "\"%s\" has no meaning in a formula%s", character, advice));
}

Token token_at(Pool *pool, const char *at) {
    while ((*at && strchr(" \t\r\n", *at)) || starts_with(at, "\u00A0"))
        utf8_next(&at);
    if (!*at)
        return (Token){TOKEN_END, at, at, "", 0};
    if (is_digit((unsigned char)*at) || *at == '.')
        return number(at);
    if (*at == '"' || *at == '\'')
        return quoted(pool, at, at, *at == '"' ? TOKEN_HEADER : TOKEN_TEXT);
    if (*at == '@')
        return file(pool, at);
    if (*at == '$')
        return position(at);
    const char *end = name_end(at);
    if (end == at)
        return symbol(pool, at);
    const char *name = pool_string(pool, at, (size_t)(end - at));
    return (Token){is_keyword(name) ? TOKEN_SYMBOL : TOKEN_NAME, at, end, name, 0};
}
