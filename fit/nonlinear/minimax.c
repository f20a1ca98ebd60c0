#include "fit/nonlinear/minimax.h"

#include <glpk.h>
#include <string.h>

enum { MOST_STEPS = 1000, MOST_EXCHANGES = 400 };

/* In the linear programme residuals are in units of the largest, and a step of 1 in an unknown changes none of
 * them by more than that. It holds only the rows that have mattered, and takes in others as they are violated.
 */
typedef struct {
    Problem *problem;
    Jacobian *jacobian;
    size_t rows, width;
    double *residuals, *matrix, *units, *step;
    double largest;
    glp_prob *programme;
    bool *is_included; /* two for each row: its upper and its lower limit */
    Indices binding;   /* the limits that decided the last step */
    Indices included;
    int *columns;
    double *coefficients;
    Pool *pool;
} Minimax;

double largest_magnitude(const double *values, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(values[i]));
    return largest;
}

/* ±(r + J·step) ≤ t */
static void include_limit(Minimax *m, size_t limit) {
    size_t row = limit / 2;
    double sign = limit % 2 ? -1 : 1;
    int count = 0, at = glp_add_rows(m->programme, 1);
    for (size_t i = 0; i <= m->width; i++) {
        double coefficient =
            i < m->width ? sign * m->matrix[row * m->width + i] * m->units[i] / m->largest : -1;
        if (fabs(coefficient) > 1e-14) {
            m->columns[++count] = (int)i + 1;
            m->coefficients[count] = coefficient;
        }
    }
    glp_set_mat_row(m->programme, at, count, m->columns, m->coefficients);
    glp_set_row_bnds(m->programme, at, GLP_UP, 0, -sign * m->residuals[row] / m->largest);
    m->is_included[limit] = true;
    PUSH(m->pool, m->included, limit);
}

static void begin_programme(Minimax *m, const double *unknowns, double radius) {
    glp_erase_prob(m->programme);
    glp_add_cols(m->programme, (int)m->width + 1);
    for (size_t i = 0; i < m->width; i++) {
        size_t j = m->jacobian->unknowns.items[i];
        double steepest = 0;
        for (size_t row = 0; row < m->rows; row++)
            steepest = fmax(steepest, fabs(m->matrix[row * m->width + i]));
        m->units[i] = steepest > 0 && isfinite(m->largest / steepest) ? m->largest / steepest : 0;
        double low = fmax(-radius, (m->problem->bounds[j].low - unknowns[j]) / m->units[i]);
        double high = fmin(radius, (m->problem->bounds[j].high - unknowns[j]) / m->units[i]);
        glp_set_col_bnds(m->programme, (int)i + 1, m->units[i] > 0 && low < high ? GLP_DB : GLP_FX,
                         m->units[i] > 0 ? low : 0, high);
    }
    glp_set_col_bnds(m->programme, (int)m->width + 1, GLP_LO, 0, 0);
    glp_set_obj_coef(m->programme, (int)m->width + 1, 1);
    memset(m->is_included, 0, 2 * m->rows * sizeof *m->is_included);
    memset(m->step, 0, m->width * sizeof *m->step);
    m->included.count = 0;
    for (size_t i = 0; i < m->binding.count; i++)
        include_limit(m, m->binding.items[i]);
}

/* The largest residual of the linear model after the step, and the worst limit that is not included. */
static double predict(const Minimax *m, size_t *worst, double *excess) {
    double largest = 0;
    *excess = -1;
    for (size_t row = 0; row < m->rows; row++) {
        double residual = m->residuals[row];
        for (size_t i = 0; i < m->width; i++)
            residual += m->matrix[row * m->width + i] * m->step[i];
        size_t limit = 2 * row + (residual < 0);
        largest = fmax(largest, fabs(residual));
        if (!m->is_included[limit] && fabs(residual) > *excess) {
            *excess = fabs(residual);
            *worst = limit;
        }
    }
    return largest;
}

static bool solve_programme(Minimax *m) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUALP;
    options.tol_bnd = options.tol_dj = 1e-10;
    options.it_lim = 1000 + 50 * (int)m->width;
    if (glp_simplex(m->programme, &options) != 0 || glp_get_status(m->programme) != GLP_OPT) {
        glp_std_basis(m->programme);
        options.meth = GLP_PRIMAL;
        options.tol_bnd = options.tol_dj = 1e-8;
        if (glp_simplex(m->programme, &options) != 0 || glp_get_status(m->programme) != GLP_OPT)
            return false;
    }
    for (size_t i = 0; i < m->width; i++)
        m->step[i] = glp_get_col_prim(m->programme, (int)i + 1) * m->units[i];
    return true;
}

/* Sets the step, and returns the largest residual that it promises; NaN if the programme could not be solved.
 */
static double find_step(Minimax *m, const double *unknowns, double radius) {
    begin_programme(m, unknowns, radius);
    size_t worst = 0;
    double excess, promised = predict(m, &worst, &excess), level = -1;
    for (size_t exchange = 0; exchange < MOST_EXCHANGES + 10 * m->width && excess > level * (1 + 1e-10);
         exchange++) {
        include_limit(m, worst);
        if (!solve_programme(m))
            return NAN;
        level = glp_get_obj_val(m->programme) * m->largest;
        promised = predict(m, &worst, &excess);
    }
    m->binding.count = 0;
    for (size_t i = 0; i < m->included.count; i++)
        if (glp_get_row_stat(m->programme, (int)i + 1) != GLP_BS)
            PUSH(m->pool, m->binding, m->included.items[i]);
    return promised;
}

static bool iterate(Minimax *m, double *unknowns) {
    Problem *problem = m->problem;
    double *trial = COPY(m->pool, double, unknowns, problem->count), *residuals = NEW(m->pool, double, m->rows);
    double radius = 4, noise = 1e-14 * problem_size(problem) / sqrt((double)m->rows);
    bool has_moved = true;
    for (size_t step = 0; step < MOST_STEPS; step++) {
        if (m->largest <= noise || radius < 1e-9)
            return true;
        if (has_moved && !jacobian_fill(m->jacobian, unknowns, m->matrix))
            return false;
        double gain = m->largest - find_step(m, unknowns, radius);
        if (gain <= (1e-11 * m->largest + noise) * fmin(radius, 1))
            return true;
        for (size_t i = 0; i < m->width; i++) {
            size_t j = m->jacobian->unknowns.items[i];
            Interval bounds = problem->bounds[j];
            double value = unknowns[j] + m->step[i], slack = 1e-12 * fabs(m->step[i]);
            trial[j] = value <= bounds.low + slack    ? bounds.low
                       : value >= bounds.high - slack ? bounds.high
                                                      : value;
        }
        double reached = !isnan(gain) && problem_residuals(problem, trial, residuals)
                             ? largest_magnitude(residuals, m->rows)
                             : INFINITY;
        double ratio = (m->largest - reached) / gain;
        if (isnan(gain) && radius < 1e-6)
            return false;
        radius = ratio > 0.7 ? fmin(2.5 * radius, 1e9) : ratio > 0.2 ? radius : radius / 4;
        has_moved = reached < m->largest;
        if (has_moved) {
            memcpy(unknowns, trial, problem->count * sizeof *unknowns);
            memcpy(m->residuals, residuals, m->rows * sizeof *residuals);
            m->largest = reached;
        }
    }
    return false;
}

Outcome minimise_largest(Problem *problem, double *unknowns) {
    Pool *pool = pool_new(NULL);
    Indices free = problem_free_unknowns(pool, problem);
    size_t rows = problem->sample->count, width = free.count;
    Minimax m = {problem,
                 jacobian_new(pool, problem, free),
                 rows,
                 width,
                 NEW(pool, double, rows),
                 NEW(pool, double, rows *width),
                 NEW(pool, double, width),
                 NEW(pool, double, width),
                 .is_included = NEW(pool, bool, 2 * rows),
                 .columns = NEW(pool, int, width + 2),
                 .coefficients = NEW(pool, double, width + 2),
                 .pool = pool};
    Outcome outcome = {INFINITY, false};
    if (problem_residuals(problem, unknowns, m.residuals)) {
        bool owns_environment = glp_init_env() == 0; /* GLPK keeps one for each thread */
        m.largest = largest_magnitude(m.residuals, rows);
        m.programme = glp_create_prob();
        outcome.converged = !width || iterate(&m, unknowns);
        outcome.value = m.largest;
        glp_delete_prob(m.programme);
        if (owns_environment)
            glp_free_env();
    }
    pool_free(pool);
    return outcome;
}
