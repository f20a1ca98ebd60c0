/* What every command is given, and the steps that they share. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "core/units.h"
#include "options/meaning.h"
#include "report/figure/gnuplot.h"
#include "report/figure/kinds.h"
#include "report/row_writer.h"

typedef struct Call Call;

typedef struct {
    const char *name, *usage, *summary, *description, *example;
    size_t least_operands, most_operands;
    const Option *options; /* its own, ending at OPT_END */
    bool takes_rows, writes_rows, writes_code, converts_units;
    const char *const *kinds; /* of figure, ending at NULL; NULL if it draws none */
    bool (*run)(Call *call);
} Command;

extern const Command EVAL_COMMAND, GEN_COMMAND, LINEST_COMMAND, FIT_COMMAND, COMPARE_COMMAND, SIMPLIFY_COMMAND,
    LIST_COMMAND, INSPECT_COMMAND, REDUCE_COMMAND, GAS_COMMAND, TWO_PHASE_COMMAND, NETWORK_COMMAND,
    EXPORT_COMMAND, SEARCH_COMMAND;

typedef struct {
    const char *path, *kind;
    ImageFormat format;
    Output *output;
    Output *overlay; /* takes the texts, as LaTeX; or NULL */
} Plot;

enum { ONE_COLUMN = 90, TWO_COLUMNS = 180 };

struct Call {
    Job *job;
    const Command *command;
    Strings words; /* as typed */
    Arguments arguments;
    Definitions catalogue;
    size_t seed;
    Units *units; /* if the command converts any */

    Destinations results, points;
    LIST(Plot) plots;
    FigureStyle style;
    double within;
    LIST(Output *) outputs; /* all of them */
    Strings notes;          /* for a person at a terminal */
    bool has_result;        /* to be written even if the call then fails */
};

/* Checks the options that all commands share, and opens the outputs, so that a bad path fails before any work.
 */
bool call_prepare(Call *call);
/* Gives each complete output its name, and discards the others. */
void call_finish(Call *call);

bool call_open_rows(Call *call, Rows *rows);
bool call_writes(const Call *call, Format format);

void call_deliver(Call *call, Document *document);
/* For a result that is a table. What `document` holds is told to a person at a terminal as well. */
RowWriter *call_row_writer(Call *call, Document *document);
bool call_deliver_rows(Call *call, Document *document, const Rows *rows);
/* With the figures of --plot, and those of an HTML page. */
void call_deliver_drawn(Call *call, Document *document, Subject subject);

void command_allows(const Command *command, bool *allowed);
void help_of_command(const Command *command, Text *out);
void help_of_program(const Command *const *commands, size_t count, Text *out);

#endif
