#include "tests/support.h"

#define PIPE "--given 'D = 20 mm' --given 'L = 2 m'"
#define FLUID "--given 'rho = 1000 kg/m3' --given 'mu = 1 cP'"

static const json_t *reduced(const char *data, const char *arguments) {
    write_file("t.csv", data);
    return RESULT("reduce --data t.csv %s", arguments);
}

/* 2 m/s in 20 mm is 0.2π L/s; with 5 kPa over 2 m, f = 0.025 and Re = 40000. */
TEST(every_way_to_state_flow_and_loss_agrees) {
    const char *sheets[] = {
        "V (m/s),dp (kPa)\n2,5\n", FORMAT("Q (L/min),dp (mbar)\n%.17g,50\n", 12 * M_PI),
        FORMAT("Flow rate (gpm),Head loss (cm)\n%.17g,%.17g\n", 12 * M_PI / 3.785411784, 500 / 9.80665),
        FORMAT("mass (g),time (min),dp (mmH2O)\n%.17g,0.5,%.17g\n", 6000 * M_PI, 5000 / 9.80665),
        FORMAT("volume (mL),t (s),dp (psig)\n%.17g,10,%.17g\n", 2000 * M_PI, 5000 / 6894.757293168361)};
    for (size_t i = 0; i < COUNT(sheets); i++) {
        const json_t *table = reduced(sheets[i], PIPE " " FLUID);
        CHECK_CLOSE(CELL(table, 0, "V"), 2, 2e-7);
        CHECK_CLOSE(CELL(table, 0, "Re"), 40000, 2e-7);
        CHECK_CLOSE(CELL(table, 0, "f"), 0.025, 4e-7);
    }
}

TEST(a_slurry_gets_its_density_and_thomass_viscosity) {
    const json_t *table =
        reduced("V (m/s),dp (kPa),Cw (%),T (degF)\n2,5,25,77\n", PIPE " --given 'rho_solid = 2.65 g/cm3'");
    double rho = 1 / (0.25 / 2650 + 0.75 / 997.047), cv = 0.25 * rho / 2650;
    CHECK_CLOSE(CELL(table, 0, "f"), 25 / rho, 1e-5);
    CHECK_CLOSE(CELL(table, 0, "Re"),
                rho * 0.04 / (889.997e-6 * (1 + 2.5 * cv + 10.05 * cv * cv + 0.00273 * exp(16.6 * cv))), 2e-5);
    CHECK_HAS(text_at(cell_at(table, 0, "Re_type"), ""), "Thomas");
}

/* In laminar flow of a power-law fluid the wall stress is K·((3n + 1)/(4n)·8V/D)^n, and f·Re is 64. */
TEST(the_metzner_reed_number_gives_the_laminar_law) {
    const json_t *table = reduced(FORMAT("V (m/s),dp (Pa)\n0.5,%.17g\n", 400 * 2 * sqrt(1.25 * 200)), PIPE
                                  " --given 'rho = 1200 kg/m3' --given 'K = 2000 mPa s^n' --given 'n = 0.5'");
    CHECK_CLOSE(CELL(table, 0, "f") * CELL(table, 0, "Re"), 64, 1e-13);
    CHECK_TEXT(text_at(table, "reynolds"), "Metzner-Reed");
}

TEST(laminar_and_transitional_rows_are_flagged) {
    const json_t *table = reduced("V (m/s),dp (Pa)\n0.05,8\n0.15,40\n2,5000\n", PIPE " " FLUID);
    const char *regimes[] = {"laminar", "transitional", "turbulent"};
    for (size_t row = 0; row < COUNT(regimes); row++)
        CHECK_TEXT(text_at(cell_at(table, row, "regime"), ""), regimes[row]);
    CHECK_HAS(warning(table, "laminar"), "line 2");
    CHECK_HAS(warning(table, "transitional"), "line 3");
    CHECK_EQUAL(CELL(table, 2, "V_input"), 2);
}

/* f goes as dp·D⁵/Q², and Re as Q/D. */
TEST(uncertainties_propagate_to_a_column_for_fit) {
    const json_t *table =
        reduced("Q (L/s),dp (kPa),sigma_dp (Pa)\n0.6,5,150\n0.9,10,150\n1.2,17,150\n",
                "--given 'D = 20 ± 0.1 mm' --given 'L = 2 m' --uncertainty 'Q = 2%' -o loop.csv " FLUID);
    CHECK_CLOSE(CELL(table, 0, "sigma_f") / CELL(table, 0, "f"),
                sqrt(0.03 * 0.03 + 0.025 * 0.025 + 0.04 * 0.04), 1e-12);
    CHECK_CLOSE(CELL(table, 0, "sigma_Re") / CELL(table, 0, "Re"), hypot(0.02, 0.005), 1e-12);
    CHECK_EQUAL(number_at(RESULT("fit 'f = a*Re^b' --data loop.csv --sigma sigma_f"), "n"), 3);
}

TEST(a_missing_or_wrong_unit_is_an_error) {
    const char *cases[][3] = {{"Q,dp (kPa)\n1,5\n", PIPE " " FLUID, "the column Q has no unit"},
                              {"Q (kg),dp (kPa)\n1,5\n", PIPE " " FLUID, "kg has the wrong dimension for Q"},
                              {"Q (s/L),dp (kPa)\n1,5\n", PIPE " " FLUID, "wrong dimension"},
                              {"Q (buckets),dp (kPa)\n1,5\n", PIPE " " FLUID, "the unit buckets is not known"},
                              {"Q (L/s),dp (kPa)\n1,5\n", "--given D=20 " FLUID, "--given D=20 has no unit"},
                              {"Q (L/s),dp (kPa)\n1,5\n", "--given 'D = 12,7 mm' " FLUID, "decimal point"},
                              {"Q (L/s),dp (kPa)\n1,5\n", FLUID, "D (the inner diameter) is missing"},
                              {"Q (L/s),V (m/s),dp (kPa)\n1,2,5\n", PIPE " " FLUID, "choose one"},
                              {"Q (L/s),dp (kPa)\n1,5\n0,0\n", PIPE " " FLUID, "line 3: Q is 0"},
                              {"Q (L/s),dp (kPa),Cw\n1,5,30\n",
                               PIPE " --given 'T = 20 C' --given 'rho_solid = 2650 kg/m3'", "have the unit %"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_file("t.csv", cases[i][0]);
        CHECK_HAS(refusal("reduce --data t.csv %s", cases[i][1]), cases[i][2]);
    }
    CHECK_CLOSE(CELL(reduced("a,dp (kPa)\n200,5\n", PIPE " " FLUID " --given 'V = a cm/s'"), 0, "f"), 0.025,
                1e-14);
}

TEST(the_synthetic_sheet_gives_back_its_constants) {
    RESULT("reduce --data datasets/synthetic-pipe-loop.csv --given 'L = 2 m' --given 'rho_solid = 2650 kg/m3' "
           "-o loop.csv");
    const json_t *fit = RESULT("fit 'f = a*Re^b*Cw^c' --data loop.csv --where 'Cw > 0' --by D --objective log");
    const double truths[] = {0.175, -0.25, 0.23, 0.2, -0.26, 0.2};
    for (size_t i = 0; i < COUNT(truths); i++) {
        const json_t *estimate = json_at(fit, FORMAT("groups.%zu.parameters.%zu", i / 3, i % 3));
        CHECK(number_at(estimate, "ci.0") < truths[i] && truths[i] < number_at(estimate, "ci.1"));
    }
    CHECK_TEXT(shell("CORRFIT=corrfit '%s/scripts/synthetic-pipe-loop.sh'", project_root()).out,
               read_file("datasets/synthetic-pipe-loop.csv"));
}

static const char *const LOOP = "reduce --data t.csv --given 'L = 2 m' --given 'T = 20 degC'";

TEST(a_given_value_is_one_number) {
    write_file("t.csv", "Q (L/s),dp (kPa)\n1,4\n");
    const char *values[] = {"1 1/2 in", "2 500 mm", "25.4(2) mm", "1/2 in", "25,4 mm", "2.5*10 mm"};
    for (size_t i = 0; i < COUNT(values); i++)
        CHECK_HAS(refusal("%s --given 'D = %s'", LOOP, values[i]), "write one number");
}

TEST(water_is_not_assumed_silently_beside_a_density) {
    write_file("t.csv", "Q (L/s),dp (kPa),Dichte (kg/m3)\n1,4,1200\n");
    CHECK_HAS(warning(RESULT("%s --given 'D = 1 in'", LOOP), "unused_column"), "--given 'rho = Dichte'");
}

TEST(a_particle_size_taken_for_the_bore_is_noticed) {
    write_file("t.csv", "Q (L/s),dp (kPa),d (µm)\n1,4,150\n");
    CHECK_HAS(warning(RESULT("%s", LOOP), "implausible"), "line 2");
}

TEST(workshop_spellings_of_units_convert) {
    const char *flows[][2] = {{"lph", "3600"}, {"L·min⁻¹", "60"}, {"m³ h⁻¹", "3.6"}, {"bpd", "543.4396505"}};
    for (size_t i = 0; i < COUNT(flows); i++) {
        write_file("t.csv", FORMAT("Q (%s),dp (KPa)\n%s,4\n", flows[i][0], flows[i][1]));
        CHECK_CLOSE(CELL(RESULT("%s --given 'D = 20 mm'", LOOP), 0, "V"), 10 / M_PI, 1e-6);
    }
}
