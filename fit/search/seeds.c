#include "fit/search/moves.h"

/* Of the response; 0 stands for its logarithm. */
static const double POWERS[] = {1, 1, 1, 0, 0, -1, -1, -0.5, -0.5, 2, 0.5, -2};

static bool transform(const Breeder *b, double power, Target *transformed) {
    const Target *target = b->target;
    size_t n = b->screen->rows->count;
    transformed->is_logarithmic = false;
    for (size_t row = 0; row < n; row++) {
        double y = target->values[row], z = transformed->values[row] = power == 0 ? log(y) : pow(y, power);
        transformed->weights[row] = fabs(target->weights[row] * (power == 1   ? 1
                                                                 : power == 0 ? y
                                                                              : y / (power * z)));
    }
    return b->screen->k->all_finite(transformed->values, n) &&
           b->screen->k->all_finite(transformed->weights, n);
}

static Factor random_variable(const Breeder *b) {
    uint8_t symbol = (uint8_t)pick(b, b->screen->rows->variable_count);
    return (Factor){random_exponent(b), symbol};
}

static bool add_seed_term(const Breeder *b, Shape *shape) {
    Term term = {.is_free = true};
    Factor factor = random_variable(b);
    size_t atom;
    if (chance(b, 0.4) && b->screen->rows->box[factor.symbol].low > 0) {
        if (!shape_add_atom(shape, ATOM_LN, &atom) ||
            !shape_add_term(shape, atom, (Term){1, {{1, factor.symbol}}, 1}))
            return false;
        factor = (Factor){1, (uint8_t)(FIRST_ATOM + atom)};
    }
    term_multiply(&term, factor);
    if (chance(b, 0.25))
        term_multiply(&term, random_variable(b));
    return shape_add_term(shape, shape->top, term);
}

static bool power_product(const Breeder *b, Shape *shape) {
    const ScreenRows *rows = b->screen->rows;
    Term term = {b->target->values[0], .is_free = true};
    for (size_t v = 0; v < rows->variable_count; v++)
        if (rows->box[v].low > 0 && chance(b, 0.85))
            term_multiply(&term, (Factor){0, (uint8_t)v, true});
    return shape_add_term(shape, shape->top, term);
}

bool breed_seed(const Breeder *b, Shape *shape) {
    *shape = (Shape){.atom_count = 1, .seed_power = 1};
    if (chance(b, 0.15))
        return power_product(b, shape);
    Target transformed;
    double power = shape->seed_power = POWERS[pick(b, COUNT(POWERS))];
    if (!transform(b, power, &transformed))
        return false;
    if (power == 0 || chance(b, 0.8))
        shape_add_term(shape, shape->top, (Term){.is_free = true});
    for (size_t terms = chance(b, 0.5) ? 1 : 2 + pick(b, b->screen->rows->variable_count); terms--;)
        if (!add_seed_term(b, shape))
            return false;
    if (!shape_tidy(shape) || !isfinite(screen_fit(b->screen, shape, &transformed, INFINITY)))
        return false;
    if (power != 0 && chance(b, 0.7))
        absorb_constant(shape);
    if (power == 1)
        return true;
    Term outer = {1, {{power == 0 ? 1 : 1 / power, (uint8_t)(FIRST_ATOM + shape->top)}}, 1};
    for (size_t t = shape->term_count; power == 0 && t-- > 0;)
        if (shape->terms[t].atom == shape->top && !shape->terms[t].factor_count) {
            outer.coefficient = exp(shape->terms[t].coefficient);
            outer.is_free = true;
            shape_remove_term(shape, t);
        }
    shape->atoms[shape->top] = power == 0 ? ATOM_EXP : ATOM_SUM;
    return shape_add_atom(shape, ATOM_SUM, &shape->top) && shape_add_term(shape, shape->top, outer);
}
