#include "fit/model.h"

#include <string.h>

#include "core/number.h"
#include "core/text.h"

const char *const OBJECTIVE_NAMES[OBJECTIVE_COUNT] = {"squares",          "relative", "log",   "minimax",
                                                      "minimax-absolute", "huber",    "cauchy"};
const char *const INTERVAL_NAMES[INTERVALS_COUNT] = {"linear", "profile", "bootstrap"};

static void add_term(Model *model, const char *label, const Node *term) {
    Graph *graph = model->rows->scope.graph;
    const Node *coefficient = node_leaf(graph, OP_PARAMETER, model->parameters.count, label);
    PUSH(graph_pool(graph), model->parameters, coefficient);
    model->right = node_add(graph, model->right, node_multiply(graph, coefficient, term));
}

static bool parse_terms(Model *model) {
    const Scope *scope = &model->rows->scope;
    Formulas terms = {0};
    if (!parse_regression(scope, model->text, &model->left, &terms))
        return false;
    model->has_intercept = !model->settings->no_intercept;
    model->right = node_number(scope->graph, 0);
    if (model->has_intercept)
        add_term(model, "intercept", node_number(scope->graph, 1));
    for (size_t i = 0; i < terms.count; i++) {
        if (!node_is(terms.items[i].node, 1))
            add_term(model, terms.items[i].label, terms.items[i].node);
        else if (!model->has_intercept)
            return FAIL(scope->job, "the term 1 is the intercept; leave out either it or --no-intercept");
    }
    return true;
}

static bool parse_model(Model *model, Strings *known) {
    Scope scope = model->rows->scope;
    Strings names = {0};
    scope.parameters = &names;
    if (!parse_equation(&scope, model->text, &model->left, &model->right))
        return false;
    Pool *pool = scope.job->pool;
    Strings columns = {0};
    for (size_t i = 0; i < scope.columns.count; i++)
        PUSH(pool, columns, scope.columns.items[i].name);
    const char *listed = phrase_list(pool, columns, "and", 20);
    if (!names.count)
        return FAIL(
            scope.job,
            "the model has nothing to fit: every name in it is a column (%s); rename the parameters, or "
            "judge it as it is with `corrfit compare`",
            listed);
    const char *hint = "";
    for (size_t i = 0; i < names.count && !*hint; i++)
        hint = utf8_width(names.items[i]) > 1 ? did_you_mean(pool, names.items[i], columns) : "";
    if (!(model->right->uses & USES_COLUMNS) && (names.count > 1 || model->right->op != OP_PARAMETER))
        return FAIL(scope.job,
                    "no name in the model is a column, so %s would all be fitted; the columns are %s%s",
                    phrase_list(pool, names, "and", 20), listed, hint);
    for (size_t i = 0; i < names.count; i++) {
        PUSH(pool, model->parameters, node_leaf(scope.graph, OP_PARAMETER, i, names.items[i]));
        PUSH(pool, *known, names.items[i]);
        const char *like = utf8_width(names.items[i]) > 1 ? nearest_name(names.items[i], columns) : NULL;
        if (like && !node_contains(model->right, scope_exact_column(&scope, like)) &&
            !node_contains(model->left, scope_exact_column(&scope, like)))
            job_warn(scope.job, "name_like_column",
                     "%s is no column, so it is fitted as a parameter; did you mean the column %s?",
                     names.items[i], like);
    }
    return true;
}

/* The parameter that NAME=... is about, or the count of parameters. */
static size_t parameter_of(const Model *model, const char *setting, const char **value) {
    Strings parts = split(model->rows->scope.job->pool, setting, '=');
    *value = parts.count == 2 ? parts.items[1] : "";
    size_t j = 0;
    while (j < model->parameters.count && !same_text(model->parameters.items[j]->name, parts.items[0]))
        j++;
    return j;
}

static bool apply_bound(Model *model, const char *setting) {
    Job *job = model->rows->scope.job;
    const char *value;
    size_t j = parameter_of(model, setting, &value);
    Strings ends = split(job->pool, value, ':');
    Interval bounds = WHOLE_LINE;
    if (ends.count != 2 || (*ends.items[0] && !number_parse(ends.items[0], &bounds.low)) ||
        (*ends.items[1] && !number_parse(ends.items[1], &bounds.high)) || bounds.low > bounds.high)
        return FAIL(job, "--bound %s: write NAME=LO:HI with LO below HI; either may be empty",
                    excerpt(job->pool, setting));
    if (j == model->parameters.count)
        return true;
    model->bounds[j] =
        (Interval){fmax(bounds.low, model->bounds[j].low), fmin(bounds.high, model->bounds[j].high)};
    return model->bounds[j].low <= model->bounds[j].high ||
           FAIL(job, "--bound %s contradicts an earlier bound", setting);
}

static bool apply_value(Model *model, const char *setting, bool fixes) {
    Job *job = model->rows->scope.job;
    const char *text, *option = fixes ? "--fix" : "--start";
    size_t j = parameter_of(model, setting, &text);
    double value = j < model->parameters.count ? model->start[j] : 0;
    if (!number_parse(text, &value) && !(fixes && !strchr(setting, '=') && !isnan(value)))
        return FAIL(job, "%s %s: write NAME=NUMBER, as in %s a=0.3,b=-0.25", option,
                    excerpt(job->pool, setting), option);
    if (j == model->parameters.count)
        return true;
    if (interval_clamp(model->bounds[j], value) != value)
        return FAIL(job, "%s %s lies outside its --bound", option, setting);
    model->start[j] = value;
    model->has_start |= !fixes;
    if (fixes)
        model->bounds[j] = (Interval){value, value};
    return true;
}

static bool apply_settings(Model *model) {
    const FitSettings *settings = model->settings;
    Pool *pool = model->rows->scope.job->pool;
    size_t count = model->parameters.count;
    model->bounds = NEW(pool, Interval, count);
    model->start = NEW(pool, double, count);
    model->is_shared = NEW(pool, bool, count);
    for (size_t j = 0; j < count; j++) {
        model->bounds[j] = WHOLE_LINE;
        model->start[j] = NAN;
        model->is_shared[j] =
            strings_find(settings->shared, model->parameters.items[j]->name) < settings->shared.count;
    }
    bool done = true;
    for (size_t i = 0; done && i < settings->bounds.count; i++)
        done = apply_bound(model, settings->bounds.items[i]);
    for (size_t i = 0; done && i < settings->starts.count; i++)
        done = apply_value(model, settings->starts.items[i], false);
    for (size_t i = 0; done && i < settings->fixes.count; i++)
        done = apply_value(model, settings->fixes.items[i], true);
    return done;
}

bool model_check_names(Job *job, const FitSettings *settings, Strings known) {
    const Strings lists[] = {settings->starts, settings->fixes, settings->bounds, settings->shared};
    const char *options[] = {"--start", "--fix", "--bound", "--shared"};
    for (size_t k = 0; k < COUNT(lists); k++)
        for (size_t i = 0; i < lists[k].count; i++) {
            const char *name = split(job->pool, lists[k].items[i], '=').items[0];
            if (strings_find(known, name) == known.count)
                return FAIL(job, "%s: %s is not among the parameters, which are %s%s", options[k],
                            excerpt(job->pool, name), phrase_list(job->pool, known, "and", 20),
                            did_you_mean(job->pool, name, known));
        }
    return true;
}

/* 1/σ or √w; no value for a negative σ. */
static bool parse_weight(Model *model) {
    const FitSettings *settings = model->settings;
    const Scope *scope = &model->rows->scope;
    const char *text = settings->sigma ? settings->sigma : settings->weight;
    if (!text)
        return true;
    const Node *given = scope_header(scope, text).node;
    given = given ? given : parse_expression(scope, text);
    if (given)
        model->weight = settings->sigma
                            ? node_binary(scope->graph, OP_DIVIDE, node_number(scope->graph, 1), given)
                            : node_unary(scope->graph, OP_SQRT, given);
    return given;
}

static void build_forms(Model *model) {
    Graph *graph = model->rows->scope.graph;
    Objective objective = model->settings->objective;
    const Node *left = model->left, *right = model->right,
               *scale = model->weight ? model->weight : node_number(graph, 1);
    model->logarithm = left->op == OP_LN || left->op == OP_LOG10 ? left->op : OP_COUNT;
    bool is_logged = model->logarithm != OP_COUNT,
         is_relative = objective == OBJECTIVE_RELATIVE || objective == OBJECTIVE_MINIMAX;
    model->response = is_logged ? left->operand[0] : left;
    model->prediction = !is_logged          ? right
                        : left->op == OP_LN ? node_unary(graph, OP_EXP, right)
                                            : node_binary(graph, OP_POWER, node_number(graph, 10), right);
    const Node *relative = node_binary(graph, OP_DIVIDE, scale, node_unary(graph, OP_ABS, model->response));
    if (!model->settings->is_regression)
        model->views = views_of(graph, left, right,
                                (is_relative || objective == OBJECTIVE_LOG) && !is_logged ? relative : scale,
                                model->parameters, model->bounds);
    if (is_relative) {
        left = model->response;
        right = model->prediction;
        scale = relative;
        model->logarithm = OP_COUNT;
    } else if (objective == OBJECTIVE_LOG && !is_logged) {
        left = node_unary(graph, OP_LN, left);
        right = node_unary(graph, OP_LN, right);
        model->logarithm = OP_LN;
    }
    model->form = form_new(graph, right, left, scale, model->parameters, model->bounds);
}

bool model_new(const Rows *rows, const char *text, const FitSettings *settings, Strings *known, Model *model) {
    Job *job = rows->scope.job;
    *model = (Model){.text = trimmed(job->pool, text, strlen(text)), .rows = rows, .settings = settings};
    if (!(settings->is_regression ? parse_terms(model) : parse_model(model, known)))
        return false;
    if (model->parameters.count > MOST_PARAMETERS)
        return FAIL(job, "the model has %zu constants, more than the limit of %d", model->parameters.count,
                    MOST_PARAMETERS);
    if (!apply_settings(model) || !parse_weight(model))
        return false;
    model->variables = nodes_with(job->pool, &model->right, 1, OP_COLUMN);
    build_forms(model);
    return true;
}

/* The largest parts without parameters must be finite; in a branch, which a row may not take, only columns. */
static void add_fixed_parts(Pool *pool, const Node *node, bool in_branch, unsigned char *seen, Nodes *numbers) {
    if (!(node->uses & USES_COLUMNS) || (seen[node->id] & (in_branch ? 3 : 1)))
        return;
    seen[node->id] |= in_branch ? 2 : 1;
    bool is_input = node->op == OP_COLUMN || node->op == OP_SAME_TEXT || node->op == OP_OTHER_TEXT;
    if (node->uses == USES_COLUMNS && (is_input || !in_branch)) {
        PUSH(pool, *numbers, node);
        return;
    }
    for (size_t i = 0; i < node_arity(node); i++)
        add_fixed_parts(pool, node->operand[i], in_branch || (node->op == OP_IF && i), seen, numbers);
}

void model_request(const Model *model, Request *request) {
    Pool *pool = model->rows->scope.job->pool;
    PUSH(pool, request->numbers, model->left);
    PUSH(pool, request->numbers, model->form.target);
    add_fixed_parts(pool, model->right, false, PER_NODE(pool, unsigned char, model->right), &request->numbers);
    PUSH(pool, request->numbers, model->form.scale);
    PUSH(pool, request->others, model->right);
}
