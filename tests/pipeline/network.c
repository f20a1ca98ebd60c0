#include "tests/support.h"

#define PAPER                                                                                                  \
    "pipeline network --segments datasets/budiharjo-segments.csv --nodes datasets/budiharjo-nodes.csv "
#define OURS "pipeline network --segments s.csv --nodes n.csv --given 'G = 0.6' --given 'T = 520 degR' "
#define SEGMENTS "from,to,length (mi),inner_diameter (in)\n"
#define NODES "node,flow (MMSCFD),pressure (psia)\n"

static void write_network(const char *segments, const char *nodes) {
    write_file("s.csv", segments);
    write_file("n.csv", nodes);
}

TEST(the_network_reproduces_budiharjos_table_10) {
    const char *equations[] = {"weymouth", "panhandle_a", "panhandle_b", "colebrook_modified", "aga"};
    const double printed[][4] = {{1665.97, 1651.80, 1655.57, 1548.84},
                                 {1480.76, 1469.54, 1472.49, 1389.80},
                                 {1495.78, 1484.97, 1486.35, 1405.02},
                                 {1565.37, 1553.06, 1555.74, 1463.36},
                                 {1548.57, 1536.76, 1538.83, 1449.54}};
    for (size_t i = 0; i < COUNT(equations); i++) {
        const json_t *result = RESULT(PAPER "--equation %s --given '%s'", equations[i],
                                      i < 3 ? "efficiency = 0.92" : "roughness = 0.00105 in");
        for (size_t k = 0; k < 4; k++)
            CHECK_CLOSE(number_at(result, FORMAT("nodes.%zu.pressure", k)), printed[i][k], 0.00125);
        CHECK_EQUAL(number_at(result, "nodes.4.pressure"), 953.77);
        CHECK_CLOSE(number_at(result, "nodes.4.flow"), -385.938, 1e-12);
        CHECK(i != 1 || number_at(result, "deviation.max_abs_pct") < 0.33);
    }
}

TEST(calibration_brings_every_equation_to_the_field_pressures) {
    const json_t *efficiencies =
                     RESULT(PAPER "--equation panhandle_a,panhandle_b,weymouth --calibrate efficiency"),
                 *roughnesses = RESULT(PAPER "--equation colebrook_modified,aga --calibrate roughness");
    const double expected[] = {0.921, 0.937, 1.117};
    for (size_t i = 0; i < COUNT(expected); i++) {
        CHECK_WITHIN(number_at(efficiencies, FORMAT("solutions.%zu.parameters.0.value", i)), expected[i], 5e-4);
        CHECK(number_at(efficiencies, FORMAT("solutions.%zu.deviation.max_abs_pct", i)) < 0.35);
        CHECK(number_at(roughnesses, FORMAT("solutions.%zu.deviation.max_abs_pct", i % 2)) < 0.35);
    }
    CHECK_HAS(warning(efficiencies, "implausible"), "weymouth");
    CHECK_HAS(refusal(PAPER "--equation weymouth --calibrate roughness"), "no roughness to calibrate");
}

/* By Weymouth, with G 0.6, T 520 °R and Z 0.9. */
static double weymouth_loss(double flow, double length, double bore) {
    return pow(1e6 * flow / (433.5 * 519.67 / 14.7 * pow(bore, 2.667)), 2) * 0.6 * 520 * length * 0.9;
}

TEST(calibration_has_the_standard_error_of_the_same_fit) {
    write_network(
        SEGMENTS "A,B,10,16\nB,C,20,16\nC,D,30,16\n",
        "node,flow (MMSCFD),pressure (psia),measured_pressure (psia)\nA,100,,925\nB,,,902\nC,,,866\nD,,800,\n");
    write_file("fit.csv", "L,P\n60,925\n50,902\n30,866\n");
    const json_t *network = RESULT(OURS "--given 'Z = 0.9' --equation weymouth --calibrate efficiency");
    const json_t *fit =
        RESULT("fit 'P = sqrt(800^2 + %.17g*L/efficiency^2)' --data fit.csv --start efficiency=1",
               weymouth_loss(100, 1, 16));
    CHECK_CLOSE(parameter(network, "efficiency", "value"), parameter(fit, "efficiency", "value"), 1e-7);
    CHECK_CLOSE(parameter(network, "efficiency", "se"), parameter(fit, "efficiency", "se"), 1e-5);
}

TEST(parallel_pipes_match_the_closed_form) {
    write_network(SEGMENTS "A,B,30,16\nB,A,20,12\n", NODES "A,,1000\nB,-200,\n");
    const json_t *result = RESULT(OURS "--given 'Z = 0.9' --equation weymouth");
    double first = 200 / (1 + sqrt(30.0 / 20) * pow(12.0 / 16, 2.667));
    CHECK_CLOSE(number_at(result, "segments.0.flow"), first, 1e-10);
    CHECK_CLOSE(number_at(result, "segments.1.flow"), first - 200, 1e-10);
    CHECK_CLOSE(number_at(result, "nodes.1.pressure"), sqrt(1e6 - weymouth_loss(first, 30, 16)), 1e-10);
    write_network(SEGMENTS "A,B,10,16\nA,C,10,16\nB,C,5,12\nB,D,10,16\nC,D,10,16\n", NODES "A,,1000\nD,,900\n");
    result = RESULT(OURS "--given 'Z = 0.9' --equation weymouth");
    CHECK_WITHIN(number_at(result, "segments.2.flow"), 0, 1e-6);
    CHECK_CLOSE(number_at(result, "nodes.0.flow"), 2 * sqrt((1e6 - 81e4) / weymouth_loss(1, 20, 16)), 1e-10);
}

TEST(a_mesh_on_hills_conserves_mass_at_every_node) {
    shell("'%s/scripts/bench/mesh.sh' 9", project_root());
    const json_t *result = RESULT(
        "pipeline network --segments segments.csv --nodes nodes.csv --equation colebrook_modified --given "
        "'roughness = 0.02 mm' --given 'U = 2 W/m2K' --given 'ambient = 10 degC' --given 'cp = 2.4 kJ/kg/K'");
    const json_t *nodes = json_at(result, "nodes"), *segments = json_at(result, "segments");
    CHECK_EQUAL(json_array_size(segments), 144);
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        double supply = number_at(node, "flow"), moles = supply, mass = supply * number_at(node, "gravity");
        for (size_t k = 0; k < json_array_size(segments); k++) {
            const json_t *segment = json_array_get(segments, k);
            double inflow =
                number_at(segment, "flow") * (same_text(text_at(segment, "to"), text_at(node, "node")) -
                                              same_text(text_at(segment, "from"), text_at(node, "node")));
            moles += inflow;
            mass += inflow * number_at(segment, "gravity");
        }
        CHECK_WITHIN(moles, 0, 1e-9);
        CHECK_WITHIN(mass, 0, 1e-7);
    }
}

TEST(a_sloping_pipe_gives_the_same_whichever_way_it_is_written) {
    const char *rows[] = {"p,A,B,10,16,300\np,A,B,20,12,-100\n", "p,B,A,20,12,100\np,B,A,10,16,-300\n"};
    const json_t *results[2];
    for (size_t i = 0; i < COUNT(rows); i++) {
        write_network(FORMAT("pipe,from,to,length (mi),inner_diameter (in),rise (m)\n%s", rows[i]),
                      NODES "A,,1000\nB,-80,\n");
        results[i] = RESULT(OURS "--equation panhandle_b --given 'JT = 0.05 degF/psi' --given 'U = 1 W/m2K' "
                                 "--given 'ambient = 40 degF' --given 'cp = 0.6 Btu/lb/degF'");
    }
    CHECK_CLOSE(number_at(results[1], "nodes.1.pressure"), number_at(results[0], "nodes.1.pressure"), 1e-9);
    CHECK_CLOSE(number_at(results[1], "nodes.1.temperature"), number_at(results[0], "nodes.1.temperature"),
                1e-9);
}

TEST(temperatures_follow_heat_loss_mixing_and_expansion) {
    write_network(SEGMENTS "A,B,10,16\n", NODES "A,,1000\nB,-100,\n");
    double mass = 100e6 / 24 * 0.6 * 28.964 / 379.4, x = M_PI * 16 / 12 * 52800 * 0.5 / (mass * 0.6);
    CHECK_WITHIN(number_at(RESULT(OURS "--equation weymouth --given 'U = 0.5 Btu/h/ft2/degF' --given 'ambient "
                                       "= 480 degR' --given 'cp = 0.6 Btu/lb/degF'"),
                           "nodes.1.temperature"),
                 480 + 40 * exp(-x), 0.005);
    const json_t *expanded = RESULT(OURS "--equation weymouth --given 'joule_thomson = 0.06 degF/psi'");
    CHECK_WITHIN(number_at(expanded, "nodes.1.temperature"),
                 520 - 0.06 * (1000 - number_at(expanded, "nodes.1.pressure")), 1e-7);
    write_network(
        SEGMENTS "A,C,1,16\nB,C,1,16\n",
        "node,flow (MMSCFD),pressure (bara),temperature (degC),gravity\nA,10,,20,0.6\nB,30,,60,0.8\nC,,50,,\n");
    const json_t *mixed = RESULT("pipeline network --segments s.csv --nodes n.csv --equation weymouth");
    CHECK_CLOSE(number_at(mixed, "nodes.2.gravity"), 0.75, 1e-12);
    CHECK_CLOSE(number_at(mixed, "nodes.2.temperature"), (6 * 20 + 24 * 60) / 30.0, 1e-12);
}

TEST(a_faulty_network_gets_a_message_that_names_the_place) {
    const struct {
        const char *segments, *nodes;
        int status;
        const char *message;
    } cases[] = {
        {"A,B,10,16\nB,C,50,4\n", "A,,1000\nC,-100,\n", 1,
         "line 3: pipe 2 (B to C), by weymouth: it cannot carry this flow"},
        {"A,B,10,16\n", "A,,30000\nB,-1,\n", 1, "pipe 1 (A to B), by weymouth: its gas, at Ppr"},
        {"A,B,10,16\n", "A,,1000\nB,-1,\nLost,-1,\n", 2, "node Lost is disconnected"},
        {"A,B,10,16\nX,Y,1,8\n", "A,,1000\nB,-1,\nY,-1,\n", 2, "nodes Y and X are disconnected"},
        {"A,B,10,16\n", "A,1,\nB,-1,\n", 2, "no node has a pressure to anchor the network"},
        {"A,B,10,16\n", "A,5,1000\nB,-1,\n", 2, "node A has both a pressure and a flow"},
        {"A,B,10,16\nB,B,1,16\n", "A,,1000\nB,-1,\n", 2, "line 3: pipe 2 (B to B) ends where it starts"},
        {"A,B,10,16\nA,B,,16\n", "A,,1000\nB,-1,\n", 2, "line 3: length is empty"},
        {"A,B,-10,16\n", "A,,1000\nB,-1,\n", 2, "line 2: length is -10"},
        {"A,B,10,16\n", "A,,1000\nB,-1,\nB,-2,\n", 2, "node B is listed twice"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_network(FORMAT(SEGMENTS "%s", cases[i].segments), FORMAT(NODES "%s", cases[i].nodes));
        Run run = shell("corrfit " OURS "--equation weymouth");
        CHECK_EQUAL(run.status, cases[i].status);
        CHECK_HAS(run.err, cases[i].message);
        CHECK_TEXT(run.out, "");
    }
}

TEST(a_dead_end_has_the_pressure_of_still_gas_and_no_friction_factor) {
    write_network("from,to,length (mi),inner_diameter (in),rise (ft),depth\nA,B,10,16,0,1\nB,Top,1,8,1000,1\n",
                  NODES "A,,1000\nB,-50,\n");
    const json_t *result = RESULT(
        OURS "--given 'Z = 0.9' --friction chen --given 'eD = 1e-4' --points segments.csv --plot profile.svg");
    CHECK_CLOSE(number_at(result, "nodes.2.pressure"),
                number_at(result, "nodes.1.pressure") * exp(-0.01875 * 0.6 * 1000 / (520 * 0.9)), 1e-10);
    CHECK(json_is_null(json_at(result, "segments.1.f")));
    CHECK_HAS(warning(result, "dead_end"), "Top");
    CHECK_HAS(warning(result, "unused_column"), "depth");
    CHECK_HAS(read_file("segments.csv"), "\n2,B,Top,chen,1,1,0,");
    CHECK_HAS(read_file("profile.svg"), "Temperature (°R)");
}

TEST(nodes_may_state_elevations_and_demands) {
    write_network("from,to,length (mi),inner_diameter (in),rise (ft)\nA,B,10,16,400\n",
                  NODES "A,,1000\nB,-50,\n");
    double expected = number_at(RESULT(OURS "--equation weymouth"), "nodes.1.pressure");
    write_network("from,to,length (mi),ID (in)\nA,B,10,16\n",
                  "node,demand (MMSCFD),pressure (psia),elevation (ft)\nA,,1000,100\nB,50,,500\n");
    CHECK_CLOSE(number_at(RESULT(OURS "--equation weymouth"), "nodes.1.pressure"), expected, 1e-13);
}
