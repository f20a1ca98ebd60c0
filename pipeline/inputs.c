#include "pipeline/inputs.h"

#include <ctype.h>
#include <string.h>

#include "core/number.h"
#include "core/text.h"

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
        return pool_printf(pool, "%s: the unit %s is not known%s; write it as in %s", input->origin,
                           excerpt(pool, unit),
                           strstr(unit, "Nm") ? " (for normal cubic metres write m3, and give --given 'Tb = 0 "
                                                "degC' --given 'Pb = 101.325 kPa')"
                           : strstr(unit, "Mm") ? " (M could be a thousand or a million: write e3m3 or MSm3)"
                                                : "",
                           quantity->example);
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

/* One letter keeps its case: T is no t. */
static bool is_called(Pool *pool, const Quantity *quantity, const char *name) {
    Strings aliases = quantity->aliases ? split(pool, quantity->aliases, ',') : (Strings){0};
    for (size_t i = 0; i < aliases.count; i++)
        if ((utf8_width(name) > 1 ? same_ignoring_case : same_text)(aliases.items[i], name))
            return true;
    return same_text(quantity->name, name);
}

static bool is_read_here(const Inputs *inputs, size_t index) {
    return !((inputs->excluded | inputs->elsewhere) & QUANTITY(index));
}

/* The columns that bear the quantity's name or one of its aliases. */
static Nodes columns_called(const Inputs *inputs, const Quantity *quantity) {
    const Scope *scope = &inputs->rows->scope;
    Nodes found = {0};
    for (size_t i = 0; i < scope->columns.count; i++) {
        const Column *column = &scope->columns.items[i];
        const char *name = quantity->aliases && column->shared_name ? column->shared_name : column->name;
        if (!column->replaced && is_called(scope->job->pool, quantity, name))
            PUSH(scope->job->pool, found, scope_column(scope, i));
    }
    return found;
}

static const char *ambiguity(Pool *pool, const Quantity *quantity, Strings columns) {
    return pool_printf(pool, "%s could be the column %s; choose with --given '%s = %s'", quantity->name,
                       phrase_list(pool, columns, "or", 8), quantity->name, columns.items[0]);
}

static size_t quantity_named(const Inputs *inputs, const char *option, const char *text, const char **value) {
    Job *job = job_of(inputs);
    const char *equals = strchr(text, '=');
    const char *name = trimmed(job->pool, text, equals ? (size_t)(equals - text) : strlen(text));
    *value = equals ? trimmed(job->pool, equals + 1, strlen(equals + 1)) : "";
    Strings names = {0};
    size_t index = inputs->count;
    for (size_t i = 0; i < inputs->count; i++)
        if (!(inputs->excluded & QUANTITY(i))) {
            PUSH(job->pool, names, inputs->quantities[i].name);
            index = is_called(job->pool, &inputs->quantities[i], name) ? i : index;
        }
    if (index == inputs->count || !**value)
        job_set_error(job, STATUS_BAD_INPUT, "%s %s: write NAME = VALUE UNIT, with one of the names %s%s",
                      option, excerpt(job->pool, text), phrase_list(job->pool, names, "or", names.count),
                      index == inputs->count ? did_you_mean(job->pool, name, names) : "");
    return **value ? index : inputs->count;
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
    if (index == inputs->count || !is_read_here(inputs, index))
        return index != inputs->count;
    const Quantity *quantity = &inputs->quantities[index];
    Input *input = &inputs->items[index];
    if (input->reading)
        return FAIL(job, "--given states %s twice", quantity->name);
    *input =
        (Input){.origin = pool_printf(job->pool, "--given %s", excerpt(job->pool, text)), .is_given = true};
    Nodes namesakes = columns_called(inputs, quantity);
    const Node *column = namesakes.count == 1 ? namesakes.items[0] : NULL;
    if (!(strchr("0123456789+-.", *value) ? give_number(inputs, quantity, value, input)
                                          : give_column(inputs, value, input)))
        return false;
    if (column && column != input->reading)
        job_warn(job, "column_replaced", "--given %s is used in place of the column %s", quantity->name,
                 column->name);
    const char *problem = convert(inputs, quantity, input);
    return !problem || FAIL(job, "%s", problem);
}

bool inputs_claim(const Inputs *inputs, const Node *column) {
    for (size_t i = 0; i < inputs->count; i++)
        if (inputs->items[i].reading == column && !inputs->items[i].problem)
            return true;
    return false;
}

static void find_by_name(Inputs *inputs, size_t index) {
    Pool *pool = job_of(inputs)->pool;
    const Quantity *quantity = &inputs->quantities[index];
    Nodes columns = columns_called(inputs, quantity);
    Input found = {0};
    Strings names = {0};
    for (size_t i = 0; i < columns.count; i++)
        if (!inputs_claim(inputs, columns.items[i])) {
            found = from_column(inputs, columns.items[i]);
            PUSH(pool, names, columns.items[i]->name);
        }
    if (names.count)
        found.problem = names.count > 1 ? ambiguity(pool, quantity, names) : convert(inputs, quantity, &found);
    inputs->items[index] = found;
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
        if (is_named && column->unit && !column->replaced && !inputs_claim(inputs, input.reading) &&
            !convert(inputs, quantity, &input)) {
            found = input;
            PUSH(scope->job->pool, matches, column->name);
        }
    }
    if (matches.count > 1)
        found.problem = ambiguity(scope->job->pool, quantity, matches);
    inputs->items[index] = found;
}

static void find_lookalike(Inputs *inputs, size_t index) {
    const Scope *scope = &inputs->rows->scope;
    for (size_t i = 0; i < scope->columns.count && !inputs->items[index].lookalike; i++) {
        const Column *column = &scope->columns.items[i];
        Conversion conversion;
        if (column->unit && !column->replaced && !inputs_claim(inputs, scope_column(scope, i)) &&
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

static void for_each_absent(Inputs *inputs, void (*find)(Inputs *, size_t)) {
    for (size_t i = 0; i < inputs->count; i++)
        if (is_read_here(inputs, i) && !inputs_has(inputs, i))
            find(inputs, i);
}

bool inputs_read(Rows *rows, Units *units, const InputOptions *options, Inputs *inputs) {
    *inputs = (Inputs){rows,
                       units,
                       options->quantities,
                       options->count,
                       NEW(rows->scope.job->pool, Input, options->count),
                       options->excluded,
                       options->elsewhere};
    bool done = true;
    for (size_t i = 0; done && i < options->given.count; i++)
        done = apply_given(inputs, options->given.items[i]);
    if (!done)
        return false;
    for_each_absent(inputs, find_by_name);
    for_each_absent(inputs, find_by_synonym);
    for (size_t i = 0; done && i < options->uncertainties.count; i++)
        done = apply_uncertainty(inputs, options->uncertainties.items[i]);
    for (size_t i = 0; done && i < inputs->count; i++)
        done = find_uncertainty_column(inputs, i);
    for_each_absent(inputs, find_lookalike);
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

void inputs_warn_of_unused(const Inputs *inputs, QuantitySet used) {
    for (size_t i = 0; i < inputs->count; i++)
        if (inputs->items[i].is_given && !(used & QUANTITY(i)))
            job_warn(job_of(inputs), "unused_given", "%s is not needed, and has no effect",
                     inputs->quantities[i].name);
}

void inputs_warn_of_columns(const Inputs *inputs, Nodes known) {
    const Rows *rows = inputs->rows;
    Job *job = job_of(inputs);
    Strings unused = {0};
    for (size_t i = 0; rows->table && i < rows->first_derived; i++) {
        const Node *column = scope_column(&rows->scope, i);
        Interval numbers = interval_of(rows->table->columns.items[i].values, rows->count);
        bool is_used = inputs_claim(inputs, column) || numbers.low > numbers.high ||
                       rows->scope.columns.items[i].replaced ||
                       (rows->where && node_contains(rows->where, column));
        for (size_t k = 0; k < known.count + rows->derived.count; k++)
            is_used |=
                node_contains(k < known.count ? known.items[k] : rows->derived.items[k - known.count], column);
        if (!is_used)
            PUSH(job->pool, unused, column->name);
    }
    if (unused.count)
        job_warn(job, "unused_column",
                 "%s: no use is made of %s; for an input of another name, give --given 'NAME = %s' with a name "
                 "from --help",
                 rows->table->source, phrase_list(job->pool, unused, "or", 8), unused.items[0]);
}
