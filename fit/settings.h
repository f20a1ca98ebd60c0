#ifndef FIT_SETTINGS_H
#define FIT_SETTINGS_H

#include <stdint.h>

#include "core/pool.h"
#include <stdbool.h>

typedef enum {
    OBJECTIVE_SQUARES,
    OBJECTIVE_RELATIVE,
    OBJECTIVE_LOG,
    OBJECTIVE_MINIMAX,
    OBJECTIVE_MINIMAX_ABSOLUTE,
    OBJECTIVE_HUBER,
    OBJECTIVE_CAUCHY,
    OBJECTIVE_COUNT
} Objective;

typedef enum { INTERVALS_LINEAR, INTERVALS_PROFILE, INTERVALS_BOOTSTRAP, INTERVALS_COUNT } IntervalMethod;

extern const char *const OBJECTIVE_NAMES[OBJECTIVE_COUNT];
extern const char *const INTERVAL_NAMES[INTERVALS_COUNT];

static inline bool is_minimax(Objective objective) {
    return objective == OBJECTIVE_MINIMAX || objective == OBJECTIVE_MINIMAX_ABSOLUTE;
}

static inline bool is_robust(Objective objective) {
    return objective == OBJECTIVE_HUBER || objective == OBJECTIVE_CAUCHY;
}

/* Texts are as the user typed them. */
typedef struct {
    bool is_regression, no_intercept;
    Objective objective;
    Strings starts, fixes, bounds; /* a=1 and b=-1:0 */
    const char *sigma, *weight;
    bool sigma_is_absolute;
    Strings by, shared;
    Strings predictions; /* Re=1e5,Cw=0.2 */
    IntervalMethod intervals;
    double level;
    int digits;
    size_t folds, threads;
    uint64_t seed;
} FitSettings;

#endif
