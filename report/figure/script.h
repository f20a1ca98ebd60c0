/* A page as a gnuplot script that holds its own data. */
#ifndef REPORT_FIGURE_SCRIPT_H
#define REPORT_FIGURE_SCRIPT_H

#include "core/text.h"
#include "report/figure/page.h"

typedef enum { IMAGE_PNG, IMAGE_PDF, IMAGE_SVG, IMAGE_EPS, IMAGE_LATEX, IMAGE_SCRIPT, IMAGE_COUNT } ImageFormat;

/* The script writes `output`, which must be a plain file name. */
void script_write(const Page *page, ImageFormat format, const char *output, Text *out);

#endif
