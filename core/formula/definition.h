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

typedef struct {
    const char *name;
    const char *kind;
    const char *summary;
    const Argument *arguments; /* ends at one without a name */
    const char *formula;
    const char *source;
    const char *note;
    bool is_colebrook; /* evaluated by the native kernel, which solves the same equation as `formula` */
    bool is_saved_fit; /* printed in full, since the file may not travel with the formula */
} Definition;

typedef LIST(const Definition *) Definitions;

static inline size_t definition_arity(const Definition *definition) {
    size_t count = 0;
    while (definition->arguments[count].name)
        count++;
    return count;
}

#endif
