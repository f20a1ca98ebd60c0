#include "fit/search/screen.h"

#include <string.h>

enum { MOST_STEPS = 40, MOST_REFUSALS = 6, PATIENCE = 6 };

static const double *logarithm_of(Screen *s, size_t symbol) {
    if (symbol < FIRST_ATOM)
        return s->rows->logarithms[symbol];
    size_t atom = symbol - FIRST_ATOM;
    if (!s->has_logarithm[atom])
        s->k->ln(s->logarithms[atom], s->atoms[atom], s->rows->count);
    s->has_logarithm[atom] = true;
    return s->logarithms[atom];
}

static void apply_fixed(Screen *s, const double *base, double exponent, double *out) {
    size_t n = s->rows->count;
    BinaryKernel apply = exponent > 0 ? s->k->multiply : s->k->divide;
    for (size_t eighths = (size_t)(8 * fabs(exponent)), level = 0; eighths; level++) {
        for (; eighths >= 8; eighths -= 8)
            apply(out, out, base, n);
        if (eighths)
            s->k->sqrt(s->work[level % 2], base, n);
        base = s->work[level % 2];
        eighths *= 2;
    }
}

void screen_monomial(Screen *s, const Term *term, double *out) {
    size_t n = s->rows->count, free = 0;
    for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
        if (factor->is_free && !free++)
            s->k->fill(s->work[0], 0, n);
        if (factor->is_free)
            s->k->accumulate(s->work[0], factor->exponent, logarithm_of(s, factor->symbol), n);
    }
    if (free)
        s->k->exp(out, s->work[0], n);
    else
        s->k->fill(out, 1, n);
    for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++)
        if (!factor->is_free)
            apply_fixed(s, s->symbols[factor->symbol], factor->exponent, out);
}

double screen_evaluate(Screen *s, const Shape *shape, const Target *target) {
    size_t n = s->rows->count;
    s->evaluations++;
    for (size_t v = 0; v < s->rows->variable_count; v++)
        s->symbols[v] = s->rows->variables[v];
    for (size_t a = 0, t = 0; a < shape->atom_count; a++) {
        double *sum = shape->atoms[a] == ATOM_SUM ? s->atoms[a] : s->sums[a];
        s->k->fill(sum, 0, n);
        for (; t < shape->term_count && shape->terms[t].atom == a; t++) {
            screen_monomial(s, &shape->terms[t], s->monomials[t]);
            s->k->accumulate(sum, shape->terms[t].coefficient, s->monomials[t], n);
        }
        if (shape->atoms[a] != ATOM_SUM)
            (shape->atoms[a] == ATOM_LN ? s->k->ln : s->k->exp)(s->atoms[a], sum, n);
        s->symbols[FIRST_ATOM + a] = s->atoms[a];
        s->has_logarithm[a] = false;
    }
    if (target->is_logarithmic) {
        s->k->multiply(s->work[0], s->atoms[shape->top], target->weights, n);
        s->k->ln(s->residuals, s->work[0], n);
    } else {
        s->k->subtract(s->residuals, s->atoms[shape->top], target->values, n);
        s->k->multiply(s->residuals, s->residuals, target->weights, n);
    }
    double squares = s->k->dot(s->residuals, s->residuals, n);
    return isfinite(squares) ? sqrt(squares / (double)n) : INFINITY;
}

/* Adds to the slopes of the atoms in the term, given those of the residuals by the term's coefficient. */
static void pass_down(Screen *s, const Term *term, const double *by_coefficient) {
    size_t n = s->rows->count;
    for (const Factor *factor = term->factors; factor < term->factors + term->factor_count; factor++) {
        if (factor->symbol < FIRST_ATOM)
            continue;
        s->k->divide(s->work[0], by_coefficient, s->symbols[factor->symbol], n);
        if (!s->k->all_finite(s->work[0], n))
            for (size_t row = 0; row < n; row++)
                s->work[0][row] = isfinite(s->work[0][row]) ? s->work[0][row] : 0;
        s->k->accumulate(s->slopes[factor->symbol - FIRST_ATOM], term->coefficient * factor->exponent,
                         s->work[0], n);
    }
}

/* In reverse: from the residuals down to the constants, whose columns come in the order of shape_constants().
 */
static void differentiate(Screen *s, const Shape *shape, const Target *target) {
    size_t n = s->rows->count, column = s->column_count = shape_cost(shape).constants;
    for (size_t a = 0; a < shape->atom_count; a++)
        s->k->fill(s->slopes[a], a == shape->top, n);
    (target->is_logarithmic ? s->k->divide : s->k->multiply)(
        s->slopes[shape->top], s->slopes[shape->top],
        target->is_logarithmic ? s->atoms[shape->top] : target->weights, n);
    for (size_t t = shape->term_count; t-- > 0;) {
        const Term *term = &shape->terms[t];
        double *slope = s->slopes[term->atom], *by_coefficient = s->work[2];
        bool is_logarithm = shape->atoms[term->atom] == ATOM_LN;
        if ((t + 1 == shape->term_count || term[1].atom != term->atom) && shape->atoms[term->atom] != ATOM_SUM)
            (is_logarithm ? s->k->divide : s->k->multiply)(slope, slope,
                                                           (is_logarithm ? s->sums : s->atoms)[term->atom], n);
        s->k->multiply(by_coefficient, slope, s->monomials[t], n);
        pass_down(s, term, by_coefficient);
        for (size_t k = term->factor_count; k-- > 0;)
            if (term->factors[k].is_free) {
                s->k->multiply(s->work[0], by_coefficient, logarithm_of(s, term->factors[k].symbol), n);
                s->k->fill(s->columns[--column], 0, n);
                s->k->accumulate(s->columns[column], term->coefficient, s->work[0], n);
            }
        if (term->is_free)
            memcpy(s->columns[--column], by_coefficient, n * sizeof(double));
    }
}

/* JᵀJ and Jᵀr, with the columns scaled to length 1. */
typedef struct {
    size_t count;
    double matrix[MOST_CONSTANTS][MOST_CONSTANTS], gradient[MOST_CONSTANTS], scales[MOST_CONSTANTS];
} Normal;

static void form_normal(const Screen *s, Normal *normal) {
    size_t n = s->rows->count;
    normal->count = s->column_count;
    for (size_t i = 0; i < normal->count; i++) {
        double squares = s->k->dot(s->columns[i], s->columns[i], n);
        normal->scales[i] = squares > 0 && isfinite(squares) ? 1 / sqrt(squares) : 0;
        normal->gradient[i] =
            normal->scales[i] > 0 ? normal->scales[i] * s->k->dot(s->columns[i], s->residuals, n) : 0;
        for (size_t j = 0; j < i; j++)
            normal->matrix[i][j] =
                normal->scales[i] > 0 && normal->scales[j] > 0
                    ? normal->scales[i] * normal->scales[j] * s->k->dot(s->columns[i], s->columns[j], n)
                    : 0;
    }
}

/* By Cholesky's method, written out since LAPACK's call would cost more than the work. */
static void damped_step(const Normal *normal, double damping, double *step) {
    double lower[MOST_CONSTANTS][MOST_CONSTANTS];
    for (size_t i = 0; i < normal->count; i++) {
        double diagonal = 1 + damping, right = -normal->gradient[i];
        for (size_t j = 0; j < i; j++) {
            double entry = normal->matrix[i][j];
            for (size_t k = 0; k < j; k++)
                entry -= lower[i][k] * lower[j][k];
            lower[i][j] = entry * lower[j][j];
            diagonal -= lower[i][j] * lower[i][j];
            right -= lower[i][j] * step[j];
        }
        lower[i][i] = 1 / sqrt(diagonal > damping ? diagonal : damping); /* kept as its reciprocal */
        step[i] = right * lower[i][i];
    }
    for (size_t i = normal->count; i-- > 0;) {
        for (size_t j = i + 1; j < normal->count; j++)
            step[i] -= lower[j][i] * step[j];
        step[i] *= lower[i][i];
    }
}

/* A coefficient moves in its logarithm, which is how it trades against an exponent, unless it is to change
 * sign. */
static void take_step(Shape *shape, const double *from, const double *step, const double *scales) {
    size_t j = 0;
    for (Term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        bool has_free_exponent = false;
        size_t own = j;
        j += term->is_free;
        for (size_t k = 0; k < term->factor_count; k++)
            if (term->factors[k].is_free) {
                term->factors[k].exponent = from[j] + step[j] * scales[j];
                has_free_exponent = true;
                j++;
            }
        if (!term->is_free)
            continue;
        double change = step[own] * scales[own];
        bool is_geometric =
            (has_free_exponent || shape->atoms[term->atom] == ATOM_LN) && fabs(change) < 20 * fabs(from[own]);
        term->coefficient = is_geometric ? from[own] * exp(change / from[own]) : from[own] + change;
    }
}

/* Levenberg and Marquardt's method. */
double screen_fit(Screen *s, Shape *shape, const Target *target, double hope) {
    double *constants[MOST_CONSTANTS], from[MOST_CONSTANTS] = {0}, step[MOST_CONSTANTS] = {0}, damping = 1e-6;
    size_t count = shape_constants(shape, constants);
    double error = count <= MOST_CONSTANTS ? screen_evaluate(s, shape, target) : INFINITY;
    Normal normal;
    memset(normal.scales, 0, sizeof normal.scales);
    for (int iteration = 0; iteration < MOST_STEPS && count && isfinite(error) && error > 1e-14; iteration++) {
        differentiate(s, shape, target);
        form_normal(s, &normal);
        for (size_t j = 0; j < count; j++)
            from[j] = *constants[j];
        double reached = INFINITY;
        for (int refusals = 0; !(reached < error) && refusals < MOST_REFUSALS; refusals++) {
            damped_step(&normal, damping, step);
            take_step(shape, from, step, normal.scales);
            reached = screen_evaluate(s, shape, target);
            damping = reached < error ? fmax(damping / 12, 1e-15) : damping * (6 + 20 * refusals);
        }
        if (!(reached < error)) {
            for (size_t j = 0; j < count; j++)
                *constants[j] = from[j];
            break;
        }
        double gain = 1 - reached / error;
        error = reached;
        if ((gain < 1e-3 && (damping < 1e-8 || gain < 1e-5)) ||
            (iteration >= PATIENCE && error * pow(1 - gain, MOST_STEPS - iteration) > hope))
            break;
    }
    return error;
}

/* Leaves what is not in the span of the first `count` columns, and returns its squared length. */
static double reject(const Screen *s, size_t count, double *column) {
    for (size_t j = 0; j < count; j++)
        s->k->accumulate(column, -s->k->dot(column, s->columns[j], s->rows->count), s->columns[j],
                         s->rows->count);
    return s->k->dot(column, column, s->rows->count);
}

void screen_linearise(Screen *s, const Shape *shape, const Target *target) {
    size_t n = s->rows->count;
    differentiate(s, shape, target);
    for (size_t j = 0; j < s->column_count; j++) {
        memcpy(s->work[0], s->columns[j], n * sizeof(double));
        double squares = reject(s, j, s->work[0]);
        s->k->fill(s->columns[j], 0, n);
        if (squares > 0 && isfinite(squares))
            s->k->accumulate(s->columns[j], 1 / sqrt(squares), s->work[0], n);
    }
    reject(s, s->column_count, s->residuals);
}

double screen_promise(Screen *s, size_t atom, const Term *term) {
    size_t n = s->rows->count;
    double *column = s->work[2];
    s->evaluations++;
    screen_monomial(s, term, column);
    s->k->multiply(column, column, s->slopes[atom], n);
    double whole = s->k->dot(column, column, n), left = reject(s, s->column_count, column),
           along = s->k->dot(column, s->residuals, n);
    return left > 1e-18 * whole ? along * along / left : 0;
}
