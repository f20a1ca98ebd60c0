#include "tests/support.h"

TEST(a_catalogue_file_adds_entries_to_every_command) {
    write_file("my.txt", "\xEF\xBB\xBF# Ours\r\nformat: 1\r\n\r\nhalf(x) = x/2\r\n    units: x mm\r\n"
                         "mine(Re, eD) = half(haaland)\r\n    + half(haaland)\r\n    source: Our report,\r\n   "
                         "   page 3\r\n    range: Re 1e4 to 1e6, eD up to 0.01\r\n");
    const json_t *entry = json_at(RESULT("list mine --catalogue my.txt"), "entries.0");
    CHECK_TEXT(text_at(entry, "kind"), "friction");
    CHECK_TEXT(text_at(entry, "source"), "Our report, page 3");
    CHECK_EQUAL(number_at(entry, "range.eD.1"), 0.01);
    const json_t *values = RESULT("eval 'mine(1e5, 1e-4)' 'mine(1e7, 1e-4)' --catalogue my.txt");
    CHECK_CLOSE(number_at(values, "values.0.value"), 0.018265053014793857, 1e-15);
    CHECK_HAS(warning(values, "outside_range"),
              "mine is used outside its stated range (Re 10000 to 1e6, eD up to 0.01)");
    CHECK_HAS(shell("corrfit compare --all --against colebrook --catalogue my.txt").out, "mine");
}

TEST(a_fit_with_a_catalogue_entry_is_saved_without_need_of_the_file) {
    write_file("my.txt", "law(x, a) = a*x^2\n");
    RESULT("fit '3*x^2 = law(x, k)' --grid x=1:5:5 --catalogue my.txt -o fit.json");
    CHECK_CLOSE(value_of("@fit.json(2)"), 12, 1e-12);
}

TEST(an_entry_that_hides_a_built_in_one_warns_and_may_use_it) {
    write_file("my.txt", "blasius(Re) = 2*blasius(Re)\n");
    const json_t *result = RESULT("eval 'blasius(1e4)' --catalogue my.txt");
    CHECK_CLOSE(number_at(result, "values.0.value"), 0.06328, 1e-14);
    CHECK_HAS(warning(result, "entry_replaced"), "blasius");
}

TEST(a_faulty_catalogue_file_is_refused_with_its_line) {
    const char *cases[][2] = {{"\nf(x) = x*y\n", "line 2: f, character 3: y is no argument"},
                              {"f(x) = f(x)\n", "no function f"},
                              {"f = 3\n", "line 1: write an entry as"},
                              {"f(x) = x\n  rnage: x 1 to 2\n", "did you mean range?"},
                              {"f(x) = x\n  range: y 1 to 2\n", "line 2: cannot read"},
                              {"f(x, x) = x\n", "different names"},
                              {"ln(x) = x\n", "part of the formula language"},
                              {"f(x) = x\nf(y) = y\n", "line 2: f is defined already"},
                              {"format: 2\n", "upgrade"},
                              {"f(x) = $1\n", "cannot refer"},
                              {"# nothing\n", "has no entries"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_file("my.txt", cases[i][0]);
        CHECK_HAS(refusal("eval 1 --let 'y = 2' --catalogue my.txt"), cases[i][1]);
    }
}

TEST(let_names_parts_of_a_formula) {
    CHECK_EQUAL(value_of("let(a = 2, b = a + 1, a = a*b, a + b)"), 9);
    CHECK_HAS(refusal("eval 'let(a = 2, a) + a'"), "no column a");
    CHECK_HAS(refusal("eval 'let(a = 2)'"), "the result last");
}

TEST(colebrooks_constants_are_recovered_through_root) {
    const json_t *fit = RESULT("fit 'colebrook = 1/root(x, x + 2*log10(eD/a + b*x/Re), 1, 30)^2' --grid "
                               "Re=4e3:1e7:8:log --grid eD=1e-5:0.05:6:log");
    CHECK_CLOSE(parameter(fit, "a", "value"), 3.7, 1e-9);
    CHECK_CLOSE(parameter(fit, "b", "value"), 2.51, 1e-9);
}

TEST(root_takes_an_equation_but_no_condition) {
    CHECK_CLOSE(value_of("root(x, x^2 = 2, 0, 2) + root(x, x^2 == 2, 0, 2)"), 2 * M_SQRT2, 1e-15);
    CHECK_HAS(refusal("eval 'root(x, x^2 > 2, 0, 2)'"), "not a condition");
    CHECK_HAS(refusal("eval 'root(x, x^2 - 2, 2, 0)'"), "lower limit must come first");
}
