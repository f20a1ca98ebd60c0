#ifndef CORE_FORMULA_LEXER_H
#define CORE_FORMULA_LEXER_H

#include <stdint.h>

#include "core/pool.h"
#include <stdbool.h>

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_SYMBOL,   /* an operator or punctuation, in its ASCII spelling */
    TOKEN_POSITION, /* $3 */
    TOKEN_HEADER,   /* "e/D" */
    TOKEN_TEXT,     /* 'water' */
    TOKEN_FILE,     /* @fit.json, with the group of @fit.json[2] in `value` */
    TOKEN_BAD       /* `text` says what is wrong */
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *start, *end;
    const char *text;
    double value;
} Token;

Token token_at(Pool *pool, const char *at);

/* Letters of any script, digits and the underscore. */
bool is_name_character(uint32_t code);
/* Whether the whole text could be typed as one name. */
bool is_name(const char *text);

#endif
