#include "report/figure/kinds.h"

#include "core/text.h"

enum { MOST_LAYERS = 6, MOST_ROWS = 40000 };

static Figure *comparison_parity(Job *job, const Subject *subject, Layers layers) {
    Pool *pool = job->pool;
    Figure *figure = figure_new(pool);
    Sample sample = sample_thinned(pool, &layers.items[0].sample, MOST_POINTS / 2);
    const double *reference = sample_values(pool, &sample, layers.items[0].node, NULL);
    PlotAxis x = plot_axis(layers.items[0].node->op == OP_COLUMN
                               ? quantity_label(pool, subject->comparison->rows, layers.items[0].node)
                               : layers.items[0].label,
                           suits_logarithm(reference, sample.count)),
             y = x;
    y.label = layers.count == 2 ? layers.items[1].label : "Candidate";
    Panel *panel = figure_add_panel(figure, NULL, x, y);
    for (size_t i = 1; i < layers.count; i++)
        panel_add(figure, panel,
                  (Series){SERIES_POINTS, i - 1, sample.count, reference,
                           sample_values(pool, &sample, layers.items[i].node, NULL),
                           .label = layers.count > 2 ? layers.items[i].label : NULL});
    add_parity_lines(figure, panel, subject->within);
    return figure;
}

/* The reference, and then the best candidates. */
static bool comparison_layers(Job *job, const Comparison *comparison, Layers *layers) {
    const Rows *rows = comparison->rows;
    size_t count = comparison->candidates.count;
    Request request = {0};
    for (size_t i = 0; i <= smaller(count, MOST_LAYERS); i++) {
        Formula formula =
            i ? comparison->candidates.items[count > MOST_LAYERS ? comparison->ranking[i - 1] : i - 1].formula
              : comparison->reference;
        PUSH(job->pool, *layers, {excerpt(job->pool, formula.label), formula.node});
        PUSH(job->pool, request.numbers, formula.node);
    }
    if (count > MOST_LAYERS)
        job_warn(job, "figure_partial", "the figure shows the best %d of %zu candidates", MOST_LAYERS, count);
    Sample sample;
    if (!sample_collect_some(job_child(job), rows, &request, MOST_ROWS, &sample))
        return FAIL(job, "the rows cannot be drawn");
    for (size_t i = 0; i < layers->count; i++)
        layers->items[i].sample = sample;
    return true;
}

static Figure *comparison_figure(Job *job, const Subject *subject, const char *kind) {
    const Comparison *comparison = subject->comparison;
    if (!kind || same_text(kind, "map"))
        return deviation_figure(job, comparison->rows, comparison);
    if (same_text(kind, "cost")) {
        CostPoints points = {0};
        for (size_t i = 0; i < comparison->candidates.count; i++) {
            const Candidate *candidate = &comparison->candidates.items[i];
            const Definition *entry = candidate->formula.node->definition;
            PUSH(job->pool, points,
                 {candidate->formula.label, candidate->cost, candidate->deviation.max_abs,
                  entry && entry->origin == BUILT_IN});
        }
        return cost_figure(job, points);
    }
    Layers layers = {0};
    if (!comparison_layers(job, comparison, &layers) || !layers.items)
        return NULL;
    return same_text(kind, "moody") ? moody_figure(job, comparison->rows, layers)
                                    : comparison_parity(job, subject, layers);
}

static Figure *front_figure(Job *job, const Search *search) {
    CostPoints points = {0};
    for (size_t i = 0; i < search->front.count; i++)
        PUSH(job->pool, points,
             {pool_printf(job->pool, "%zu", i + 1), search->front.items[i].cost,
              search->front.items[i].deviation.max_abs});
    return cost_figure(job, points);
}

Figure *figure_of(Job *job, const Subject *subject, const char *kind) {
    if (subject->search)
        return front_figure(job, subject->search);
    if (subject->analysis)
        return fit_figure(job, subject->analysis, kind, subject->within);
    return subject->network ? profile_figure(job, subject->network, kind)
                            : comparison_figure(job, subject, kind);
}
