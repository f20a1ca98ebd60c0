#include "tests/fit/nist.h"

#include <stdlib.h>

#include "tests/support.h"

enum { FIRST_DATA_LINE = 61 };

static Numbers numbers_in(const char *text) {
    Numbers numbers = {0};
    for (char *end;; text = end) {
        double value = strtod(text, &end);
        if (end == text)
            return numbers;
        PUSH(test_pool(), numbers, value);
    }
}

static void read_header_line(const char *line, NistSet *set) {
    const char *label = "Residual Sum of Squares:";
    size_t digits = *line ? strspn(line + 1, "0123456789") : 0;
    Numbers n = numbers_in(line + (digits ? 1 + digits + strspn(line + 1 + digits, " =") : 0));
    if (starts_with(line, label))
        set->ss_resid = strtod(line + strlen(label), NULL);
    else if (digits && *line == 'B' && n.count == 2)
        PUSH(test_pool(), set->parameters,
             {pool_string(test_pool(), line, 1 + digits), {0, 0}, n.items[0], n.items[1]});
    else if (digits && *line == 'b' && n.count == 4)
        PUSH(test_pool(), set->parameters,
             {pool_string(test_pool(), line, 1 + digits), {n.items[0], n.items[1]}, n.items[2], n.items[3]});
}

NistSet nist_load(const char *path, double x_factor, double y_factor) {
    Strings lines = split(test_pool(), read_file(path), '\n');
    NistSet set = {0};
    Text rows = text_new(test_pool()), header = text_new(test_pool());
    for (size_t i = 0; i < lines.count; i++) {
        Numbers row = i + 1 >= FIRST_DATA_LINE ? numbers_in(lines.items[i]) : (Numbers){0};
        if (i + 1 < FIRST_DATA_LINE)
            read_header_line(lines.items[i], &set);
        for (size_t k = 0; k < row.count; k++)
            text_addf(&rows, "%s%.17g", k ? "," : "\n", row.items[k] * (k ? x_factor : y_factor));
        set.predictors = row.count ? row.count - 1 : set.predictors;
    }
    for (size_t k = 1; k <= set.predictors; k++)
        text_add(&header, set.predictors > 1 ? FORMAT(",x%zu", k) : ",x");
    write_file("nist.csv", FORMAT("y%s%s\n", header.data, rows.data));
    CHECK(set.parameters.count > 0);
    return set;
}

double correct_digits(double actual, double certified) {
    return isnan(actual) ? 0
                         : fmin(15, -log10(fabs(actual - certified) / (certified == 0 ? 1 : fabs(certified))));
}

static void check_digits(const char *set, double actual, double certified, double least) {
    check_at(__FILE__, __LINE__, correct_digits(actual, certified) >= least,
             FORMAT("%s: %.15g has %.1f digits of %.15g", set, actual, correct_digits(actual, certified),
                    certified));
}

TEST(nist_linear_sets_have_13_digits_and_keep_every_term) {
    const char *names[] = {"Norris",   "Pontius",  "NoInt1",   "NoInt2",   "Filip",   "Longley",
                           "Wampler1", "Wampler2", "Wampler3", "Wampler4", "Wampler5"};
    for (size_t i = 0; reference_file("nist") && i < COUNT(names); i++) {
        NistSet set = nist_load(reference_file(FORMAT("nist/linear/%s.dat", names[i])), 1, 1);
        bool has_intercept = set.parameters.count && same_text(set.parameters.items[0].name, "B0");
        Text terms = text_new(test_pool());
        for (size_t k = 1; k + has_intercept <= set.parameters.count; k++)
            text_addf(&terms, set.predictors > 1 ? "%sx%zu" : "%sx^%zu", k > 1 ? " + " : "", k);
        const json_t *fit =
            RESULT("linest 'y ~ %s' --data nist.csv %s", terms.data, has_intercept ? "" : "--no-intercept");
        for (size_t j = 0; j < set.parameters.count; j++) {
            check_digits(names[i], number_at(fit, FORMAT("parameters.%zu.value", j)),
                         set.parameters.items[j].value, 13);
            check_digits(names[i], number_at(fit, FORMAT("parameters.%zu.se", j)), set.parameters.items[j].se,
                         13);
        }
    }
}

/* Each line is a name and a model. */
static Strings nonlinear_problems(void) {
    const char *path = reference_file("nist/nonlinear/models.tsv"), *text = path ? read_file(path) : "";
    Strings lines = split(test_pool(), trimmed(test_pool(), text, strlen(text)), '\n');
    CHECK(!path || lines.count == 28);
    return (Strings){lines.items + 1, lines.count - 1};
}

TEST(nist_nonlinear_sets_from_both_starts_have_10_digits) {
    Strings problems = nonlinear_problems();
    for (size_t i = 0; i < 2 * problems.count; i++) {
        Strings problem = split(test_pool(), problems.items[i / 2], '\t');
        const char *name = problem.items[0];
        NistSet set = nist_load(reference_file(FORMAT("nist/nonlinear/%s.dat", name)), 1, 1);
        Text start = text_new(test_pool());
        for (size_t j = 0; j < set.parameters.count; j++)
            text_addf(&start, "%s%s=%.17g", j ? "," : "", set.parameters.items[j].name,
                      set.parameters.items[j].starts[i % 2]);
        const json_t *fit = RESULT("fit '%s' --data nist.csv --start %s", problem.items[1], start.data);
        for (size_t j = 0; j < set.parameters.count; j++) {
            const Certified *certified = &set.parameters.items[j];
            check_digits(name, parameter(fit, certified->name, "value"), certified->value, 10);
            /* Lanczos1's residuals are the rounding of its data. */
            check_digits(name, parameter(fit, certified->name, "se"), certified->se,
                         same_text(name, "Lanczos1") ? 2 : 9);
        }
    }
}

/* ENSO's period of 12 and Roszman1's 1/π have units, and change with them. */
static const char *in_units(const char *model, double x_factor, double y_factor) {
    Text out = text_new(test_pool());
    for (const char *at = model; *at; at++) {
        text_add(&out, starts_with(at, "/12")   ? FORMAT("/%g", x_factor)
                       : starts_with(at, "/pi") ? FORMAT("*%g", y_factor)
                                                : "");
        text_add_char(&out, *at);
    }
    return out.data;
}

TEST(nist_nonlinear_sets_need_no_start_in_any_units) {
    const double factors[][2] = {{1, 1}, {1e3, 1e-6}, {2.5e-5, 3e4}};
    Strings problems = nonlinear_problems();
    for (size_t i = 0; i < COUNT(factors) * problems.count; i++) {
        Strings problem = split(test_pool(), problems.items[i / COUNT(factors)], '\t');
        double x = factors[i % COUNT(factors)][0], y = factors[i % COUNT(factors)][1];
        NistSet set = nist_load(reference_file(FORMAT("nist/nonlinear/%s.dat", problem.items[0])), x, y);
        double ss_resid =
            number_at(RESULT("fit '%s' --data nist.csv", in_units(problem.items[1], x, y)), "ss_resid");
        check_digits(problem.items[0], ss_resid / (starts_with(problem.items[1], "ln(") ? 1 : y * y),
                     set.ss_resid, same_text(problem.items[0], "Lanczos1") ? 1.5 : 8);
    }
}
