#include "pipeline/inputs.h"

#include <ctype.h>
#include <string.h>

#include "core/number.h"
#include "core/text.h"
#include "gen/stream.h"

static Job *job_of(const Inputs *inputs) {
    return inputs->rows->scope.job;
}

/* A consistency's s^n is no unit that UDUNITS knows; as long as time is in seconds it converts like s. */
static const char *without_flow_index(Pool *pool, const char *unit) {
    const char *spellings[] = {"s^n", "s**n", "sⁿ", "s^(n)", "sn"};
    for (size_t i = 0; i < COUNT(spellings); i++) {
        const char *at = strstr(unit, spellings[i]);
        if (at)
            return pool_printf(pool, "%.*s%s", (int)(at - unit + 1), unit, at + strlen(spellings[i]));
    }
    return unit;
}

static UnitMatch match_unit(const Inputs *inputs, const char *from, const char *to, Conversion *conversion) {
    Pool *pool = job_of(inputs)->pool;
    return units_convert(inputs->units, strstr(to, "s^n") ? without_flow_index(pool, from) : from,
                         without_flow_index(pool, to), conversion);
}

/* What is wrong with the unit, or NULL. */
static const char *convert(const Inputs *inputs, const Quantity *quantity, Input *input) {
    Pool *pool = job_of(inputs)->pool;
    if (!input->unit && !same_text(quantity->unit, "1"))
        return input->is_given
                   ? pool_printf(pool, "%s has no unit; write it as in --given '%s = %s'", input->origin,
                                 quantity->name, quantity->example)
                   : pool_printf(
                         pool,
                         "%s has no unit; put one in its header, as in %s (%s), or give --given '%s = %s %s'",
                         input->origin, quantity->name, quantity->unit, quantity->name, input->reading->name,
                         quantity->unit);
    const char *unit = input->unit ? input->unit : "1";
    UnitMatch match = match_unit(inputs, unit, quantity->unit, &input->conversion);
    input->has_other_unit = match == UNIT_OF_OTHER_DIMENSION && quantity->other_unit &&
                            match_unit(inputs, unit, quantity->other_unit, &input->conversion) == UNIT_CONVERTS;
    if (match == UNIT_UNKNOWN)
        return pool_printf(pool, "%s: the unit %s is not known; write it like %s", input->origin,
                           excerpt(pool, unit), quantity->unit);
    if (match != UNIT_CONVERTS && !input->has_other_unit)
        return pool_printf(
            pool, "%s: %s has the wrong dimension for %s, %s, which needs a unit like %s; correct the unit%s",
            input->origin, excerpt(pool, unit), quantity->name, quantity->meaning, quantity->unit,
            input->is_given ? "" : ", or rename the column with --names");
    Graph *graph = inputs->rows->scope.graph;
    input->value =
        node_add(graph, node_multiply(graph, input->reading, node_number(graph, input->conversion.factor)),
                 node_number(graph, quantity->is_difference ? 0 : input->conversion.offset));
    return NULL;
}

static Input from_column(const Inputs *inputs, const Node *column) {
    return (Input){.reading = column,
                   .unit = rows_describe(inputs->rows, column)->unit,
                   .origin = pool_printf(job_of(inputs)->pool, "the column %s", column->name)};
}

static size_t quantity_named(const Inputs *inputs, const char *option, const char *text, const char **value) {
    Job *job = job_of(inputs);
    const char *equals = strchr(text, '=');
    const char *name = trimmed(job->pool, text, equals ? (size_t)(equals - text) : strlen(text));
    *value = equals ? trimmed(job->pool, equals + 1, strlen(equals + 1)) : "";
    Strings names = {0};
    for (size_t i = 0; i < inputs->count; i++)
        PUSH(job->pool, names, inputs->quantities[i].name);
    size_t index = strings_find(names, name);
    if (index == names.count || !**value)
        job_set_error(job, STATUS_BAD_INPUT, "%s %s: write NAME = VALUE UNIT, with one of the names %s%s",
                      option, excerpt(job->pool, text), phrase_list(job->pool, names, "or", names.count),
                      index == names.count ? did_you_mean(job->pool, name, names) : "");
    return **value ? index : names.count;
}

/* "2 %", "0.1 mm", or a bare number in the reading's own unit. A quantity that is itself in % takes points. */
static bool set_uncertainty(const Inputs *inputs, Input *input, const Node *size, const char *unit,
                            const char *origin) {
    Graph *graph = inputs->rows->scope.graph;
    bool is_relative = unit && same_text(unit, "%") && !(input->unit && strchr(input->unit, '%'));
    Conversion conversion = {1, 0};
    if (unit && !is_relative &&
        match_unit(inputs, unit, input->unit ? input->unit : "1", &conversion) != UNIT_CONVERTS)
        return FAIL(job_of(inputs), "%s: the unit %s does not fit %s; give it in %s or in %%", origin,
                    excerpt(job_of(inputs)->pool, unit), input->origin,
                    input->unit ? input->unit : "the same terms");
    input->sigma = node_multiply(graph, size,
                                 is_relative ? node_divide(graph, input->reading, node_number(graph, 100))
                                             : node_number(graph, conversion.factor));
    return true;
}

/* Reads "12.7 mm". False unless there is one number: UDUNITS would multiply out 1 1/2 in and 2 500 mm. */
static bool split_value(Pool *pool, const char *text, double *value, const char **unit) {
    text += strspn(text, " ");
    const char *rest = number_scan(text, strchr(text, '\0'), value);
    *unit = trimmed(pool, rest, strlen(rest));
    *unit = **unit ? *unit : NULL;
    bool has_more_digits =
        *unit && !starts_with(*unit, "1/") &&
        (strchr("0123456789,.(/*'+-^", **unit) || starts_with(*unit, "x1") || starts_with(*unit, "×"));
    has_more_digits |= *unit && starts_with(*unit, "1/") && isdigit((unsigned char)(*unit)[2]);
    return rest != text && isfinite(*value) && !has_more_digits;
}

static bool give_number(Inputs *inputs, const Quantity *quantity, const char *text, Input *input) {
    Job *job = job_of(inputs);
    Graph *graph = inputs->rows->scope.graph;
    const char *signs[] = {"±", "+/-", "+-"}, *spread = NULL, *spread_unit = NULL;
    for (size_t i = 0; i < COUNT(signs) && !spread; i++)
        if ((spread = strstr(text, signs[i]))) {
            text = pool_string(job->pool, text, (size_t)(spread - text));
            spread += strlen(signs[i]);
        }
    double value, sigma = 0;
    if (!split_value(job->pool, text, &value, &input->unit) ||
        (spread && !(split_value(job->pool, spread, &sigma, &spread_unit) && sigma >= 0)))
        return FAIL(
            job, "%s: write one number, with a decimal point and no blanks, and then its unit, as in '%s = %s'",
            input->origin, quantity->name, quantity->example);
    input->unit = input->unit ? input->unit : spread_unit;
    /* A column of its own, which nothing shows, lets derivatives be taken by it. */
    const char *name = pool_printf(job->pool, "given %s", quantity->name);
    input->reading =
        rows_derive(inputs->rows, (Column){.name = name, .header = name, .title = name, .replaced = true},
                    node_number(graph, value));
    return !spread || set_uncertainty(inputs, input, node_number(graph, sigma), spread_unit, input->origin);
}

static bool give_column(const Inputs *inputs, const char *text, Input *input) {
    Pool *pool = job_of(inputs)->pool;
    const char *end = *text == '"' ? strrchr(text, '"') + 1 : text + strcspn(text, " ");
    const Node *column = scope_header(&inputs->rows->scope, text).node;
    end = column ? strchr(text, '\0') : end;
    column = column ? column
                    : rows_column(inputs->rows, input->origin, pool_string(pool, text, (size_t)(end - text)));
    if (!column)
        return false;
    *input = from_column(inputs, column);
    input->is_given = true;
    const char *stated = input->unit;
    input->unit = *end ? trimmed(pool, end, strlen(end)) : stated;
    if (stated && !same_text(stated, input->unit))
        job_warn(job_of(inputs), "unit_overridden", "%s is taken to be in %s, although its header says %s",
                 input->origin, input->unit, stated);
    return true;
}

static bool apply_given(Inputs *inputs, const char *text) {
    Job *job = job_of(inputs);
    const char *value;
    size_t index = quantity_named(inputs, "--given", text, &value);
    if (index == inputs->count)
        return false;
    const Quantity *quantity = &inputs->quantities[index];
    Input *input = &inputs->items[index];
    if (input->reading)
        return FAIL(job, "--given states %s twice", quantity->name);
    *input =
        (Input){.origin = pool_printf(job->pool, "--given %s", excerpt(job->pool, text)), .is_given = true};
    const Node *column = scope_exact_column(&inputs->rows->scope, quantity->name);
    if (!(strchr("0123456789+-.", *value) ? give_number(inputs, quantity, value, input)
                                          : give_column(inputs, value, input)))
        return false;
    if (column && column != input->reading)
        job_warn(job, "column_replaced", "--given %s is used in place of the column %s", quantity->name,
                 column->name);
    const char *problem = convert(inputs, quantity, input);
    return !problem || FAIL(job, "%s", problem);
}

static bool is_claimed(const Inputs *inputs, const Node *column) {
    for (size_t i = 0; i < inputs->count; i++)
        if (inputs->items[i].reading == column && !inputs->items[i].problem)
            return true;
    return false;
}

static void find_by_name(Inputs *inputs, size_t index) {
    const Node *column = scope_exact_column(&inputs->rows->scope, inputs->quantities[index].name);
    if (!column || inputs->items[index].reading || is_claimed(inputs, column))
        return;
    inputs->items[index] = from_column(inputs, column);
    inputs->items[index].problem = convert(inputs, &inputs->quantities[index], &inputs->items[index]);
}

static void find_by_synonym(Inputs *inputs, size_t index) {
    const Quantity *quantity = &inputs->quantities[index];
    const Scope *scope = &inputs->rows->scope;
    Strings synonyms = split(scope->job->pool, quantity->synonyms, ','), matches = {0};
    PUSH(scope->job->pool, synonyms, quantity->name);
    Input found = {0};
    for (size_t i = 0; i < scope->columns.count; i++) {
        const Column *column = &scope->columns.items[i];
        bool is_named = false;
        for (size_t k = 0; k < synonyms.count; k++)
            is_named |=
                same_ignoring_case(column->shared_name ? column->shared_name : column->name, synonyms.items[k]);
        Input input = from_column(inputs, scope_column(scope, i));
        if (is_named && column->unit && !column->replaced && !is_claimed(inputs, input.reading) &&
            !convert(inputs, quantity, &input)) {
            found = input;
            PUSH(scope->job->pool, matches, column->name);
        }
    }
    if (matches.count > 1)
        found.problem = pool_printf(
            scope->job->pool, "%s could be the column %s; choose with --given '%s = %s'", quantity->name,
            phrase_list(scope->job->pool, matches, "or", 8), quantity->name, matches.items[0]);
    inputs->items[index] = found;
}

static void find_lookalike(Inputs *inputs, size_t index) {
    const Scope *scope = &inputs->rows->scope;
    for (size_t i = 0; i < scope->columns.count && !inputs->items[index].lookalike; i++) {
        const Column *column = &scope->columns.items[i];
        Conversion conversion;
        if (column->unit && !column->replaced && !is_claimed(inputs, scope_column(scope, i)) &&
            match_unit(inputs, column->unit, inputs->quantities[index].unit, &conversion) == UNIT_CONVERTS)
            inputs->items[index].lookalike = column->name;
    }
}

void inputs_warn_of_lookalike(const Inputs *inputs, size_t index, const char *assumption) {
    const Quantity *quantity = &inputs->quantities[index];
    const char *column = inputs->items[index].lookalike;
    if (column)
        job_warn(job_of(inputs), "unused_column",
                 "%s, and the column %s is not used; if it is %s, give --given '%s = %s'", assumption, column,
                 quantity->meaning, quantity->name, column);
}

static bool apply_uncertainty(Inputs *inputs, const char *text) {
    Job *job = job_of(inputs);
    const char *value, *unit, *origin = pool_printf(job->pool, "--uncertainty %s", excerpt(job->pool, text));
    size_t index = quantity_named(inputs, "--uncertainty", text, &value);
    double size;
    if (index == inputs->count || !inputs_need(inputs, index))
        return false;
    if (!split_value(job->pool, value, &size, &unit) || size < 0 || (!unit && inputs->items[index].unit))
        return FAIL(job, "%s: write a standard deviation with its unit, or a percentage", origin);
    return set_uncertainty(inputs, &inputs->items[index], node_number(inputs->rows->scope.graph, size), unit,
                           origin);
}

static bool find_uncertainty_column(Inputs *inputs, size_t index) {
    Input *input = &inputs->items[index];
    Job *job = job_of(inputs);
    const char *prefixes[] = {"sigma", "u"};
    for (size_t i = 0; i < 2 * COUNT(prefixes) && input->reading && !input->problem && !input->sigma; i++) {
        const char *name = pool_printf(job->pool, "%s_%s", prefixes[i / 2],
                                       i % 2 ? input->reading->name : inputs->quantities[index].name);
        const Node *column = scope_exact_column(&inputs->rows->scope, name);
        const char *unit = column ? rows_describe(inputs->rows, column)->unit : NULL;
        if (column && !unit && input->unit)
            return FAIL(job, "the column %s has no unit; write its header as %s (%s) or %s (%%)", name, name,
                        input->unit, name);
        if (column &&
            !set_uncertainty(inputs, input, column, unit, pool_printf(job->pool, "the column %s", name)))
            return false;
    }
    return true;
}

bool inputs_read(Rows *rows, const Quantity *quantities, size_t count, Strings given, Strings uncertainties,
                 Inputs *inputs) {
    Job *job = rows->scope.job;
    *inputs = (Inputs){rows, units_open(job), quantities, count, NEW(job->pool, Input, count)};
    bool done = inputs->units;
    for (size_t i = 0; done && i < given.count; i++)
        done = apply_given(inputs, given.items[i]);
    for (size_t i = 0; done && i < count; i++)
        find_by_name(inputs, i);
    for (size_t i = 0; done && i < count; i++)
        if (!inputs_has(inputs, i))
            find_by_synonym(inputs, i);
    for (size_t i = 0; done && i < uncertainties.count; i++)
        done = apply_uncertainty(inputs, uncertainties.items[i]);
    for (size_t i = 0; done && i < count; i++)
        done = find_uncertainty_column(inputs, i);
    for (size_t i = 0; done && i < count; i++)
        if (!inputs_has(inputs, i))
            find_lookalike(inputs, i);
    units_close(inputs->units);
    inputs->units = NULL;
    return done;
}

bool inputs_need(const Inputs *inputs, size_t index) {
    const Quantity *quantity = &inputs->quantities[index];
    const Input *input = &inputs->items[index];
    if (!input->reading)
        return FAIL(
            job_of(inputs),
            "%s (%s) is missing; give --given '%s = %s', or --given '%s = COLUMN' for a column of another name",
            quantity->name, quantity->meaning, quantity->name, quantity->example, quantity->name);
    return !input->problem || FAIL(job_of(inputs), "%s", input->problem);
}

typedef struct {
    const Inputs *inputs;
    Indices used;
} Check;

static bool check_block(void *context, const Block *block) {
    const Check *check = context;
    const Inputs *inputs = check->inputs;
    Job *job = job_of(inputs);
    for (size_t row = 0; row < block->count; row++)
        for (size_t i = 0; i < check->used.count; i++) {
            const Quantity *quantity = &inputs->quantities[check->used.items[i]];
            const Input *input = &inputs->items[check->used.items[i]];
            double value = block->numbers[i][row];
            if (quantity->allowed == ANY_SIGN ||
                (quantity->allowed == ABOVE_ZERO ? value > 0
                                                 : value >= 0 && (quantity->allowed != FRACTION || value < 1)))
                continue;
            const char *rule = quantity->allowed == FRACTION    ? "from 0 to below 1, or have the unit %"
                               : quantity->allowed == FROM_ZERO ? "0 or more"
                                                                : "above 0";
            if (rows_describe(inputs->rows, input->reading)->replaced)
                return FAIL(job, "%s: %s must be %s", input->origin, quantity->meaning, rule);
            return FAIL(job, "%s: %s is %s, but %s must be %s; correct it, or leave the row out with --where",
                        rows_place(job->pool, inputs->rows, block->origins[row]), input->reading->name,
                        number_text(block->columns[input->reading->index][row], 8).text, quantity->meaning,
                        rule);
        }
    return true;
}

bool inputs_check(const Inputs *inputs, Indices used) {
    Job *job = job_of(inputs);
    Request request = {0};
    for (size_t i = 0; i < used.count; i++)
        PUSH(job->pool, request.numbers, inputs->items[used.items[i]].value);
    return rows_stream(job, inputs->rows, &request, check_block, &(Check){inputs, used});
}
