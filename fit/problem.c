#include "fit/problem.h"

#include <string.h>

static size_t block_width(const Sample *sample) {
    return smaller(sample->count, BLOCK_ROWS);
}

static Segments whole_sample(Pool *pool, const Form *form, const Sample *sample) {
    size_t *slots = NEW(pool, size_t, form->parameters.count);
    for (size_t j = 0; j < form->parameters.count; j++)
        slots[j] = j;
    Segments segments = {0};
    PUSH(pool, segments, {0, sample->count, slots});
    return segments;
}

Problem *problem_new(Pool *pool, const Form *form, const Sample *sample, Segments segments, size_t count,
                     const Interval *bounds) {
    Problem *problem = NEW(pool, Problem, 1);
    *problem = (Problem){pool,
                         form,
                         sample,
                         segments.count ? segments : whole_sample(pool, form, sample),
                         count,
                         COPY(pool, Interval, bounds, count),
                         sample_values(pool, sample, form->target, NULL),
                         sample_values(pool, sample, form->scale, NULL)};
    for (size_t row = 0; row < sample->count; row++)
        if (!isfinite(problem->target[row]) || !isfinite(problem->scale[row]))
            problem->target[row] = problem->scale[row] = 0;
    problem->program = program_new(pool, &form->fitted, 1, block_width(sample));
    problem->parameters = NEW(pool, double, form->parameters.count);
    problem->cost = (double)sample->count * (double)nodes_below(pool, &form->fitted, 1).count;
    return problem;
}

static void enter_segment(Problem *problem, Program *program, const Segment *segment, const double *unknowns) {
    for (size_t j = 0; j < problem->form->parameters.count; j++)
        problem->parameters[j] = unknowns[segment->slots[j]];
    program_set_parameters(program, problem->parameters);
}

/* Runs the block that starts at `first`, and returns its number of rows. */
static size_t run_block(const Problem *problem, Program *program, const Segment *segment, size_t first) {
    size_t count = smaller(segment->first + segment->count - first, BLOCK_ROWS);
    program_run(program, problem->sample->columns, first, count);
    return count;
}

static void scaled(const Problem *problem, size_t first, size_t count, const double *values, double *out) {
    const double *scale = problem->scale + first;
    for (size_t row = 0; row < count; row++)
        out[row] = scale[row] == 0 ? 0 : scale[row] * values[row];
}

static void residuals_of(const Problem *problem, size_t first, size_t count, const double *fitted,
                         double *out) {
    for (size_t row = 0; row < count; row++)
        out[row] = fitted[row] - problem->target[first + row];
    scaled(problem, first, count, out, out);
}

void problem_fitted(Problem *problem, const double *unknowns, double *fitted) {
    problem->work += problem->cost;
    for (const Segment *segment = problem->segments.items;
         segment < problem->segments.items + problem->segments.count; segment++) {
        enter_segment(problem, problem->program, segment, unknowns);
        for (size_t first = segment->first, count; first < segment->first + segment->count; first += count) {
            count = run_block(problem, problem->program, segment, first);
            memcpy(fitted + first, program_values(problem->program, problem->form->fitted),
                   count * sizeof *fitted);
        }
    }
}

bool problem_residuals(Problem *problem, const double *unknowns, double *residuals) {
    problem_fitted(problem, unknowns, residuals);
    residuals_of(problem, 0, problem->sample->count, residuals, residuals);
    return isfinite(norm_of(residuals, problem->sample->count));
}

double problem_norm(Problem *problem, const double *unknowns) {
    double norm = 0, residuals[BLOCK_ROWS];
    problem->work += problem->cost;
    for (const Segment *segment = problem->segments.items;
         segment < problem->segments.items + problem->segments.count; segment++) {
        enter_segment(problem, problem->program, segment, unknowns);
        for (size_t first = segment->first, count; first < segment->first + segment->count && isfinite(norm);
             first += count) {
            count = run_block(problem, problem->program, segment, first);
            residuals_of(problem, first, count, program_values(problem->program, problem->form->fitted),
                         residuals);
            norm = hypot(norm, norm_of(residuals, count));
        }
    }
    return isfinite(norm) ? norm : INFINITY;
}

double problem_size(const Problem *problem) {
    double size = 0, values[BLOCK_ROWS];
    for (size_t first = 0; first < problem->sample->count; first += BLOCK_ROWS) {
        size_t count = smaller(problem->sample->count - first, BLOCK_ROWS);
        scaled(problem, first, count, problem->target + first, values);
        size = hypot(size, norm_of(values, count));
    }
    return size;
}

Indices problem_free_unknowns(Pool *pool, const Problem *problem) {
    Indices unknowns = {0};
    for (size_t j = 0; j < problem->count; j++)
        if (!is_fixed(problem->bounds[j]))
            PUSH(pool, unknowns, j);
    return unknowns;
}

bool problem_norms_tie(double a, double b, double size) {
    return fabs(a - b) <= 1e-7 * fmin(a, b) + 1e-12 * size;
}

Jacobian *jacobian_new(Pool *pool, Problem *problem, Indices unknowns) {
    Jacobian *jacobian = NEW(pool, Jacobian, 1);
    *jacobian = (Jacobian){problem, unknowns, .column_of = NEW(pool, size_t, problem->count)};
    for (size_t j = 0; j < problem->count; j++)
        jacobian->column_of[j] = unknowns.count;
    for (size_t i = 0; i < unknowns.count; i++)
        jacobian->column_of[unknowns.items[i]] = i;
    const Form *form = problem->form;
    bool is_whole = problem->segments.count == 1;
    Nodes outputs = {0};
    PUSH(pool, outputs, form->fitted);
    for (size_t i = 0; i < (is_whole ? unknowns.count : form->parameters.count); i++) {
        PUSH(pool, jacobian->parameters, is_whole ? unknowns.items[i] : i);
        PUSH(pool, outputs, form->gradient[jacobian->parameters.items[i]]);
    }
    jacobian->program = program_new(pool, outputs.items, outputs.count, block_width(problem->sample));
    jacobian->cost =
        (double)problem->sample->count * ((double)nodes_below(pool, outputs.items, outputs.count).count +
                                          (double)(outputs.count * outputs.count) / 4);
    jacobian->of_segment = triangle_new(pool, outputs.count, block_width(problem->sample));
    jacobian->triangle = is_whole
                             ? jacobian->of_segment
                             : triangle_new(pool, unknowns.count + 1, problem->segments.count * outputs.count);
    return jacobian;
}

/* The column of the i-th of the Jacobian's parameters in this segment; the count of unknowns if it has none. */
static size_t column_in(const Jacobian *jacobian, const Segment *segment, size_t i) {
    return jacobian->column_of[segment->slots[jacobian->parameters.items[i]]];
}

static const double *slopes(const Jacobian *jacobian, size_t i) {
    return program_values(jacobian->program, jacobian->problem->form->gradient[jacobian->parameters.items[i]]);
}

static bool factor_segment(Jacobian *jacobian, const Segment *segment, const double *unknowns) {
    Problem *problem = jacobian->problem;
    Triangle *triangle = &jacobian->of_segment;
    triangle_clear(triangle);
    enter_segment(problem, jacobian->program, segment, unknowns);
    for (size_t first = segment->first, count; first < segment->first + segment->count; first += count) {
        count = run_block(problem, jacobian->program, segment, first);
        for (size_t i = 0; i < jacobian->parameters.count; i++)
            if (column_in(jacobian, segment, i) < jacobian->unknowns.count)
                scaled(problem, first, count, slopes(jacobian, i), triangle_block(triangle, i));
            else
                memset(triangle_block(triangle, i), 0, count * sizeof(double));
        residuals_of(problem, first, count, program_values(jacobian->program, problem->form->fitted),
                     triangle_block(triangle, jacobian->parameters.count));
        if (!triangle_absorb(triangle, count))
            return false;
    }
    return true;
}

bool jacobian_factor(Jacobian *jacobian, const double *unknowns) {
    Segments segments = jacobian->problem->segments;
    jacobian->problem->work += jacobian->cost;
    if (segments.count == 1)
        return factor_segment(jacobian, segments.items, unknowns);
    /* Each segment's small triangle stands for its rows. */
    Triangle *whole = &jacobian->triangle;
    size_t height = jacobian->of_segment.width, last = jacobian->unknowns.count;
    memset(whole->matrix, 0, whole->stride * whole->width * sizeof(double));
    whole->is_empty = true;
    for (size_t s = 0; s < segments.count; s++) {
        if (!factor_segment(jacobian, &segments.items[s], unknowns))
            return false;
        for (size_t i = 0; i < height; i++) {
            size_t column = i + 1 < height ? column_in(jacobian, &segments.items[s], i) : last;
            if (column < last || i + 1 == height)
                memcpy(triangle_block(whole, column) + s * height, triangle_at(&jacobian->of_segment, 0, i),
                       height * sizeof(double));
        }
    }
    return triangle_absorb(whole, segments.count * height);
}

bool jacobian_fill(Jacobian *jacobian, const double *unknowns, double *matrix) {
    Problem *problem = jacobian->problem;
    size_t width = jacobian->unknowns.count;
    double values[BLOCK_ROWS];
    bool finite = true;
    problem->work += jacobian->cost;
    for (const Segment *segment = problem->segments.items;
         segment < problem->segments.items + problem->segments.count; segment++) {
        enter_segment(problem, jacobian->program, segment, unknowns);
        for (size_t first = segment->first, count; first < segment->first + segment->count; first += count) {
            count = run_block(problem, jacobian->program, segment, first);
            for (size_t i = 0; i < jacobian->parameters.count; i++) {
                size_t column = column_in(jacobian, segment, i);
                scaled(problem, first, count, slopes(jacobian, i), values);
                for (size_t row = 0; column < width && row < count; row++)
                    finite &= isfinite(matrix[(first + row) * width + column] = values[row]);
            }
        }
    }
    return finite;
}
