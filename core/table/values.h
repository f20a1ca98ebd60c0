/* Fields to cells: decides each column's decimal mark from the evidence, or says that it cannot. */
#ifndef CORE_TABLE_VALUES_H
#define CORE_TABLE_VALUES_H

#include "core/table/layout.h"

/* Fills the values of the table's named columns. `decimal` is the value of --decimal, or NULL. */
bool values_read(Job *job, const Sheet *sheet, const Layout *layout, const char *decimal, Table *table);

#endif
