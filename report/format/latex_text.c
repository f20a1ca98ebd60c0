/* Any text as LaTeX that prints it. Latin and Greek letters suit pdflatex; other scripts need lualatex. */
#include <ctype.h>
#include <string.h>

#include "report/format/format.h"
#include "report/greek.h"

/* What pdflatex cannot take as it stands, or would join into another sign. */
static const char *const SYMBOLS[][2] = {{"\\", "\\textbackslash{}"},
                                         {"^", "\\textasciicircum{}"},
                                         {"~", "\\textasciitilde{}"},
                                         {"<", "\\textless{}"},
                                         {">", "\\textgreater{}"},
                                         {"|", "\\textbar{}"},
                                         {"`", "\\textasciigrave{}"},
                                         {"'", "\\textquotesingle{}"},
                                         {"\"", "\\texttt{\"}"},
                                         {"[", "{[}"},
                                         {"]", "{]}"},
                                         {"*", "{*}"},
                                         {"--", "-{}-{}"},
                                         {",,", ",{},"},
                                         {"−", "$-$"},
                                         {"≤", "$\\le$"},
                                         {"≥", "$\\ge$"},
                                         {"≈", "$\\approx$"},
                                         {"≠", "$\\ne$"},
                                         {"√", "$\\surd$"},
                                         {"∞", "$\\infty$"},
                                         {"⋅", "$\\cdot$"},
                                         {"×", "$\\times$"},
                                         {"±", "$\\pm$"},
                                         {"ε", "$\\varepsilon$"},
                                         {"\uFFFD", "?"}};

/* Each sign is followed by the plain character that it raises or lowers. */
static const char *const SCRIPTS[] = {"⁰0¹1²2³3⁴4⁵5⁶6⁷7⁸8⁹9⁻-⁺+ⁿn", "₀0₁1₂2₃3₄4₅5₆6₇7₈8₉9ₖkₘm"};

static char plain_form(const char *signs, const char *at) {
    uint32_t code = *at ? utf8_next(&at) : 0;
    for (; *signs; signs++)
        if (utf8_next(&signs) == code)
            return *signs;
    return '\0';
}

/* Steps past what it writes. */
static bool add_script(Text *out, const char **at) {
    for (size_t i = 0; i < COUNT(SCRIPTS); i++) {
        if (!plain_form(SCRIPTS[i], *at))
            continue;
        text_add(out, i ? "$_{" : "$^{");
        for (; plain_form(SCRIPTS[i], *at); utf8_next(at))
            text_add_char(out, plain_form(SCRIPTS[i], *at));
        text_add(out, "}$");
        return true;
    }
    return false;
}

void latex_text(Text *out, const char *text) {
    for (const char *at = printable(out->pool, text); *at;) {
        size_t i = 0;
        while (i < COUNT(SYMBOLS) && !starts_with(at, SYMBOLS[i][0]))
            i++;
        if (i < COUNT(SYMBOLS)) {
            text_add(out, SYMBOLS[i][1]);
            at += strlen(SYMBOLS[i][0]);
        } else if (!add_script(out, &at)) {
            const char *start = at, *greek = greek_name(utf8_next(&at));
            if (starts_with(at, "\u0307")) {
                text_addf(out, "$\\dot{%s%s}$", greek ? "\\" : "",
                          greek                            ? greek
                          : isalpha((unsigned char)*start) ? pool_string(out->pool, start, 1)
                                                           : "{}");
                utf8_next(&at);
            } else if (greek)
                text_addf(out, "$\\%s$", greek);
            else
                text_addf(out, "%s%.*s", strchr("#$%&_{}", *start) ? "\\" : "", (int)(at - start), start);
        }
    }
}
