#include "fit/nonlinear/starts.h"

#include <string.h>

#include "fit/nonlinear/draw.h"

enum { SUBSAMPLE_ROWS = 1000, MOST_STARTS = 4, SHORT_DESCENT = 60, LONG_DESCENT = 300 };
enum { SUBSAMPLE_STREAM = 1, SEARCH_STREAM, COMPLETION_STREAM };

/* Effort is counted in operations, not seconds, so that a seed gives the same result anywhere. */
static const double MOST_WORK = 6e8;

typedef struct {
    Pool *pool;
    Projection *projection;
    Drawer *drawer;
    gsl_rng *random;
    double size;
    Starts found;
} Search;

/* Each column's extremes are kept, since they decide where a formula has a value. */
static const Sample *subsample(Pool *pool, const Sample *sample, uint64_t seed) {
    if (sample->count <= SUBSAMPLE_ROWS)
        return sample;
    gsl_rng *random = random_new(pool, seed, SUBSAMPLE_STREAM);
    Indices chosen = {0};
    for (size_t i = 0; i < SUBSAMPLE_ROWS; i++) {
        size_t first = i * sample->count / SUBSAMPLE_ROWS, end = (i + 1) * sample->count / SUBSAMPLE_ROWS;
        PUSH(pool, chosen, first + gsl_rng_uniform_int(random, end - first));
    }
    for (size_t i = 0; i < sample->column_count; i++) {
        const double *values = sample->columns[i];
        size_t least = 0, greatest = 0;
        if (!values)
            continue;
        for (size_t row = 0; row < sample->count; row++) {
            least = values[row] < values[least] ? row : least;
            greatest = values[row] > values[greatest] ? row : greatest;
        }
        PUSH(pool, chosen, least);
        PUSH(pool, chosen, greatest);
    }
    Sample subset = sample_subset(pool, sample, chosen.items, chosen.count);
    return COPY(pool, Sample, &subset, 1);
}

Projection *starts_projection(Pool *pool, const Model *model, const Sample *sample) {
    return projection_new(pool, problem_new(pool, &model->views.items[0].form,
                                            subsample(pool, sample, model->settings->seed), (Segments){0},
                                            model->parameters.count, model->bounds));
}

static Search search_new(Pool *pool, Projection *projection, gsl_rng *random) {
    return (Search){pool, projection, drawer_new(pool, projection->problem, random), random,
                    problem_size(projection->problem)};
}

/* Of equal optima the first stays, unless the new one is the slower of two aliased waves. */
static void record(Search *search, const double *values, double norm, const char *origin) {
    Starts *found = &search->found;
    size_t count = search->projection->problem->count, at = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (!problem_norms_tie(found->items[i].norm, norm, search->size))
            continue;
        if (drawer_turning(search->drawer, values) <
            0.99 * drawer_turning(search->drawer, found->items[i].values))
            memcpy(found->items[i].values, values, count * sizeof *values);
        return;
    }
    while (at < found->count && found->items[at].norm < norm)
        at++;
    if (!isfinite(norm) || at == MOST_STARTS)
        return;
    if (found->count < MOST_STARTS)
        PUSH(search->pool, *found, {0});
    memmove(found->items + at + 1, found->items + at, (found->count - at - 1) * sizeof(Start));
    found->items[at] = (Start){COPY(search->pool, double, values, count), norm, origin};
}

static double best_norm(const Search *search) {
    return search->found.count ? search->found.items[0].norm : INFINITY;
}

static double descend_and_record(Search *search, double *values, const char *origin) {
    double norm = projection_descend(search->projection, values, SHORT_DESCENT, 1e-5);
    if (search->found.count && drawer_turning(search->drawer, values) > ALIASED)
        return INFINITY;
    if (norm < best_norm(search) && !problem_norms_tie(norm, best_norm(search), search->size))
        norm = projection_descend(search->projection, values, LONG_DESCENT, 1e-5);
    record(search, values, norm, origin);
    return norm;
}

/* The best of several draws. Small batches keep the starts diverse, and large ones find narrow basins. */
static bool draw_batch(Search *search, size_t draws, const double *around, double *best, double *trial) {
    size_t bytes = search->projection->problem->count * sizeof *best;
    double least = INFINITY;
    for (size_t i = 0; i < draws; i++) {
        if (around)
            drawer_redraw_part(search->drawer, memcpy(trial, around, bytes));
        else
            drawer_draw(search->drawer, trial);
        double norm = projection_solve(search->projection, trial);
        if (norm < least) {
            least = norm;
            memcpy(best, trial, bytes);
        }
    }
    return isfinite(least);
}

/* Goes on until the best optimum has stood for a while, or nearly every fresh start ends in it. */
static void explore(Search *search, double effort) {
    Problem *problem = search->projection->problem;
    size_t unknowns = search->projection->nonlinear.count, rows = problem->sample->count;
    double *values = NEW(search->pool, double, problem->count),
           *trial = NEW(search->pool, double, problem->count);
    bool oscillates = drawer_oscillates(search->drawer);
    const size_t batches[] = {16, oscillates ? 2 * rows : 2, oscillates ? rows / 4 + 1 : 6, 48};
    double patience = effort * (unknowns < 2 ? 12 : 20 + 8 * (double)(unknowns * unknowns));
    size_t since_better = 0, fresh = 0, hits = 0;
    for (size_t attempt = 0;
         (double)since_better < patience * (search->found.count ? 1 : 4) && problem->work < effort * MOST_WORK;
         attempt++) {
        bool is_fresh = unknowns < 2 || !search->found.count || attempt < 4 || attempt / 4 % 2 == 0;
        const double *around = is_fresh
                                   ? NULL
                                   : search->found
                                         .items[gsl_rng_uniform(search->random) < 0.7
                                                    ? 0
                                                    : gsl_rng_uniform_int(search->random, search->found.count)]
                                         .values;
        double before = best_norm(search), norm = INFINITY;
        if (draw_batch(search, unknowns ? batches[attempt % 4] : 1, around, values, trial))
            norm = descend_and_record(search, values, "search");
        since_better++;
        if (norm < before * (1 - 1e-4))
            since_better = fresh = hits = 0;
        fresh += is_fresh;
        hits += is_fresh && problem_norms_tie(norm, best_norm(search), search->size);
        if (!unknowns || best_norm(search) <= 1e-12 * search->size ||
            (hits >= 4 + 3 * unknowns && 5 * hits >= 4 * fresh))
            break;
    }
}

static void borrow_from(Search *search, Problem *other, const View *view, double effort) {
    const Problem *problem = search->projection->problem;
    Search helper = search_new(search->pool, projection_new(search->pool, other), search->random);
    explore(&helper, effort);
    for (size_t i = 0; i < smaller(helper.found.count, 2); i++) {
        double *values = helper.found.items[i].values;
        for (size_t j = 0; j < problem->count; j++)
            values[j] = interval_clamp(problem->bounds[j], view->is_logarithm[j] ? exp(values[j]) : values[j]);
        descend_and_record(search, values, view->name);
    }
}

/* If the response spans decades, plain squares see only its largest values, and relative ones see all. */
static void borrow_from_relative(Search *search, const View *written) {
    const Problem *problem = search->projection->problem;
    Problem *relative = problem_new(search->pool, problem->form, problem->sample, (Segments){0}, problem->count,
                                    problem->bounds);
    Interval sizes = EMPTY_INTERVAL, signs = interval_of(problem->target, problem->sample->count);
    for (size_t row = 0; row < problem->sample->count; row++) {
        interval_widen(&sizes, fabs(problem->scale[row] * problem->target[row]));
        relative->scale[row] = 1 / fabs(problem->target[row]);
    }
    if ((signs.low > 0 || signs.high < 0) && sizes.high > 100 * sizes.low)
        borrow_from(search, relative, written, 0.5);
}

Starts starts_search(Pool *pool, const Model *model, Projection *projection) {
    Search search = search_new(pool, projection, random_new(pool, model->settings->seed, SEARCH_STREAM));
    const Problem *problem = projection->problem;
    Interval *bounds = NEW(pool, Interval, problem->count);
    for (size_t i = 1; i < model->views.count; i++) {
        const View *view = &model->views.items[i];
        for (size_t j = 0; j < problem->count; j++)
            bounds[j] = view->is_logarithm[j] ? WHOLE_LINE : problem->bounds[j];
        borrow_from(&search,
                    problem_new(pool, &view->form, problem->sample, (Segments){0}, problem->count, bounds),
                    view, 0.25);
    }
    if (projection->nonlinear.count > 1)
        borrow_from_relative(&search, &model->views.items[0]);
    explore(&search, 1);
    for (size_t i = 0; !projection->nonlinear.count && i < search.found.count; i++)
        search.found.items[i].origin = "linear solution";
    return search.found;
}

double *starts_complete(Pool *pool, const Model *model, Projection *projection) {
    size_t count = model->parameters.count;
    Problem *partial = problem_new(pool, projection->problem->form, projection->problem->sample, (Segments){0},
                                   count, model->bounds);
    for (size_t j = 0; j < count; j++)
        if (!isnan(model->start[j]))
            partial->bounds[j] = (Interval){model->start[j], model->start[j]};
    Search search = search_new(pool, projection_new(pool, partial),
                               random_new(pool, model->settings->seed, COMPLETION_STREAM));
    explore(&search, 0.25);
    double *values = search.found.count ? search.found.items[0].values : NEW(pool, double, count);
    for (size_t j = 0; j < count && !search.found.count; j++)
        values[j] = isnan(model->start[j]) ? interval_clamp(model->bounds[j], 1) : model->start[j];
    return values;
}
