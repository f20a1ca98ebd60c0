#include "fit/nonlinear/squares.h"

#include <string.h>

#include "core/sort.h"
#include "fit/nonlinear/descent.h"

enum { MOST_RESTARTS = 5, STEPS_PER_RESTART = 400, MOST_POLISH_STEPS = 200, MANY_UNKNOWNS = 50 };

/* Converged means that a Gauss-Newton step would remove less than this part of the residual (Bates and
 * Watts's relative offset), which no change of units alters. */
static const double CONVERGED_OFFSET = 1e-6;

Tangent tangent_new(Pool *pool, Problem *problem) {
    Indices unknowns = problem_free_unknowns(pool, problem);
    return (Tangent){jacobian_new(pool, problem, unknowns), NEW(pool, bool, unknowns.count),
                     basis_new(pool, unknowns.count)};
}

bool tangent_at(Tangent *tangent, const double *unknowns, bool holds_all_on_bounds) {
    Jacobian *jacobian = tangent->jacobian;
    if (!jacobian_factor(jacobian, unknowns))
        return false;
    for (size_t i = 0; i < jacobian->unknowns.count; i++) {
        size_t j = jacobian->unknowns.items[i];
        Interval bounds = jacobian->problem->bounds[j];
        tangent->is_held[i] = holds_all_on_bounds
                                  ? unknowns[j] <= bounds.low || unknowns[j] >= bounds.high
                                  : presses_on_bound(&jacobian->triangle, i, bounds, unknowns[j]);
    }
    basis_find(&tangent->basis, &jacobian->triangle, tangent->is_held, jacobian->unknowns.count, NULL);
    return true;
}

size_t tangent_dependence(Tangent *tangent, const double *values) {
    size_t count = 0;
    bool is_finite = tangent_at(tangent, values, true);
    for (size_t i = 0; i < tangent->basis.count; i++)
        count += !is_finite || tangent->basis.is_dependent[i];
    return count;
}

typedef struct {
    Problem *problem;
    Tangent tangent;
    Indices free;
    double *trial, *step;
    double noise; /* the norm that rounding alone would leave */
} Solver;

static const double *expanded(Solver *solver, const double *x) {
    for (size_t i = 0; i < solver->free.count; i++)
        solver->trial[solver->free.items[i]] = x[i];
    return solver->trial;
}

static double norm_at(void *context, const double *x) {
    return problem_norm(((Solver *)context)->problem, expanded(context, x));
}

static bool factor_at(void *context, const double *x, Triangle *triangle) {
    Jacobian *jacobian = ((Solver *)context)->tangent.jacobian;
    bool finite = jacobian_factor(jacobian, expanded(context, x));
    *triangle = jacobian->triangle;
    return finite;
}

static double tangent_norm(const Tangent *tangent) {
    return hypot(basis_explained(&tangent->basis), basis_unexplained(&tangent->basis));
}

/* One unit in the last place of the data, or of any unknown, moves the residuals this much. */
static double rounding_noise(const Solver *solver, const double *unknowns) {
    double size = problem_size(solver->problem);
    for (size_t i = 0; i < solver->free.count; i++)
        size += solver->tangent.basis.sizes[i] * fabs(unknowns[solver->free.items[i]]);
    return 2.2e-16 * size;
}

/* Near the optimum the norm is flat to rounding, but the gradient is not: Gauss-Newton steps are judged by
 * how much of the residual is left to explain. Returns that part, or infinity. */
static double polish(Solver *solver, double *unknowns, double *norm) {
    Tangent *tangent = &solver->tangent;
    if (!tangent_at(tangent, unknowns, false))
        return INFINITY;
    double left = basis_explained(&tangent->basis);
    *norm = tangent_norm(tangent);
    solver->noise = rounding_noise(solver, unknowns);
    bool improved = true;
    for (size_t step = 0; improved && step < MOST_POLISH_STEPS && left > 1e-15 * *norm; step++) {
        basis_solve(&tangent->basis, solver->step);
        improved = false;
        for (int halvings = 0; !improved && halvings < (left > solver->noise ? 4 : 1); halvings++) {
            for (size_t i = 0; i < solver->free.count; i++) {
                size_t j = solver->free.items[i];
                solver->trial[j] =
                    interval_clamp(solver->problem->bounds[j], unknowns[j] - ldexp(solver->step[i], -halvings));
            }
            improved = tangent_at(tangent, solver->trial, false) &&
                       basis_explained(&tangent->basis) < 0.98 * left &&
                       tangent_norm(tangent) <=
                           *norm * (1 + 1e-13) + fmin(solver->noise, 1e-9 * problem_size(solver->problem));
        }
        if (improved) {
            memcpy(unknowns, solver->trial, solver->problem->count * sizeof *unknowns);
            left = basis_explained(&tangent->basis);
            *norm = tangent_norm(tangent);
        }
    }
    return left;
}

/* a·(1 − exp(−b·x)) meets exact data on a line as a grows without bound, until rounding hides the rest. Its
 * columns are then dependent to about half the digits, where those of confounded parameters are to all. */
static bool is_on_asymptote(Tangent *tangent, const double *unknowns) {
    const Basis *basis = &tangent->basis;
    bool found = !tangent_at(tangent, unknowns, true);
    for (size_t i = 0; i < basis->rank; i++)
        found |= fabs(*triangle_at(&basis->factor, i, i)) < 1e-7 * basis->sizes[basis->kept[i]];
    return found;
}

static bool has_kinks(Pool *pool, const Node *fitted) {
    Nodes all = nodes_below(pool, &fitted, 1);
    for (size_t i = 0; i < all.count; i++) {
        Op op = all.items[i]->op;
        if ((all.items[i]->uses & USES_PARAMETERS) &&
            (op == OP_ABS || op == OP_MIN || op == OP_MAX || (op >= OP_LESS && op <= OP_GREATER_EQUAL)))
            return true;
    }
    return false;
}

/* An optimum on a kink has a slope on each side. It shows when the unknown at the kink is held. */
static bool settles_on_kink(Solver *solver, double *unknowns, double *norm) {
    Problem *problem = solver->problem;
    bool settled = false;
    for (size_t i = 0; i < solver->free.count && !settled; i++) {
        size_t j = solver->free.items[i];
        Interval bounds = problem->bounds[j];
        double reached[3];
        for (int side = 0; side < 3; side++) {
            Solver held = *solver;
            Pool *pool = pool_new(NULL);
            double value = interval_clamp(bounds, unknowns[j] * (1 + (side == 2 ? -1e-6 : side * 1e-6)));
            double *moved = COPY(pool, double, unknowns, problem->count);
            problem->bounds[j] = (Interval){value, value};
            moved[j] = value;
            held.tangent = tangent_new(pool, problem);
            held.free = held.tangent.jacobian->unknowns;
            held.trial = COPY(pool, double, moved, problem->count);
            reached[side] = INFINITY;
            bool is_optimum = polish(&held, moved, &reached[side]) <= CONVERGED_OFFSET * reached[side];
            settled = (side == 0 || settled) && is_optimum && reached[side] >= reached[0];
            if (side == 0 && is_optimum) {
                memcpy(unknowns, moved, problem->count * sizeof *unknowns);
                *norm = reached[0];
            }
            pool_free(pool);
        }
        problem->bounds[j] = bounds;
    }
    return settled;
}

Outcome minimise_squares(Problem *problem, double *unknowns) {
    Pool *pool = pool_new(NULL);
    Solver solver = {problem, tangent_new(pool, problem), .trial = COPY(pool, double, unknowns, problem->count),
                     .step = NEW(pool, double, problem->count)};
    Indices free = solver.free = solver.tangent.jacobian->unknowns;
    Interval *bounds = NEW(pool, Interval, free.count);
    for (size_t i = 0; i < free.count; i++)
        bounds[i] = problem->bounds[free.items[i]];
    Squares squares = {free.count, bounds, norm_at, factor_at, &solver};
    Outcome outcome = {INFINITY, false};
    /* Gauss-Newton steps alone solve a linear problem, and cost far less than GSL's on a large one. */
    bool is_linear = problem->form->linear_count == problem->form->parameters.count;
    bool is_large = free.count > MANY_UNKNOWNS || problem->sample->count > CHUNK_ROWS;
    /* Each restart forgets the solver's scaling, which only ever grows. */
    for (size_t restart = 0; restart < MOST_RESTARTS && !outcome.converged; restart++) {
        double before = outcome.value, *x = gathered(pool, unknowns, free.items, free.count);
        if (restart || !(is_linear || is_large))
            outcome.value = descend(&squares, x, STEPS_PER_RESTART, 1e-4 / (restart ? 1e4 : 1));
        memcpy(unknowns, expanded(&solver, x), problem->count * sizeof *unknowns);
        double left = polish(&solver, unknowns, &outcome.value);
        outcome.converged = isfinite(left) && left <= CONVERGED_OFFSET * outcome.value +
                                                          fmin(10 * solver.noise, 1e-9 * problem_size(problem));
        if (restart && !(outcome.value < before))
            break;
    }
    if (outcome.converged && !is_linear && outcome.value < 1e-7 * problem_size(problem))
        outcome.converged = !is_on_asymptote(&solver.tangent, unknowns);
    if (!outcome.converged && isfinite(outcome.value) && has_kinks(pool, problem->form->fitted))
        outcome.converged = settles_on_kink(&solver, unknowns, &outcome.value);
    pool_free(pool);
    return outcome;
}
