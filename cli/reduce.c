#include "pipeline/reduce.h"
#include "cli/command.h"

static bool run(Call *call) {
    Rows rows;
    Reduction reduction;
    if (!call_open_rows(call, &rows) || !reduce(&rows, call->units, call->arguments.values[OPT_GIVEN],
                                                call->arguments.values[OPT_UNCERTAINTY], &reduction))
        return false;
    Document *document = document_new(call->job, "reduce");
    document_add(document, PART_PARAGRAPH,
                 "f is the Darcy friction factor, and Re is %s. In SI units:", reduction.reynolds_type);
    document_add_method(document, reduction.notes);
    json_text(&document->json, "reynolds", reduction.reynolds_type);

    return call_deliver_rows(call, document, &rows);
}

const Command REDUCE_COMMAND = {
    .name = "reduce",
    .usage = "--data FILE [--given 'NAME = VALUE UNIT']...",
    .summary = "turn pipe-loop readings into V, Re and f",
    .description =
        "Adds V (m/s), Re, the Darcy f and the regime to the rows, as CSV unless told otherwise.\n"
        "Each input is a column with a unit, or a --given:\n"
        "  flow       Q, or V, or mass or volume with time\n"
        "  loss       dp, or head (of the flowing fluid)\n"
        "  pipe       D and L\n"
        "  density    rho, or Cw with rho_solid, or T for water\n"
        "  viscosity  mu, or T for water (with Thomas's factor for solids), or K and n (Metzner-Reed)\n"
        "Stated uncertainties give the column sigma_f, for fit --sigma.",
    .example = "corrfit reduce --given 'Q = 12 L/min' --given 'dp = 5.1 +- 0.1 kPa' --given 'D = 12.7 mm' "
               "--given 'L = 2 m' --given 'T = 27 degC'",
    .options = (const Option[]){OPT_GIVEN, OPT_UNCERTAINTY, OPT_END},
    .takes_rows = true,
    .writes_rows = true,
    .converts_units = true,
    .run = run};
