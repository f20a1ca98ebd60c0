/* Which records of a sheet are the header, the units and the data. */
#ifndef CORE_TABLE_LAYOUT_H
#define CORE_TABLE_LAYOUT_H

#include "core/table/sheet.h"

#define DETECT_HEADER SIZE_MAX

typedef struct {
    const Record *header, *units; /* or NULL */
    Indices rows;                 /* of the sheet's records */
    Indices ignored_lines;
    size_t width;
} Layout;

/* `header_line` is a line of the file, 0 for no header, or DETECT_HEADER. Lists are allocated in `pool`. */
bool layout_find(Job *job, Pool *pool, const Sheet *sheet, size_t header_line, Layout *layout);

#endif
