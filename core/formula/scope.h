/* What the names in a formula stand for. */
#ifndef CORE_FORMULA_SCOPE_H
#define CORE_FORMULA_SCOPE_H

#include "core/formula/graph.h"
#include "core/job.h"
#include "core/table/table.h"

typedef struct {
    Job *job;
    Graph *graph;
    Columns columns;
    Definitions catalogue;
    /* If set, a name that is nothing else becomes a parameter and is added here. */
    Strings *parameters;
} Scope;

/* A lookup that finds nothing gives no node and says why. */
typedef struct {
    const Node *node;
    const char *problem;
} Lookup;

const Node *scope_column(const Scope *scope, size_t index);
/* The column with exactly this name, or NULL. */
const Node *scope_exact_column(const Scope *scope, const char *name);
/* A column, allowing for case; else a parameter, if there may be any. */
Lookup scope_variable(const Scope *scope, const char *name);
Lookup scope_header(const Scope *scope, const char *header);
Lookup scope_position(const Scope *scope, double position);

const Definition *scope_definition(const Scope *scope, const char *name);
/* The built-in function of this name, or OP_COUNT. */
Op function_named(const char *name);
const char *scope_unknown_function(const Scope *scope, const char *name);

#endif
