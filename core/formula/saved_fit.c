#include "core/formula/saved_fit.h"

#include <jansson.h>
#include <string.h>

#include "core/formula/lexer.h"
#include "core/number.h"
#include "core/table/file.h"
#include "core/text.h"

static const char *string_at(Pool *pool, const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    return value ? pool_string(pool, value, strlen(value)) : NULL;
}

static const Argument *arguments_of(Pool *pool, const json_t *fit) {
    json_t *domain = json_object_get(fit, "domain"), *range;
    Argument *arguments = NEW(pool, Argument, json_object_size(domain) + 1), *next = arguments;
    const char *name;
    json_object_foreach(domain, name, range) {
        const json_t *low = json_array_get(range, 0), *high = json_array_get(range, 1);
        *next++ = (Argument){.name = pool_string(pool, name, strlen(name)),
                             .unit = string_at(pool, json_object_get(fit, "units"), name),
                             .range = {json_is_number(low) ? json_number_value(low) : -INFINITY,
                                       json_is_number(high) ? json_number_value(high) : INFINITY}};
    }
    return arguments;
}

static const char *deviation_note(Pool *pool, const json_t *deviation) {
    const json_t *low = json_object_get(deviation, "min_pct"), *high = json_object_get(deviation, "max_pct");
    if (!json_is_number(low) || !json_is_number(high))
        return NULL;
    return pool_printf(pool, "Deviation from its data: %s %% to %s %%.",
                       number_text(json_number_value(low), 4).text,
                       number_text(json_number_value(high), 4).text);
}

static const Definition *definition_of(Job *job, const char *path, const json_t *fit, size_t group) {
    if (json_number_value(json_object_get(fit, "schema")) > JSON_SCHEMA)
        return FAIL_NULL(job, "%s was saved by a later corrfit; upgrade to read it", path);
    const json_t *front = group ? json_object_get(fit, "front") : NULL,
                 *groups = front ? front : json_object_get(fit, "groups");
    size_t count = json_array_size(groups);
    if (group > count)
        return FAIL_NULL(job, "%s has %zu %s%s, so there is no number %zu", path, count,
                         front ? "formula" : "group", plural(count), group);
    if (count > 1 && !group)
        return FAIL_NULL(job, "%s holds a fit for each of %zu groups; choose one, from @%s[1] to @%s[%zu]",
                         path, count, path, path, count);
    if (count)
        fit = json_array_get(groups, group ? group - 1 : 0);
    Definition *definition = NEW(job->pool, Definition, 1);
    definition->name =
        group ? pool_printf(job->pool, "@%s[%zu]", path, group) : pool_printf(job->pool, "@%s", path);
    definition->formula = string_at(job->pool, fit, "formula");
    definition->arguments = arguments_of(job->pool, fit);
    definition->kind = json_is_true(json_object_get(fit, "darcy")) ? "friction" : "fit";
    definition->origin = SAVED_FIT;
    definition->summary = string_at(job->pool, fit, "model");
    definition->note = deviation_note(job->pool, json_object_get(fit, "deviation"));
    if (!definition->formula)
        return FAIL_NULL(job, "%s holds no formula; save one with `corrfit fit ... -o FILE.json`",
                         definition->name);
    if (json_is_false(json_object_get(fit, "converged")))
        job_warn(job, "not_converged", "%s is a fit that did not converge", definition->name);
    const char *response = string_at(job->pool, fit, "response");
    if (response && !is_name(response))
        job_warn(job, "saved_response", "%s gives %s, the left-hand side that it was fitted to",
                 definition->name, excerpt(job->pool, response));
    return definition;
}

const Definition *saved_fit_load(Job *job, const char *path, size_t group) {
    Text bytes = text_new(job->pool);
    if (!file_read(job, path, &bytes))
        return NULL;
    size_t mark = starts_with(bytes.data, "\uFEFF") ? strlen("\uFEFF") : 0;
    json_error_t error;
    json_t *fit = json_loadb(bytes.data + mark, bytes.length - mark, JSON_DECODE_INT_AS_REAL, &error);
    if (!fit)
        return FAIL_NULL(
            job, "%s, line %d: this is not a saved fit (%s); save one with `corrfit fit ... -o FILE.json`",
            path, error.line, printable(job->pool, error.text));
    const Definition *definition = definition_of(job, path, fit, group);
    json_decref(fit);
    return definition;
}
