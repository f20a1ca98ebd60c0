#ifndef CORE_FORMULA_SAVED_FIT_H
#define CORE_FORMULA_SAVED_FIT_H

#include "core/formula/definition.h"
#include "core/job.h"

enum { JSON_SCHEMA = 1 };

/* A saved fit as a definition whose arguments and ranges are its `domain`. `group` counts from 1; 0 is none. */
const Definition *saved_fit_load(Job *job, const char *path, size_t group);

#endif
