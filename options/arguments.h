/* The command line. Names are matched in full, so that a new option never changes what an old line means. */
#ifndef OPTIONS_ARGUMENTS_H
#define OPTIONS_ARGUMENTS_H

#include "core/job.h"

typedef enum {
    OPT_END,
    OPT_AGAINST,
    OPT_ALL,
    OPT_TABLE,
    OPT_TO,
    OPT_NAME,
    OPT_CELL,
    OPT_AVERAGE,
    OPT_NOISE,
    OPT_GIVEN,
    OPT_UNCERTAINTY,
    OPT_EQUATION,
    OPT_FRICTION,
    OPT_SEGMENTS,
    OPT_NODES,
    OPT_CALIBRATE,
    OPT_FROM,
    OPT_MAX_CONSTANTS,
    OPT_MAX_CALLS,
    OPT_MAX_SIZE,
    OPT_EFFORT,
    OPT_NO_INTERCEPT,
    OPT_START,
    OPT_FIX,
    OPT_BOUND,
    OPT_OBJECTIVE,
    OPT_SHARED,
    OPT_INTERVALS,
    OPT_SIGMA,
    OPT_ABSOLUTE_SIGMA,
    OPT_WEIGHT,
    OPT_BY,
    OPT_LEVEL,
    OPT_DIGITS,
    OPT_FOLDS,
    OPT_AT,
    OPT_POINTS,
    OPT_SEED,
    OPT_DATA,
    OPT_GRID,
    OPT_SOBOL,
    OPT_LET,
    OPT_WHERE,
    OPT_SHEET,
    OPT_HEADER_ROW,
    OPT_DELIMITER,
    OPT_DECIMAL,
    OPT_ENCODING,
    OPT_NAMES,
    OPT_PLOT,
    OPT_KIND,
    OPT_TITLE,
    OPT_XLABEL,
    OPT_YLABEL,
    OPT_SIZE,
    OPT_WITHIN,
    OPT_FORMAT,
    OPT_OUTPUT,
    OPT_CATALOGUE,
    OPT_THREADS,
    OPT_HELP,
    OPT_COUNT
} Option;

enum { FIRST_ROW_OPTION = OPT_DATA, FIRST_FIGURE_OPTION = OPT_PLOT, FIRST_COMMON_OPTION = OPT_FORMAT };

typedef struct {
    const char *name, *value; /* a flag has no value */
    const char *help;
    bool repeats;
    const char *short_name;
} OptionSpec;

extern const OptionSpec OPTIONS[OPT_COUNT];

typedef struct {
    Strings operands;
    Strings values[OPT_COUNT];
} Arguments;

bool arguments_parse(Job *job, const char *command, const bool *allowed, Strings words, Arguments *arguments);

/* NULL if it was not given. */
const char *option_text(const Arguments *arguments, Option option);
/* Every value, split at commas outside double quotes. */
Strings option_list(Pool *pool, const Arguments *arguments, Option option);
/* These leave `value` as it is if the option was not given. */
bool option_whole(Job *job, const Arguments *arguments, Option option, size_t least, size_t most,
                  size_t *value);
bool option_choice(Job *job, const Arguments *arguments, Option option, const char *const *names, size_t count,
                   size_t *value);

#endif
