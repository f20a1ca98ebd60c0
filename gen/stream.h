/* Rows a block at a time, with formulas evaluated on them. */
#ifndef GEN_STREAM_H
#define GEN_STREAM_H

#include "core/formula/program.h"
#include "gen/rows.h"

/* A row on which a number has no value is skipped if a cell is missing, and is an error otherwise. */
typedef struct {
    Nodes numbers; /* formulas that must be finite */
    Nodes labels;  /* columns that may hold text, but must not be empty */
    Nodes others;  /* formulas that are only checked against stated ranges */
    bool wants_all_columns;
} Request;

typedef struct {
    size_t count;
    const double **columns; /* NULL for one that is not needed */
    const double **numbers;
    size_t *origins; /* the rows' positions before the filter */
} Block;

typedef bool (*BlockHandler)(void *context, const Block *block);

/* Hands over blocks of 1 to BLOCK_ROWS rows until `handler` fails. It is an error if no row is left. */
bool rows_stream(Job *job, const Rows *rows, const Request *request, BlockHandler handler, void *context);

#endif
