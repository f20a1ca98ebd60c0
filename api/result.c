#include "api/result.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "report/format/format.h"

static void keep_gsl_from_aborting(void) {
    gsl_error_handler_t *callers = gsl_set_error_handler_off();
    if (callers)
        gsl_set_error_handler(callers);
}

cf_result *result_new(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, keep_gsl_from_aborting);
    Job *job = job_new();
    return COPY(job->pool, cf_result, &(cf_result){job}, 1);
}

cf_result *result_close(cf_result *result, const char *command, const Document *document) {
    Text text = text_new(result->job->pool);
    format_write(FORMAT_JSON, document ? document : document_new(result->job, command), &text);
    result->json = text.data;
    result->tree = json_loads(text.data, JSON_DECODE_INT_AS_REAL, NULL);
    return result;
}

const char *cf_version(void) {
    return CF_VERSION;
}

cf_status_code cf_status(const cf_result *result) {
    return (cf_status_code)result->job->status;
}

const char *cf_error(const cf_result *result) {
    return result->job->error ? result->job->error : "";
}

const char *cf_json(const cf_result *result) {
    return result->json;
}

static const json_t *part_at(const cf_result *result, const char *path) {
    const json_t *part = path ? result->tree : NULL;
    for (size_t length; part && *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        bool is_position = length && strspn(path, "0123456789") == length;
        part = json_is_array(part) && is_position ? json_array_get(part, strtoul(path, NULL, 10))
                                                  : json_object_getn(part, path, length);
    }
    return part;
}

double cf_number(const cf_result *result, const char *path) {
    const json_t *part = part_at(result, path);
    return json_is_number(part)  ? json_number_value(part)
           : json_is_true(part)  ? 1
           : json_is_false(part) ? 0
                                 : NAN;
}

const char *cf_text(const cf_result *result, const char *path) {
    return json_string_value(part_at(result, path));
}

size_t cf_length(const cf_result *result, const char *path) {
    return json_array_size(part_at(result, path));
}

const double *cf_column(const cf_result *result, const char *name, size_t *count) {
    const double *values = NULL;
    for (size_t i = 0; name && result->table && i < result->table->columns.count; i++)
        if (same_text(result->table->columns.items[i].name, name))
            values = result->table->columns.items[i].values;
    if (count)
        *count = values ? result->table->row_count : 0;
    return values;
}

void cf_free(cf_result *result) {
    if (!result)
        return;
    json_decref(result->tree);
    job_free(result->job);
}
