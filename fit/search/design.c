#include "fit/search/design.h"

#include "compare/map.h"

enum {
    FITTED_POINTS = 6000,
    SCORED_POINTS = 60000,
    MOST_CANDIDATES = 20000,
    FEW_VARIABLES = 2,
    MOST_GRID_AXES = 3
};

/* From 0 to 1, evenly in the value or in its logarithm. */
static double *positions_of(Pool *pool, const double *values, size_t count) {
    Interval range = interval_of(values, count);
    bool is_logarithmic = suits_logarithm(values, count);
    double *positions = NEW(pool, double, count);
    for (size_t i = 0; range.low < range.high && i < count; i++)
        positions[i] = is_logarithmic ? log(values[i] / range.low) / log(range.high / range.low)
                                      : (values[i] - range.low) / (range.high - range.low);
    return positions;
}

/* Each row that is taken is the farthest from those before it. */
Sample spread_rows(Pool *pool, const Sample *sample, size_t most) {
    if (sample->count <= most)
        return *sample;
    Pool *scratch = pool_new(pool);
    Sample candidates = sample_thinned(scratch, sample, MOST_CANDIDATES);
    size_t count = candidates.count, variables = sample->column_count - 1, *chosen = NEW(scratch, size_t, most);
    double *distances = NEW(scratch, double, count), *positions[MOST_VARIABLES];
    kernels()->fill(distances, INFINITY, count);
    for (size_t v = 0; v < variables; v++)
        positions[v] = positions_of(scratch, candidates.columns[v], count);
    for (size_t k = 1; k < most; k++) {
        distances[chosen[k - 1]] = -1;
        for (size_t i = 0; i < count; i++) {
            double squares = 0;
            for (size_t v = 0; v < variables; v++)
                squares += (positions[v][i] - positions[v][chosen[k - 1]]) *
                           (positions[v][i] - positions[v][chosen[k - 1]]);
            distances[i] = squares < distances[i] ? squares : distances[i];
            chosen[k] = distances[i] > distances[chosen[k]] ? i : chosen[k];
        }
    }
    Sample spread = sample_subset(pool, &candidates, chosen, most);
    pool_free(scratch);
    return spread;
}

static bool collect(Job *job, const Rows *rows, Nodes variables, const Node *response, Sample *all) {
    Request request = {0};
    for (size_t v = 0; v <= variables.count; v++)
        PUSH(job->pool, request.numbers, v < variables.count ? variables.items[v] : response);
    Sample sample;
    if (!sample_collect(job, rows, &request, &sample))
        return false;
    *all = (Sample){sample.count, request.numbers.count, NEW(job->pool, const double *, request.numbers.count),
                    sample.origins};
    for (size_t v = 0; v < all->column_count; v++)
        all->columns[v] = sample_values(job->pool, &sample, request.numbers.items[v], NULL);
    return true;
}

/* The grid's ranges, as Sobol points or with `across` steps along each axis that varies. */
static Rows *over_ranges(Pool *pool, const Rows *rows, size_t sobol, size_t across) {
    Rows *other = COPY(pool, Rows, rows, 1);
    other->axes.items = COPY(pool, Axis, rows->axes.items, rows->axes.count);
    other->is_sobol = sobol;
    other->count = sobol ? sobol : 1;
    for (Axis *axis = other->axes.items; axis < other->axes.items + other->axes.count; axis++) {
        Interval range = axis_range(axis);
        if (range.low < range.high)
            *axis = (Axis){axis->column, range.low, range.high, across, axis->is_logarithmic};
        other->count *= sobol ? 1 : axis->count;
    }
    return other;
}

static void screen_from(Pool *pool, Design *design) {
    size_t variables = design->all.column_count - 1;
    Sample few = spread_rows(pool, &design->all,
                             variables <= FEW_VARIABLES && !design->is_measured ? MOST_SCREENED_ROWS / 2
                                                                                : MOST_SCREENED_ROWS);
    ScreenRows *screened = design->screened = NEW(pool, ScreenRows, 1);
    screened->count = few.count;
    screened->variable_count = variables;
    for (size_t v = 0; v < variables; v++) {
        screened->box[v] = interval_of(design->all.columns[v], design->all.count);
        for (size_t i = 0; i < few.count; i++) {
            double value = screened->variables[v][i] = few.columns[v][i];
            screened->logarithms[v][i] = value == 0 ? -1e4 : log(value); /* 0^b is 0 */
        }
    }
    design->response = COPY(pool, double, few.columns[variables], few.count);
}

bool design_of(Job *job, const Rows *rows, Nodes variables, const Node *response, Design *design) {
    size_t axes = 0;
    for (size_t i = 0; i < rows->axes.count; i++)
        axes += axis_range(&rows->axes.items[i]).low < axis_range(&rows->axes.items[i]).high;
    *design = (Design){.is_measured = rows->table || !axes, .score = rows};
    if (!design->is_measured) {
        Job *between = job_child(job);
        design->is_measured = !collect(between, over_ranges(job->pool, rows, FITTED_POINTS, 2), variables,
                                       response, &design->all);
        if (!design->is_measured)
            design->score = over_ranges(job->pool, rows, axes > MOST_GRID_AXES ? SCORED_POINTS : 0,
                                        (size_t)pow(SCORED_POINTS, 1 / (double)axes));
    }
    if (design->is_measured && !collect(job, rows, variables, response, &design->all))
        return false;
    screen_from(job->pool, design);
    return true;
}
