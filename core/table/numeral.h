/* Numbers as people write them: 1.234,5  1 234.5  1,2E+03  1.2×10^6  −3  40% */
#ifndef CORE_TABLE_NUMERAL_H
#define CORE_TABLE_NUMERAL_H

#include "core/table/sheet.h"

/* FIELD_TEXT if it is no number with either decimal mark. */
FieldKind numeral_kind(const char *text, size_t length);
/* The value with this decimal mark, times 10^shift and correctly rounded; a final % is ignored.
 * NaN if it cannot be read so. */
double numeral_value(const char *text, size_t length, char mark, int shift);

#endif
