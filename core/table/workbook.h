#ifndef CORE_TABLE_WORKBOOK_H
#define CORE_TABLE_WORKBOOK_H

#include "core/table/sheet.h"

/* Reads the sheet of an .xlsx file with this name or number; with NULL, the only one that holds a table. */
bool workbook_read(Job *job, const char *bytes, size_t size, const char *wanted, Sheet *sheet,
                   Detected *detected);

#endif
