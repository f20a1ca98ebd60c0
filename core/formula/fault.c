#include "core/formula/fault.h"

#include "core/cell.h"
#include "core/formula/print.h"
#include "core/formula/program.h"
#include "core/text.h"

static double value_at(const Node *node, Point point) {
    return node_value(node, point.columns, point.row, point.parameters);
}

static const Node *faulty_input_of_root(const Node *root, Point point) {
    Pool *scratch = pool_new(NULL);
    Nodes columns = nodes_with(scratch, &root, 1, OP_COLUMN);
    const Node *found = NULL;
    for (size_t i = 0; i < columns.count && !found; i++)
        if (!isfinite(value_at(columns.items[i], point)))
            found = columns.items[i];
    pool_free(scratch);
    return found;
}

static const Node *faulty_operand(const Node *node, Point point) {
    if (node->op == OP_ROOT)
        return faulty_input_of_root(node, point);
    bool compares_text = node->op == OP_SAME_TEXT || node->op == OP_OTHER_TEXT;
    for (size_t i = 0; i < node_arity(node); i++) {
        double value = value_at(node->operand[i], point);
        if (!isfinite(value) && !(compares_text && cell_is_text(value)))
            return node->operand[i];
        if (node->op == OP_IF)
            return node->operand[value != 0 ? 1 : 2];
    }
    return NULL;
}

const Node *fault_find(const Node *node, Point point) {
    for (const Node *deeper; (deeper = faulty_operand(node, point));)
        node = deeper;
    return node;
}

static const char *reason(const Node *fault, Point point) {
    switch (fault->op) {
    case OP_LN:
    case OP_LOG10:
    case OP_LOG2:
        return "a logarithm needs a positive argument";
    case OP_SQRT:
        return "a square root needs an argument of 0 or more";
    case OP_COLEBROOK:
        if (isnan(value_at(fault, point)))
            return "Colebrook's equation has a solution only for Re > 0 and 0 <= eD < 3.7";
        break;
    case OP_ROOT:
        if (value_at(fault->operand[1], point) > value_at(fault->operand[2], point))
            return "the lower limit must come first";
        return "no root was found; the residual must be continuous between the limits and change sign there";
    case OP_DIVIDE:
        if (value_at(fault->operand[1], point) == 0)
            return "it divides by zero";
        break;
    case OP_POWER:
        if (isnan(value_at(fault, point)))
            return value_at(fault->operand[0], point) == 0 ? "zero has no negative power"
                                                           : "a negative number has no fractional power";
        break;
    default:
        break;
    }
    return "it overflows the largest number, 1.8e308";
}

const char *fault_describe(Pool *pool, const Node *top, const Node *fault, Point point) {
    Text out = text_new(pool);
    text_add(&out, excerpt(pool, node_print(pool, fault, ALL_DIGITS)));
    Nodes calls = nodes_with(pool, &top, 1, OP_CALL);
    for (size_t i = calls.count; i-- > 0 && fault->op != OP_COLEBROOK;) {
        const Node *call = calls.items[i];
        bool in_argument = false;
        for (size_t k = 0; k < definition_arity(call->definition); k++)
            in_argument |= node_contains(call->arguments[k], fault);
        if (!in_argument && node_contains(call, fault)) {
            text_addf(&out, " in %s", call->definition->name);
            break;
        }
    }
    text_add(&out, " has no value");
    Nodes below = nodes_below(pool, &fault, 1);
    for (size_t i = 0, shown = 0; i < below.count; i++) {
        const Node *leaf = below.items[i];
        if (leaf->op == OP_COLUMN || leaf->op == OP_PARAMETER)
            text_addf(&out, "%s%s = %s", shown++ ? ", " : " at ", leaf->name,
                      number_text(value_at(leaf, point), 8).text);
    }
    text_addf(&out, ": %s", reason(fault, point));
    return out.data;
}

const char *fault_condition(Pool *pool, const Node *fault, Point point) {
    const Node *subject = fault->operand[0];
    const char *test = "> 0";
    if (fault->op == OP_DIVIDE && value_at(fault->operand[1], point) == 0) {
        subject = fault->operand[1];
        test = "!= 0";
    } else if (fault->op == OP_SQRT) {
        test = ">= 0";
    } else if (fault->op == OP_POWER ? !isnan(value_at(fault, point))
                                     : fault->op < OP_LN || fault->op > OP_LOG2) {
        return NULL;
    }
    if (subject->uses != USES_COLUMNS || subject->size > 12)
        return NULL;
    return pool_printf(pool, "%s %s", node_print(pool, subject, ALL_DIGITS), test);
}
