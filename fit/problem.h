/* A form on rows: its residuals and their derivatives at any values of the unknowns. One thread at a time. */
#ifndef FIT_PROBLEM_H
#define FIT_PROBLEM_H

#include "fit/form.h"
#include "fit/triangle.h"
#include "gen/sample.h"

/* Rows on which the form's parameter j is the unknown slots[j]. A fit with shared parameters has one a group.
 */
typedef struct {
    size_t first, count;
    const size_t *slots;
} Segment;

typedef LIST(Segment) Segments;

typedef struct {
    double norm;
    bool is_finite;
} ChunkOutcome;

typedef struct {
    Pool *pool;
    const Form *form;
    const Sample *sample;
    Segments segments;
    size_t count; /* of unknowns */
    Interval *bounds;
    double *target, *scale; /* a row whose scale is 0 takes no part */
    double work;            /* operations so far, roughly */

    size_t workers;
    Program **programs;
    ChunkOutcome *outcomes;
    double *parameters, cost;
} Problem;

/* With no segments, the unknowns are the form's parameters. */
Problem *problem_new(Pool *pool, const Form *form, const Sample *sample, Segments segments, size_t count,
                     const Interval *bounds);
/* The form's `fitted` on each row. */
void problem_fitted(Problem *problem, const double *unknowns, double *fitted);
/* False if one is not finite. */
bool problem_residuals(Problem *problem, const double *unknowns, double *residuals);
/* Of the residuals; infinity if one is not finite. */
double problem_norm(Problem *problem, const double *unknowns);
/* The norm of the scaled target, against which rounding is judged. */
double problem_size(const Problem *problem);
Indices problem_free_unknowns(Pool *pool, const Problem *problem);
/* Whether two norms of residuals are the same but for rounding and a loose convergence. */
bool problem_norms_tie(double a, double b, double size);

/* The derivatives of the residuals by some of the unknowns. */
typedef struct {
    Problem *problem;
    Indices unknowns;
    Triangle triangle;

    Indices parameters; /* those that some segment maps to one of the unknowns */
    size_t *column_of;  /* by unknown */
    Triangle of_segment;
    Triangle *of_chunk; /* for each worker, as are the programs */
    Program **programs;
    double cost;
} Jacobian;

Jacobian *jacobian_new(Pool *pool, Problem *problem, Indices unknowns);
/* Sets `triangle` to that of [J r]. False if a value is not finite. */
bool jacobian_factor(Jacobian *jacobian, const double *unknowns);
/* J by rows. */
bool jacobian_fill(Jacobian *jacobian, const double *unknowns, double *matrix);

#endif
