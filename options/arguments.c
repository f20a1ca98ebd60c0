#include "options/arguments.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/text.h"

const OptionSpec OPTIONS[OPT_COUNT] = {
    [OPT_AGAINST] = {"--against", "FORMULA", "the reference: an equation, or a column of measurements"},
    [OPT_ALL] = {"--all", NULL, "add the catalogue's friction factors f(Re, eD)"},
    [OPT_TABLE] = {"--table", NULL, "tabulate the deviations over two variables; CSV then holds that table"},
    [OPT_TO] = {"--to", "LANGUAGE", "latex, excel, vba, c, python, matlab, fortran or r"},
    [OPT_NAME] = {"--name", "NAME", "the function's name"},
    [OPT_CELL] = {"--cell", "Re=A2,eD=$B$1", "for Excel, the cells that hold the variables", true},
    [OPT_AVERAGE] = {"--average", "NAME=V1,V2,...", "take the mean over these values of a variable", true},
    [OPT_NOISE] = {"--noise", "NAME=2%", "add normal noise of this standard deviation, relative or absolute",
                   true},
    [OPT_GIVEN] = {"--given", "'D = 12.7 mm'",
                   "a constant input; also 'D = 12.7 +- 0.1 mm', or 'Q = COLUMN [UNIT]'", true},
    [OPT_UNCERTAINTY] = {"--uncertainty", "'dp = 2%'", "a reading's standard deviation, in % or with a unit",
                         true},
    [OPT_EQUATION] = {"--equation", "NAME[,NAME]",
                      "weymouth, panhandle_a, panhandle_b, colebrook_modified or aga", true},
    [OPT_FRICTION] = {"--friction", "FORMULA", "a Darcy factor in Re, eD and D (inches), or a saved fit", true},
    [OPT_SEGMENTS] = {"--segments", "FILE", "the table of pipes, a row for each segment"},
    [OPT_NODES] = {"--nodes", "FILE", "the table of sources, sinks and known pressures"},
    [OPT_CALIBRATE] = {"--calibrate", "NAME", "fit efficiency or roughness to the measured pressures"},
    [OPT_FROM] = {"--from", "X1,X2", "the columns that a formula may use", true},
    [OPT_MAX_CONSTANTS] = {"--max-constants", "N", "the most fitted numbers in a formula (default 8)"},
    [OPT_MAX_CALLS] = {"--max-calls", "N", "the most logarithms and powers in a formula (default 4)"},
    [OPT_MAX_SIZE] = {"--max-size", "N",
                      "the most operations; within it, accuracy counts for more than brevity"},
    [OPT_EFFORT] = {"--effort", "N", "the number of evaluations (default 1.5e7)"},
    [OPT_NO_INTERCEPT] = {"--no-intercept", NULL, "leave out the constant; R² is then uncentred"},
    [OPT_START] = {"--start", "a=1,b=2", "starting values; none are needed", true},
    [OPT_FIX] = {"--fix", "b=-0.25", "hold parameters at these values", true},
    [OPT_BOUND] = {"--bound", "b=-1:0", "keep a parameter in a range; either side may be empty", true},
    [OPT_OBJECTIVE] =
        {"--objective", "NAME",
         "squares (the default of fit), relative, log, minimax, minimax-absolute, huber or cauchy"},
    [OPT_SHARED] = {"--shared", "b[,c]", "parameters common to all groups of --by, found in one fit", true},
    [OPT_INTERVALS] = {"--intervals", "METHOD", "linear (default), profile or bootstrap"},
    [OPT_SIGMA] = {"--sigma", "COLUMN", "each row's standard deviation; a formula will do"},
    [OPT_ABSOLUTE_SIGMA] = {"--absolute-sigma", NULL,
                            "take errors from --sigma alone, not scaled to the residuals"},
    [OPT_WEIGHT] = {"--weight", "COLUMN", "each row's weight, 1/sigma^2; a formula will do"},
    [OPT_BY] = {"--by", "COLUMN[,COLUMN]", "fit each group of rows", true},
    [OPT_LEVEL] = {"--level", "0.95", "the level of intervals and bands"},
    [OPT_DIGITS] = {"--digits", "N", "round constants to N significant digits"},
    [OPT_FOLDS] = {"--folds", "K", "cross-validate on K parts of the rows"},
    [OPT_AT] = {"--at", "Re=1e5,Cw=20", "predict at this point, with confidence and prediction bands", true},
    [OPT_POINTS] = {"--points", "FILE", "write every row with its results"},
    [OPT_SEED] = {"--seed", "N", "the seed of the random numbers (default 1)"},
    [OPT_DATA] = {"--data", "FILE", "CSV, TSV, aligned text or .xlsx; - is standard input", false, "-d"},
    [OPT_GRID] = {"--grid", "NAME=SPEC", "an axis: LO:HI:N, LO:HI:N:log, LO:HI:decade or V1,V2,...", true},
    [OPT_SOBOL] = {"--sobol", "N", "N Sobol points over the grid's ranges, corners and edges included"},
    [OPT_LET] = {"--let", "'NAME = FORMULA'", "a derived column or a constant", true},
    [OPT_WHERE] = {"--where", "FORMULA", "keep the rows where it holds", true},
    [OPT_SHEET] = {"--sheet", "NAME", "a workbook's sheet, by name or number"},
    [OPT_HEADER_ROW] = {"--header-row", "N", "the header's line, counted from 1; 0 if there is none"},
    [OPT_DELIMITER] = {"--delimiter", "NAME",
                       "comma, semicolon, tab, bar, space, wide-space, none, or a character"},
    [OPT_DECIMAL] = {"--decimal", "MARK", "comma or point"},
    [OPT_ENCODING] = {"--encoding", "NAME", "such as utf-16le or windows-1251"},
    [OPT_NAMES] = {"--names", "A,B,...", "names for all columns, each perhaps with a unit in brackets"},
    [OPT_PLOT] = {"--plot", "FILE", "a figure: .png, .pdf, .svg, .eps or .tex, or .gp for the gnuplot script",
                  true},
    [OPT_KIND] = {"--kind", "NAME", "which figure; give one for all, or one for each --plot", true},
    [OPT_TITLE] = {"--title", "TEXT", "the figure's title"},
    [OPT_XLABEL] = {"--xlabel", "TEXT", "the label of the horizontal axis"},
    [OPT_YLABEL] = {"--ylabel", "TEXT", "the label of the vertical axis"},
    [OPT_SIZE] = {"--size", "SIZE", "one-column (90 mm), two-column (180 mm), or WIDTHxHEIGHT in mm"},
    [OPT_WITHIN] = {"--within", "PERCENT", "where the lines of a parity plot lie"},
    [OPT_FORMAT] = {"--format", "NAME", "for standard output: text, json, csv, tsv, markdown, latex or html"},
    [OPT_OUTPUT] = {"--output", "FILE", "also write a file: .txt, .json, .csv, .tsv, .md, .tex, .html or .xlsx",
                    true, "-o"},
    [OPT_CATALOGUE] = {"--catalogue", "FILE", "add correlations of your own", true},
    [OPT_THREADS] = {"--threads", "N", "the number of threads; it never changes a result"},
    [OPT_HELP] = {"--help", NULL, "show this help", false, "-h"},
};

static Option option_named(const char *name) {
    for (Option option = OPT_END + 1; option < OPT_COUNT; option++)
        if (same_text(name, OPTIONS[option].name) ||
            (OPTIONS[option].short_name && same_text(name, OPTIONS[option].short_name)))
            return option;
    return OPT_END;
}

static bool fail_unknown(Job *job, const char *command, const bool *allowed, const char *name) {
    Strings names = {0};
    for (Option option = OPT_END + 1; option < OPT_COUNT; option++)
        if (allowed[option])
            PUSH(job->pool, names, OPTIONS[option].name);
    const char *hint = option_named(name) ? "" : did_you_mean(job->pool, name, names);
    return FAIL(job, "%s has no option %s%s", command, excerpt(job->pool, name),
                *hint                         ? hint
                : starts_with(command, "cf_") ? ""
                                              : pool_printf(job->pool, "; see `corrfit %s --help`", command));
}

/* A formula may start with a minus sign, so only -- and the exact short names mark an option. */
bool arguments_parse(Job *job, const char *command, const bool *allowed, Strings words, Arguments *arguments) {
    *arguments = (Arguments){0};
    bool options_ended = false;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        bool is_long = starts_with(word, "--") && ((word[2] | 0x20) >= 'a' && (word[2] | 0x20) <= 'z');
        if (!options_ended && same_text(word, "--")) {
            options_ended = true;
            continue;
        }
        if (options_ended || !(is_long || option_named(word))) {
            PUSH(job->pool, arguments->operands, word);
            continue;
        }
        const char *equals = strchr(word, '='),
                   *name = equals ? pool_string(job->pool, word, (size_t)(equals - word)) : word;
        Option option = option_named(name);
        const OptionSpec *spec = &OPTIONS[option];
        if (!option || !allowed[option])
            return fail_unknown(job, command, allowed, name);
        if (!spec->value && equals)
            return FAIL(job, "%s takes no value", name);
        if (spec->value && !equals &&
            (i + 1 == words.count ||
             (starts_with(words.items[i + 1], "--") && option_named(words.items[i + 1]))))
            return FAIL(job, "%s needs a value, as in %s %s", name, name, spec->value);
        const char *value = equals ? equals + 1 : spec->value ? words.items[++i] : "";
        if (arguments->values[option].count && !spec->repeats &&
            !same_text(value, option_text(arguments, option)))
            return FAIL(job, "%s is given twice, and can be given only once", name);
        PUSH(job->pool, arguments->values[option], value);
    }
    return true;
}

const char *option_text(const Arguments *arguments, Option option) {
    return arguments->values[option].count ? arguments->values[option].items[0] : NULL;
}

Strings option_list(Pool *pool, const Arguments *arguments, Option option) {
    Strings list = {0};
    for (size_t i = 0; i < arguments->values[option].count; i++) {
        bool quoted = false;
        for (const char *start = arguments->values[option].items[i], *at = start;; at++) {
            quoted ^= *at == '"';
            if (*at && (*at != ',' || quoted))
                continue;
            PUSH(pool, list, trimmed(pool, start, (size_t)(at - start)));
            start = at + 1;
            if (!*at)
                break;
        }
    }
    return list;
}

bool option_whole(Job *job, const Arguments *arguments, Option option, size_t least, size_t most,
                  size_t *value) {
    const char *text = option_text(arguments, option);
    double number = 0;
    if (text && !(number_parse(text, &number) && number >= (double)least && number <= (double)most &&
                  number == floor(number)))
        return FAIL(job, "%s takes a whole number from %zu to %s", OPTIONS[option].name, least,
                    number_text((double)most, 6).text);
    *value = text ? (size_t)number : *value;
    return true;
}

bool option_choice(Job *job, const Arguments *arguments, Option option, const char *const *names, size_t count,
                   size_t *value) {
    Strings choices = {(const char **)names, count};
    for (size_t i = 0; i < arguments->values[option].count; i++) {
        const char *text = arguments->values[option].items[i];
        *value = strings_find(choices, text);
        if (*value == count)
            return FAIL(job, "%s takes %s%s", OPTIONS[option].name,
                        phrase_list(job->pool, choices, "or", count), did_you_mean(job->pool, text, choices));
    }
    return true;
}
