/* The figures of each command. */
#ifndef REPORT_FIGURE_KINDS_H
#define REPORT_FIGURE_KINDS_H

#include "compare/compare.h"
#include "fit/analysis.h"
#include "fit/search/search.h"
#include "pipeline/network/study.h"
#include "report/figure/figure.h"

/* One of the results is set. */
typedef struct {
    const Comparison *comparison;
    const Analysis *analysis;
    const NetworkStudy *network;
    const Search *search;
    double within; /* the percentage of a parity plot's lines; 0 to choose one */
} Subject;

/* `kind` is the value of --kind, or NULL for what suits the result. */
Figure *figure_of(Job *job, const Subject *subject, const char *kind);

/* A formula or a column, on some rows. */
typedef struct {
    const char *label;
    const Node *node;
    Sample sample;
    bool is_data; /* and so drawn as points, even if it is a formula */
} Layer;

typedef LIST(Layer) Layers;

typedef struct {
    const char *label;
    Cost cost;
    double percent;
    bool is_catalogued;
} CostPoint;

typedef LIST(CostPoint) CostPoints;

Figure *deviation_figure(Job *job, const Rows *rows, const Comparison *comparison);
Figure *fit_figure(Job *job, const Analysis *analysis, const char *kind, double within);
Figure *profile_figure(Job *job, const NetworkStudy *study, const char *kind);
Figure *moody_figure(Job *job, const Rows *rows, Layers layers);
Figure *cost_figure(Job *job, CostPoints points);
/* Makes a panel of points square, and adds the line of equality and those at ± `within` %. */
void add_parity_lines(Figure *figure, Panel *panel, double within);

/* The variable with most values, or NULL. */
const Node *main_variable(Pool *pool, const ModelFits *fits);

#endif
