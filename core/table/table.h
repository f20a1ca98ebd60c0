/* A table of data, and the one reader that every command uses. */
#ifndef CORE_TABLE_TABLE_H
#define CORE_TABLE_TABLE_H

#include "core/job.h"

enum { MOST_COLUMNS = 16384, LONGEST_LINE = 16 << 20, LARGEST_WORKBOOK_PART = 1 << 30 };

typedef struct {
    const char *name;        /* what formulas call it */
    const char *header;      /* as written */
    const char *title;       /* the header without its unit */
    const char *unit;        /* NULL if none is stated */
    const char *shared_name; /* the name that it would have if its header were not repeated, or NULL */
    bool replaced;           /* hidden by a later column of the same name */
    double *values;          /* cells; see core/cell.h */
    double *spelling;        /* if not NULL, the cells as they should be written out: 007 stays 007 */
} Column;

typedef LIST(Column) Columns;

/* NULL leaves each to be detected. */
typedef struct {
    const char *sheet, *header_row, *delimiter, *decimal, *encoding, *names;
} ReadOptions;

/* What the reader found. Texts are NULL and lines are 0 where they do not apply. */
typedef struct {
    const char *format, *encoding, *delimiter, *decimal, *sheet;
    char separator;
    bool is_decimal_decided; /* by the cells or an option, and not by default */
    Strings sheets;
    size_t header_line, units_line;
    Indices ignored_lines; /* titles, comments and footers */
} Detected;

typedef struct {
    const char *source; /* for messages */
    Columns columns;
    size_t row_count;
    size_t *lines; /* NULL if the rows follow each other from `first_line` */
    size_t first_line;
    Detected detected;
} Table;

/* Of a row in the file, from 1. */
static inline size_t table_line(const Table *table, size_t row) {
    return table->lines ? table->lines[row] : table->first_line + row;
}

/* "-" is standard input. */
bool table_read(Job *job, const char *path, const ReadOptions *options, Table *table);
/* `bytes` must be followed by a zero byte. */
bool table_parse(Job *job, const char *source, const char *bytes, size_t size, const ReadOptions *options,
                 Table *table);

/* A column with the name and unit that this header gives; `position` counts from 0. */
Column column_from_header(Pool *pool, const char *header, size_t position);
/* "line 4", or "lines 4, 7 to 9 and 12", from ascending numbers. */
const char *phrase_lines(Pool *pool, Indices lines);

#endif
