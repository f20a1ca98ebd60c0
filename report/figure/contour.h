#ifndef REPORT_FIGURE_CONTOUR_H
#define REPORT_FIGURE_CONTOUR_H

#include "report/figure/figure.h"

/* Adds labelled contours of the panel's raster at round levels; negative ones are dashed. */
void add_contours(Figure *figure, Panel *panel, size_t most_levels);

#endif
