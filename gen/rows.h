/* The rows that a command works on: a table or a grid, with derived columns and a filter. */
#ifndef GEN_ROWS_H
#define GEN_ROWS_H

#include "core/formula/parse.h"
#include "gen/axis.h"

typedef struct {
    const char *data;
    ReadOptions read;
    Strings grids, lets, wheres;
    size_t sobol;
    const Table *table; /* in place of `data`; its labels must be the job's */
} RowOptions;

/* With neither a table nor axes there is one row. */
typedef struct {
    Scope scope;
    const Table *table;
    Axes axes;
    bool is_sobol;
    size_t count;         /* before the filter */
    size_t first_derived; /* the column that derived.items[0] defines */
    Nodes derived;
    const Node *where; /* or NULL */
} Rows;

bool rows_open(Job *job, const RowOptions *options, Definitions catalogue, Rows *rows);
/* Adds the column NAME = FORMULA, which hides an earlier one of that name. */
const Node *rows_derive(Rows *rows, Column column, const Node *formula);
/* The formula of a derived column, or NULL. */
const Node *rows_formula_of(const Rows *rows, const Node *column);
/* `node` with derived columns written out. */
const Node *rows_written_out(const Rows *rows, const Node *node);
/* The column that a name, a "header" or a $3 in an option stands for. */
const Node *rows_column(const Rows *rows, const char *option, const char *text);
/* "lab.csv, line 12", "grid point 7", or "" for the only row. */
const char *rows_place(Pool *pool, const Rows *rows, size_t origin);

static inline const Column *rows_describe(const Rows *rows, const Node *column) {
    return &rows->scope.columns.items[column->index];
}

#endif
