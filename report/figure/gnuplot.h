#ifndef REPORT_FIGURE_GNUPLOT_H
#define REPORT_FIGURE_GNUPLOT_H

#include "report/figure/script.h"

bool image_format_of(Job *job, const char *path, ImageFormat *format);
/* Adds the bytes of the image to `out`. `path` names what a script would draw. */
bool page_render(Job *job, const Page *page, ImageFormat format, const char *path, Text *out);

#endif
