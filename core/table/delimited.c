#include "core/table/delimited.h"

#include <ctype.h>
#include <string.h>

#include "core/table/aligned.h"
#include "core/text.h"

enum { SAMPLE_LINES = 1000 };

static const struct {
    const char *name;
    char separator;
} SEPARATORS[] = {
    {"tab", '\t'},        {"semicolon", ';'},  {"bar", '|'}, {"comma", ','}, {"wide-space", BY_WIDE_BLANKS},
    {"space", BY_BLANKS}, {"none", BY_NOTHING}};

enum { TAB, SEMICOLON, BAR, COMMA, WIDE, BLANKS, NOTHING };

const char *delimiter_name(Pool *pool, char delimiter) {
    for (size_t i = 0; i < COUNT(SEPARATORS); i++)
        if (SEPARATORS[i].separator == delimiter)
            return SEPARATORS[i].name;
    return pool_string(pool, &delimiter, 1);
}

typedef struct {
    size_t digits; /* that end up in numbers */
    size_t width, header_width;
    bool has_names_above; /* a line of `width` names stands over the header, as "Q,dp" over "Water" */
    bool is_even;         /* every row of the body, and its header, has `width` fields */
} Trial;

static size_t digits_in_numbers(const Record *record, bool by_blanks) {
    size_t digits = 0;
    for (size_t i = 0; i < record->count; i++) {
        Field field = record->fields[i];
        for (size_t k = 0; k < field.length; k++) {
            bool is_digit = field.text[k] >= '0' && field.text[k] <= '9';
            digits += is_digit && field_is_number(field);
            /* "a,1,2" is a piece of a delimited line, not an aligned cell. */
            if (by_blanks && is_digit && k && field.kind == FIELD_TEXT && strchr(",;", field.text[k - 1]))
                return 0;
        }
    }
    return digits;
}

static Trial try_separator(Job *job, const char *source, Passage sample, char separator) {
    Job *scratch = job_child(job);
    Sheet sheet = {.source = source};
    Trial trial = {0};
    /* A separator that breaks a limit is chosen, and the limit reported, if no other finds a number. */
    trial.digits = !split_records(scratch, sample, separator, &sheet);
    for (size_t i = 0; i < sheet.records.count; i++)
        if (sheet.records.items[i].count >= 2 && !sheet.records.items[i].is_comment)
            trial.digits += digits_in_numbers(&sheet.records.items[i], sheet.delimiter == ' ');
    Body body = longest_body(&sheet);
    trial.is_even = true;
    for (size_t i = body.header; i < body.end; i++) {
        const Record *record = &sheet.records.items[i];
        if (!record->count || record->is_comment)
            continue;
        trial.is_even &= !trial.width || record->count == trial.width;
        trial.width = larger(trial.width, record->count);
        if (i < body.first)
            trial.header_width = record->count;
    }
    for (size_t i = body.header - smaller(body.header, 3); i < body.header; i++) {
        const Record *record = &sheet.records.items[i];
        trial.has_names_above |= record->count == 2 && trial.width == 2 && record_census(record).texts == 2 &&
                                 (record->fields[1].is_quoted || record->fields[1].text[-1] != ' ');
    }
    job_free(scratch);
    return trial;
}

/* The separator that leaves the most digits in whole numbers; the earlier one in a tie. */
static char detect_separator(Job *job, const char *source, Passage sample) {
    Trial trials[NOTHING + 1];
    size_t best = TAB;
    for (size_t i = 0; i <= NOTHING; i++) {
        trials[i] = try_separator(job, source, sample, SEPARATORS[i].separator);
        /* Blanks find all that tabs do, and the numbers in a title besides. */
        size_t margin = i >= WIDE && best < COMMA ? 2 : 1;
        if (trials[i].digits > margin * trials[best].digits)
            best = i;
    }
    if (!trials[best].digits)
        return BY_NOTHING;
    if (best == COMMA && trials[COMMA].width == 2 && trials[COMMA].header_width == 1 &&
        !trials[COMMA].has_names_above && trials[NOTHING].header_width)
        return BY_NOTHING; /* one column with decimal commas */
    bool wide_fits = trials[WIDE].is_even && trials[WIDE].digits && trials[WIDE].header_width;
    if (best == TAB && !trials[TAB].is_even && wide_fits)
        return BY_WIDE_BLANKS; /* aligned with as many tabs as it takes */
    if (best == WIDE || best == BLANKS)
        return wide_fits && !trials[BLANKS].is_even ? BY_WIDE_BLANKS : BY_BLANKS;
    return SEPARATORS[best].separator;
}

static bool named_separator(Job *job, const char *name, char *separator) {
    for (size_t i = 0; i < COUNT(SEPARATORS); i++)
        if (same_ignoring_case(name, SEPARATORS[i].name)) {
            *separator = SEPARATORS[i].separator;
            return true;
        }
    *separator = same_text(name, "\\t") ? '\t' : name[0];
    return same_text(name, "\\t") || (strlen(name) == 1 && !strchr("\"\r\n", name[0])) ||
           FAIL(job,
                "--delimiter takes one character, or comma, semicolon, tab, bar, space, wide-space or none");
}

static bool has_numbered_labels(Passage text) {
    size_t lines = 0, labelled = 0;
    for (const char *at = text.start; at < text.end && lines < SAMPLE_LINES;
         at = next_line(at, text.end), lines++)
        labelled += at[0] == '#' && isdigit((unsigned char)at[1]);
    return 2 * labelled > lines;
}

bool delimited_read(Job *job, Passage text, const char *delimiter, size_t from_line, Sheet *sheet) {
    char declared[2] = "";
    if (text.end - text.start >= 5 && strncasecmp(text.start, "sep=", 4) == 0 &&
        strchr(",;\t|", text.start[4])) {
        declared[0] = text.start[4]; /* Excel's convention */
        delimiter = delimiter ? delimiter : declared;
        text.start = next_line(text.start, text.end);
        text.first_line++;
    }
    text.has_numbered_labels = has_numbered_labels(text);
    Passage sample = text;
    sample.most_records = SAMPLE_LINES;
    for (; sample.first_line < from_line && sample.start < sample.end; sample.first_line++)
        sample.start = next_line(sample.start, sample.end);
    char separator = BY_NOTHING;
    if (delimiter && !named_separator(job, delimiter, &separator))
        return false;
    if (!delimiter)
        separator = detect_separator(job, sheet->source, sample);
    if (!split_records(job, text, separator, sheet))
        return false;
    if (separator == BY_BLANKS)
        align_records(job->pool, text, from_line, sheet);
    return true;
}
