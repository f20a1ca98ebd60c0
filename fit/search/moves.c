#include "fit/search/moves.h"

enum { TERMS_WEIGHED = 24, ROWS_SAMPLED = 12 };

double random_exponent(const Breeder *b) {
    static const double sizes[] = {1, 1, 1, 1, 1, 1, 2, 2, 0.5, 0.5, 3};
    double size = b->finest < 0.5 && chance(b, 0.15) ? b->finest * (double)(1 + pick(b, 3))
                                                     : sizes[pick(b, COUNT(sizes))];
    return chance(b, 0.5) ? size : -size;
}

static Term *random_term(const Breeder *b, Shape *shape) {
    return &shape->terms[pick(b, shape->term_count)];
}

/* One that a term of this atom may use. */
static uint8_t random_symbol(const Breeder *b, const Shape *shape, size_t atom) {
    size_t variables = b->screen->rows->variable_count;
    for (;;) {
        size_t choice = pick(b, variables + shape->top),
               symbol = choice < variables ? choice : FIRST_ATOM + choice - variables;
        if (!shape_depends(shape, symbol, atom))
            return (uint8_t)symbol;
    }
}

/* A product of one or two powers, perhaps times the factors of a term that is there. */
static Term random_monomial(const Breeder *b, Shape *shape, size_t atom) {
    const Term *model = random_term(b, shape);
    bool takes_model = chance(b, model->atom == atom ? 0.7 : 0.3);
    Term term = {.is_free = true};
    for (size_t k = 0; takes_model && k < model->factor_count; k++)
        if (!shape_depends(shape, model->factors[k].symbol, atom))
            term_multiply(&term, model->factors[k]);
    for (size_t count = chance(b, 0.7) ? 1 : 2; count--;) {
        uint8_t symbol = random_symbol(b, shape, atom);
        term_multiply(&term, (Factor){random_exponent(b), symbol});
    }
    return term;
}

/* The geometric mean of the sizes on some rows, with the sign that most of them have. */
static double typical(const Breeder *b, const double *values) {
    size_t n = b->screen->rows->count, used = 0;
    double logarithms = 0, signs = 0;
    for (size_t i = 0; i < ROWS_SAMPLED; i++) {
        double value = values[(2 * i + 1) * n / (2 * (size_t)ROWS_SAMPLED)];
        if (value == 0 || !isfinite(value))
            continue;
        logarithms += log(fabs(value));
        signs += copysign(1, value);
        used++;
    }
    return copysign(exp(logarithms / (double)larger(used, 1)), signs);
}

static double typical_monomial(const Breeder *b, const Term *term) {
    screen_monomial(b->screen, term, b->screen->work[2]);
    return typical(b, b->screen->work[2]);
}

/* Multiplies by a factor whose base has this typical value, and makes up for it in the coefficient. */
static bool multiply_evenly(Term *term, Factor factor, double base) {
    if (term->is_free)
        term->coefficient /= pow(base, factor.exponent);
    return term_multiply(term, factor);
}

static bool add_promising_term(const Breeder *b, Shape *shape) {
    screen_linearise(b->screen, shape, b->target);
    Term best = {0};
    double most = 0;
    size_t only = chance(b, 0.5) ? pick(b, shape->atom_count) : MOST_ATOMS;
    for (size_t i = 0; i < TERMS_WEIGHED; i++) {
        size_t atom = only < MOST_ATOMS ? only : pick(b, shape->atom_count);
        Term term = chance(b, 0.08) ? (Term){.is_free = true} : random_monomial(b, shape, atom);
        double promise = screen_promise(b->screen, atom, &term);
        term.atom = (uint8_t)atom;
        best = promise > most ? term : best;
        most = fmax(most, promise);
    }
    return most > 0 && shape_add_term(shape, best.atom, best);
}

/* Of a random size against the sum that it joins, since a small step need not show what a large one does. */
static bool add_any_term(const Breeder *b, Shape *shape) {
    size_t atom = pick(b, shape->atom_count);
    Term term = chance(b, 0.15) ? (Term){.is_free = true} : random_monomial(b, shape, atom);
    if (term.factor_count && chance(b, 0.25))
        term.factors[pick(b, term.factor_count)].is_free = true;
    double sum = typical(b, (shape->atoms[atom] == ATOM_SUM ? b->screen->atoms : b->screen->sums)[atom]);
    term.coefficient = sum / typical_monomial(b, &term) * exp(-4 * gsl_rng_uniform(b->random));
    return shape_add_term(shape, atom, term);
}

/* Two power products in place of one, which lean apart. */
static bool split_term(const Breeder *b, Shape *shape) {
    const ScreenRows *rows = b->screen->rows;
    Term *first = random_term(b, shape), *second = shape_add_term(shape, first->atom, *first);
    if (!second)
        return false;
    first->is_free = second->is_free = true;
    first->coefficient = second->coefficient /= 2;
    for (size_t v = 0; v < rows->variable_count; v++) {
        if (rows->box[v].low <= 0 || chance(b, 0.2))
            continue;
        double lean = gsl_ran_gaussian(b->random, 0.25), base = typical(b, rows->variables[v]);
        if (!multiply_evenly(first, (Factor){lean, (uint8_t)v, true}, base) ||
            !multiply_evenly(second, (Factor){-lean, (uint8_t)v, true}, base))
            return false;
    }
    return true;
}

static bool change_exponent(const Breeder *b, Shape *shape) {
    Term *term = random_term(b, shape);
    uint8_t symbol = term->factor_count && chance(b, 0.4) ? term->factors[pick(b, term->factor_count)].symbol
                                                          : random_symbol(b, shape, term->atom);
    if (chance(b, 0.5))
        return term_multiply(term, (Factor){0, symbol, true});
    term->is_free |= chance(b, 0.5);
    return multiply_evenly(term, (Factor){random_exponent(b), symbol}, typical(b, b->screen->symbols[symbol]));
}

/* ln(c·m), with c = 1 or such that the logarithm keeps its sign; or the logarithm of a copy of another sum. */
static bool fill_logarithm(const Breeder *b, Shape *shape, size_t atom, size_t user, Term inner,
                           double *value) {
    Screen *s = b->screen;
    size_t model = pick(b, shape->top + 1);
    if (shape->atoms[model] != ATOM_EXP && chance(b, 0.3)) {
        for (size_t t = 0, count = shape->term_count; t < count; t++) {
            for (size_t k = 0; shape->terms[t].atom == model && k < shape->terms[t].factor_count; k++)
                if (shape_depends(shape, shape->terms[t].factors[k].symbol, user))
                    return false;
            if (shape->terms[t].atom == model && !shape_add_term(shape, atom, shape->terms[t]))
                return false;
        }
        *value = log(typical(b, (shape->atoms[model] == ATOM_SUM ? s->atoms : s->sums)[model]));
        return true;
    }
    double middle = typical_monomial(b, &inner), margin = 0.5 + 8 * gsl_rng_uniform(b->random);
    Totals range = s->k->totals(s->work[2], s->rows->count);
    inner.is_free = chance(b, 0.7);
    inner.coefficient = !inner.is_free   ? 1
                        : chance(b, 0.5) ? exp(margin) / range.min
                                         : exp(-margin) / range.max;
    *value = log(inner.coefficient * middle);
    return shape_add_term(shape, atom, inner);
}

/* 1 + c·m, from c = 0 or from a size at which both count; or 1 ± m. */
static bool fill_sum(const Breeder *b, Shape *shape, size_t atom, Term inner, double *value) {
    double middle = typical_monomial(b, &inner);
    inner.is_free = chance(b, 0.8);
    inner.coefficient = !inner.is_free   ? (chance(b, 0.5) ? 1 : -1)
                        : chance(b, 0.4) ? 0
                                         : exp(gsl_ran_gaussian(b->random, 2)) / middle;
    *value = 1 + inner.coefficient * middle;
    return shape_add_term(shape, atom, (Term){1}) && shape_add_term(shape, atom, inner);
}

static bool multiply_by_new_atom(const Breeder *b, Shape *shape) {
    static const AtomKind kinds[] = {ATOM_SUM, ATOM_SUM, ATOM_SUM, ATOM_LN, ATOM_LN, ATOM_EXP};
    Term *term = random_term(b, shape), inner = random_monomial(b, shape, term->atom);
    if (chance(b, 0.5))
        inner = (Term){0,
                       {{chance(b, 0.7) ? 1 : random_exponent(b), random_symbol(b, shape, term->atom)}},
                       1,
                       .is_free = true};
    AtomKind kind = kinds[pick(b, COUNT(kinds))];
    size_t atom;
    double value = 1;
    if (!shape_add_atom(shape, kind, &atom) ||
        !(kind == ATOM_EXP  ? shape_add_term(shape, atom, inner) != NULL
          : kind == ATOM_LN ? fill_logarithm(b, shape, atom, term->atom, inner, &value)
                            : fill_sum(b, shape, atom, inner, &value)))
        return false;
    /* The new factor may take over from one that did its job. */
    if (term->factor_count && chance(b, 0.4)) {
        Factor *old = &term->factors[pick(b, term->factor_count)];
        double kept = old->is_free ? round(old->exponent) : 0;
        term->coefficient *=
            term->is_free ? pow(typical(b, b->screen->symbols[old->symbol]), old->exponent - kept) : 1;
        old->is_free = false;
        term_multiply(term, (Factor){kept - old->exponent, old->symbol});
    }
    term->is_free |= fabs(value - 1) > 0.3 && chance(b, 0.7);
    Factor factor = {kind == ATOM_EXP || chance(b, 0.35) ? 1 : random_exponent(b), (uint8_t)(FIRST_ATOM + atom),
                     kind != ATOM_EXP && value > 0 && chance(b, 0.2)};
    return multiply_evenly(term, factor, value);
}

/* x becomes x + c·m, in one term or in all. */
static bool shift_symbol(const Breeder *b, Shape *shape) {
    Term *term = random_term(b, shape);
    size_t atom, count = shape->term_count;
    if (!term->factor_count)
        return false;
    uint8_t symbol = term->factors[pick(b, term->factor_count)].symbol;
    bool is_everywhere = chance(b, 0.3);
    Term shift =
        is_everywhere || chance(b, 0.6) ? (Term){.is_free = true} : random_monomial(b, shape, term->atom);
    if (!shape_add_atom(shape, ATOM_SUM, &atom) || !shape_add_term(shape, atom, (Term){1, {{1, symbol}}, 1}) ||
        !shape_add_term(shape, atom, shift))
        return false;
    for (Term *user = shape->terms; user < shape->terms + count; user++)
        for (size_t k = 0; (is_everywhere || user == term) && k < user->factor_count; k++)
            if (user->factors[k].symbol == symbol)
                user->factors[k].symbol = (uint8_t)(FIRST_ATOM + atom);
    return true;
}

static bool remove_term(const Breeder *b, Shape *shape) {
    shape_remove_term(shape, pick(b, shape->term_count));
    return true;
}

static bool remove_factor(const Breeder *b, Shape *shape) {
    Term *term = random_term(b, shape);
    if (!term->factor_count)
        return false;
    Factor *factor = &term->factors[pick(b, term->factor_count)];
    factor->is_free = false;
    return multiply_evenly(term, (Factor){-factor->exponent, factor->symbol},
                           typical(b, b->screen->symbols[factor->symbol]));
}

static bool toggle_coefficient(const Breeder *b, Shape *shape) {
    Term *term = random_term(b, shape);
    double old = term->coefficient;
    term->is_free = !term->is_free;
    term->coefficient = copysign(1, old);
    /* Inside a sum or a logarithm the ratios matter most. */
    for (Term *other = shape->terms; term->atom != shape->top && other < shape->terms + shape->term_count;
         other++)
        other->coefficient /= other->atom == term->atom && other->is_free ? fabs(old) : 1;
    return true;
}

bool absorb_constant(Shape *shape) {
    for (size_t c = 0; c < shape->term_count; c++)
        for (const Term *term = shape->terms;
             !shape->terms[c].factor_count && term < shape->terms + shape->term_count; term++) {
            const Factor *factor = term->factors;
            if (term->atom != shape->terms[c].atom || term->factor_count != 1 || factor->exponent != 1 ||
                factor->symbol < FIRST_ATOM || shape->atoms[factor->symbol - FIRST_ATOM] != ATOM_LN)
                continue;
            for (Term *inner = shape->terms; inner < shape->terms + shape->term_count; inner++)
                if (inner->atom == factor->symbol - FIRST_ATOM) {
                    inner->coefficient *= exp(shape->terms[c].coefficient / term->coefficient);
                    inner->is_free = true;
                }
            shape_remove_term(shape, c);
            return true;
        }
    return false;
}

static bool absorb(const Breeder *b, Shape *shape) {
    return absorb_constant(shape) || remove_term(b, shape);
}

bool breed_plainer(const Breeder *b, Shape *shape, double reach, bool exponents_only) {
    Term *term = NULL;
    Factor *factor = NULL;
    for (Term *t = shape->terms; t < shape->terms + shape->term_count; t++) {
        double gap = fabs(log(fabs(t->coefficient))) / 2;
        if (t->is_free && !exponents_only && gap < reach) {
            reach = gap;
            term = t;
            factor = NULL;
        }
        for (Factor *f = t->factors; f < t->factors + t->factor_count; f++)
            if (f->is_free && (gap = fabs(f->exponent - b->finest * round(f->exponent / b->finest))) < reach) {
                reach = gap;
                term = t;
                factor = f;
            }
    }
    if (!term || !factor) {
        if (term) {
            term->coefficient = copysign(1, term->coefficient);
            term->is_free = false;
        }
        return term;
    }
    double plain = b->finest * round(factor->exponent / b->finest),
           base = typical(b, b->screen->symbols[factor->symbol]);
    term->coefficient *= term->is_free ? pow(base, factor->exponent - plain) : 1;
    *factor = (Factor){plain, factor->symbol};
    return term_multiply(term, (Factor){0, factor->symbol});
}

static bool fix_exponent(const Breeder *b, Shape *shape) {
    return breed_plainer(b, shape, 1, true);
}

bool breed_change(const Breeder *b, Shape *shape) {
    static const struct {
        bool (*move)(const Breeder *, Shape *);
        size_t weight;
    } moves[] = {{add_promising_term, 18},   {add_any_term, 10}, {split_term, 3},  {change_exponent, 18},
                 {multiply_by_new_atom, 18}, {shift_symbol, 8},  {remove_term, 8}, {remove_factor, 6},
                 {toggle_coefficient, 6},    {absorb, 2},        {fix_exponent, 3}};
    size_t total = 0, i = 0;
    for (size_t k = 0; k < COUNT(moves); k++)
        total += moves[k].weight;
    for (size_t choice = pick(b, total); i + 1 < COUNT(moves) && choice >= moves[i].weight; i++)
        choice -= moves[i].weight;
    return isfinite(screen_evaluate(b->screen, shape, b->target)) && moves[i].move(b, shape);
}
