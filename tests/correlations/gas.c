#include "tests/support.h"

TEST(z_factors_match_published_values) {
    const double cases[][4] = {
        {1.5, 2, 0.9546382, 0.9551087}, {1.5, 1.3, 0.7525940, 0.7543694}, {6.5, 1.3, 0.8480804, 0.8499523}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_WITHIN(value_of(FORMAT("z_dpr(%g, %g)", cases[i][0], cases[i][1])), cases[i][2], 1e-7);
        CHECK_WITHIN(value_of(FORMAT("z_dak(%g, %g)", cases[i][0], cases[i][1])), cases[i][3], 1e-7);
    }
    CHECK_EQUAL(value_of("z_dak(0, 1.5)"), 1);
    CHECK_EQUAL(
        number_at(RESULT("compare z_dpr --against z_dak --grid Ppr=0:30:301 --grid Tpr=1.05:3:79"), "n"),
        301 * 79);
}

TEST(z_dak_follows_the_standing_katz_chart) {
    const char *chart = reference_file("gas/standing_katz.csv");
    if (!chart)
        return;
    const json_t *result = RESULT("compare z_dak --against z --data '%s'", chart);
    CHECK_EQUAL(number_at(result, "n"), 649);
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.mean_abs_pct"), 1.00, 0.005);
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.max_abs_pct"), 18.5, 0.05);
}

TEST(gas_properties_match_published_values) {
    CHECK_WITHIN(value_of("lee_gonzalez_eakin(0.65, 560, 1000, 0.88)"), 0.01307, 5e-6);
    CHECK_WITHIN(value_of("gas_gravity(16.043)"), 0.5539, 5e-5);
    CHECK_CLOSE(value_of("pseudo_critical_temperature(0.6)"), 358.5, 1e-15);
    CHECK_CLOSE(value_of("pseudo_critical_pressure(0.6)"), 672.5, 1e-15);
    CHECK_CLOSE(value_of("mixture_viscosity(0.5, 10, 16, 20, 36)"), 16, 1e-15);
    CHECK_CLOSE(value_of("gas_reynolds(0.65, 450, 0.00936, 10)"), 62.5e6, 1e-15);
}

TEST(two_phase_entries_match_published_values) {
    const double ratios[][2] = {{0.01, 2.4822}, {0.1, 2.4180}, {0.5, 1.6114}},
                 holdups[][2] = {{1, 0.7539}, {5, 0.3777}, {10, 0.2321}};
    for (size_t i = 0; i < COUNT(ratios); i++) {
        CHECK_WITHIN(value_of(FORMAT("dukler_ratio(%g)", ratios[i][0])), ratios[i][1], 5e-5);
        CHECK_WITHIN(value_of(FORMAT("flanigan_holdup(%g)", holdups[i][0])), holdups[i][1], 5e-5);
    }
}

/* Dukler's chart at λ = 0.3 reads about 0.56 at Re 1e4 and 0.39 at 1e5. */
TEST(hughmark_holdup_lies_near_the_chart_and_tends_to_no_slip) {
    double slow = value_of("hughmark_holdup(0.3, 0.2, 0.076, 60, 1e-3, 1.8e-5)"),
           fast = value_of("hughmark_holdup(0.3, 3, 0.076, 900, 1e-3, 1.8e-5)");
    CHECK_WITHIN(slow, 0.56, 0.08);
    CHECK_WITHIN(fast, 0.39, 0.08);
    CHECK(fast < slow);
    double fastest = value_of("hughmark_holdup(0.3, 100, 1, 3e4, 1e-3, 1.8e-5)");
    CHECK(fastest > 0.3 && fastest < fast);
}
