#include "fit/search/search.h"

#include <stdlib.h>

#include "core/number.h"
#include "core/parallel.h"
#include "core/text.h"
#include "fit/search/design.h"

enum { FEWEST_ROWS = 5, FIRST_ROWS = 600, LAST_ROWS = 20000, FOLDED_ROWS = 2000, FOLDS = 5, FEW_CONSTANTS = 3 };

typedef struct {
    Shape shape;
    ShapeCost cost;
    double error;
    HeldOut held_out;
} Finalist;

typedef struct {
    Job *job;
    const SearchOptions *options;
    Design design;
    Finishing finishing;
    double unit; /* of errors: 1 if they are relative, and otherwise the size of the response */
    LIST(Finalist) finalists;
    Search *result;
} Searcher;

static bool read_formulas(Job *job, const Rows *rows, const SearchOptions *options, Search *result) {
    if (!parse_formula(&rows->scope, options->response, &result->response))
        return false;
    if (!options->variables.count || options->variables.count > MOST_VARIABLES)
        return FAIL(job, "name from 1 to %d columns that the formula may use, as in --from Re,eD",
                    MOST_VARIABLES);
    for (size_t v = 0; v < options->variables.count; v++) {
        const Node *column = rows_column(rows, "--from", options->variables.items[v]);
        if (!column)
            return false;
        bool is_repeated = column == result->response.node;
        for (size_t k = 0; k < v; k++)
            is_repeated |= column == result->variables.items[k];
        if (is_repeated)
            return FAIL(job, "--from: %s is named twice, or is the response itself", column->name);
        PUSH(job->pool, result->variables, column);
    }
    return true;
}

static bool check_rows(Searcher *s) {
    const Sample *all = &s->design.all;
    Search *result = s->result;
    if (all->count < FEWEST_ROWS)
        return FAIL(s->job, "a search needs at least %d rows, and there %s %zu", FEWEST_ROWS,
                    all->count == 1 ? "is" : "are", all->count);
    for (size_t v = 0; v < all->column_count; v++) {
        Interval range = interval_of(all->columns[v], all->count);
        bool is_response = v == result->variables.count;
        if (range.low == range.high)
            return FAIL(
                s->job, "%s is %s on every row, so %s",
                is_response ? excerpt(s->job->pool, result->response.label) : result->variables.items[v]->name,
                number_text(range.low, 6).text,
                is_response ? "there is nothing to find" : "it can explain nothing; leave it out of --from");
        if (!is_response || !is_relative(result->objective) || range.low > 0 ||
            (range.high < 0 && result->objective != OBJECTIVE_LOG))
            continue;
        if (s->options->objective_is_stated)
            return FAIL(s->job, "the response reaches 0, where a relative deviation has no value; use "
                                "--objective minimax-absolute or squares");
        job_warn(s->job, "objective_changed",
                 "the response reaches 0, where a relative deviation has no value, so the objective is "
                 "minimax-absolute");
        result->objective = OBJECTIVE_MINIMAX_ABSOLUTE;
    }
    return true;
}

static const Target *target_of(Searcher *s) {
    Target *target = NEW(s->job->pool, Target, 1);
    size_t count = s->design.screened->count;
    target->is_logarithmic = is_relative(s->result->objective);
    s->unit = target->is_logarithmic ? 1
                                     : fmax(interval_of(s->design.response, count).high,
                                            -interval_of(s->design.response, count).low);
    for (size_t i = 0; i < count; i++) {
        target->values[i] = s->design.response[i];
        target->weights[i] = 1 / (target->is_logarithmic ? target->values[i] : s->unit);
    }
    return target;
}

static void finish_one(void *context, size_t index) {
    const Searcher *s = context;
    Finalist *finalist = &s->finalists.items[index];
    finalist->error = finish_shape(&s->finishing, &finalist->shape);
    watch_advance(s->job->watch, 1);
}

static void round_one(void *context, size_t index) {
    const Searcher *s = context;
    finish_digits(&s->finishing, &s->finalists.items[index].shape);
    watch_advance(s->job->watch, 1);
}

static void validate_one(void *context, size_t index) {
    const Searcher *s = context;
    Finalist *finalist = &s->finalists.items[index];
    finalist->held_out = finish_folds(&s->finishing, &finalist->shape, FOLDS, s->options->limits.seed);
    watch_advance(s->job->watch, 1);
}

static void for_each_finalist(Searcher *s, const char *task, Sample sample, void (*work)(void *, size_t)) {
    s->finishing = (Finishing){s->result->objective, sample, s->design.screened->box};
    watch_begin(s->job->watch, task, s->finalists.count);
    parallel_for(s->finalists.count, s->options->limits.threads, work, s);
}

static double score_of(const Searcher *s, Taste taste, const Finalist *finalist) {
    return score_for(&s->options->limits, taste, finalist->error / s->unit, finalist->cost);
}

static bool outranks(const Searcher *s, Taste taste, const Finalist *a, const Finalist *b) {
    double gain = log(fmax(a->error / s->unit, EXACT) / fmax(b->error / s->unit, EXACT));
    /* Nobody would take a longer and worse formula to do without one of three constants. */
    if (a->cost.constants <= FEW_CONSTANTS && a->cost.calls <= b->cost.calls &&
        a->cost.clutter < b->cost.clutter && gain <= 0)
        return true;
    if (a->cost.constants > b->cost.constants || a->cost.calls > b->cost.calls)
        return false;
    double lead = score_of(s, taste, b) - score_of(s, taste, a),
           steps = (double)(b->cost.constants - a->cost.constants + b->cost.calls - a->cost.calls);
    /* Measurements leave less to gain, and cross-validation judges them afterwards. */
    double owed = (s->design.is_measured ? 0.02 : 0.15) * steps;
    return lead > 0 || (lead == 0 && a < b) ||
           (steps > 0 && gain <= owed && a->cost.clutter <= b->cost.clutter);
}

static int by_cost(const void *first, const void *second) {
    const ShapeCost *a = &((const Finalist *)first)->cost, *b = &((const Finalist *)second)->cost;
    const size_t keys[][2] = {{a->constants, b->constants}, {a->calls, b->calls}, {a->clutter, b->clutter}};
    size_t i = 0;
    while (i + 1 < COUNT(keys) && keys[i][0] == keys[i][1])
        i++;
    return (keys[i][0] > keys[i][1]) - (keys[i][0] < keys[i][1]);
}

static void keep_front(Searcher *s) {
    const Finalist *all = s->finalists.items;
    size_t count = s->finalists.count;
    s->finalists.items = NULL;
    s->finalists.count = 0;
    for (size_t i = 0; i < count; i++) {
        bool stays = false;
        for (Taste taste = 0; taste < TASTE_COUNT && !stays; taste++) {
            stays = isfinite(all[i].error);
            for (size_t k = 0; stays && k < count; k++)
                stays = k == i || !outranks(s, taste, &all[k], &all[i]);
        }
        /* A formula without constants is worth showing only if it is close. */
        if (stays && (all[i].cost.constants || all[i].error < 0.01 * s->unit))
            PUSH(s->job->pool, s->finalists, all[i]);
    }
    if (s->finalists.count)
        qsort(s->finalists.items, s->finalists.count, sizeof *all, by_cost);
}

static const char *origin_of(Pool *pool, double power) {
    const char *pattern = power == 1      ? "y"
                          : power == 0    ? "ln(y)"
                          : power == -1   ? "1/y"
                          : power == -0.5 ? "1/sqrt(y)"
                          : power == 0.5  ? "sqrt(y)"
                          : power == 2    ? "y^2"
                                          : "1/y^2";
    return pool_printf(pool, "grown from a fit of %s", pattern);
}

static Found found_from(const Searcher *s, Finalist *finalist) {
    Graph *graph = s->result->rows->scope.graph;
    const Node *variables[MOST_VARIABLES] = {0}, *numbers[MOST_CONSTANTS];
    double *constants[MOST_CONSTANTS], scale = is_relative(s->result->objective) ? 100 : 1,
                                       rms = sqrt(finalist->held_out.mean);
    for (size_t v = 0; v < s->result->variables.count; v++)
        variables[v] = s->result->variables.items[v];
    size_t count = shape_constants(&finalist->shape, constants);
    for (size_t j = 0; j < count; j++)
        numbers[j] = node_number(graph, *constants[j]);
    const Node *formula = shape_formula(graph, &finalist->shape, variables, numbers);
    return (Found){formula,
                   count,
                   2 * (count + finalist->cost.clutter) + finalist->cost.calls,
                   node_cost(formula),
                   origin_of(s->job->pool, finalist->shape.seed_power),
                   .held_out = {scale * rms, rms > 0 ? scale * finalist->held_out.error / (2 * rms) : 0}};
}

static double error_on(Pool *pool, Objective objective, const double *values, const double *response,
                       size_t count) {
    double *residuals = NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        residuals[i] = objective == OBJECTIVE_LOG ? 100 * log(values[i] / response[i])
                       : is_relative(objective)   ? deviation_percent(values[i], response[i])
                                                  : values[i] - response[i];
    Totals totals = kernels()->totals(residuals, count);
    return is_minimax(objective) ? fmax(totals.max, -totals.min) : sqrt(totals.sum_squares / (double)count);
}

static bool score_front(Searcher *s) {
    Search *result = s->result;
    Pool *pool = s->job->pool;
    Request request = {.others = result->variables};
    PUSH(pool, request.numbers, result->response.node);
    for (size_t v = 0; v < result->variables.count; v++)
        PUSH(pool, request.numbers, result->variables.items[v]);
    Sample scored;
    if (!sample_collect(s->job, result->scored, &request, &scored))
        return false;
    result->scored_count = scored.count;
    const double *response = sample_values(pool, &scored, result->response.node, NULL);
    for (size_t i = 0; i < s->finalists.count; i++) {
        Pool *scratch = pool_new(pool);
        Found found = found_from(s, &s->finalists.items[i]);
        const double *values = sample_values(scratch, &scored, found.formula, NULL);
        found.error = error_on(scratch, result->objective, values, response, scored.count);
        found.deviation =
            deviation_between(pool, result->variables, scored.columns, values, response, scored.count);
        found.refined = (Extreme){NAN};
        if (!s->design.is_measured && is_relative(result->objective))
            found.refined =
                refine_extreme(pool, result->scored, found.formula, result->response.node, &found.deviation);
        if (isfinite(found.error))
            PUSH(pool, result->front, found);
        pool_free(scratch);
    }
    return result->front.count ||
           GIVE_UP(s->job, "no formula was found within these limits; allow more constants, calls or effort");
}

static void choose(Search *result) {
    const Found *front = result->front.items;
    size_t best = 0;
    for (size_t i = 1; i < result->front.count; i++)
        if (result->folds
                ? front[i].held_out.mean < front[best].held_out.mean || isnan(front[best].held_out.mean)
                : front[i].error < front[best].error)
            best = i;
    result->chosen = best;
    for (size_t i = 0; i < result->front.count; i++) {
        bool is_as_good = result->folds
                              ? front[i].held_out.mean <= front[best].held_out.mean + front[best].held_out.error
                              : front[i].error <= 1.01 * front[best].error;
        if ((is_as_good || front[i].deviation.max_abs < 100 * EXACT) &&
            front[i].complexity < front[result->chosen].complexity)
            result->chosen = i;
    }
}

bool search(Job *job, const Rows *rows, const SearchOptions *options, Search *result) {
    *result = (Search){rows, .objective = options->objective};
    Searcher s = {job, options, .result = result};
    if (!read_formulas(job, rows, options, result) ||
        !design_of(job, rows, result->variables, result->response.node, &s.design) || !check_rows(&s))
        return false;
    const Sample *all = &s.design.all;
    SearchLimits limits = options->limits;
    limits.most_constants = smaller(limits.most_constants, all->count / 2);
    Specimens specimens = evolve(job, s.design.screened, target_of(&s), &limits, &result->evaluations);
    if (job->watch->is_interrupted)
        job_warn(job, "interrupted",
                 "the search was interrupted after %zu of %zu evaluations; this is the front so far",
                 result->evaluations, limits.effort);
    for (size_t i = 0; i < specimens.count; i++) {
        Finalist finalist = {specimens.items[i]->shape, specimens.items[i]->cost, .held_out = {NAN, NAN}};
        /* A shape's size is an estimate; the limit is on the formula as it is printed. */
        if (!limits.most_size || found_from(&s, &finalist).cost.size <= (double)limits.most_size)
            PUSH(job->pool, s.finalists, finalist);
    }
    for_each_finalist(&s, "finishing", spread_rows(job->pool, all, FIRST_ROWS), finish_one);
    keep_front(&s);
    Sample last = sample_thinned(job->pool, all, LAST_ROWS);
    if (all->count > FIRST_ROWS)
        for_each_finalist(&s, "finishing", last, finish_one);
    keep_front(&s);
    if (s.design.is_measured)
        for_each_finalist(&s, "cross-validating", sample_thinned(job->pool, all, FOLDED_ROWS), validate_one);
    for_each_finalist(&s, "rounding", last, round_one);
    result->scored = s.design.score;
    result->domain = s.design.screened->box;
    result->fitted_count = last.count;
    result->folds = s.design.is_measured ? FOLDS : 0;
    if (!score_front(&s))
        return false;
    choose(result);
    return true;
}
