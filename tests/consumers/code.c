/* Exported functions, run by the real compilers and interpreters, against `eval`. */
#include <stdlib.h>

#include "core/number.h"
#include "tests/support.h"

typedef struct {
    const char *formula;
    Strings names;
    Numbers arguments;
    double value;
} Case;

typedef LIST(Case) Cases;

static void add_case(Cases *cases, const char *formula, const json_t *ranges) {
    Case added = {formula};
    Text lets = text_new(test_pool());
    const json_t *domain = ranges ? ranges : json_at(RESULT("simplify '%s'", formula), "domain"), *range;
    const char *name;
    json_object_foreach((json_t *)domain, name, range) {
        double value = value_within(range) + (ranges ? 0 : (double)name[0] / 256);
        PUSH(test_pool(), added.names, name);
        PUSH(test_pool(), added.arguments, value);
        text_addf(&lets, " --let '%s = %.17g'", name, value);
    }
    added.value = number_at(RESULT("eval '%s'%s", formula, lets.data), "values.0.value");
    PUSH(test_pool(), *cases, added);
}

/* Formulas on which languages disagree, and the whole catalogue. */
static Cases all_cases(void) {
    const char *traps[] = {"-x^2",
                           "x^y^z",
                           "(-x)^2 - -y",
                           "2^-x*-3/y",
                           "1/2*x + 7/2 + x^(1/3)",
                           "x - (y - z)/(x*y)/z",
                           "-(x + y)*z - -2*x",
                           "(x > y) + 2*(x < y) + (not x > y)",
                           "if(x < 0 and ln(-x) > 1 or y == z, ln(-x), sqrt(x) + sqrt(x)^3)",
                           "min(x, y, z) + max(x, 2)*abs(-y) + log2(x) + pi",
                           "sin(x) + cos(x)*tan(y) + atan(z) + sinh(x)/cosh(y) + tanh(z)",
                           "30000*30000*x + 1e22/y^40",
                           "d + D^2 + λ*lambda + log*end - int",
                           "root(t, t*exp(t) - x - root(u, u^3 - t - y, 0, 9), 0, 9)",
                           "root(t, t^2 = x, 0, 1e20) + root(t, 1e-200*(t - y), 0, 3) + root(t, t - z, 0, z)",
                           "colebrook(x*3000, y/1000)",
                           "x^-2 + (x*y)^-0.5"};
    Cases cases = {0};
    for (size_t i = 0; i < COUNT(traps); i++)
        add_case(&cases, traps[i], NULL);
    const json_t *entries = json_at(RESULT("list"), "entries");
    for (size_t i = 0; i < json_array_size(entries); i++)
        add_case(&cases, text_at(json_array_get(entries, i), "name"),
                 json_at(json_array_get(entries, i), "range"));
    return cases;
}

/* In the order in which the function takes them: that of their first use. */
static const char *arguments_of(const Case *c, const char *language) {
    const json_t *order = json_at(RESULT("export '%s' --to c", c->formula), "variables");
    Text list = text_new(test_pool());
    for (size_t k = 0; k < json_array_size(order); k++)
        text_addf(&list, "%s%s", k ? ", " : "",
                  replaced_all(
                      test_pool(),
                      FORMAT("%.17e",
                             c->arguments.items[strings_find(c->names, text_at(json_array_get(order, k), ""))]),
                      "e", same_text(language, "fortran") ? "d" : "e"));
    return list.data;
}

static void check_printed(Run run, Cases cases) {
    CHECK_TEXT(run.status ? run.err : "", "");
    Strings lines = lines_of(test_pool(), run.out);
    CHECK_EQUAL(lines.count, cases.count);
    for (size_t i = 0; i < smaller(lines.count, cases.count); i++)
        check_near_at(__FILE__, __LINE__, strtod(lines.items[i], NULL), cases.items[i].value,
                      1e-12 * fabs(cases.items[i].value), cases.items[i].formula);
}

/* In `program`, %1 stands for the functions and %2 for the calls; in `print`, %1 for one call. */
static void check_language(const char *language, const char *file, const char *program, const char *print,
                           const char *command) {
    Cases cases = all_cases();
    Text functions = text_new(test_pool()), calls = text_new(test_pool());
    for (size_t i = 0; i < cases.count; i++) {
        text_add(&functions,
                 text_at(RESULT("export '%s' --to %s --name case_%zu", cases.items[i].formula, language, i),
                         "code"));
        text_add(&calls,
                 filled(test_pool(), print,
                        (const char *[]){FORMAT("case_%zu(%s)", i, arguments_of(&cases.items[i], language))}));
    }
    write_file(file, filled(test_pool(), program, (const char *[]){functions.data, calls.data}));
    check_printed(shell("%s", command), cases);
}

TEST(exported_c_agrees_with_eval) {
    check_language("c", "all.c", "#include <stdio.h>\n%1int main(void) {\n%2}\n", "printf(\"%.17g\\n\", %1);\n",
                   "cc -std=c99 -Wall -Wextra -pedantic -Werror all.c -lm && ./a.out");
}

TEST(exported_python_agrees_with_eval) {
    check_language("python", "all.py", "%1%2", "print(repr(%1))\n", "python3 all.py");
}

TEST(exported_fortran_agrees_with_eval) {
    check_language(
        "fortran", "all.f90", "program main\n%2contains\n%1end program\n", "print '(es26.17e3)', %1\n",
        "sed -i '/^print/s/, /, \\&\\n/g' all.f90 && gfortran -std=f2008 -Wall -Werror all.f90 && ./a.out");
}

TEST(exported_r_agrees_with_eval) {
    if (has_program("Rscript"))
        check_language("r", "all.R", "%1%2", "cat(sprintf('%.17g\\n', %1))\n", "Rscript all.R");
}

TEST(exported_matlab_agrees_with_eval_in_octave) {
    if (has_program("octave-cli"))
        check_language("matlab", "cases.m", "1;\n%1%2", "fprintf('%.17g\\n', %1);\n",
                       "octave-cli --quiet --no-history cases.m");
}

TEST(exported_excel_agrees_with_eval_in_gnumeric) {
    Cases cases = all_cases(), explicit = {0};
    Text sheet = text_new(test_pool());
    for (size_t i = 0; i < cases.count; i++) {
        const Case *c = &cases.items[i];
        Text cells = text_new(test_pool()), values = text_new(test_pool());
        for (size_t k = 0; k < c->names.count; k++) {
            text_addf(&cells, " --cell %s=%c%zu", c->names.items[k], (char)('B' + k), explicit.count + 1);
            text_addf(&values, ",%s", number_text(c->arguments.items[k], ALL_DIGITS).text);
        }
        Run run = shell("corrfit export '%s' --to excel%s", c->formula, cells.data);
        if (run.status) {
            CHECK_HAS(run.err, "use --to vba");
            continue;
        }
        text_addf(&sheet, "\"%s\"%s\n", lines_of(test_pool(), run.out).items[0], values.data);
        PUSH(test_pool(), explicit, *c);
    }
    CHECK(explicit.count > 75);
    write_file("all.csv", sheet.data);
    check_printed(shell("ssconvert --recalc all.csv out.csv 2>/dev/null && cut -d, -f1 out.csv"), explicit);
}

TEST(an_exported_root_has_no_value_where_eval_has_none) {
    const char *residuals[] = {"tan(x) - a, 1, 2", "sin(x) - a - 0.2, 0, 10", "x^2 + 1 + a, 0, 1"};
    for (size_t i = 0; i < COUNT(residuals); i++)
        CHECK_TEXT(
            shell("{ corrfit export 'root(x, %s)' --to python; echo 'print(f(0))'; } | python3", residuals[i])
                .out,
            "nan\n");
}
