#include "tests/samples.h"
#include "tests/support.h"

TEST(statistics_are_those_of_the_relative_deviations) {
    write_file("t.csv", "x,y\n1,1\n2,2.5\n3,2\n");
    const json_t *deviation =
        json_at(RESULT("compare x --against y --data t.csv --points p.csv"), "candidates.0.deviation");
    CHECK_CLOSE(number_at(deviation, "min_pct"), -20, 1e-14);
    CHECK_CLOSE(number_at(deviation, "max_pct"), 50, 1e-14);
    CHECK_CLOSE(number_at(deviation, "mean_pct"), 10, 1e-14);
    CHECK_CLOSE(number_at(deviation, "mean_abs_pct"), 70.0 / 3, 1e-14);
    CHECK_CLOSE(number_at(deviation, "rms_pct"), sqrt(2900.0 / 3), 1e-14);
    CHECK_EQUAL(number_at(deviation, "worst.x"), 3);
    CHECK_EQUAL(number_at(deviation, "min_at.x"), 2);
    CHECK_TEXT(read_file("p.csv"), "x,y,x,x_deviation_pct\n1,1,1,0\n2,2.5,2,-20\n3,2,3,50\n");
}

TEST(candidates_are_ranked_over_the_default_range) {
    const json_t *result = RESULT("compare swamee_jain haaland 'Chen = chen' --against colebrook");
    const char *names[] = {"Chen", "haaland", "swamee_jain"};
    const double published[] = {0.33, 1.42, 3.36};
    for (size_t i = 0; i < COUNT(names); i++) {
        CHECK_TEXT(text_at(result, FORMAT("candidates.%zu.name", i)), names[i]);
        CHECK_WITHIN(number_at(result, FORMAT("candidates.%zu.deviation.max_abs_pct", i)), published[i], 0.005);
    }
    CHECK(json_is_true(json_at(result, "darcy")));
}

TEST(syarifs_equations_deviate_as_recomputed) {
    const json_t *result = RESULT("compare syarif_regression syarif_power --against chen " SYARIF_GRID);
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.min_pct"), -27.1, 0.05);
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.max_pct"), 21.6, 0.05);
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.mean_abs_pct"), 3.17, 0.005);
    CHECK_WITHIN(number_at(result, "candidates.1.deviation.min_pct"), -98.5, 0.05);
    CHECK_WITHIN(number_at(result, "candidates.1.deviation.max_pct"), -22.3, 0.05);
    CHECK_WITHIN(number_at(result, "candidates.1.deviation.mean_abs_pct"), 60.8, 0.05);
    result = RESULT("compare syarif_diameter --against 'chen(Re, 0.03/D)' --data datasets/syarif-table3.6.csv");
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.min_pct"), -71, 0.5);
    CHECK_WITHIN(number_at(result, "candidates.0.deviation.max_pct"), -55, 0.5);
}

TEST(a_reference_of_zero_is_an_error) {
    write_file("t.csv", "x,y\n1,1\n2,0\n");
    CHECK_HAS(refusal("compare x --against y --data t.csv"), "line 3: the reference y is 0");
}
