#include "core/units.h"

#include <string.h>
#include <udunits2.h>

#include "core/number.h"
#include "core/text.h"

/* Spellings that UDUNITS lacks or reads as something else (gal is its unit of acceleration). */
static const char *const ALIASES[][2] = {{"cP", "mPa.s"},
                                         {"cp", "mPa.s"},
                                         {"cps", "mPa.s"},
                                         {"P", "poise"},
                                         {"Pas", "Pa.s"},
                                         {"mPas", "mPa.s"},
                                         {"gal", "US_liquid_gallon"},
                                         {"gpm", "US_liquid_gallon/min"},
                                         {"GPM", "US_liquid_gallon/min"},
                                         {"ppg", "lb/US_liquid_gallon"},
                                         {"lpm", "L/min"},
                                         {"LPM", "L/min"},
                                         {"lps", "L/s"},
                                         {"lph", "L/h"},
                                         {"LPH", "L/h"},
                                         {"KPa", "kPa"},
                                         {"kpa", "kPa"},
                                         {"psid", "psi"},
                                         {"Ns", "N.s"},
                                         {"mWS", "9806.65 Pa"},
                                         {"mWC", "9806.65 Pa"},
                                         {"mCE", "9806.65 Pa"},
                                         {"mca", "9806.65 Pa"},
                                         {"bpd", "bbl/day"},
                                         {"BPD", "bbl/day"},
                                         {"Sm3", "m3"},
                                         {"Mm3", "?"},
                                         {"MMm3", "1e6 m3"},
                                         {"MMSm3", "1e6 m3"},
                                         {"e3m3", "1e3 m3"},
                                         {"scmh", "m3/h"},
                                         {"SCMH", "m3/h"},
                                         {"scmd", "m3/day"},
                                         {"mmscfd", "1e6 ft3/day"},
                                         {"PSI", "psi"},
                                         {"PSIA", "psi"},
                                         {"MMSCMD", "1e6 m3/day"},
                                         {"MMscmd", "1e6 m3/day"},
                                         {"MSm3", "1e6 m3"},
                                         {"scm", "m3"},
                                         {"MMCFD", "1e6 ft3/day"},
                                         {"scfh", "ft3/h"},
                                         {"SCFH", "ft3/h"},
                                         {"scfm", "ft3/min"},
                                         {"SCFM", "ft3/min"},
                                         {"m2K", "m2.K"},
                                         {"kgK", "kg.K"},
                                         {"miles", "mi"},
                                         {"MMcfd", "1e6 ft3/day"},
                                         {"cfm", "ft3/min"},
                                         {"cfs", "ft3/s"},
                                         {"mmH2O", "9.80665 Pa"},
                                         {"cmH2O", "98.0665 Pa"},
                                         {"mH2O", "9806.65 Pa"},
                                         {"inH2O", "249.08891 Pa"},
                                         {"ftH2O", "2989.06692 Pa"},
                                         {"mmWC", "9.80665 Pa"},
                                         {"mmWS", "9.80665 Pa"},
                                         {"mmHg", "133.322387415 Pa"},
                                         {"cmHg", "1333.22387415 Pa"},
                                         {"psia", "psi"},
                                         {"bara", "bar"},
                                         {"lbm", "lb"},
                                         {"mins", "min"},
                                         {"secs", "s"},
                                         {"scf", "ft3"},
                                         {"SCF", "ft3"},
                                         {"scfd", "ft3/day"},
                                         {"SCFD", "ft3/day"},
                                         {"Mscf", "1e3 ft3"},
                                         {"MSCF", "1e3 ft3"},
                                         {"Mscfd", "1e3 ft3/day"},
                                         {"MSCFD", "1e3 ft3/day"},
                                         {"MMscf", "1e6 ft3"},
                                         {"MMSCF", "1e6 ft3"},
                                         {"MMscfd", "1e6 ft3/day"},
                                         {"MMSCFD", "1e6 ft3/day"},
                                         {"BTU", "Btu"}};

/* These stand alone. C and F are temperatures here, never coulombs and farads. */
static const char *const WHOLE_ALIASES[][2] = {{"C", "degC"},
                                               {"oC", "degC"},
                                               {"ºC", "degC"},
                                               {"° C", "degC"},
                                               {"deg C", "degC"},
                                               {"F", "degF"},
                                               {"oF", "degF"},
                                               {"ºF", "degF"},
                                               {"deg F", "degF"},
                                               {"R", "degR"},
                                               {"wt%", "%"},
                                               {"wt %", "%"},
                                               {"wt.%", "%"},
                                               {"%wt", "%"},
                                               {"% wt", "%"},
                                               {"%w/w", "%"},
                                               {"% w/w", "%"},
                                               {"w/w", "1"},
                                               {"\"", "in"},
                                               {"mm H2O", "9.80665 Pa"},
                                               {"cm H2O", "98.0665 Pa"},
                                               {"m H2O", "9806.65 Pa"},
                                               {"in H2O", "249.08891 Pa"},
                                               {"mm Hg", "133.322387415 Pa"},
                                               {"mmH₂O", "9.80665 Pa"},
                                               {"cmH₂O", "98.0665 Pa"},
                                               {"mm WC", "9.80665 Pa"},
                                               {"bar(g)", "bar @ 1.01325"},
                                               {"bar(a)", "bar"},
                                               {"kPa(g)", "kPa @ 101.325"},
                                               {"kPa(a)", "kPa"},
                                               {"PSIG", "psi @ 14.7"},
                                               {"bar g", "bar @ 1.01325"},
                                               {"bar a", "bar"},
                                               {"kg/cm2g", "(kgf/cm2) @ 1.03323"},
                                               {"Mm³/d", "?"},
                                               {"BTU/hr-ft2-F", "Btu/h/ft2/degR"},
                                               {"Btu/hr-ft2-F", "Btu/h/ft2/degR"},
                                               {"Btu/h/ft2/F", "Btu/h/ft2/degR"},
                                               {"Btu/lb/F", "Btu/lb/degR"},
                                               {"Btu/lb-F", "Btu/lb/degR"},
                                               {"W/m2.K", "W/m2/K"},
                                               {"W/m²K", "W/m2/K"},
                                               {"J/kg.K", "J/kg/K"},
                                               {"kJ/kg.K", "kJ/kg/K"},
                                               {"Sm³/h", "m3/h"},
                                               {"Sm³/d", "m3/d"},
                                               {"lb/ft.s", "lb/ft/s"},
                                               {"MPag", "MPa @ 0.101325"},
                                               {"kPaa", "kPa"},
                                               {"kg/m.s", "Pa.s"},
                                               {"kg/m s", "Pa.s"},
                                               {"kg/ms", "Pa.s"},
                                               {"degrees C", "degC"},
                                               {"Deg C", "degC"},
                                               {"degrees F", "degF"},
                                               {"kg/cm2", "kgf/cm2"},
                                               {"kg/cm²", "kgf/cm2"},
                                               {"psig", "psi @ 14.7"},
                                               {"barg", "bar @ 1.01325"},
                                               {"kPag", "kPa @ 101.325"}};

Units *units_open(Job *job) {
    ut_set_error_message_handler(ut_ignore);
    Units *units = ut_read_xml(NULL);
    if (!units)
        job_set_error(job, STATUS_NO_RESULT,
                      "the unit database is missing; install the package libudunits2-data, or point "
                      "UDUNITS2_XML_PATH at udunits2.xml");
    return units;
}

void units_close(Units *units) {
    ut_free_system(units);
}

static const char *alias_of(const char *const (*aliases)[2], size_t count, const char *word, size_t length) {
    for (size_t i = 0; i < count; i++)
        if (strlen(aliases[i][0]) == length && memcmp(aliases[i][0], word, length) == 0)
            return aliases[i][1];
    return NULL;
}

static ut_unit *parse(Units *units, const char *text) {
    const char *whole = alias_of(WHOLE_ALIASES, COUNT(WHOLE_ALIASES), text, strlen(text));
    Pool *pool = pool_new(NULL);
    Text spelled = text_new(pool);
    for (const char *at = whole ? whole : text; *at;) {
        if (starts_with(at, "⁻") && at[strlen("⁻")] == '\xC2') {
            text_addf(&spelled, "^-%c",
                      "¹"[1] == at[4]   ? '1'
                      : "²"[1] == at[4] ? '2'
                      : "³"[1] == at[4] ? '3'
                                        : '?');
            at += strlen("⁻¹");
            continue;
        }
        size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
        const char *alias = alias_of(ALIASES, COUNT(ALIASES), at, length);
        length = larger(length, 1);
        if (alias)
            text_addf(&spelled, "(%s)", alias);
        else
            text_add_bytes(&spelled, at, length);
        at += length;
    }
    ut_unit *unit = *text && spelled.length < 200 ? ut_parse(units, spelled.data, UT_UTF8) : NULL;
    pool_free(pool);
    return unit;
}

UnitMatch units_convert(Units *units, const char *from, const char *to, Conversion *conversion) {
    ut_unit *source = parse(units, from), *target = parse(units, to);
    /* The quotient drops offsets, and shows up a reciprocal such as s/L for L/s, which UDUNITS would convert.
     */
    ut_unit *quotient = source && target ? ut_divide(source, target) : NULL,
            *one = ut_get_dimensionless_unit_one(units);
    bool converts = quotient && ut_is_dimensionless(quotient) && ut_are_convertible(source, target);
    cv_converter *scaling = converts ? ut_get_converter(quotient, one) : NULL,
                 *whole = converts ? ut_get_converter(source, target) : NULL;
    UnitMatch match = scaling && whole ? UNIT_CONVERTS : source ? UNIT_OF_OTHER_DIMENSION : UNIT_UNKNOWN;
    if (match == UNIT_CONVERTS)
        *conversion = (Conversion){number_round(cv_convert_double(scaling, 1), 15),
                                   number_round(cv_convert_double(whole, 0), 14)};
    cv_free(scaling);
    cv_free(whole);
    ut_free(one);
    ut_free(quotient);
    ut_free(source);
    ut_free(target);
    return match;
}
