/* Darcy friction factors made for gas transmission lines. */
#include "correlations/entries.h"

#define SYARIF                                                                                                 \
    "Syarif, Penentuan persamaan faktor gesekan baru dengan menggunakan metode regresi multi variabel "        \
    "bertolak ukur pada persamaan faktor gesekan Chen"

const Definition GAS_LINE_ENTRIES[] = {
    {.name = "weymouth",
     .kind = "friction_gas",
     .summary = "The friction factor in Weymouth's gas flow equation",
     .arguments = ARGUMENTS(ANY("D", "inner diameter", "in")),
     .formula = "0.032/D^(1/3)",
     .source = "Weymouth (1912), Transactions of the ASME 34, 185-231"},
    {.name = "panhandle_a",
     .kind = "friction_gas",
     .summary = "The friction factor in the Panhandle A equation",
     .arguments = ARGUMENTS(REYNOLDS(5e6, 2e7)),
     .formula = "0.085/Re^0.147",
     .source = "Panhandle Eastern Pipe Line Company, as given in " SYARIF ", equation 2.22"},
    {.name = "panhandle_b",
     .kind = "friction_gas",
     .summary = "The friction factor in the Panhandle B equation",
     .arguments = ARGUMENTS(REYNOLDS(5e6, 2e7)),
     .formula = "0.015/Re^0.0392",
     .source = "Panhandle Eastern Pipe Line Company, as given in " SYARIF ", equation 2.23"},
    {.name = "syarif_regression",
     .kind = "friction",
     .summary = "Syarif's regression on Chen's equation",
     .arguments = ARGUMENTS(REYNOLDS(1e6, 1e8), ROUGHNESS(1e-6, 0.05)),
     .formula = "exp(-1.0418762 - 0.0180769*ln(Re) + 0.49798339*ln(eD) + 0.0178422*ln(eD)^2)",
     .source = SYARIF ", Table 3.4",
     .note = "It lies from 27 % below to 22 % above Chen's equation."},
    {.name = "syarif_power",
     .kind = "friction",
     .summary = "Syarif's equation 2.33, as printed; up to 98.5 % too low",
     .arguments = ARGUMENTS(REYNOLDS(1e6, 1e8), ROUGHNESS(1e-6, 0.05)),
     .formula = "0.3528*eD^0.5337/Re^0.01808",
     .source = SYARIF ", equation 2.33",
     .note = "Its derivation takes ln(eD)^2 for 2*ln(eD), so it lies 22 % to 98.5 % below Chen's equation. "
             "Do not design with it."},
    {.name = "syarif_diameter",
     .kind = "friction_gas",
     .summary = "Syarif's equation 2.35, as printed; 55 % to 71 % too low",
     .arguments = ARGUMENTS(WITHIN("D", "inner diameter", "in", 10, 50)),
     .formula = "0.04065/D^0.5337",
     .source = SYARIF ", equation 2.35",
     .note = "It follows from syarif_power with a roughness of 0.03 in, and inherits its error. The range is "
             "that of the paper's Table 3.6. Do not design with it."},
    {0}};
