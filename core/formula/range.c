#include "core/formula/range.h"

#include "core/number.h"
#include "core/text.h"

static const Node *either(Graph *graph, const Node *a, const Node *b) {
    return node_is(a, 0) || a == b ? b : node_is(b, 0) ? a : node_binary(graph, OP_OR, a, b);
}

static const Node *arguments_outside(Graph *graph, const Node *call) {
    const Node *outside = node_number(graph, 0);
    for (size_t i = 0; call->definition->arguments[i].name; i++) {
        Interval range = call->definition->arguments[i].range;
        const Node *given = call->arguments[i];
        if (given->uses >= USES_FIRST_UNKNOWN)
            continue;
        /* The slack keeps a limit that was reached through arithmetic inside. */
        if (isfinite(range.low))
            outside = either(
                graph, outside,
                node_binary(graph, OP_LESS, given, node_number(graph, range.low - 1e-12 * fabs(range.low))));
        if (isfinite(range.high))
            outside = either(graph, outside,
                             node_binary(graph, OP_GREATER, given,
                                         node_number(graph, range.high + 1e-12 * fabs(range.high))));
    }
    return outside;
}

static const Node *outside_below(Graph *graph, const Node *node, const Definition *definition,
                                 const Node **done) {
    if (done[node->id])
        return done[node->id];
    const Node *below[3], *outside = node_number(graph, 0);
    for (size_t i = 0; i < 3; i++)
        below[i] = i < node_arity(node) ? outside_below(graph, node->operand[i], definition, done) : outside;
    if (node->op == OP_CALL && node->definition == definition)
        outside = arguments_outside(graph, node);
    if (node->op == OP_IF && node->operand[0]->uses < USES_FIRST_UNKNOWN)
        outside = node_if(graph, node->operand[0], below[1], below[2]);
    else
        outside = either(graph, outside, either(graph, below[1], below[2]));
    return done[node->id] = either(graph, outside, below[0]);
}

RangeChecks range_checks(Graph *graph, const Node *const *formulas, size_t count) {
    Pool *pool = graph_pool(graph), *scratch = pool_new(pool);
    Nodes calls = nodes_with(scratch, formulas, count, OP_CALL);
    RangeChecks checks = {0};
    for (size_t i = 0; i < calls.count; i++) {
        RangeCheck check = {calls.items[i]->definition, node_number(graph, 0), 0};
        bool seen = false;
        for (size_t k = 0; k < i; k++)
            seen |= calls.items[k]->definition == check.definition;
        for (size_t k = 0; k < count && !seen; k++)
            check.outside = either(graph, check.outside,
                                   outside_below(graph, formulas[k], check.definition,
                                                 PER_NODE(scratch, const Node *, formulas[k])));
        if (!node_is(check.outside, 0))
            PUSH(pool, checks, check);
    }
    pool_free(scratch);
    return checks;
}

static NumberText limit_text(double limit) {
    return number_text(limit, number_round(limit, 6) == limit ? 6 : 8);
}

const char *range_text(Pool *pool, const Definition *definition) {
    Text out = text_new(pool);
    for (const Argument *argument = definition->arguments; argument->name; argument++) {
        Interval range = argument->range;
        if (!isfinite(range.low) && !isfinite(range.high))
            continue;
        text_addf(&out, "%s%s ", out.length ? ", " : "", argument->name);
        if (range.low == range.high)
            text_addf(&out, "= %s", limit_text(range.low).text);
        else if (isfinite(range.low) && isfinite(range.high))
            text_addf(&out, "%s to %s", limit_text(range.low).text, limit_text(range.high).text);
        else
            text_addf(&out, "%s %s", isfinite(range.low) ? "from" : "up to",
                      limit_text(isfinite(range.low) ? range.low : range.high).text);
        if (argument->unit)
            text_addf(&out, " %s", argument->unit);
    }
    return out.data;
}

void range_warn(Job *job, RangeChecks checks, size_t rows) {
    for (size_t i = 0; i < checks.count; i++) {
        const RangeCheck *check = &checks.items[i];
        if (!check->count)
            continue;
        const char *extent = rows == 1 ? "" : pool_printf(job->pool, " on %zu of %zu rows", check->count, rows);
        bool saved = check->definition->origin == SAVED_FIT;
        job_warn(job, saved ? "outside_domain" : "outside_range", "%s is used outside %s (%s)%s",
                 check->definition->name, saved ? "the domain that it was fitted on" : "its stated range",
                 range_text(job->pool, check->definition), extent);
    }
}
