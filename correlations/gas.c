/* Properties of natural gas, in field units. */
#include "correlations/entries.h"

#define GRAVITY(low, high) WITHIN("G", "gas gravity, relative to air", NULL, low, high)
#define REDUCED_STATE                                                                                          \
    ARGUMENTS(WITHIN("Ppr", "pseudo-reduced pressure", NULL, 0, 30),                                           \
              WITHIN("Tpr", "pseudo-reduced temperature", NULL, 1.05, 3))
#define STANDING "Standing (1977), Volumetric and Phase Behavior of Oil Field Hydrocarbon Systems"
#define CHART_NOTE                                                                                             \
    "It was fitted from Ppr 0.2 up, and tends to the ideal gas below that. Near Tpr 1.05 and Ppr 1.5 it is "   \
    "up to 19 % off the Standing-Katz chart."

const Definition GAS_ENTRIES[] = {
    {.name = "gas_gravity",
     .kind = "gas",
     .summary = "The gravity of a gas, relative to air",
     .arguments = ARGUMENTS(ANY("M", "molar mass", "g/mol")),
     .formula = "M/28.964",
     .source = SYARIF ", equation 2.5"},
    {.name = "pseudo_critical_temperature",
     .kind = "gas",
     .summary = "The pseudo-critical temperature of a dry natural gas, in degR",
     .arguments = ARGUMENTS(GRAVITY(0.55, 1.2)),
     .formula = "168 + 325*G - 12.5*G^2",
     .source = STANDING},
    {.name = "pseudo_critical_pressure",
     .kind = "gas",
     .summary = "The pseudo-critical pressure of a dry natural gas, in psia",
     .arguments = ARGUMENTS(GRAVITY(0.55, 1.2)),
     .formula = "677 + 15*G - 37.5*G^2",
     .source = STANDING},
    {.name = "z_dpr",
     .kind = "gas",
     .summary = "The compressibility factor, by Dranchuk, Purvis and Robinson",
     .arguments = REDUCED_STATE,
     .formula = "root(Z, let(r = 0.27*Ppr/Tpr/Z, a = 0.68446549*r^2, 1 + (0.31506237 - 1.0467099/Tpr - "
                "0.57832729/Tpr^3)*r + (0.53530771 - 0.61232032/Tpr)*r^2 + 0.61232032*0.10488813/Tpr*r^5 + "
                "0.68157001/Tpr^3*r^2*(1 + a)*exp(-a) - Z), 0.05, 5)",
     .source = "Dranchuk, Purvis and Robinson (1974), Institute of Petroleum, IP 74-008",
     .note = CHART_NOTE},
    {.name = "z_dak",
     .kind = "gas",
     .summary = "The compressibility factor, by Dranchuk and Abou-Kassem",
     .arguments = REDUCED_STATE,
     .formula = "root(Z, let(r = 0.27*Ppr/Tpr/Z, a = 0.721*r^2, b = -0.7361/Tpr + 0.1844/Tpr^2, 1 + (0.3265 - "
                "1.07/Tpr - 0.5339/Tpr^3 + 0.01569/Tpr^4 - 0.05165/Tpr^5)*r + (0.5475 + b)*r^2 - 0.1056*b*r^5 "
                "+ 0.6134/Tpr^3*r^2*(1 + a)*exp(-a) - Z), 0.05, 5)",
     .source = "Dranchuk and Abou-Kassem (1975), Journal of Canadian Petroleum Technology 14(3), 34-36",
     .note = CHART_NOTE},
    {.name = "lee_gonzalez_eakin",
     .kind = "gas",
     .summary = "The viscosity of natural gas, in cP",
     .arguments =
         ARGUMENTS(GRAVITY(0.55, 1), WITHIN("T", "temperature", "degR", 559.67, 799.67),
                   WITHIN("P", "pressure", "psia", 100, 8000), ANY("Z", "compressibility factor", NULL)),
     .formula = "let(M = 28.964*G, rho = P*M/(Z*10.7316*T)/62.428, X = 3.5 + 986/T + 0.01*M, 1e-4*(9.4 + "
                "0.02*M)*T^1.5/(209 + 19*M + T)*exp(X*rho^(2.4 - 0.2*X)))",
     .source = "Lee, Gonzalez and Eakin (1966), Journal of Petroleum Technology 18(8), 997-1000"},
    {.name = "mixture_viscosity",
     .kind = "gas",
     .summary = "The viscosity of a mixture of two gases, in the unit of theirs",
     .arguments = ARGUMENTS(WITHIN("y1", "mole fraction of the first gas", NULL, 0, 1),
                            ANY("mu1", "its viscosity", NULL), ANY("M1", "its molar mass", NULL),
                            ANY("mu2", "viscosity of the second gas", NULL), ANY("M2", "its molar mass", NULL)),
     .formula = "let(w1 = y1*sqrt(M1), w2 = (1 - y1)*sqrt(M2), (w1*mu1 + w2*mu2)/(w1 + w2))",
     .source = "Herning and Zipperer (1936), Gas- und Wasserfach 79, 69-73",
     .note = "To add a third gas, take the mixture as one gas whose sqrt(M) is w1 + w2."},
    {.name = "gas_reynolds",
     .kind = "gas",
     .summary = "The Reynolds number of a gas line",
     .arguments = ARGUMENTS(GRAVITY(-INFINITY, INFINITY), ANY("Q", "standard flow", "MMSCFD"),
                            ANY("mu", "viscosity", "cP"), ANY("D", "inner diameter", "in")),
     .formula = "20000*G*Q/(mu*D)",
     .source = SYARIF,
     .note = "The constant is rounded: at 14.7 psia and 60 degF it is 0.6 % larger, and the pipeline commands "
             "allow for that."},
    {0}};
