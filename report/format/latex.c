/* A fragment to \input, which needs the package booktabs. */
#include <string.h>

#include "report/format/format.h"

/* What pdflatex cannot take as it stands. */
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
                                         {"−", "$-$"},
                                         {"≤", "$\\le$"},
                                         {"≥", "$\\ge$"},
                                         {"⋅", "$\\cdot$"},
                                         {"α", "$\\alpha$"},
                                         {"β", "$\\beta$"},
                                         {"γ", "$\\gamma$"},
                                         {"δ", "$\\delta$"},
                                         {"ε", "$\\varepsilon$"},
                                         {"ζ", "$\\zeta$"},
                                         {"η", "$\\eta$"},
                                         {"θ", "$\\theta$"},
                                         {"κ", "$\\kappa$"},
                                         {"λ", "$\\lambda$"},
                                         {"μ", "$\\mu$"},
                                         {"ν", "$\\nu$"},
                                         {"ξ", "$\\xi$"},
                                         {"π", "$\\pi$"},
                                         {"ρ", "$\\rho$"},
                                         {"σ", "$\\sigma$"},
                                         {"τ", "$\\tau$"},
                                         {"φ", "$\\varphi$"},
                                         {"χ", "$\\chi$"},
                                         {"ψ", "$\\psi$"},
                                         {"ω", "$\\omega$"},
                                         {"Γ", "$\\Gamma$"},
                                         {"Δ", "$\\Delta$"},
                                         {"∆", "$\\Delta$"},
                                         {"Θ", "$\\Theta$"},
                                         {"Λ", "$\\Lambda$"},
                                         {"Π", "$\\Pi$"},
                                         {"Σ", "$\\Sigma$"},
                                         {"Φ", "$\\Phi$"},
                                         {"Ψ", "$\\Psi$"},
                                         {"Ω", "$\\Omega$"},
                                         {"⁰", "$^0$"},
                                         {"⁴", "$^4$"},
                                         {"⁵", "$^5$"},
                                         {"⁶", "$^6$"},
                                         {"⁷", "$^7$"},
                                         {"⁸", "$^8$"},
                                         {"⁹", "$^9$"},
                                         {"⁻", "$^-$"},
                                         {"ⁿ", "$^n$"},
                                         {"₀", "$_0$"},
                                         {"₁", "$_1$"},
                                         {"₂", "$_2$"}};

void latex_text(Text *out, const char *text) {
    for (const char *at = printable(out->pool, text); *at;) {
        size_t i = 0;
        while (i < COUNT(SYMBOLS) && !starts_with(at, SYMBOLS[i][0]))
            i++;
        if (i < COUNT(SYMBOLS))
            text_add(out, SYMBOLS[i][1]);
        else
            text_addf(out, "%s%c", strchr("#$%&_{}", *at) ? "\\" : "", *at);
        at += i < COUNT(SYMBOLS) ? strlen(SYMBOLS[i][0]) : 1;
    }
}

static void add_entry(Text *out, const Entry *entry) {
    if (entry->kind == ENTRY_NUMBER && isfinite(entry->number)) {
        const char *exponent = strchr(entry->text, 'e');
        if (exponent)
            text_addf(out, "$%.*s \\times 10^{%s}$", (int)(exponent - entry->text), entry->text, exponent + 1);
        else
            text_addf(out, "$%s$", entry->text);
        return;
    }
    text_add(out, entry->kind == ENTRY_FORMULA ? "\\texttt{" : "");
    latex_text(out, entry->text);
    text_add(out, entry->kind == ENTRY_FORMULA ? "}" : "");
}

static void write_listing(const Listing *listing, Text *out) {
    size_t width = listing_width(listing);
    if (listing->caption) {
        text_add(out, "\\noindent ");
        latex_text(out, listing->caption);
        text_add(out, "\\par\\nopagebreak\\smallskip\n");
    }
    text_add(out, "\\noindent\\begin{tabular}{");
    for (size_t k = 0; k < width; k++)
        text_add(out, listing_is_numeric(listing, k) ? "r"
                      : !listing->headers.count && k ? "p{0.65\\linewidth}"
                                                     : "l");
    text_add(out, "}\n\\toprule\n");
    for (size_t k = 0; k < listing->headers.count; k++) {
        latex_text(out, listing->headers.items[k]);
        text_add(out, k + 1 < width ? " & " : " \\\\\n\\midrule\n");
    }
    for (size_t i = 0; i < listing->entries.count; i++) {
        add_entry(out, &listing->entries.items[i]);
        text_add(out, (i + 1) % width ? " & " : " \\\\\n");
    }
    text_add(out, "\\bottomrule\n\\end{tabular}\n");
}

void write_latex(const Document *document, Text *out) {
    text_add(out, "% Needs \\usepackage{booktabs}\n");
    for (size_t i = 0; i < document->parts.count; i++) {
        const Part *part = &document->parts.items[i];
        text_add(out, i ? "\n\\medskip\n" : "");
        if (part->kind == PART_LISTING) {
            write_listing(part->listing, out);
            continue;
        }
        text_addf(out, "\\noindent%s{",
                  part->kind == PART_HEADING   ? "\\textbf"
                  : part->kind == PART_FORMULA ? "\\texttt"
                                               : "");
        latex_text(out, part->text);
        text_add(out, "}\n");
    }
}
