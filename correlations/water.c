/* Liquid water at atmospheric pressure. */
#include "correlations/entries.h"

const Definition WATER_ENTRIES[] = {
    {.name = "water_density",
     .kind = "property",
     .summary = "Density of water in kg/m3",
     .arguments = ARGUMENTS(WITHIN("T", "temperature", "degC", 0, 100)),
     .formula = "(999.83952 + 16.945176*T - 7.9870401e-3*T^2 - 46.170461e-6*T^3 + 105.56302e-9*T^4 - "
                "280.54253e-12*T^5)/(1 + 16.87985e-3*T)",
     .source = "Kell (1975), Journal of Chemical & Engineering Data 20(1), 97-105"},
    {.name = "water_viscosity",
     .kind = "property",
     .summary = "Dynamic viscosity of water in Pa s",
     .arguments = ARGUMENTS(WITHIN("T", "temperature", "degC", 0, 100)),
     .formula = "1e-6*(280.68*((T + 273.15)/300)^-1.9 + 511.45*((T + 273.15)/300)^-7.7 + "
                "61.131*((T + 273.15)/300)^-19.6 + 0.45903*((T + 273.15)/300)^-40)",
     .source = "Pátek, Hrubý, Klomfar, Součková and Harvey (2009), Journal of Physical and Chemical Reference "
               "Data 38(1), 21-29"},
    {0}};
