#include "correlations/catalogue.h"

#include "core/text.h"
#include "correlations/entries.h"

Definitions catalogue_builtin(Pool *pool) {
    const Definition *families[] = {FRICTION_ENTRIES, GAS_LINE_ENTRIES, SLURRY_ENTRIES, WATER_ENTRIES};
    Definitions catalogue = {0};
    for (size_t i = 0; i < COUNT(families); i++)
        for (const Definition *entry = families[i]; entry->name; entry++)
            PUSH(pool, catalogue, entry);
    return catalogue;
}

bool gives_friction_factor(const Definition *definition) {
    return starts_with(definition->kind, "friction");
}
