/* `pipeline gas`, `pipeline two-phase` and `pipeline network`. */
#include "cli/command.h"
#include "pipeline/gas/table.h"
#include "pipeline/two_phase.h"
#include "report/results/results.h"

static bool run_gas(Call *call) {
    Job *job = call->job;
    const Arguments *arguments = &call->arguments;
    GasOptions options = {arguments->values[OPT_GIVEN], option_list(job->pool, arguments, OPT_EQUATION),
                          arguments->values[OPT_FRICTION]};
    Rows rows;
    GasLines lines;
    if (!call_open_rows(call, &rows) || !gas_lines_solve(&rows, call->units, &options, &lines))
        return false;
    Document *document = document_new(job, call->command->name);
    document_add(document, PART_PARAGRAPH, "Flows are standard volumes, and f is the Darcy friction factor.");
    document_add_method(document, lines.notes);
    RowWriter *writer = call_row_writer(call, document);
    if (!gas_lines_write(&lines, row_writer_sink(writer)))
        return false;
    row_writer_end(writer);
    call->has_result = true;
    size_t count = lines.failures.count;
    return !count || GIVE_UP(job, "%s\n%zu result%s left empty; the others are reported",
                             lines.failures.items[0], count, count == 1 ? " is" : "s are");
}

static bool run_two_phase(Call *call) {
    Rows rows;
    Strings notes;
    if (!call_open_rows(call, &rows) ||
        !two_phase(&rows, call->units, call->arguments.values[OPT_GIVEN], &notes))
        return false;
    Document *document = document_new(call->job, call->command->name);
    document_add(document, PART_PARAGRAPH,
                 "Friction by Dukler, with the Darcy factor f_n, and rises by Flanigan. In SI units:");
    document_add_method(document, notes);
    return call_deliver_rows(call, document, &rows);
}

static bool read_network_options(const Call *call, NetworkOptions *options) {
    Job *job = call->job;
    const Arguments *arguments = &call->arguments;
    const char *segments = option_text(arguments, OPT_SEGMENTS),
               *nodes = option_text(arguments, OPT_NODES), *const names[] = {"efficiency", "roughness"};
    const GasVariable quantities[] = {GAS_EFFICIENCY, GAS_ROUGHNESS, GAS_QUANTITY_COUNT};
    size_t choice = COUNT(names);
    if (!segments || !nodes)
        return FAIL(job, "a network is two tables; give --segments FILE and --nodes FILE");
    if (!option_choice(job, arguments, OPT_CALIBRATE, names, COUNT(names), &choice))
        return false;
    *options =
        (NetworkOptions){read_row_options(&call->arguments), read_row_options(&call->arguments),
                         arguments->values[OPT_GIVEN],       option_list(job->pool, arguments, OPT_EQUATION),
                         arguments->values[OPT_FRICTION],    quantities[choice]};
    options->segments.data = segments;
    options->nodes.data = nodes;
    if (same_text(segments, nodes)) {
        options->segments.read.sheet = "segments";
        options->nodes.read.sheet = "nodes";
    }
    return read_level(call->job, &call->arguments, &options->level);
}

static bool run_network(Call *call) {
    Job *job = call->job;
    NetworkOptions options;
    NetworkStudy *study = NEW(job->pool, NetworkStudy, 1);
    RowWriter *writer = row_writer_new(document_new(job, call->command->name), call->points);
    if (!read_network_options(call, &options) ||
        !network_study(job, call->units, call->catalogue, &options, study) ||
        (call->points.count && !write_segments(job, study, row_writer_sink(writer))))
        return false;
    row_writer_end(writer);
    call_deliver_drawn(call, report_network(job, study), (Subject){.network = study});
    return true;
}

const Command GAS_COMMAND = {
    .name = "pipeline gas",
    .usage = "[--data FILE] [--given 'NAME = VALUE UNIT']... (--equation NAME | --friction FORMULA)...",
    .summary = "solve gas lines for flow, pressure or diameter",
    .description =
        "Solves each row for whichever of Q, P1, P2 and D is absent or empty, as CSV unless told otherwise.\n"
        "Several equations stand side by side. Each input is a column with a unit, or a --given:\n"
        "  three of   Q (standard flow), P1, P2 and D (inner diameter)\n"
        "  needed     L, T, G (gravity); roughness or eD for a friction factor that uses it\n"
        "  optional   rise, efficiency, drag_factor, Z, mu, Tb and Pb (base conditions)",
    .example = "corrfit pipeline gas --given 'Q = 150 MMSCFD' --given 'P1 = 1000 psig' --given 'D = 17.5 in' "
               "--given 'L = 20 mi' --given 'T = 70 degF' --given 'G = 0.6' --equation weymouth,panhandle_a",
    .options = (const Option[]){OPT_GIVEN, OPT_EQUATION, OPT_FRICTION, OPT_END},
    .takes_rows = true,
    .writes_rows = true,
    .converts_units = true,
    .run = run_gas};

const Command TWO_PHASE_COMMAND = {
    .name = "pipeline two-phase",
    .usage = "[--data FILE] [--given 'NAME = VALUE UNIT']...",
    .summary = "the pressure loss of gas and liquid, by Dukler and Flanigan",
    .description =
        "Adds every step of the calculation to the rows, as CSV unless told otherwise.\n"
        "Each input is a column with a unit, or a --given:\n"
        "  needed     Q_liquid, Q_gas (at the line's pressure), D, L, rho_liquid, rho_gas, mu_liquid, mu_gas\n"
        "  optional   rise (the sum of the uphill stretches), P1, mu (of the mixture)\n"
        "  readings   holdup, f_tpr and holdup_flanigan, from the charts, in place of the equations",
    .example = "corrfit pipeline two-phase --given 'Q_liquid = 9 gpm' --given 'Q_gas = 2.8 ft3/min' --given 'D "
               "= 3 in' --given 'L = 0.71 mi' --given 'rise = 6 m' --given 'rho_liquid = 998 kg/m3' --given "
               "'rho_gas = 1.2 kg/m3' --given 'mu_liquid = 1 cP' --given 'mu_gas = 0.018 cP'",
    .options = (const Option[]){OPT_GIVEN, OPT_END},
    .takes_rows = true,
    .writes_rows = true,
    .converts_units = true,
    .run = run_two_phase};

const Command NETWORK_COMMAND = {
    .name = "pipeline network",
    .usage = "--segments FILE --nodes FILE (--equation NAME | --friction FORMULA)...",
    .summary = "pressures, flows and temperatures in a gas network",
    .description =
        "Solves a network of trees and loops. Each input is a column with a unit, or a --given:\n"
        "  segments   from, to, length, inner_diameter; pipe joins rows in series; rise, efficiency,\n"
        "             roughness; for heat loss U, ambient, outer_diameter and joule_thomson\n"
        "  nodes      node, and its flow (into the network is positive) or its pressure; for a source\n"
        "             gravity, temperature and cp; measured_pressure\n"
        "One workbook may be given for both, with the sheets segments and nodes. --points writes the segments.",
    .example = "corrfit pipeline network --segments datasets/budiharjo-segments.csv --nodes "
               "datasets/budiharjo-nodes.csv --equation panhandle_a --calibrate efficiency --plot profile.png",
    .options = (const Option[]){OPT_SEGMENTS, OPT_NODES, OPT_GIVEN, OPT_EQUATION, OPT_FRICTION, OPT_CALIBRATE,
                                OPT_LEVEL, OPT_POINTS, OPT_DELIMITER, OPT_DECIMAL, OPT_ENCODING, OPT_END},
    .converts_units = true,
    .kinds = (const char *const[]){"profile", "pressure", "temperature", NULL},
    .run = run_network};
