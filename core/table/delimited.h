#ifndef CORE_TABLE_DELIMITED_H
#define CORE_TABLE_DELIMITED_H

#include "core/table/split.h"

/* Finds what separates the columns, judging from line `from_line` on, and splits the text.
 * `delimiter` is the value of --delimiter, or NULL. */
bool delimited_read(Job *job, Passage text, const char *delimiter, size_t from_line, Sheet *sheet);
const char *delimiter_name(Pool *pool, char delimiter);

#endif
