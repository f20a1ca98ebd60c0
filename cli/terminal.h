/* What only a person at a terminal sees: colour, and a progress bar. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "core/job.h"

/* On a terminal, unless NO_COLOR is set. */
bool takes_colour(int descriptor);
/* The notes, the warnings and the error, on standard error. */
void print_messages(const Job *job, Strings notes);

typedef struct ProgressBar ProgressBar;

/* It appears after a second, if standard error is a terminal; otherwise this gives NULL. */
ProgressBar *progress_start(Pool *pool, const Watch *watch);
void progress_stop(ProgressBar *bar);

#endif
