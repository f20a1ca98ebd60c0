/* A regression or an equation, ready to be fitted to any set of rows. It does not change during a fit. */
#ifndef FIT_MODEL_H
#define FIT_MODEL_H

#include "fit/nonlinear/views.h"
#include "fit/settings.h"
#include "gen/stream.h"

enum { MOST_PARAMETERS = 500 };

typedef struct {
    const char *text;
    const Rows *rows;
    const FitSettings *settings;

    const Node *left, *right;
    const Node *response, *prediction; /* the two sides, with a logarithm on the left undone */
    Nodes parameters, variables;
    Interval *bounds;
    double *start; /* NaN where none is given */
    bool *is_shared;
    bool has_start, has_intercept;

    const Node *weight; /* what residuals are multiplied by for --sigma or --weight, or NULL */
    Form form;          /* of the objective */
    Op logarithm;       /* that the form takes of the response: OP_LN, OP_LOG10, or OP_COUNT for none */
    Views views;        /* for finding starts */
} Model;

/* `known` collects the parameters' names, so that options may name those of any of several models. */
bool model_new(const Rows *rows, const char *text, const FitSettings *settings, Strings *known, Model *model);
bool model_check_names(Job *job, const FitSettings *settings, Strings known);
/* Adds what each row must have for this model. */
void model_request(const Model *model, Request *request);

static inline double model_undo_logarithm(const Model *model, double value) {
    return model->logarithm == OP_LN ? exp(value) : model->logarithm == OP_LOG10 ? pow(10, value) : value;
}

#endif
