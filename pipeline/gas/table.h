/* Solved gas lines as a table: the rows as they came, and the results in the units that were stated. */
#ifndef PIPELINE_GAS_TABLE_H
#define PIPELINE_GAS_TABLE_H

#include "gen/generate.h"
#include "pipeline/gas/line.h"

bool gas_lines_write(const GasLines *lines, RowSink sink);

#endif
