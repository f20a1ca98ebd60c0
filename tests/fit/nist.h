/* NIST's Statistical Reference Datasets. */
#ifndef TESTS_FIT_NIST_H
#define TESTS_FIT_NIST_H

#include "core/pool.h"

typedef struct {
    const char *name;
    double starts[2], value, se;
} Certified;

typedef struct {
    LIST(Certified) parameters;
    double ss_resid;
    size_t predictors;
} NistSet;

/* Writes nist.csv, with the columns y and x, or y, x1, x2..., times these factors. */
NistSet nist_load(const char *path, double x_factor, double y_factor);
/* How many significant digits agree, up to 15. */
double correct_digits(double actual, double certified);

#endif
