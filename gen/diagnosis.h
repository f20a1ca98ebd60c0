/* What to tell the user about a row on which a formula has no value. */
#ifndef GEN_DIAGNOSIS_H
#define GEN_DIAGNOSIS_H

#include "core/formula/fault.h"
#include "gen/rows.h"

/* The column whose missing cell leaves `node` without a value, or NULL. */
const Node *missing_input(const Rows *rows, const Node *node, Point point);
/* Sets an error that names the line, the subexpression and the way out, and returns false. */
bool fail_on_row(Job *job, const Rows *rows, const Node *node, Point point, size_t origin);

#endif
