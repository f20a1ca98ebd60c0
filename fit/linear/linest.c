/* Least squares to the last digit of a double, however ill-conditioned the terms.
 *
 * A QR factorisation of the centred and scaled terms A finds the dependent ones, and a matrix W that makes
 * B = A·W nearly orthonormal. The normal equations of B are then well conditioned; they are formed and solved
 * in double-double, from terms that are themselves evaluated in double-double, and β = W·z. */
#include "fit/linear/linest.h"

#include "core/extended.h"
#include "core/text.h"

typedef struct {
    Fit *fit;
    Pool *pool;
    size_t rows, count, rank;
    bool has_intercept;
    const double *weights; /* multiply the rows */
    Extended **columns;    /* the terms, then the response, each divided by its unit */
    double *units, *means;
    double *whitener; /* W, count × rank by rows */
    Extended *normal; /* the lower triangle of [B y]ᵀ[B y] by rows, and then its LDLᵀ factors */
} Regression;

static void evaluate_columns(Regression *r) {
    const Form *form = &r->fit->model->form;
    const Node **nodes = NEW(r->pool, const Node *, r->count + 1);
    for (size_t j = 0; j <= r->count; j++) {
        nodes[j] = j < r->count ? form->gradient[j] : form->target;
        r->columns[j] = NEW(r->pool, Extended, r->rows);
    }
    Program *program = program_new(r->pool, nodes, r->count + 1, BLOCK_ROWS);
    for (size_t first = 0; first < r->rows; first += BLOCK_ROWS) {
        size_t rows = smaller(r->rows - first, BLOCK_ROWS);
        program_run(program, r->fit->sample.columns, first, rows);
        program_extend(program, rows);
        for (size_t j = 0; j <= r->count; j++) {
            const double *values = program_values(program, nodes[j]),
                         *corrections = program_corrections(program, nodes[j]);
            for (size_t row = 0; row < rows; row++)
                r->columns[j][first + row] = extended_sum(values[row], corrections[row]);
        }
    }
}

/* Units are powers of two, so that dividing by them is exact. Returns the column's norm. */
static double scale_column(Regression *r, size_t j) {
    Extended *column = r->columns[j];
    double largest = 0, sum = 0, weights = 0, squares = 0;
    for (size_t row = 0; row < r->rows; row++)
        largest = fmax(largest, fabs(column[row].high * r->weights[row]));
    r->units[j] = isnormal(largest) ? ldexp(1, ilogb(largest)) : 1;
    for (size_t row = 0; row < r->rows; row++) {
        column[row] = extended_multiply(column[row], extended(r->weights[row] / r->units[j]));
        sum += column[row].high * r->columns[0][row].high;
        weights += r->columns[0][row].high * r->columns[0][row].high;
        squares += column[row].high * column[row].high;
    }
    r->means[j] = r->has_intercept && j ? sum / weights : 0;
    return sqrt(squares);
}

static void warn_of_dependence(const Regression *r, const Basis *basis, size_t j) {
    Fit *fit = r->fit;
    Strings others = {0};
    for (size_t k = r->has_intercept; k < j; k++)
        if (basis->relation[j * r->count + k] > 1e-6)
            PUSH(r->pool, others, fit->estimates[k].name);
    job_warn(fit->job, "collinear",
             "the term %s %s, so it is dropped: its coefficient and standard error are 0, and %s",
             fit->estimates[j].name,
             others.count
                 ? pool_printf(r->pool, "is a linear combination of %s", phrase_list(r->pool, others, "and", 8))
             : r->has_intercept ? "is constant"
                                : "is 0 on every row",
             others.count || r->has_intercept ? "the other coefficients take up its effect"
                                              : "it has no effect");
}

static bool find_whitener(Regression *r) {
    double *sizes = NEW(r->pool, double, r->count + 1);
    for (size_t j = 0; j <= r->count; j++)
        sizes[j] = scale_column(r, j);
    Triangle triangle = triangle_new(r->pool, r->count + 1, BLOCK_ROWS);
    for (size_t first = 0; first < r->rows; first += BLOCK_ROWS) {
        size_t rows = smaller(r->rows - first, BLOCK_ROWS);
        for (size_t j = 0; j <= r->count; j++) {
            double *block = triangle_block(&triangle, j);
            for (size_t row = 0; row < rows; row++)
                block[row] = r->columns[j][first + row].high - r->means[j] * r->columns[0][first + row].high;
        }
        if (!triangle_absorb(&triangle, rows))
            return FAIL(r->fit->job,
                        "the terms overflow the largest number, 1.8e308; express them in larger units");
    }
    Basis basis = basis_new(r->pool, r->count);
    basis_find(&basis, &triangle, NULL, r->count, sizes);
    r->rank = basis.rank;
    r->whitener = basis_inverse(r->pool, &basis);
    for (size_t j = 0; j < r->count; j++) {
        for (size_t k = 0; k < r->rank; k++)
            r->whitener[k] -= r->means[j] * r->whitener[j * r->rank + k];
        if (basis.is_dependent[j]) {
            r->fit->estimates[j].status = IS_DROPPED;
            warn_of_dependence(r, &basis, j);
        }
    }
    return true;
}

static Extended *normal_at(const Regression *r, size_t row, size_t column) {
    return &r->normal[row * (r->rank + 1) + column];
}

static void form_normal_equations(Regression *r) {
    r->normal = NEW(r->pool, Extended, (r->rank + 1) * (r->rank + 1));
    Extended *whitened = NEW(r->pool, Extended, r->rank + 1);
    for (size_t row = 0; row < r->rows; row++) {
        for (size_t k = 0; k < r->rank; k++) {
            whitened[k] = extended(0);
            for (size_t j = 0; j < r->count; j++)
                if (r->whitener[j * r->rank + k] != 0)
                    whitened[k] = extended_add_product(whitened[k], r->columns[j][row],
                                                       extended(r->whitener[j * r->rank + k]));
        }
        whitened[r->rank] = r->columns[r->count][row];
        for (size_t i = 0; i <= r->rank; i++)
            for (size_t k = 0; k <= i; k++)
                *normal_at(r, i, k) = extended_add_product(*normal_at(r, i, k), whitened[i], whitened[k]);
    }
}

/* L·D·Lᵀ in place. The last row of L is then D⁻¹L⁻¹Bᵀy. */
static void factor_normal_equations(Regression *r) {
    for (size_t k = 0; k < r->rank; k++)
        for (size_t i = r->rank; i > k; i--) {
            Extended ratio = extended_divide(*normal_at(r, i, k), *normal_at(r, k, k));
            for (size_t j = k + 1; j <= i; j++)
                *normal_at(r, i, j) =
                    extended_add_product(*normal_at(r, i, j), extended_negate(ratio), *normal_at(r, j, k));
            *normal_at(r, i, k) = ratio;
        }
}

/* With V = W·L⁻ᵀ: β = V·(last row of L), and the covariance for unit variance is V·D⁻¹·Vᵀ. */
static Extended *solve_factors(Regression *r) {
    Fit *fit = r->fit;
    Extended *coefficients = NEW(r->pool, Extended, r->count), *v = NEW(r->pool, Extended, r->rank);
    fit->spread = NEW(fit->job->pool, double, r->count * r->rank);
    for (size_t j = 0; j < r->count; j++) {
        for (size_t k = 0; k < r->rank; k++) {
            v[k] = extended(r->whitener[j * r->rank + k]);
            for (size_t i = 0; i < k; i++)
                v[k] = extended_add_product(v[k], extended_negate(v[i]), *normal_at(r, k, i));
            coefficients[j] = extended_add_product(coefficients[j], v[k], *normal_at(r, r->rank, k));
            fit->spread[j * r->rank + k] = v[k].high / sqrt(normal_at(r, k, k)->high) / r->units[j];
        }
        /* What is below the rounding of double-double is zero. */
        if (fabs(coefficients[j].high) <
            1e-29 * norm_of(r->whitener + j * r->rank, r->rank) * sqrt((double)r->rows))
            coefficients[j] = extended(0);
        fit->values[j] = coefficients[j].high * (r->units[r->count] / r->units[j]);
    }
    return coefficients;
}

static void sum_squares(const Regression *r, const Extended *coefficients) {
    Extended residual_squares = extended(0), explained = extended(0);
    for (size_t row = 0; row < r->rows; row++) {
        Extended residual = r->columns[r->count][row];
        for (size_t j = 0; j < r->count; j++)
            residual = extended_add_product(residual, extended_negate(coefficients[j]), r->columns[j][row]);
        residual_squares = extended_add_product(residual_squares, residual, residual);
    }
    /* The first whitened column is the intercept's; each of the others explains a part of the centred sum. */
    for (size_t k = r->has_intercept; k < r->rank; k++)
        explained =
            extended_add_product(explained, *normal_at(r, k, k),
                                 extended_multiply(*normal_at(r, r->rank, k), *normal_at(r, r->rank, k)));
    double unit = r->units[r->count], rounding = 1e-56 * (double)r->rows,
           total = extended_add(residual_squares, explained).high;
    r->fit->ss_resid = residual_squares.high < rounding ? 0 : residual_squares.high * unit * unit;
    r->fit->ss_total = total < rounding ? 0 : total * unit * unit;
}

bool linest(Fit *fit) {
    size_t count = fit->count;
    if (!job_reserve(fit->job, 16.0 * (double)fit->sample.count * (double)(count + 1), "this regression"))
        return false;
    Pool *pool = pool_new(fit->job->pool);
    Regression r = {fit,
                    pool,
                    fit->sample.count,
                    count,
                    0,
                    fit->model->has_intercept,
                    fit->problem->scale,
                    NEW(pool, Extended *, count + 1),
                    NEW(pool, double, count + 1),
                    NEW(pool, double, count + 1)};
    evaluate_columns(&r);
    bool done = find_whitener(&r);
    if (done) {
        form_normal_equations(&r);
        factor_normal_equations(&r);
        sum_squares(&r, solve_factors(&r));
        fit->rank = r.rank;
        for (size_t j = 0; j < count; j++)
            if (fit->estimates[j].status == IS_DROPPED)
                fit->problem->bounds[j] = (Interval){0, 0};
    }
    pool_free(pool);
    return done &&
           (isfinite(norm_of(fit->values, count)) ||
            FAIL(fit->job,
                 "a coefficient overflows the largest number, 1.8e308; express the columns in other units"));
}
