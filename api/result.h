#ifndef API_RESULT_H
#define API_RESULT_H

#include <jansson.h>

#include "core/table/table.h"
#include "corrfit/corrfit.h"
#include "report/document.h"

struct cf_result {
    Job *job; /* holds everything but `tree` */
    const char *json;
    json_t *tree;
    const Table *table; /* or NULL */
};

cf_result *result_new(void);
/* `document` is NULL if the work gave none. Returns the result. */
cf_result *result_close(cf_result *result, const char *command, const Document *document);

#endif
