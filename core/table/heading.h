/* Which of the lines above a run hold its names and its units. */
#ifndef CORE_TABLE_HEADING_H
#define CORE_TABLE_HEADING_H

#include "core/table/run.h"

bool could_be_units(const Finder *finder, const Record *record);
/* Looks no higher than record `top`. */
void heading_find(const Finder *finder, Run *run, size_t top);
/* A header such as "Re, 0.001, 0.002", or settings such as "D, 12.7", at the top of a run without a header. */
void heading_find_with_numbers(const Finder *finder, Run *run);
/* Warns if another line could as well be the header. */
void heading_check(const Finder *finder, const Run *run);
/* R's write.table puts no name over its quoted row names: gives that column an empty one. */
void heading_allow_row_names(const Finder *finder, Run *run);

#endif
