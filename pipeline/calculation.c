#include "pipeline/calculation.h"

#include "core/formula/derivative.h"
#include "core/text.h"

bool calculation_begin(Rows *rows, Units *units, const InputOptions *options, Calculation *calculation) {
    *calculation = (Calculation){rows->scope.job, rows};
    for (size_t i = 0; i < options->count; i++) {
        PUSH(calculation->job->pool, calculation->names, options->quantities[i].name);
        PUSH(calculation->job->pool, calculation->values, NULL);
    }
    return inputs_read(rows, units, options, &calculation->inputs);
}

const Node *calculate(Calculation *calculation, const char *name, const char *text) {
    Calculation *c = calculation;
    Pool *pool = c->job->pool;
    Strings names = c->names;
    Scope scope = {c->job, c->rows->scope.graph, {0}, c->rows->scope.catalogue, &names};
    const Node *node = parse_expression(&scope, text);
    if (!node)
        return NULL;
    Nodes symbols = nodes_with(pool, &node, 1, OP_PARAMETER), values = {0};
    for (size_t i = 0; i < symbols.count; i++) {
        size_t index = symbols.items[i]->index;
        if (!c->values.items[index]) {
            if (!inputs_need(&c->inputs, index))
                return NULL;
            c->values.items[index] = c->inputs.items[index].value;
            c->used |= QUANTITY(index);
        }
        PUSH(pool, values, c->values.items[index]);
    }
    size_t index = strings_find(c->names, name);
    if (index == c->names.count) {
        PUSH(pool, c->names, name);
        PUSH(pool, c->values, NULL);
    }
    if (!same_text(name, text))
        PUSH(pool, c->notes, pool_printf(pool, "%s = %s", name, text));
    return c->values.items[index] = node_replace(scope.graph, node, symbols.items, values.items, symbols.count);
}

bool calculation_check(Calculation *calculation) {
    Pool *pool = calculation->job->pool;
    const Inputs *inputs = &calculation->inputs;
    for (size_t i = 0; i < inputs->count; i++) {
        const Input *input = &inputs->items[i];
        if ((calculation->used & QUANTITY(i)) && !same_text(input->reading->name, inputs->quantities[i].name) &&
            !rows_describe(inputs->rows, input->reading)->replaced)
            PUSH(pool, calculation->notes,
                 pool_printf(pool, "%s is %s", inputs->quantities[i].name, input->origin));
    }
    inputs_warn_of_unused(inputs, calculation->used);
    return inputs_check(inputs, calculation->used);
}

/* To first order, for independent readings: σ² = Σ (∂result/∂reading · σ of the reading)². */
const Node *calculation_sigma(const Calculation *calculation, const Node *result) {
    Graph *graph = calculation->rows->scope.graph;
    const Node *variance = NULL;
    for (size_t i = 0; i < calculation->inputs.count; i++) {
        const Input *input = &calculation->inputs.items[i];
        if (!input->sigma || !node_contains(result, input->reading))
            continue;
        const Node *part = node_multiply(graph, node_derivative(graph, result, input->reading), input->sigma);
        variance =
            node_add(graph, variance ? variance : node_number(graph, 0), node_multiply(graph, part, part));
    }
    return variance ? node_unary(graph, OP_SQRT, variance) : NULL;
}

void keep_as_input(Rows *rows, const char *name) {
    const Node *namesake = scope_exact_column(&rows->scope, name);
    if (!namesake)
        return;
    const char *kept = pool_printf(rows->scope.job->pool, "%s_input", name);
    keep_as_input(rows, kept);
    Column *column = &rows->scope.columns.items[namesake->index];
    column->name = column->title = column->header = kept;
}

void add_result_column(Rows *rows, const char *name, const char *unit, const Node *formula) {
    keep_as_input(rows, name);
    rows_derive(rows, (Column){.name = name, .header = name, .title = name, .unit = unit}, formula);
}
