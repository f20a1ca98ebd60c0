/* A file cut into rows of fields, before it is known which of them are the table. */
#ifndef CORE_TABLE_SHEET_H
#define CORE_TABLE_SHEET_H

#include <stdint.h>

#include "core/table/table.h"

typedef enum {
    FIELD_EMPTY,
    FIELD_MISSING, /* NA, #DIV/0! */
    FIELD_TEXT,
    FIELD_PLAIN,          /* a number that reads the same everywhere: 12, or a workbook's own */
    FIELD_POINT,          /* one that needs a decimal point: 0.5, 1,234.5 */
    FIELD_COMMA,          /* one that needs a decimal comma */
    FIELD_POINT_OR_GROUP, /* 1.234 */
    FIELD_COMMA_OR_GROUP  /* 1,234 */
} FieldKind;

typedef struct {
    const char *text; /* trimmed and unquoted, but not terminated */
    uint32_t length;
    uint8_t kind;
    bool is_shown_as_percent; /* a workbook's 0.4 that is displayed as 40% */
    bool is_quoted;
    bool is_merged; /* continues a merged cell from the row above */
} Field;

typedef struct {
    Field *fields;
    uint32_t count;
    bool is_comment;
    size_t line;
} Record;

typedef struct {
    const char *source;
    LIST(Record) records;
    char delimiter; /* ' ' for aligned text; 0 for a workbook or a single column */
} Sheet;

/* Trims and classifies. */
Field field_of(const char *text, size_t length);
/* 1 if it starts with the apostrophe that keeps a spreadsheet from running text such as =A1. */
size_t field_guard_length(Field field);
/* The text without that guard. */
const char *field_string(Pool *pool, Field field);

static inline Field record_field(const Record *record, size_t column) {
    return column < record->count ? record->fields[column] : (Field){.text = ""};
}

static inline bool field_is_number(Field field) {
    return field.kind >= FIELD_PLAIN;
}

typedef struct {
    size_t numbers, texts, missing;
    size_t width; /* up to the last field that is not empty */
    Field first;  /* that is not empty */
} Census;

Census record_census(const Record *record);

#endif
