/* The cells of one sheet of a workbook. */
#ifndef CORE_TABLE_WORKSHEET_H
#define CORE_TABLE_WORKSHEET_H

#include "core/table/package.h"
#include "core/table/sheet.h"

typedef enum { SHOWN_AS_NUMBER, SHOWN_AS_PERCENT, SHOWN_AS_DATE } Display;

/* What the sheets of a workbook refer to by number. */
typedef struct {
    Strings strings;
    LIST(Display) styles;
    bool counts_from_1904;
} SharedParts;

bool worksheet_read(const Package *package, const char *part, const SharedParts *shared, Sheet *sheet);

#endif
