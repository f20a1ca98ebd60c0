#include "core/table/run.h"

#include <string.h>
#include <strings.h>

#include "core/text.h"

enum { PROFILED_ROWS = 200 };

bool is_setting(Census census) {
    return census.first.kind == FIELD_TEXT && strchr(":=", census.first.text[census.first.length - 1]);
}

bool has_data(const Record *record) {
    Census census = record_census(record);
    return census.numbers && !record->is_comment && !is_setting(census);
}

void run_profile(const Finder *finder, Run *run) {
    size_t end = smaller(run->end, run->first + PROFILED_ROWS);
    for (size_t i = run->first; i < end; i++)
        if (has_data(&finder->records[i]))
            run->width = larger(run->width, record_census(&finder->records[i]).width);
    run->is_numeric = NEW(finder->pool, bool, run->width);
    size_t *numbers = NEW(finder->pool, size_t, 2 * run->width), *texts = numbers + run->width;
    for (size_t i = run->first; i < end; i++) {
        const Record *record = &finder->records[i];
        for (size_t k = 0, count = has_data(record) ? smaller(record->count, run->width) : 0; k < count; k++) {
            numbers[k] += field_is_number(record->fields[k]);
            texts[k] += record->fields[k].kind == FIELD_TEXT;
        }
    }
    for (size_t k = 0; k < run->width; k++)
        run->numeric_count += run->is_numeric[k] = numbers[k] && numbers[k] >= texts[k];
}

size_t words_over_numbers(const Run *run, const Record *record) {
    size_t count = 0;
    for (size_t k = 0; k < record->count; k++)
        count += is_numeric(run, k) && record->fields[k].kind == FIELD_TEXT && !record->fields[k].is_merged;
    return count;
}

size_t readings_over_numbers(const Run *run, const Record *record) {
    size_t count = 0;
    for (size_t k = 0; k < record->count; k++)
        count += is_numeric(run, k) && record->fields[k].kind == FIELD_TEXT &&
                 strchr("0123456789<>~", record->fields[k].text[0]);
    return count;
}

bool is_summary_label(Field field) {
    const char *labels =
        "|mean|average|avg|sum|total|totals|subtotal|median|sd|std|stdev|stddev|standard deviation|"
        "std. dev|std dev|min|max|minimum|maximum|count|rata-rata|rata "
        "rata|rerata|jumlah|mittelwert|durchschnitt|summe|"
        "gesamt|moyenne|somme|promedio|media|média|suma|Итого|Среднее|Сумма|Ø|ø|⌀|Σ|x̄|";
    if (field.kind != FIELD_TEXT || field.length > 20)
        return false;
    field.length -= strchr(".:", field.text[field.length - 1]) != NULL;
    for (const char *at = labels; at[1]; at = strchr(at + 1, '|'))
        if (strncasecmp(at + 1, field.text, field.length) == 0 && at[field.length + 1] == '|')
            return true;
    return false;
}
