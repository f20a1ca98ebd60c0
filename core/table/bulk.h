/* The body of a large file of plain numbers, read on several threads without holding the file. The general
 * reader finds the layout from the head; any line that it might read otherwise sends the whole file to it. */
#ifndef CORE_TABLE_BULK_H
#define CORE_TABLE_BULK_H

#include "core/table/table.h"

enum { BULK_HEAD_BYTES = 1 << 18, BULK_FROM_BYTES = 4 * BULK_HEAD_BYTES };

typedef struct {
    int descriptor;
    const char *bytes; /* or NULL to read the descriptor */
    size_t size;
} Bulk;

/* Its first whole lines, followed by a zero byte; NULL if there are none. */
const char *bulk_head(Pool *pool, Bulk bulk, size_t *size);
/* Replaces the rows of a table that was read from the head with all rows. False if they are not plain. */
bool bulk_read(Job *job, Bulk bulk, const char *head, size_t head_size, Table *table);

#endif
