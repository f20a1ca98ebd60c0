/* Proof that a shape has no pole or hole: interval arithmetic, on boxes that are halved until it succeeds. */
#include <string.h>

#include "fit/search/shape.h"

static const Interval NO_VALUE = {NAN, NAN};

static Interval between(double a, double b) {
    return a <= b ? (Interval){a, b} : (Interval){b, a};
}

static Interval product(Interval a, Interval b) {
    Interval low = between(a.low * b.low, a.low * b.high), high = between(a.high * b.low, a.high * b.high);
    return isnan(a.low + b.low) ? NO_VALUE : (Interval){fmin(low.low, high.low), fmax(low.high, high.high)};
}

static Interval raised(Interval base, const Factor *factor) {
    double exponent = factor->exponent;
    bool is_integer = !factor->is_free && exponent == floor(exponent),
         holds_zero = base.low <= 0 && base.high >= 0;
    if ((!is_integer && base.low < 0) || (holds_zero && exponent <= 0))
        return NO_VALUE;
    Interval ends = exponent == 1    ? base
                    : exponent == -1 ? between(1 / base.low, 1 / base.high)
                                     : between(pow(base.low, exponent), pow(base.high, exponent));
    return (Interval){holds_zero ? fmin(ends.low, 0) : ends.low, ends.high};
}

static bool has_value_on(const Shape *shape, const Interval *box, size_t variable_count) {
    Interval symbols[MOST_SYMBOLS] = {{0}};
    memcpy(symbols, box, variable_count * sizeof *box);
    for (size_t t = 0; t < shape->term_count; t++) {
        const Term *term = &shape->terms[t];
        Interval value = {term->coefficient, term->coefficient}, *sum = &symbols[FIRST_ATOM + term->atom];
        for (size_t k = 0; k < term->factor_count; k++)
            value = product(value, raised(symbols[term->factors[k].symbol], &term->factors[k]));
        *sum = (Interval){sum->low + value.low, sum->high + value.high};
        if ((t + 1 == shape->term_count || term[1].atom != term->atom) && shape->atoms[term->atom] != ATOM_SUM)
            *sum = shape->atoms[term->atom] == ATOM_LN ? (Interval){log(sum->low), log(sum->high)}
                                                       : (Interval){exp(sum->low), exp(sum->high)};
        if (!isfinite(sum->low) || !isfinite(sum->high))
            return false;
    }
    return true;
}

typedef struct {
    const Shape *shape;
    size_t variable_count, boxes_left;
    Indices halved; /* the variables that atoms use, in turn */
} Prover;

static bool proves(Prover *prover, Interval *box, size_t depth) {
    if (has_value_on(prover->shape, box, prover->variable_count))
        return true;
    if (!prover->boxes_left || !prover->halved.count || depth > 24 * prover->halved.count)
        return false;
    prover->boxes_left--;
    Interval *side = &box[prover->halved.items[depth % prover->halved.count]], whole = *side;
    double middle = whole.low == 0 ? whole.high / 16 : interval_at(whole, 0.5, whole.low > 0);
    side->high = middle;
    bool is_proved = proves(prover, box, depth + 1);
    *side = (Interval){middle, whole.high};
    is_proved = is_proved && proves(prover, box, depth + 1);
    *side = whole;
    return is_proved;
}

bool shape_is_whole(const Shape *shape, const Interval *box, size_t variable_count, size_t most_boxes) {
    size_t halved[MOST_VARIABLES];
    Interval part[MOST_VARIABLES];
    bool is_used[MOST_SYMBOLS] = {0};
    Prover prover = {shape, variable_count, most_boxes, {halved, 0}};
    for (const Term *term = shape->terms; term < shape->terms + shape->term_count && term->atom != shape->top;
         term++)
        for (size_t k = 0; k < term->factor_count; k++)
            is_used[term->factors[k].symbol] = true;
    for (size_t v = 0; v < variable_count; v++)
        if (is_used[v])
            halved[prover.halved.count++] = v;
    return proves(&prover, memcpy(part, box, variable_count * sizeof *box), 0);
}
