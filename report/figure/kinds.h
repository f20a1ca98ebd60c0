/* The figures of each command. `kind` is the value of --kind, or NULL for what suits the result. */
#ifndef REPORT_FIGURE_KINDS_H
#define REPORT_FIGURE_KINDS_H

#include "compare/compare.h"
#include "fit/analysis.h"
#include "pipeline/network/study.h"
#include "report/figure/figure.h"

Figure *deviation_figure(Job *job, const Rows *rows, const Comparison *comparison);
Figure *fit_figure(Job *job, const Analysis *analysis, const char *kind);
Figure *profile_figure(Job *job, const NetworkStudy *study, const char *kind);

#endif
