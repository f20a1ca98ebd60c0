/* A page's texts as LaTeX, set over a drawing without them, so that they take the document's font. */
#ifndef REPORT_FIGURE_OVERLAY_H
#define REPORT_FIGURE_OVERLAY_H

#include "core/text.h"
#include "report/figure/page.h"

/* The file of the drawing: "map-drawing.pdf" beside "map.tex". */
const char *overlay_drawing_path(Pool *pool, const char *path);
void overlay_write(const Page *page, const char *path, Text *out);

#endif
