/* How each language spells a formula. In a pattern, %1, %2 and %3 stand for the parts. */
#ifndef REPORT_EXPORT_LANGUAGE_H
#define REPORT_EXPORT_LANGUAGE_H

#include "core/formula/graph.h"
#include "core/job.h"

typedef enum {
    TO_LATEX,
    TO_EXCEL,
    TO_VBA,
    TO_C,
    TO_PYTHON,
    TO_MATLAB,
    TO_FORTRAN,
    TO_R,
    LANGUAGE_COUNT
} LanguageId;

extern const char *const LANGUAGE_NAMES[LANGUAGE_COUNT];

typedef struct {
    const char *comment;
    const char *operators[OP_COUNT]; /* where they differ from corrfit's own spelling */
    const char *integer_power;       /* if it differs from other powers */
    const char *pi;                  /* NULL if it is written as a number */
    const char *reserved;            /* names between blanks */
    LanguageId id;
    bool ignores_case;

    /* Statements; a spreadsheet has none. An empty one is left out. */
    const char *preamble, *head, *argument, *declare_arguments, *declare, *local, *result, *tail;
    const char *assign, *begin_if, *otherwise, *end_if, *begin_loop, *leave, *end_loop, *no_value;
} Language;

extern const Language LANGUAGES[LANGUAGE_COUNT];

/* A literal that the language takes for a double. */
const char *language_number(Pool *pool, const Language *language, double value);
/* A name like `wanted` that the language allows and `taken` lacks; it is added to those. */
const char *language_name(Pool *pool, const Language *language, const char *wanted, Strings *taken);
/* Whether a spreadsheet would take it for a cell, as it does x1 and R. */
bool looks_like_cell(const char *name);

#endif
