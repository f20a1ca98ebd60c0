#include "report/export/language.h"

#include <ctype.h>
#include <string.h>

#include "core/number.h"
#include "report/greek.h"

enum { LONGEST_NAME = 48 };

const char *const LANGUAGE_NAMES[LANGUAGE_COUNT] = {"latex",  "excel",  "vba",     "c",
                                                    "python", "matlab", "fortran", "r"};

#define FUNCTIONS " exp log log10 log2 sqrt abs sin cos tan atan sinh cosh tanh min max "

const Language LANGUAGES[LANGUAGE_COUNT] = {
    [TO_LATEX] = {.id = TO_LATEX, .comment = "% %1"},
    [TO_EXCEL] = {.id = TO_EXCEL,
                  .comment = "%1",
                  {[OP_ADD] = "%1+%2",
                   [OP_SUBTRACT] = "%1-%2",
                   [OP_LESS] = "%1<%2",
                   [OP_LESS_EQUAL] = "%1<=%2",
                   [OP_GREATER] = "%1>%2",
                   [OP_GREATER_EQUAL] = "%1>=%2",
                   [OP_EQUAL] = "%1=%2",
                   [OP_NOT_EQUAL] = "%1<>%2",
                   [OP_SAME_TEXT] = "EXACT(%1,%2)",
                   [OP_OTHER_TEXT] = "NOT(EXACT(%1,%2))",
                   [OP_AND] = "IF(%1,%2,FALSE)",
                   [OP_OR] = "IF(%1,TRUE,%2)",
                   [OP_NOT] = "NOT(%1)",
                   [OP_LN] = "LN(%1)",
                   [OP_LOG10] = "LOG10(%1)",
                   [OP_LOG2] = "LOG(%1,2)",
                   [OP_EXP] = "EXP(%1)",
                   [OP_SQRT] = "SQRT(%1)",
                   [OP_ABS] = "ABS(%1)",
                   [OP_SIN] = "SIN(%1)",
                   [OP_COS] = "COS(%1)",
                   [OP_TAN] = "TAN(%1)",
                   [OP_ATAN] = "ATAN(%1)",
                   [OP_SINH] = "SINH(%1)",
                   [OP_COSH] = "COSH(%1)",
                   [OP_TANH] = "TANH(%1)",
                   [OP_MIN] = "MIN(%1,%2)",
                   [OP_MAX] = "MAX(%1,%2)",
                   [OP_IF] = "IF(%1,%2,%3)"},
                  .pi = "PI()",
                  .reserved = " true false ",
                  .ignores_case = true},
    [TO_VBA] = {.id = TO_VBA,
                .comment = "' %1",
                {[OP_POWER] = "%1 ^ %2",
                 [OP_EQUAL] = "%1 = %2",
                 [OP_NOT_EQUAL] = "%1 <> %2",
                 [OP_AND] = "%1 And %2",
                 [OP_OR] = "%1 Or %2",
                 [OP_NOT] = "Not %1",
                 [OP_LN] = "Log(%1)",
                 [OP_LOG10] = "(Log(%1)/Log(10#))",
                 [OP_LOG2] = "(Log(%1)/Log(2#))",
                 [OP_EXP] = "Exp(%1)",
                 [OP_SQRT] = "Sqr(%1)",
                 [OP_ABS] = "Abs(%1)",
                 [OP_SIN] = "Sin(%1)",
                 [OP_COS] = "Cos(%1)",
                 [OP_TAN] = "Tan(%1)",
                 [OP_ATAN] = "Atn(%1)",
                 [OP_SINH] = "WorksheetFunction.Sinh(%1)",
                 [OP_COSH] = "WorksheetFunction.Cosh(%1)",
                 [OP_TANH] = "WorksheetFunction.Tanh(%1)",
                 [OP_MIN] = "IIf(%1 < %2, %1, %2)",
                 [OP_MAX] = "IIf(%1 > %2, %1, %2)"},
                .reserved = FUNCTIONS
                "sqr atn iif err worksheetfunction and any array as boolean byref byte byval call case circle "
                "close const currency date debug decimal declare dim do double each else elseif empty end enum "
                "eqv erase event exit false fix for friend function get global gosub goto if imp implements in "
                "input int integer is lbound len let like lock long loop me mod new next not nothing null on "
                "open option optional or preserve print private public put redim rem resume return scale seek "
                "select set sgn shared single spc static stop string sub tab then to true type typeof ubound "
                "until variant wend while with write xor ",
                .ignores_case = true,
                .preamble = "",
                .head = "Public Function %1(%2) As Double",
                .argument = "ByVal %1 As Double",
                .declare_arguments = "",
                .declare = "Dim %1",
                .local = "%1 As Double",
                .result = "%1 = %2",
                .tail = "End Function",
                .assign = "%1 = %2",
                .begin_if = "If %1 Then",
                .otherwise = "Else",
                .end_if = "End If",
                .begin_loop = "Do",
                .leave = "Exit Do",
                .end_loop = "Loop",
                .no_value = "Err.Raise 5"},
    [TO_C] = {.id = TO_C,
              .comment = "/* %1 */",
              {[OP_POWER] = "pow(%1, %2)",
               [OP_AND] = "%1 && %2",
               [OP_OR] = "%1 || %2",
               [OP_NOT] = "!%1",
               [OP_LN] = "log(%1)",
               [OP_ABS] = "fabs(%1)",
               [OP_MIN] = "fmin(%1, %2)",
               [OP_MAX] = "fmax(%1, %2)"},
              .reserved = FUNCTIONS
              "pow fabs fmin fmax NAN INFINITY main y0 y1 yn j0 j1 jn gamma erf round floor ceil div index "
              "time auto bool break case char const continue default do double else enum extern false float "
              "for goto if inline int long register restrict return short signed sizeof static struct switch "
              "true typedef union unsigned void volatile while ",
              .preamble = "#include <math.h>\n",
              .head = "double %1(%2) {",
              .argument = "double %1",
              .declare_arguments = "",
              .declare = "double %1;",
              .local = "%1",
              .result = "return %2;",
              .tail = "}",
              .assign = "%1 = %2;",
              .begin_if = "if (%1) {",
              .otherwise = "} else {",
              .end_if = "}",
              .begin_loop = "for (;;) {",
              .leave = "break;",
              .end_loop = "}",
              .no_value = "%1 = NAN;"},
    /* math.pow refuses a negative base, for which ** would give a complex number. */
    [TO_PYTHON] = {.id = TO_PYTHON,
                   .comment = "# %1",
                   {[OP_POWER] = "math.pow(%1, %2)",
                    [OP_LN] = "math.log(%1)",
                    [OP_LOG10] = "math.log10(%1)",
                    [OP_LOG2] = "math.log2(%1)",
                    [OP_EXP] = "math.exp(%1)",
                    [OP_SQRT] = "math.sqrt(%1)",
                    [OP_SIN] = "math.sin(%1)",
                    [OP_COS] = "math.cos(%1)",
                    [OP_TAN] = "math.tan(%1)",
                    [OP_ATAN] = "math.atan(%1)",
                    [OP_SINH] = "math.sinh(%1)",
                    [OP_COSH] = "math.cosh(%1)",
                    [OP_TANH] = "math.tanh(%1)"},
                   .integer_power = "%1**%2",
                   .pi = "math.pi",
                   .reserved = " math abs min max float False None True and as assert async await break class "
                               "continue def del elif else except finally for from global if import in is "
                               "lambda nonlocal not or pass raise return try while with yield ",
                   .preamble = "import math\n\n",
                   .head = "def %1(%2) -> float:",
                   .argument = "%1: float",
                   .declare_arguments = "",
                   .declare = "",
                   .local = "",
                   .result = "return %2",
                   .tail = "",
                   .assign = "%1 = %2",
                   .begin_if = "if %1:",
                   .otherwise = "else:",
                   .end_if = "",
                   .begin_loop = "while True:",
                   .leave = "break",
                   .end_loop = "",
                   .no_value = "%1 = math.nan"},
    [TO_MATLAB] = {.id = TO_MATLAB,
                   .comment = "% %1",
                   {[OP_MULTIPLY] = "%1.*%2",
                    [OP_DIVIDE] = "%1./%2",
                    [OP_POWER] = "%1.^%2",
                    [OP_NOT_EQUAL] = "%1 ~= %2",
                    [OP_AND] = "%1 && %2",
                    [OP_OR] = "%1 || %2",
                    [OP_NOT] = "~%1",
                    [OP_LN] = "log(%1)"},
                   .pi = "pi",
                   .reserved = FUNCTIONS
                   "value pi NaN true break case catch classdef continue do else elseif end for function "
                   "global if otherwise parfor persistent return spmd switch try until while ",
                   .preamble = "",
                   .head = "function value = %1(%2)",
                   .argument = "%1",
                   .declare_arguments = "",
                   .declare = "",
                   .local = "",
                   .result = "value = %2;",
                   .tail = "end",
                   .assign = "%1 = %2;",
                   .begin_if = "if %1",
                   .otherwise = "else",
                   .end_if = "end",
                   .begin_loop = "while true",
                   .leave = "break",
                   .end_loop = "end",
                   .no_value = "%1 = NaN;"},
    [TO_FORTRAN] = {.id = TO_FORTRAN,
                    .comment = "! %1",
                    {[OP_POWER] = "%1**%2",
                     [OP_NOT_EQUAL] = "%1 /= %2",
                     [OP_AND] = "%1 .and. %2",
                     [OP_OR] = "%1 .or. %2",
                     [OP_NOT] = ".not. %1",
                     [OP_LN] = "log(%1)",
                     [OP_LOG2] = "(log(%1)/log(2d0))"},
                    .reserved = FUNCTIONS "transfer selected_int_kind ",
                    .ignores_case = true,
                    .preamble = "",
                    .head = "pure double precision function %1(%2)",
                    .argument = "%1",
                    .declare_arguments = "implicit none\n    double precision, intent(in) :: %1",
                    .declare = "double precision :: %1",
                    .local = "%1",
                    .result = "%1 = %2",
                    .tail = "end function %1",
                    .assign = "%1 = %2",
                    .begin_if = "if (%1) then",
                    .otherwise = "else",
                    .end_if = "end if",
                    .begin_loop = "do",
                    .leave = "exit",
                    .end_loop = "end do",
                    .no_value = "%1 = sqrt(-1d0 - abs(%1)) ! NaN"},
    [TO_R] = {.id = TO_R,
              .comment = "# %1",
              {[OP_AND] = "%1 && %2",
               [OP_OR] = "%1 || %2",
               [OP_NOT] = "!%1",
               [OP_LN] = "log(%1)",
               [OP_MIN] = "pmin(%1, %2)",
               [OP_MAX] = "pmax(%1, %2)"},
              .pi = "pi",
              .reserved = FUNCTIONS
              "pmin pmax pi isTRUE if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA ",
              .preamble = "",
              .head = "%1 <- function(%2) {",
              .argument = "%1",
              .declare_arguments = "",
              .declare = "",
              .local = "",
              .result = "%2",
              .tail = "}",
              .assign = "%1 <- %2",
              .begin_if = "if (%1) {",
              .otherwise = "} else {",
              .end_if = "}",
              .begin_loop = "repeat {",
              .leave = "break",
              .end_loop = "}",
              .no_value = "%1 <- NaN"},
};

const char *language_number(Pool *pool, const Language *language, double value) {
    char *text = pool_printf(pool, "%s", number_text(value, ALL_DIGITS).text), *exponent = strchr(text, 'e');
    if (language->id == TO_FORTRAN && exponent)
        *exponent = 'd';
    const char *suffix = exponent                                            ? ""
                         : language->id == TO_FORTRAN                        ? "d0"
                         : strchr(text, '.')                                 ? ""
                         : language->id == TO_VBA                            ? "#"
                         : language->id == TO_C || language->id == TO_PYTHON ? ".0"
                                                                             : "";
    return pool_printf(pool, "%s%s", text, suffix);
}

bool looks_like_cell(const char *name) {
    size_t letters = 0;
    while (isalpha((unsigned char)name[letters]))
        letters++;
    bool is_a1 = letters <= 3 && name[letters] && !name[letters + strspn(name + letters, "0123456789")];
    const char *rest = name;
    for (const char *mark = "rc"; *mark; mark++)
        rest += tolower((unsigned char)*rest) == *mark ? 1 + strspn(rest + 1, "0123456789") : 0;
    return is_a1 || !*rest;
}

static const char *in_ascii(Pool *pool, const char *wanted) {
    Text name = text_new(pool);
    for (const char *at = wanted; *at && name.length < LONGEST_NAME;) {
        uint32_t code = utf8_next(&at);
        if (greek_name(code))
            text_add(&name, greek_name(code));
        else if (code < 0x80 && isalnum((int)code))
            text_add_char(&name, (char)code);
        else if (name.length && (code == '_' || name.data[name.length - 1] != '_'))
            text_add_char(&name, '_');
    }
    return isalpha((unsigned char)*name.data) ? name.data : pool_printf(pool, "x%s", name.data);
}

static bool is_taken(Pool *pool, const Language *language, const char *name, Strings taken) {
    bool found =
        (language->ignores_case ? strcasestr : strstr)(language->reserved, pool_printf(pool, " %s ", name));
    for (size_t i = 0; i < taken.count && !found; i++)
        found = (language->ignores_case ? same_ignoring_case : same_text)(taken.items[i], name);
    return found || (language->id == TO_EXCEL && looks_like_cell(name));
}

const char *language_name(Pool *pool, const Language *language, const char *wanted, Strings *taken) {
    const char *stem = in_ascii(pool, wanted), *name = stem;
    for (size_t attempt = 1; is_taken(pool, language, name, *taken); attempt++)
        name = attempt == 1 ? pool_printf(pool, "%s_", stem) : pool_printf(pool, "%s_%zu", stem, attempt);
    PUSH(pool, *taken, name);
    return name;
}
