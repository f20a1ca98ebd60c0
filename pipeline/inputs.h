/* Physical quantities, each from a column with a unit or from --given, converted to the unit that a calculation
 * wants. */
#ifndef PIPELINE_INPUTS_H
#define PIPELINE_INPUTS_H

#include <stdint.h>

#include "core/units.h"
#include "gen/rows.h"

/* A bit for each quantity. */
typedef uint64_t QuantitySet;
#define QUANTITY(index) ((QuantitySet)1 << (index))

typedef enum { ANY_SIGN, ABOVE_ZERO, FROM_ZERO, FRACTION } Allowed;

typedef struct {
    const char *name, *meaning;
    const char *unit;     /* "1" for a pure number, which needs none stated */
    const char *example;  /* of a value with its unit */
    const char *synonyms; /* other column names, between commas; they count only with a unit that fits */
    Allowed allowed;
    bool is_difference;     /* a gauge pressure's offset does not apply */
    const char *other_unit; /* of another dimension that is accepted too, or NULL */
    const char *aliases;    /* other names, between commas, that count as its own; or NULL */
} Quantity;

typedef struct {
    const Node *reading; /* the column as stated; NULL if the quantity is absent */
    const Node *value;   /* converted */
    const Node *sigma;   /* of `reading`, or NULL */
    const char *unit, *origin;
    Conversion conversion;
    bool is_given, has_other_unit;
    const char *problem;   /* why a column of this name cannot be used */
    const char *lookalike; /* if it is absent, an unused column whose unit would fit */
} Input;

typedef struct {
    Rows *rows;
    Units *units;
    const Quantity *quantities;
    size_t count;
    Input *items;
    QuantitySet excluded, elsewhere;
} Inputs;

typedef struct {
    const Quantity *quantities;
    size_t count;
    Strings given;         /* NAME = 12.7 mm, NAME = 12.7 +- 0.1 mm, NAME = COLUMN or NAME = COLUMN UNIT */
    Strings uncertainties; /* NAME = 2% or NAME = 5 Pa; a column sigma_NAME or u_NAME does the same */
    QuantitySet excluded;  /* no part of this calculation */
    QuantitySet elsewhere; /* read with another table */
} InputOptions;

bool inputs_read(Rows *rows, Units *units, const InputOptions *options, Inputs *inputs);

static inline bool inputs_has(const Inputs *inputs, size_t index) {
    return inputs->items[index].reading;
}

/* Fails, saying how to supply the quantity, if it is absent or its unit is wrong. */
bool inputs_need(const Inputs *inputs, size_t index);
/* For when an absent quantity has been assumed. */
void inputs_warn_of_lookalike(const Inputs *inputs, size_t index, const char *assumption);
/* Warns of those that were given, if they are not among these. */
void inputs_warn_of_unused(const Inputs *inputs, QuantitySet used);
/* Warns of the file's numeric columns that nothing reads, but for the `known` ones. */
void inputs_warn_of_columns(const Inputs *inputs, Nodes known);
bool inputs_claim(const Inputs *inputs, const Node *column);

#endif
