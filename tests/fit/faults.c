/* Faults that users of other fitters have met. */
#include <stdlib.h>

#include "tests/samples.h"
#include "tests/support.h"

static const json_t *fit_to(const char *data, const char *arguments) {
    write_file("t.csv", data);
    return RESULT("fit %s --data t.csv", arguments);
}

TEST(a_negative_base_names_the_line_and_the_subexpression) {
    write_file("t.csv", SMOOTH_PIPE "-5e4,0.02\n");
    CHECK_HAS(refusal("fit 'f = a*Re^b' --data t.csv"), "line 6: Re^b has no value at Re = -50000");
    CHECK_HAS(refusal("fit 'f = a*ln(b*Re)' --data t.csv"), "line 6: ln(b*Re) has no value");
}

TEST(confounded_parameters_leave_the_others_right) {
    const json_t *plain = fit_to(SMOOTH_PIPE, "'f = a*Re^b'");
    const char *cases[][2] = {
        {"'f = a*exp(c)*Re^b'", "only a*exp(c) is determined"},
        {"'f = a*Re^b*Cw^c' --let Cw=0.2", "Cw is constant, so only a*Cw^c is determined"},
        {"'f = a*(Re/c)^b'", "cannot separate a and c"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const json_t *fit = fit_to(SMOOTH_PIPE, cases[i][0]);
        CHECK_HAS(warning(fit, "confounded"), cases[i][1]);
        CHECK_TEXT(status_of(fit, "a"), "confounded");
        CHECK_TEXT(status_of(fit, "c"), "confounded");
        CHECK(json_is_null(json_at(fit, "parameters.0.se")));
        CHECK_CLOSE(parameter(fit, "b", "value"), parameter(plain, "b", "value"), 1e-11);
        CHECK_CLOSE(parameter(fit, "b", "se"), parameter(plain, "b", "se"), 1e-9);
        CHECK_EQUAL(number_at(fit, "df"), 2);
    }
}

TEST(too_few_distinct_values_are_named_as_the_cause) {
    CHECK_HAS(warning(fit_to("x,y\n1,2\n1,2.1\n3,5\n3,5.2\n", "'y = a + b*x^c'"), "confounded"),
              "x takes only 2 values");
}

TEST(a_clear_water_row_in_a_log_fit_is_named_with_ways_out) {
    write_file("t.csv", "Re,f,Cw\n4e3,0.04,0.2\n1e4,0.031,0\n1e5,0.02,0.3\n1e6,0.013,0.4\n2e6,0.012,0.2\n");
    const char *commands[] = {"fit 'f = a*Re^b*Cw^c' --objective log", "fit 'ln(f) = ln(a*Re^b*Cw^c)'",
                              "linest 'ln(f) ~ ln(Re) + ln(Cw)'"};
    for (size_t i = 0; i < COUNT(commands); i++) {
        const char *message = refusal("%s --data t.csv", commands[i]);
        CHECK_HAS(message, "line 3");
        CHECK_HAS(message, "--where 'Cw > 0'");
        CHECK_HAS(message, "(1+Cw)^c");
    }
}

TEST(badly_scaled_constants_need_no_help) {
    const json_t *fit = fit_to("x,y\n1e5,0.0201\n1e6,0.021\n1e7,0.03\n", "'y = a + b*x'");
    CHECK_CLOSE(parameter(fit, "a", "value"), 0.02, 1e-13);
    CHECK_CLOSE(parameter(fit, "b", "value"), 1e-9, 1e-13);
}

TEST(exact_data_converge) {
    const json_t *fit = fit_to(EXACT_BLASIUS, "'f = a*Re^b'");
    CHECK_CLOSE(parameter(fit, "b", "value"), -0.25, 1e-14);
    CHECK_WITHIN(number_at(fit, "ss_resid"), 0, 1e-32);
    CHECK(json_is_true(json_at(fit_to(EXACT_BLASIUS, "'f = a*Re^b' --start a=0.3164,b=-0.25"), "converged")));
}

/* With b held, a = Σ f·x/Σ x² for x = Re^b. */
TEST(a_parameter_on_its_bound_is_held_and_the_rest_refitted) {
    double x[] = {pow(1e4, -0.2), pow(1.6e5, -0.2), pow(2.56e6, -0.2)};
    double a = (0.03164 * x[0] + 0.01582 * x[1] + 0.00791 * x[2]) / (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]);
    const json_t *bounded = fit_to(EXACT_BLASIUS, "'f = a*Re^b' --bound b=-0.2:"),
                 *fixed = fit_to(EXACT_BLASIUS, "'f = a*Re^b' --fix b=-0.2");
    CHECK_EQUAL(parameter(bounded, "b", "value"), -0.2);
    CHECK_TEXT(status_of(bounded, "b"), "at_bound");
    CHECK_HAS(warning(bounded, "at_bound"), "b is on its bound");
    CHECK_CLOSE(parameter(bounded, "a", "value"), a, 1e-13);
    CHECK_TEXT(status_of(fixed, "b"), "fixed");
    CHECK_CLOSE(parameter(fixed, "a", "value"), a, 1e-13);
    CHECK_EQUAL(parameter(fit_to(EXACT_BLASIUS, "'f = a*Re^b' --bound a=:0.2"), "a", "value"), 0.2);
    CHECK_CLOSE(parameter(fit_to(EXACT_BLASIUS, "'f = a*Re^b' --bound b=-1:0,a=0:"), "b", "value"), -0.25,
                1e-13);
}

TEST(an_overflowing_start_falls_back_on_the_search) {
    const json_t *fit = fit_to(SMOOTH_PIPE, "'f = a*exp(b*Re)' --start b=1");
    CHECK_HAS(warning(fit, "start_failed"), "overflows");
    CHECK(parameter(fit, "b", "value") < 0);
}

TEST(steps_outside_the_domain_never_change_the_rows) {
    write_file("t.csv", SMOOTH_PIPE);
    const json_t *runaway = result_with(1, "fit 'f = a*ln(Re - c)' --data t.csv");
    CHECK_EQUAL(number_at(runaway, "n"), 4);
    CHECK(parameter(runaway, "c", "value") < 4000);
    const json_t *fit =
        RESULT("fit 'y = a*ln(Re - c)' --grid Re=4e3,1e4,1e5,1e6 --let 'y = 2*ln(Re - 3999)' --start a=1,c=0");
    CHECK_CLOSE(parameter(fit, "c", "value"), 3999, 1e-12);
}

TEST(a_constant_that_runs_away_is_not_converged) {
    const char *data[] = {"x,y\n1,1\n2,2\n3,3\n4,4.01\n5,5.03\n", "x,y\n1,1\n2,2\n3,3\n4,4\n5,5\n"};
    for (size_t i = 0; i < COUNT(data); i++) {
        write_file("t.csv", data[i]);
        const json_t *fit = result_with(1, "fit 'y = a*(1 - exp(-b*x))' --data t.csv --bound b=0:");
        CHECK(json_is_false(json_at(fit, "converged")));
        CHECK(json_is_null(json_at(fit, "parameters.0.se")));
        CHECK_HAS(shell("corrfit fit 'y = a*(1 - exp(-b*x))' --data t.csv --bound b=0:").out, "NOT CONVERGED");
    }
}

TEST(logarithms_and_plain_squares_differ_and_say_so) {
    const json_t *plain = fit_to(SMOOTH_PIPE, "'f = a*Re^b'"),
                 *logs = RESULT("linest 'ln(f) ~ ln(Re)' --data t.csv");
    CHECK_WITHIN(parameter(plain, "a", "value"), 0.276929, 5e-7);
    CHECK_WITHIN(parameter(plain, "b", "value"), -0.235242, 5e-7);
    CHECK_TEXT(text_at(plain, "start"), "log-linear fit");
    CHECK_WITHIN(strtod(text_at(logs, "formula"), NULL), 0.246166, 5e-7);
    CHECK_WITHIN(parameter(logs, "ln(Re)", "value"), -0.223263, 5e-7);
    CHECK_WITHIN(parameter(fit_to(SMOOTH_PIPE, "'f = a*Re^b' --objective log"), "a", "value"), 0.246166, 5e-7);
    CHECK_HAS(shell("corrfit fit 'f = a*Re^b' --data t.csv").out, "the sum of squared residuals of f\n");
    CHECK_HAS(shell("corrfit linest 'ln(f) ~ ln(Re)' --data t.csv").out,
              "the sum of squared residuals of ln(f)\n");
}

TEST(incomplete_rows_are_skipped_and_listed) {
    const json_t *fit = fit_to(SMOOTH_PIPE "5e4,\n6e4,NaN\n", "'f = a*Re^b'");
    CHECK_EQUAL(number_at(fit, "n"), 4);
    CHECK_HAS(warning(fit, "rows_skipped"), "lines 6 and 7");
}

TEST(rounded_constants_have_the_statistics_of_the_printed_formula) {
    const json_t *fit = fit_to(SMOOTH_PIPE, "'f = a*Re^b' --digits 2");
    const double reynolds[] = {4e3, 1e4, 1e5, 1e6}, f[] = {0.04, 0.0309, 0.018, 0.0116};
    double a = parameter(fit, "a", "value"), b = parameter(fit, "b", "value"), printed = 0, naive = 0;
    for (size_t i = 0; i < COUNT(f); i++) {
        printed += pow(a * pow(reynolds[i], b) - f[i], 2);
        naive += pow(0.28 * pow(reynolds[i], -0.24) - f[i], 2);
    }
    CHECK_TEXT(text_at(fit, "formula"), FORMAT("%.2g*Re^%.2g", a, b));
    CHECK_CLOSE(number_at(fit, "ss_resid"), printed, 1e-12);
    CHECK(printed < naive);
    const json_t *regression = RESULT("linest 'ln(f) ~ ln(Re)' --data t.csv --digits 3");
    const json_t *judged = RESULT("compare '%s' --against f --data t.csv", text_at(regression, "formula"));
    CHECK(json_equal(json_at(regression, "deviation"), json_at(judged, "candidates.0.deviation")));
    CHECK_TEXT(text_at(regression, "formula"),
               FORMAT("exp(%.3g)*Re^%.3g", parameter(regression, "intercept", "value"),
                      parameter(regression, "ln(Re)", "value")));
}

TEST(a_decimal_comma_locale_changes_no_byte) {
    write_file("t.csv", SMOOTH_PIPE);
    const char *command =
        "corrfit fit 'f = a*Re^b' --data t.csv --plot p.gp --plot p.svg -o r.json && cat p.gp p.svg r.json";
    CHECK_TEXT(
        shell("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8; LOCPATH=$PWD LC_ALL=de_DE.UTF-8 env printf %%.1f 1")
            .out,
        "1,0");
    CHECK(
        same_text(shell("export LOCPATH=$PWD LC_ALL=de_DE.UTF-8; %s", command).out, shell("%s", command).out));
}

TEST(a_letter_of_the_other_case_is_a_parameter) {
    const json_t *fit = fit_to("A,x,y\n9,1,2\n9,2,4.1\n9,3,5.9\n", "'y = a*x'");
    CHECK_HAS(warning(fit, "name_case"), "a is taken as a parameter");
    CHECK_HAS(refusal("fit 'y = a*x' --data t.csv --start b=1"), "b is not among the parameters");
    CHECK_HAS(refusal("fit 'y = A*x' --data t.csv"), "nothing to fit");
}
