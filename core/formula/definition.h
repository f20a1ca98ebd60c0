/* A named formula that others can call: a catalogue entry or a saved fit. */
#ifndef CORE_FORMULA_DEFINITION_H
#define CORE_FORMULA_DEFINITION_H

#include "core/interval.h"
#include "core/pool.h"

typedef struct {
    const char *name;
    const char *meaning;
    const char *unit; /* NULL for a pure number, or where any consistent unit will do */
    Interval range;   /* as the source states it; use outside it warns */
} Argument;

/* What is not built in is printed in full, since its file may not travel with the formula. */
typedef enum { BUILT_IN, FROM_FILE, SAVED_FIT } Origin;

typedef struct {
    const char *name;
    const char *kind;
    const char *summary;
    const Argument *arguments; /* ends at one without a name */
    const char *formula;
    const char *source;
    const char *note;
    const char
        *as_colebrook; /* if set, the two arguments with which the native kernel solves the same equation */
    Origin origin;
} Definition;

typedef LIST(const Definition *) Definitions;

static inline size_t definition_arity(const Definition *definition) {
    size_t count = 0;
    while (definition->arguments[count].name)
        count++;
    return count;
}

Strings definition_argument_names(Pool *pool, const Definition *definition);
/* "chen(Re, eD)" */
const char *definition_signature(Pool *pool, const Definition *definition);

#endif
