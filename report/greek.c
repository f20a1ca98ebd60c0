#include "report/greek.h"

static const char *const LETTERS[][2] = {
    {"α", "alpha"}, {"β", "beta"},    {"γ", "gamma"}, {"δ", "delta"}, {"ε", "epsilon"}, {"ζ", "zeta"},
    {"η", "eta"},   {"θ", "theta"},   {"ι", "iota"},  {"κ", "kappa"}, {"λ", "lambda"},  {"μ", "mu"},
    {"µ", "mu"},    {"ν", "nu"},      {"ξ", "xi"},    {"π", "pi"},    {"ρ", "rho"},     {"σ", "sigma"},
    {"τ", "tau"},   {"υ", "upsilon"}, {"φ", "phi"},   {"ϕ", "phi"},   {"χ", "chi"},     {"ψ", "psi"},
    {"ω", "omega"}, {"Γ", "Gamma"},   {"Δ", "Delta"}, {"∆", "Delta"}, {"Θ", "Theta"},   {"Λ", "Lambda"},
    {"Ξ", "Xi"},    {"Π", "Pi"},      {"Σ", "Sigma"}, {"Φ", "Phi"},   {"Ψ", "Psi"},     {"Ω", "Omega"}};

const char *greek_name(uint32_t code) {
    for (size_t i = 0; code >= 0x80 && i < COUNT(LETTERS); i++)
        if (utf8_next(&(const char *){LETTERS[i][0]}) == code)
            return LETTERS[i][1];
    return NULL;
}

const char *greek_letter(const char *name) {
    for (size_t i = 0; i < COUNT(LETTERS); i++)
        if (same_text(LETTERS[i][1], name))
            return LETTERS[i][0];
    return NULL;
}
