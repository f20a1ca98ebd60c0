#include "gen/diagnosis.h"

#include "core/cell.h"
#include "core/formula/print.h"
#include "core/text.h"

static const Node *missing_below(const Rows *rows, const Node *node, Point point, bool *seen) {
    if (node->op == OP_COLUMN) {
        double cell = point.columns[node->index][point.row];
        const Node *formula = rows_formula_of(rows, node);
        if (!formula)
            return cell_is_missing(cell) ? node : NULL;
        node = isnan(cell) ? formula : node;
    }
    if (seen[node->id])
        return NULL;
    seen[node->id] = true;
    if (node->op == OP_COLUMN && isnan(point.columns[node->index][point.row]))
        return missing_below(rows, node, point, seen);
    const Node *found = NULL;
    for (size_t i = 0; i < node_arity(node) && !found; i++)
        found = missing_below(rows, node->operand[i], point, seen);
    return found;
}

const Node *missing_input(const Rows *rows, const Node *node, Point point) {
    Pool *scratch = pool_new(NULL);
    const Node *found = missing_below(rows, node, point, PER_NODE(scratch, bool, node));
    pool_free(scratch);
    return found;
}

static bool fail_on_text(Job *job, const Rows *rows, const Node *column, double cell, const char *place) {
    Pool *pool = job->pool;
    const Node *quoted =
        node_intern(graph_new(pool),
                    (Node){.op = OP_TEXT, .name = excerpt(pool, cell_text(rows->scope.job->labels, cell))});
    const char *text = node_print(pool, quoted, ALL_DIGITS);
    return FAIL(job,
                "%scolumn %s holds %s where a number is needed; correct the cell, empty it, or leave the row "
                "out with --where \"%s != %s\"",
                place, column->name, text, column->name, text);
}

bool fail_on_row(Job *job, const Rows *rows, const Node *node, Point point, size_t origin) {
    Pool *pool = job->pool;
    const char *place = rows_place(pool, rows, origin);
    place = *place ? pool_printf(pool, "%s: ", place) : place;
    const Node *fault = fault_find(node, point);
    while (rows_formula_of(rows, fault)) {
        node = rows_formula_of(rows, fault);
        fault = fault_find(node, point);
    }
    if (fault->op == OP_COLUMN)
        return fail_on_text(job, rows, fault, point.columns[fault->index][point.row], place);
    const char *condition = *place ? fault_condition(pool, fault, point) : NULL;
    Text advice = text_new(pool);
    if (condition)
        text_addf(&advice, "; leave such rows out with --where '%s'", condition);
    const Node *argument = fault->operand[0];
    if (condition && fault->op == OP_LN && argument->op == OP_COLUMN &&
        point.columns[argument->index][point.row] == 0)
        text_addf(&advice, ", or use a form that allows 0, such as ln(1+%s) or (1+%s)^c", argument->name,
                  argument->name);
    else if (!condition && *place)
        text_addf(&advice, "; %s, or leave such rows out with --where",
                  rows->table ? "correct the row" : "narrow the grid");
    return FAIL(job, "%s%s%s", place, fault_describe(pool, node, fault, point), advice.data);
}
