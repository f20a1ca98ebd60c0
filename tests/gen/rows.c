#include <gsl/gsl_statistics_double.h>

#include "tests/samples.h"
#include "tests/support.h"

static const char *generated(const char *arguments) {
    return shell("corrfit gen %s | tr '\\n' '|'", arguments).out;
}

TEST(every_grid_form_has_exact_values) {
    CHECK_TEXT(generated("--grid x=0:1:11"), "x|0|0.1|0.2|0.3|0.4|0.5|0.6|0.7|0.8|0.9|1|");
    CHECK_TEXT(generated("--grid x=1e-6:1e2:5:log"), "x|1e-6|0.0001|0.01|1|100|");
    CHECK_TEXT(generated("--grid x=0.08:0.35:decade"), "x|0.08|0.09|0.1|0.2|0.3|0.35|");
    CHECK_TEXT(generated("--grid a=2,1 --grid 'b (mm)=0.3:-0.3:3'"),
               "a,b (mm)|2,0.3|2,0|2,-0.3|1,0.3|1,0|1,-0.3|");
    CHECK_EQUAL(json_array_size(json_at(RESULT("gen " SYARIF_GRID), "rows")), 380);
}

TEST(bad_grids_are_refused) {
    CHECK_HAS(refusal("gen --grid x=0:1:5:log"), "above 0");
    CHECK_HAS(refusal("gen --grid x=0:1"), "the number of points is missing");
    CHECK_HAS(refusal("gen --grid x=1,b"), "\"b\" is not a number");
    CHECK_HAS(refusal("gen --grid x=1,2 --grid x=3"), "gives x twice");
    CHECK_HAS(refusal("gen --grid x=0:1:1e10 --grid y=0:1:1e10"), "1e20 points");
    CHECK_HAS(refusal("fit 'y = a*x' --grid x=0:1:1e7 --grid y=0:1:1e7"), "GiB of memory");
}

TEST(sobol_points_fill_the_box_with_its_corners_and_edges) {
    const json_t *table = RESULT("gen --grid x=1:1e4:log --grid y=0:2 --sobol 400");
    size_t corners = 0, edges = 0, lower_left = 0;
    CHECK_EQUAL(json_array_size(json_at(table, "rows")), 400);
    for (size_t row = 0; row < 400; row++) {
        double x = CELL(table, row, "x"), y = CELL(table, row, "y");
        int on_limits = (x == 1 || x == 1e4) + (y == 0 || y == 2);
        CHECK(x >= 1 && x <= 1e4 && y >= 0 && y <= 2);
        corners += on_limits == 2;
        edges += on_limits == 1;
        lower_left += x < 100 && y < 1;
    }
    CHECK_EQUAL(corners, 4);
    CHECK(edges >= 40);
    CHECK_WITHIN((double)lower_left, 100, 5);
}

TEST(lets_apply_in_order_and_before_the_filter) {
    CHECK_TEXT(
        generated("'z = ln(y)/ln(2)' --grid x=-1,1,2 --let 'y = 2*x' --let 'x = x + 10' --where 'y > 0'"),
        "x,y,z|11,2,1|12,4,2|");
    CHECK_HAS(refusal("gen 'x = 1' --grid x=1,2"), "there is a column x already");
    CHECK_HAS(refusal("gen --grid x=1,2 --where 'x > 5'"), "no rows are left");
}

TEST(noise_has_the_stated_size_and_follows_the_seed) {
    const char *arguments = "gen 'a = 50' 'b = 50' --grid i=1:4000:4000 --noise a=2% --noise b=3";
    const json_t *table = RESULT("%s --seed 7", arguments);
    double a[4000], b[4000];
    for (size_t row = 0; row < COUNT(a); row++) {
        a[row] = CELL(table, row, "a");
        b[row] = CELL(table, row, "b");
    }
    CHECK_WITHIN(gsl_stats_mean(a, 1, COUNT(a)), 50, 0.06);
    CHECK_CLOSE(gsl_stats_sd(a, 1, COUNT(a)), 1, 0.05);
    CHECK_CLOSE(gsl_stats_sd(b, 1, COUNT(b)), 3, 0.05);
    CHECK_WITHIN(gsl_stats_correlation(a, 1, b, 1, COUNT(a)), 0, 0.06);
    CHECK(json_equal(table, RESULT("%s --seed 7", arguments)));
    CHECK(!json_equal(table, RESULT("%s --seed 8", arguments)));
}

TEST(columns_are_named_in_several_ways) {
    write_file("t.csv", "Flow rate (mL/min),e/D,fluid,re\n2,3,water,5\n7,11,mud,13\n");
    CHECK_TEXT(shell("corrfit eval 'Flow_rate*\"e/D\"*$4' Re --data t.csv --where \"fluid == 'mud'\"").out,
               "1001\n13\n");
    CHECK_HAS(refusal("gen 'y = Flowrate' --data t.csv"), "did you mean Flow_rate?");
}

TEST(missing_cells_are_skipped_only_where_they_are_needed) {
    write_file("t.csv", "x,y,note\n1,2,\n2,,a\n3,#DIV/0!,b\n4,8,c\n");
    const json_t *table = RESULT("gen 'z = w + 1' --let 'w = 2*y' --data t.csv");
    CHECK_HAS(warning(table, "rows_skipped"), "skipped 2 rows with no value in y: lines 3 and 4");
    CHECK_EQUAL(CELL(table, 1, "z"), 17);
    CHECK_EQUAL(json_array_size(json_at(RESULT("gen 'z = x' --data t.csv"), "rows")), 4);
}

TEST(text_and_undefined_values_name_the_line_and_the_way_out) {
    write_file("t.csv", "x,y\n1,2\n0,broken\n");
    CHECK_HAS(refusal("gen 'z = 2*y' --data t.csv"), "t.csv, line 3: column y holds 'broken'");
    CHECK_TEXT(generated("'z = 2*y' --data t.csv --where \"y != 'broken'\""), "x,y,z|1,2,4|");
    const char *message = refusal("gen 'z = 1 + w' --let 'w = ln(x)' --data t.csv -o out.csv");
    CHECK_HAS(message, "line 3: ln(x) has no value at x = 0");
    CHECK_HAS(message, "--where 'x > 0'");
    CHECK_TEXT(shell("ls").out, "datasets\nt.csv\n");
}

TEST(simplify_derives_syarifs_law) {
    const char *arguments =
        "simplify 'f = 0.3528*eD^0.5337/Re^0.018' --let 'eD = 0.03/D' --average Re=1e6,1e7,1e8";
    CHECK_TEXT(shell("corrfit %s -o law.json", arguments).out, "f = 0.0406459/D^0.5337\n");
    CHECK_TEXT(text_at(RESULT("%s --digits 4", arguments), "formula"), "0.04065/D^0.5337");
    CHECK_WITHIN(number_at(RESULT("eval @law.json --let D=1"), "values.0.value"), 0.040645908, 5e-10);
    CHECK_TEXT(shell("corrfit simplify '2*x^2*y/(4*x) + x*y'").out, "1.5*x*y\n");
    CHECK_HAS(refusal("simplify 'ln(x)*y' --let x=0"), "ln(0) has no value");
}
