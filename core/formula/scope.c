#include "core/formula/scope.h"

#include "core/text.h"

const Node *scope_column(const Scope *scope, size_t index) {
    return node_leaf(scope->graph, OP_COLUMN, index, scope->columns.items[index].name);
}

const Node *scope_exact_column(const Scope *scope, const char *name) {
    for (size_t i = scope->columns.count; i-- > 0;)
        if (same_text(scope->columns.items[i].name, name))
            return scope_column(scope, i);
    return NULL;
}

const Definition *scope_definition(const Scope *scope, const char *name) {
    for (size_t i = scope->catalogue.count; i-- > 0;)
        if (same_text(scope->catalogue.items[i]->name, name))
            return scope->catalogue.items[i];
    return NULL;
}

Op function_named(const char *name) {
    for (int op = FIRST_FUNCTION; op <= LAST_FUNCTION; op++)
        if (same_text(OPERATORS[op].spelling, name))
            return (Op)op;
    return OP_COUNT;
}

static Strings column_names(const Scope *scope) {
    Strings names = {0};
    for (size_t i = 0; i < scope->columns.count; i++)
        if (!scope->columns.items[i].replaced)
            PUSH(scope->job->pool, names, scope->columns.items[i].name);
    return names;
}

static Strings with_catalogue_names(const Scope *scope, Strings names) {
    for (size_t i = 0; i < scope->catalogue.count; i++)
        PUSH(scope->job->pool, names, scope->catalogue.items[i]->name);
    return names;
}

static Lookup not_found(const Scope *scope, const char *name) {
    Pool *pool = scope->job->pool;
    Strings names = column_names(scope);
    const char *known = names.count
                            ? pool_printf(pool, "The columns are %s.", phrase_list(pool, names, "and", 20))
                            : "There are no rows: give --data FILE, --grid NAME=SPEC or --let.";
    const char *hint = did_you_mean(pool, name, with_catalogue_names(scope, names));
    if (same_text(name, "e"))
        hint = "; for Euler's number write exp(1), and exp(x) for e^x.";
    return (Lookup){
        NULL, pool_printf(pool, "there is no column %s%s %s", excerpt(pool, name), *hint ? hint : ".", known)};
}

static Lookup ambiguous(const Scope *scope, const char *name, Strings meanings) {
    Pool *pool = scope->job->pool;
    return (Lookup){NULL, pool_printf(pool, "%s could be %zu columns: write %s", excerpt(pool, name),
                                      meanings.count, phrase_list(pool, meanings, "or", 10))};
}

static Lookup parameter(const Scope *scope, const char *name) {
    size_t index = strings_find(*scope->parameters, name);
    if (index == scope->parameters->count)
        PUSH(scope->job->pool, *scope->parameters, name);
    return (Lookup){node_leaf(scope->graph, OP_PARAMETER, index, name), NULL};
}

Lookup scope_variable(const Scope *scope, const char *name) {
    const Node *exact = scope_exact_column(scope, name);
    if (exact)
        return (Lookup){exact, NULL};
    Strings alike = {0};
    bool repeated = false;
    for (size_t i = 0; i < scope->columns.count; i++) {
        const Column *column = &scope->columns.items[i];
        repeated |= column->shared_name && same_text(column->shared_name, name);
        if (!column->replaced &&
            same_ignoring_case(column->shared_name ? column->shared_name : column->name, name))
            PUSH(scope->job->pool, alike, column->name);
    }
    if (alike.count && scope->parameters && !repeated && utf8_width(name) == 1) {
        job_warn(scope->job, "name_case",
                 "%s is taken as a parameter, not as the column %s; write %s if you mean the column", name,
                 alike.items[0], alike.items[0]);
        return parameter(scope, name);
    }
    if (alike.count == 1)
        return (Lookup){scope_exact_column(scope, alike.items[0]), NULL};
    if (alike.count)
        return ambiguous(scope, name, alike);
    return scope->parameters ? parameter(scope, name) : not_found(scope, name);
}

Lookup scope_header(const Scope *scope, const char *header) {
    Strings matches = {0};
    for (size_t i = 0; i < scope->columns.count; i++) {
        const Column *column = &scope->columns.items[i];
        if (!column->replaced && (same_text(column->header, header) || same_text(column->title, header)))
            PUSH(scope->job->pool, matches, column->name);
    }
    if (matches.count > 1)
        return ambiguous(scope, header, matches);
    const Node *column = scope_exact_column(scope, matches.count ? matches.items[0] : header);
    if (column)
        return (Lookup){column, NULL};
    return (Lookup){NULL,
                    pool_printf(scope->job->pool, "%s Double quotes name a header; text goes in single quotes.",
                                not_found(scope, header).problem)};
}

Lookup scope_position(const Scope *scope, double position) {
    if (position >= 1 && position <= (double)scope->columns.count)
        return (Lookup){scope_column(scope, (size_t)position - 1), NULL};
    return (Lookup){NULL,
                    pool_printf(scope->job->pool, "there is no column $%.0f: there are %zu, counted from $1",
                                position, scope->columns.count)};
}

const char *scope_unknown_function(const Scope *scope, const char *name) {
    Pool *pool = scope->job->pool;
    if (same_ignoring_case(name, "log"))
        return "log means ln in C and log10 in Excel: write ln or log10";
    if (same_ignoring_case(name, "pow") || same_ignoring_case(name, "power"))
        return "write a power as x^y";
    Strings names = {0};
    for (int op = FIRST_FUNCTION; op <= LAST_FUNCTION; op++)
        PUSH(pool, names, OPERATORS[op].spelling);
    const char *hint = did_you_mean(pool, name, with_catalogue_names(scope, names));
    if (scope_exact_column(scope, name) || utf8_width(name) == 1)
        hint = pool_printf(pool, "; for a product write %s*(...)", name);
    return pool_printf(pool, "there is no function %s%s", excerpt(pool, name),
                       *hint ? hint : "; `corrfit list` shows the catalogue");
}
