/* JSON written as it is produced, with the shortest numbers that read back exactly. */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include "core/job.h"
#include "core/text.h"

typedef struct {
    Text text;
    size_t depth;
    size_t inline_depth; /* from which containers stay on one line; 0 if none */
    bool is_first;
} Json;

/* Starts the object of a result, with its schema and command. */
Json json_result(Pool *pool, const char *command);
/* Adds the warnings and closes it. */
void json_end_result(Json *json, const Job *job);

/* `key` is NULL inside a list. `bracket` is '{' or '['. */
void json_open(Json *json, const char *key, char bracket);
void json_open_inline(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);

/* NULL and numbers that are not finite are null. */
void json_text(Json *json, const char *key, const char *text);
void json_number(Json *json, const char *key, double value);
void json_count(Json *json, const char *key, size_t count);
void json_flag(Json *json, const char *key, bool flag);
void json_cell(Json *json, const char *key, const Labels *labels, double cell);
void json_pair(Json *json, const char *key, double first, double second);
void json_numbers(Json *json, const char *key, const double *values, size_t count);
void json_texts(Json *json, const char *key, Strings texts);
void json_warnings(Json *json, const Job *job);

#endif
