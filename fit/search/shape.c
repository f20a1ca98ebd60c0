#include "fit/search/shape.h"

#include "core/hash.h"

enum { LARGEST_EXPONENT = 6 };

Term *shape_add_term(Shape *shape, size_t atom, Term term) {
    if (shape->term_count == MOST_TERMS)
        return NULL;
    term.atom = (uint8_t)atom;
    shape->terms[shape->term_count] = term;
    return &shape->terms[shape->term_count++];
}

bool shape_add_atom(Shape *shape, AtomKind kind, size_t *atom) {
    if (shape->atom_count == MOST_ATOMS)
        return false;
    shape->atoms[ *atom = shape->atom_count++] = kind;
    return true;
}

bool term_multiply(Term *term, Factor factor) {
    size_t k = 0;
    while (k < term->factor_count && term->factors[k].symbol != factor.symbol)
        k++;
    if (k == MOST_FACTORS)
        return false;
    if (k == term->factor_count)
        term->factors[term->factor_count++] = (Factor){0, factor.symbol};
    Factor *own = &term->factors[k];
    *own = (Factor){own->exponent + factor.exponent, own->symbol, own->is_free || factor.is_free};
    if (own->exponent == 0 && !own->is_free)
        *own = term->factors[--term->factor_count];
    return true;
}

void shape_remove_term(Shape *shape, size_t index) {
    memmove(&shape->terms[index], &shape->terms[index + 1], (--shape->term_count - index) * sizeof(Term));
}

size_t shape_terms_of(const Shape *shape, size_t atom) {
    size_t count = 0;
    for (size_t t = 0; t < shape->term_count; t++)
        count += shape->terms[t].atom == atom;
    return count;
}

bool shape_depends(const Shape *shape, size_t symbol, size_t atom) {
    for (size_t t = 0; symbol >= FIRST_ATOM && t < shape->term_count; t++)
        for (size_t k = 0; shape->terms[t].atom == symbol - FIRST_ATOM && k < shape->terms[t].factor_count; k++)
            if (shape_depends(shape, shape->terms[t].factors[k].symbol, atom))
                return true;
    return symbol == FIRST_ATOM + atom;
}

/* A sum of one term is no sum: its factors move into the term that uses it. */
static bool flatten(const Shape *shape, Term *term) {
    for (size_t k = 0; k < term->factor_count; k++) {
        Factor outer = term->factors[k];
        size_t atom = (size_t)outer.symbol - FIRST_ATOM;
        if (outer.symbol < FIRST_ATOM || shape->atoms[atom] != ATOM_SUM || shape_terms_of(shape, atom) != 1)
            continue;
        const Term *inner = shape->terms;
        while (inner->atom != atom)
            inner++;
        term->factors[k] = term->factors[--term->factor_count];
        term->coefficient *= pow(inner->coefficient, outer.exponent);
        term->is_free |= inner->is_free;
        for (size_t i = 0; i < inner->factor_count; i++)
            if (!term_multiply(term,
                               (Factor){inner->factors[i].exponent * outer.exponent, inner->factors[i].symbol,
                                        inner->factors[i].is_free || outer.is_free}))
                return false;
        return isfinite(term->coefficient) && flatten(shape, term);
    }
    return true;
}

static void number_atoms(const Shape *shape, size_t atom, size_t *numbers, size_t *count) {
    if (numbers[atom] != MOST_ATOMS)
        return;
    for (size_t t = 0; t < shape->term_count; t++)
        for (size_t k = 0; shape->terms[t].atom == atom && k < shape->terms[t].factor_count; k++)
            if (shape->terms[t].factors[k].symbol >= FIRST_ATOM)
                number_atoms(shape, (size_t)shape->terms[t].factors[k].symbol - FIRST_ATOM, numbers, count);
    numbers[atom] = (*count)++;
}

static Term renumbered(Term term, const size_t *numbers) {
    for (size_t k = 0; k < term.factor_count; k++) {
        Factor factor = term.factors[k];
        if (factor.symbol >= FIRST_ATOM)
            factor.symbol = (uint8_t)(FIRST_ATOM + numbers[factor.symbol - FIRST_ATOM]);
        size_t at = k;
        for (; at && term.factors[at - 1].symbol > factor.symbol; at--)
            term.factors[at] = term.factors[at - 1];
        term.factors[at] = factor;
    }
    return term;
}

static bool are_alike(const Term *a, const Term *b) {
    bool alike = a->atom == b->atom && a->factor_count == b->factor_count;
    for (size_t k = 0; alike && k < a->factor_count; k++)
        alike = a->factors[k].symbol == b->factors[k].symbol &&
                a->factors[k].exponent == b->factors[k].exponent && !a->factors[k].is_free &&
                !b->factors[k].is_free;
    return alike;
}

static void put_in_order(Shape *shape) {
    size_t numbers[MOST_ATOMS];
    Shape old = *shape;
    for (size_t a = 0; a < MOST_ATOMS; a++)
        numbers[a] = MOST_ATOMS;
    shape->atom_count = shape->term_count = 0;
    number_atoms(&old, old.top, numbers, &shape->atom_count);
    shape->top = shape->atom_count - 1;
    for (size_t a = 0; a < shape->atom_count; a++)
        for (size_t t = 0; t < old.term_count; t++)
            if (numbers[old.terms[t].atom] == a) {
                shape->atoms[a] = old.atoms[old.terms[t].atom];
                shape_add_term(shape, a, renumbered(old.terms[t], numbers));
            }
}

static bool merge_a_pair(Shape *shape) {
    for (size_t t = 0; t < shape->term_count; t++)
        for (size_t other = 0; other < t; other++)
            if (are_alike(&shape->terms[other], &shape->terms[t])) {
                shape->terms[other].coefficient += shape->terms[t].coefficient;
                shape->terms[other].is_free = true;
                shape_remove_term(shape, t);
                return true;
            }
    return false;
}

/* a·(b·x + c)^n has a constant too many. */
static void remove_spare_scale(Shape *shape, size_t atom) {
    const Term *pivot = NULL;
    for (const Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        bool is_concerned = term->atom == atom;
        for (size_t k = 0; k < term->factor_count; k++)
            is_concerned |= term->factors[k].symbol == FIRST_ATOM + atom;
        if (is_concerned && !term->is_free)
            return;
        pivot =
            term->atom == atom && term->coefficient != 0 && (!pivot || term->factor_count < pivot->factor_count)
                ? term
                : pivot;
    }
    double scale = pivot ? fabs(pivot->coefficient) : 1;
    for (Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        term->coefficient /= term->atom == atom ? scale : 1;
        term->is_free &= term != pivot;
        for (size_t k = 0; k < term->factor_count; k++)
            term->coefficient *=
                term->factors[k].symbol == FIRST_ATOM + atom ? pow(scale, term->factors[k].exponent) : 1;
    }
}

/* ln(x^3) and x + c·(y + z) only dress up a constant. */
static bool is_disguise(const Shape *shape, const Term *term) {
    const Factor *factor = term->factors;
    bool is_alone = shape_terms_of(shape, term->atom) == 1,
         is_first_power = !factor->is_free && factor->exponent == 1;
    if (term->factor_count != 1)
        return false;
    if (is_alone)
        return shape->atoms[term->atom] == ATOM_LN && !is_first_power &&
               !(factor->exponent == -1 && term->is_free);
    return is_first_power && factor->symbol >= FIRST_ATOM &&
           shape->atoms[factor->symbol - FIRST_ATOM] == ATOM_SUM;
}

static bool is_sound(const Shape *shape) {
    size_t varying[MOST_ATOMS] = {0};
    for (const Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        varying[term->atom] += term->factor_count > 0;
        if (!isfinite(term->coefficient) || is_disguise(shape, term) ||
            (!term->factor_count && shape->atoms[term->atom] == ATOM_EXP))
            return false;
        for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
            bool is_exponential =
                factor->symbol >= FIRST_ATOM && shape->atoms[factor->symbol - FIRST_ATOM] == ATOM_EXP;
            if (is_exponential ? factor->is_free || factor->exponent != 1
                               : !factor->is_free && (fabs(factor->exponent) > LARGEST_EXPONENT ||
                                                      8 * factor->exponent != floor(8 * factor->exponent)))
                return false;
        }
    }
    for (size_t a = 0; a < shape->top; a++)
        if (!varying[a])
            return false;
    return shape->term_count && shape->terms[shape->term_count - 1].atom == shape->top;
}

bool shape_tidy(Shape *shape) {
    for (size_t a = 0; a < shape->atom_count; a++)
        if (!shape_terms_of(shape, a))
            return false;
    do {
        for (size_t t = 0; t < shape->term_count; t++)
            if (!flatten(shape, &shape->terms[t]))
                return false;
        put_in_order(shape);
    } while (merge_a_pair(shape));
    for (size_t a = 0; a < shape->top; a++)
        if (shape->atoms[a] == ATOM_SUM)
            remove_spare_scale(shape, a);
    return is_sound(shape);
}

/* Sums of hashes, since neither terms nor factors have an order. */
uint64_t shape_hash(const Shape *shape) {
    uint64_t of_symbol[MOST_SYMBOLS];
    for (size_t s = 0; s < FIRST_ATOM + shape->atom_count; s++)
        of_symbol[s] = hash_mix(1, s < FIRST_ATOM ? s : 100 + shape->atoms[s - FIRST_ATOM]);
    for (const Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        uint64_t hash = term->is_free ? 0 : bits_of(term->coefficient);
        for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++)
            hash += hash_mix(hash_mix(2, of_symbol[factor->symbol]),
                             factor->is_free ? 1 : bits_of(factor->exponent));
        of_symbol[FIRST_ATOM + term->atom] += hash_mix(hash_mix(3, hash), 4);
    }
    return of_symbol[FIRST_ATOM + shape->top] | 1;
}

static size_t operations_in(const Term *term) {
    size_t count = (size_t)term->factor_count - (term->factor_count && !term->is_free);
    for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
        count += factor->is_free || fabs(factor->exponent) != 1;
        for (int root = 2; !factor->is_free && root * factor->exponent != floor(root * factor->exponent);
             root *= 2)
            count++;
    }
    return count;
}

/* A sum may be scaled so that one coefficient is 1, and 1 ± x is common. Any other plain coefficient is luck.
 */
static bool is_coincidence(const Shape *shape, const Term *term) {
    size_t count = shape_terms_of(shape, term->atom);
    if (term->is_free || count == 1)
        return false;
    bool follows_plain = false, has_one = false;
    for (const Term *other = shape->terms; other < shape->terms + shape->term_count; other++) {
        follows_plain |= other < term && other->atom == term->atom && !other->is_free;
        has_one |= other->atom == term->atom && !other->is_free && !other->factor_count;
    }
    if (has_one && count == 2 && term->atom != shape->top)
        return false;
    return follows_plain || term->atom == shape->top || shape->atoms[term->atom] != ATOM_SUM;
}

static size_t clutter_of(const Shape *shape) {
    size_t of_symbol[MOST_SYMBOLS] = {0};
    for (const Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        size_t *sum = &of_symbol[FIRST_ATOM + term->atom];
        bool is_first = term == shape->terms || term[-1].atom != term->atom;
        *sum += operations_in(term) + (!is_first || term->atom != shape->top) +
                (is_coincidence(shape, term) ? 4U : 0U);
        for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
            double size = factor->is_free ? 1 : fabs(factor->exponent);
            *sum += (size > 0.5 && size != floor(size) ? 2U : 1U) * (of_symbol[factor->symbol] + 1) - 1 +
                    (size > 3 ? 3U : 0U);
        }
    }
    return of_symbol[FIRST_ATOM + shape->top];
}

ShapeCost shape_cost(const Shape *shape) {
    ShapeCost cost = {0, 0, shape->term_count - shape->atom_count, clutter_of(shape)};
    for (size_t a = 0; a < shape->atom_count; a++)
        cost.calls += shape->atoms[a] != ATOM_SUM;
    cost.size += cost.calls;
    for (const Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        cost.constants += term->is_free;
        cost.size += operations_in(term);
        for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
            cost.constants += factor->is_free;
            cost.calls += factor->is_free;
        }
    }
    return cost;
}

size_t shape_constants(Shape *shape, double **constants) {
    size_t count = 0;
    for (Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        if (term->is_free && count++ < MOST_CONSTANTS)
            constants[count - 1] = &term->coefficient;
        for (size_t k = 0; k < term->factor_count; k++)
            if (term->factors[k].is_free && count++ < MOST_CONSTANTS)
                constants[count - 1] = &term->factors[k].exponent;
    }
    return count;
}
