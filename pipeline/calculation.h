/* Results worked out step by step, by formulas over physical inputs. */
#ifndef PIPELINE_CALCULATION_H
#define PIPELINE_CALCULATION_H

#include "pipeline/values.h"

typedef struct {
    Job *job;
    Rows *rows;
    Inputs inputs;
    QuantitySet used;
    Strings names; /* the quantities, and then what has been worked out */
    Nodes values;
    Strings notes; /* the steps */
} Calculation;

bool calculation_begin(Rows *rows, Units *units, const InputOptions *options, Calculation *calculation);
/* Works out NAME = FORMULA from the quantities and earlier results. NULL if an input is missing. */
const Node *calculate(Calculation *calculation, const char *name, const char *text);
/* After the last step: checks the inputs that were used, and accounts for the others. */
bool calculation_check(Calculation *calculation);
/* The standard deviation of a result, or NULL if no reading in it has one. */
const Node *calculation_sigma(const Calculation *calculation, const Node *result);

/* A column of this name stays, as NAME_input. */
void keep_as_input(Rows *rows, const char *name);
void add_result_column(Rows *rows, const char *name, const char *unit, const Node *formula);

#endif
