/* Names and units from headers. */
#ifndef CORE_TABLE_HEADER_H
#define CORE_TABLE_HEADER_H

#include "core/table/table.h"

/* By its spelling alone: in brackets, or made of common symbols such as kg/m3. */
bool looks_like_unit(const char *text);
/* Without brackets; NULL for "", "-" and the like. */
const char *unit_from_cell(Pool *pool, const char *text);
/* Numbers the columns whose names repeat: U_1, U_2. */
void make_names_unique(Pool *pool, Columns columns);

#endif
