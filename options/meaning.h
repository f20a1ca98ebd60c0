/* What the options ask of the library; the same for the command line and the C interface. */
#ifndef OPTIONS_MEANING_H
#define OPTIONS_MEANING_H

#include "compare/compare.h"
#include "fit/analysis.h"
#include "options/arguments.h"

/* The options that `linest` and `fit` share, and those of `fit` alone. */
#define MODEL_OPTIONS                                                                                          \
    OPT_SIGMA, OPT_ABSOLUTE_SIGMA, OPT_WEIGHT, OPT_BY, OPT_LEVEL, OPT_DIGITS, OPT_FOLDS, OPT_AT, OPT_SEED
#define NONLINEAR_OPTIONS OPT_START, OPT_FIX, OPT_BOUND, OPT_OBJECTIVE, OPT_SHARED, OPT_INTERVALS

/* Sets the job's threads, and adds the files of --catalogue to what is built in. */
bool read_common(Job *job, const Arguments *arguments, Definitions *catalogue);
bool read_seed(Job *job, const Arguments *arguments, size_t *seed);
bool read_level(Job *job, const Arguments *arguments, double *level);
RowOptions read_row_options(const Arguments *arguments);
/* `table` takes the place of --data, unless it is NULL. */
bool read_rows(Job *job, const Arguments *arguments, Definitions catalogue, const Table *table, Rows *rows);
bool read_operands(const Arguments *arguments, const Rows *rows, Formulas *formulas);
bool read_fit_settings(Job *job, const Arguments *arguments, bool is_regression, FitSettings *settings);
/* Opens the rows as read_rows() does, by default over the Moody chart, and sets the reference and candidates.
 */
bool read_comparison(Job *job, Arguments *arguments, Definitions catalogue, const Table *table, Rows *rows,
                     CompareOptions *options);

#endif
