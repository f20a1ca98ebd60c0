#include "fit/identify.h"

#include <string.h>

#include "core/formula/print.h"
#include "core/number.h"
#include "core/sort.h"
#include "core/text.h"
#include "fit/nonlinear/squares.h"

static bool mentions(Pool *pool, const Node *node, const bool *members) {
    Nodes parameters = nodes_with(pool, &node, 1, OP_PARAMETER);
    for (size_t i = 0; i < parameters.count; i++)
        if (members[parameters.items[i]->index])
            return true;
    return false;
}

/* The smallest subexpression that holds every mention of the members. */
static const Node *enclosing(Pool *pool, const Node *node, const bool *members) {
    const Node *only = NULL;
    for (size_t i = 0; i < node_arity(node); i++) {
        if (!mentions(pool, node->operand[i], members))
            continue;
        if (only)
            return node;
        only = node->operand[i];
    }
    return only ? enclosing(pool, only, members) : node;
}

typedef struct {
    Text text;
    Nodes parts;
} Combination;

/* The factors of a product, or the terms of a sum, that mention a member. */
static void combine(Pool *pool, const Node *node, Precedence level, bool inverted, const bool *members,
                    Combination *out) {
    if (!mentions(pool, node, members))
        return;
    Precedence own = OPERATORS[node->op].precedence;
    if (own == level && (level == BINDS_SUM || level == BINDS_PRODUCT)) {
        combine(pool, node->operand[0], level, inverted, members, out);
        combine(pool, node->operand[1], level, inverted != (node->op == OP_DIVIDE || node->op == OP_SUBTRACT),
                members, out);
        return;
    }
    const char *joint = level == BINDS_SUM ? (inverted ? " - " : " + ") : inverted ? "/" : "*";
    if (!out->parts.count)
        joint = !inverted ? "" : level == BINDS_SUM ? "-" : "1/";
    text_addf(&out->text, own < level ? "%s(%s)" : "%s%s", joint, node_print(pool, node, ALL_DIGITS));
    PUSH(pool, out->parts, node);
}

static const char *reason(Pool *pool, const Fit *fit, const bool *members, size_t member_count) {
    const Node *top = enclosing(pool, fit->model->right, members);
    Combination combination = {text_new(pool)};
    combine(pool, top, OPERATORS[top->op].precedence, false, members, &combination);
    Nodes columns = nodes_with(pool, combination.parts.items, combination.parts.count, OP_COLUMN);
    Strings constant = {0}, scarce = {0};
    for (size_t i = 0; i < columns.count; i++) {
        size_t distinct =
            sort_distinct(pool, fit->sample.columns[columns.items[i]->index], fit->sample.count).count;
        if (distinct == 1)
            PUSH(pool, constant, columns.items[i]->name);
        else if (distinct && distinct < member_count)
            PUSH(pool, scarce, pool_printf(pool, "%s takes only %zu values", columns.items[i]->name, distinct));
    }
    const char *cause = constant.count
                            ? pool_printf(pool, "%s %s constant, so ", phrase_list(pool, constant, "and", 5),
                                          constant.count > 1 ? "are" : "is")
                        : scarce.count ? pool_printf(pool, "%s, so ", phrase_list(pool, scarce, "and", 5))
                                       : "";
    if (member_count == 1)
        return pool_printf(pool, "%sa small change in it has no effect on these rows", cause);
    return pool_printf(pool, "%sonly %s is determined", cause,
                       constant.count == columns.count ? combination.text.data : "a combination of them");
}

static void explain(Pool *pool, const Fit *fit, const bool *unknowns) {
    const Problem *problem = fit->problem;
    size_t parameter_count = fit->model->parameters.count, member_count = 0;
    bool *members = NEW(pool, bool, parameter_count);
    Strings names = {0};
    for (size_t j = 0; j < fit->count; j++)
        if (unknowns[j])
            PUSH(pool, names, fit->estimates[j].name);
    for (size_t j = 0; j < parameter_count; j++) {
        for (size_t s = 0; s < problem->segments.count; s++)
            members[j] |= unknowns[problem->segments.items[s].slots[j]];
        member_count += members[j];
    }
    const char *why = problem->segments.count > 1
                          ? "the groups' own parameters can take up any change in the others"
                          : reason(pool, fit, members, member_count);
    job_warn(fit->job, "confounded",
             "the data cannot %s %s: %s. %s arbitrary and without a standard error; hold %s with --fix, or add "
             "rows that decide it",
             names.count > 1 ? "separate" : "determine", phrase_list(pool, names, "and", 8), why,
             names.count > 1 ? "Their values are" : "Its value is", names.count > 1 ? "one" : "it");
}

/* Dependent columns and those that they depend on form groups; `group` ends as each column's least fellow. */
static void mark_confounded(Pool *pool, Fit *fit, const Basis *basis, Indices free) {
    size_t *group = NEW(pool, size_t, free.count);
    bool *involved = NEW(pool, bool, free.count), *unknowns = NEW(pool, bool, fit->count);
    for (size_t i = 0; i < free.count; i++) {
        group[i] = i;
        involved[i] = basis->is_dependent[i];
        for (size_t k = 0; basis->is_dependent[i] && k < i; k++) {
            if (basis->relation[i * free.count + k] <= 1e-7)
                continue;
            involved[k] = true;
            size_t from = larger(group[i], group[k]), to = smaller(group[i], group[k]);
            for (size_t m = 0; m <= i; m++)
                group[m] = group[m] == from ? to : group[m];
        }
    }
    for (size_t i = 0; i < free.count; i++) {
        if (!involved[i])
            continue;
        fit->estimates[free.items[i]].status = IS_CONFOUNDED;
        for (size_t k = 0; k < free.count; k++)
            unknowns[free.items[k]] = group[k] == i;
        if (group[i] == i)
            explain(pool, fit, unknowns);
    }
}

void identify(Fit *fit) {
    Pool *pool = pool_new(fit->job->pool);
    Problem *problem = fit->problem;
    for (size_t j = 0; j < fit->count; j++) {
        Interval bounds = problem->bounds[j];
        bool on_bound = fit->values[j] <= bounds.low || fit->values[j] >= bounds.high;
        fit->estimates[j].status = is_fixed(bounds) ? IS_FIXED : on_bound ? IS_AT_BOUND : IS_FREE;
        if (fit->estimates[j].status == IS_AT_BOUND)
            job_warn(
                fit->job, "at_bound",
                "%s is on its bound, %s; it has no standard error, and those of the others take it as fixed",
                fit->estimates[j].name, number_text(fit->values[j], ALL_DIGITS).text);
    }
    Tangent tangent = tangent_new(pool, problem);
    Indices free = tangent.jacobian->unknowns;
    fit->rank = free.count;
    if (fit->converged && tangent_at(&tangent, fit->values, true)) {
        fit->rank = tangent.basis.rank;
        const double *inverse = basis_inverse(pool, &tangent.basis);
        fit->spread = NEW(fit->job->pool, double, fit->count * fit->rank);
        for (size_t i = 0; i < free.count; i++)
            memcpy(fit->spread + free.items[i] * fit->rank, inverse + i * fit->rank,
                   fit->rank * sizeof(double));
        mark_confounded(pool, fit, &tangent.basis, free);
    }
    pool_free(pool);
}
