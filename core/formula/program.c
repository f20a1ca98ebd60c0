#include "core/formula/program.h"

#include <string.h>

#include "core/extended.h"
#include "core/formula/operate.h"
#include "core/formula/root.h"
#include "core/vector/kernels.h"

typedef struct Step {
    const Node *node;
    const struct Step *operand[3];
    const double *values; /* `storage`, or the caller's column */
    bool is_stored;
    size_t column; /* that holds it, if it is stored */
    double *storage, *corrections;
    Program *residual; /* of a root() */
} Step;

typedef LIST(Step *) Steps;

/* A value that a root's residual takes from the program around it. */
typedef struct {
    Step *inside;
    const Step *outside;
} Capture;

struct Program {
    Pool *pool;
    size_t width;
    Step **step_of; /* by node id */
    Steps uniform, varying;

    /* For the residual of a root(): */
    Program *outer;
    const Node *root;
    Step *unknown;
    LIST(Capture) captures;
    RootFinder *finder;
};

static Program *empty_program(Pool *pool, size_t last_id, size_t width) {
    Program *program = NEW(pool, Program, 1);
    program->pool = pool;
    program->width = larger(width, 1);
    program->step_of = NEW(pool, Step *, last_id + 1);
    return program;
}

static Step *compile(Program *program, const Node *node);

static void execute(Step *step, size_t count);

static const double *residuals_at(const double *x, size_t count, void *context) {
    Program *residual = context;
    if (residual->unknown)
        residual->unknown->values = x;
    for (size_t i = 0; i < residual->varying.count; i++)
        execute(residual->varying.items[i], count);
    return program_values(residual, residual->root->operand[0]);
}

static Program *compile_residual(Program *outer, const Node *root) {
    Program *inner = empty_program(outer->pool, root->id, outer->width);
    inner->finder = root_finder_new(outer->pool, outer->width, residuals_at, inner);
    inner->outer = outer;
    inner->root = root;
    compile(inner, root->operand[0]);
    return inner;
}

static Step *compile(Program *program, const Node *node) {
    if (program->step_of[node->id])
        return program->step_of[node->id];
    if (node->op == OP_CALL)
        return program->step_of[node->id] = compile(program, node->operand[0]);
    Step *step = program->step_of[node->id] = NEW(program->pool, Step, 1);
    step->node = node;
    step->values = step->storage = pool_numbers(program->pool, program->width);
    if (program->outer && !(node->uses & uses_unknown(program->root->index))) {
        PUSH(program->pool, program->captures, {step, compile(program->outer, node)});
        return step;
    }
    step->is_stored = node->op == OP_COLUMN;
    step->column = node->index;
    if (node->op == OP_UNKNOWN)
        return program->unknown = step;
    if (node->op == OP_ROOT)
        step->residual = compile_residual(program, node);
    for (size_t i = node->op == OP_ROOT ? 1 : 0; i < node_arity(node); i++)
        step->operand[i] = compile(program, node->operand[i]);
    Steps *steps = program->outer || (node->uses & USES_COLUMNS) ? &program->varying : &program->uniform;
    PUSH(program->pool, *steps, step);
    return step;
}

Program *program_new(Pool *pool, const Node *const *outputs, size_t count, size_t width) {
    return program_with_stored(pool, outputs, count, width, (Stored){0});
}

Program *program_with_stored(Pool *pool, const Node *const *outputs, size_t count, size_t width,
                             Stored stored) {
    size_t last_id = 0;
    unsigned uses = 0;
    for (size_t i = 0; i < count; i++) {
        last_id = larger(last_id, outputs[i]->id);
        uses |= outputs[i]->uses;
    }
    Program *program = empty_program(pool, last_id, width);
    for (size_t i = 0; i < stored.nodes.count; i++) {
        const Node *node = stored.nodes.items[i];
        if (node->id > last_id)
            continue;
        Step step = {node, .is_stored = true, .column = stored.first_column + i};
        PUSH(pool, program->varying, program->step_of[node->id] = COPY(pool, Step, &step, 1));
    }
    for (size_t i = 0; i < count; i++)
        compile(program, outputs[i]);
    if (!(uses & USES_PARAMETERS))
        program_set_parameters(program, NULL);
    return program;
}

static void solve_roots(Step *step, size_t count) {
    Program *residual = step->residual;
    for (size_t i = 0; i < residual->captures.count; i++)
        residual->captures.items[i].inside->values = residual->captures.items[i].outside->values;
    roots_between(residual->finder, step->operand[1]->values, step->operand[2]->values, count, step->storage);
}

static const double *operand_values(const Step *step, size_t i) {
    return step->operand[i] ? step->operand[i]->values : NULL;
}

static void execute(Step *step, size_t count) {
    if (step->residual)
        solve_roots(step, count);
    else
        operate(step->node->op, step->storage, operand_values(step, 0), operand_values(step, 1),
                operand_values(step, 2), count);
}

static void spread_first(double *values, size_t count) {
    kernels()->fill(values, values[0], count);
}

void program_set_parameters(Program *program, const double *parameters) {
    for (size_t i = 0; i < program->uniform.count; i++) {
        Step *step = program->uniform.items[i];
        if (step->node->op == OP_PARAMETER)
            step->storage[0] = parameters ? parameters[step->node->index] : NAN;
        else if (node_arity(step->node) == 0)
            step->storage[0] = step->node->value;
        else
            execute(step, 1);
        spread_first(step->storage, program->width);
    }
}

void program_run(Program *program, const double *const *columns, size_t first, size_t count) {
    for (size_t i = 0; i < program->varying.count; i++) {
        Step *step = program->varying.items[i];
        if (!step->is_stored)
            execute(step, count);
        else if (columns)
            step->values = columns[step->column] + first;
    }
}

const double *program_values(const Program *program, const Node *node) {
    return program->step_of[node->id]->values;
}

static Extended extended_operand(const Step *step, size_t i, size_t row) {
    const Step *operand = step->operand[i];
    return operand ? extended_sum(operand->values[row], operand->corrections[row]) : extended(0);
}

static Extended extended_power(Extended base, double exponent, double rounded) {
    if (exponent != floor(exponent) || fabs(exponent) > 1024)
        return extended(rounded);
    Extended result = extended(1);
    for (unsigned left = (unsigned)fabs(exponent); left; left /= 2) {
        if (left % 2)
            result = extended_multiply(result, base);
        base = extended_multiply(base, base);
    }
    return exponent < 0 ? extended_divide(extended(1), result) : result;
}

static void extend(Pool *pool, Step *step, size_t width, size_t count) {
    if (!step->corrections)
        step->corrections = pool_numbers(pool, width);
    Op op = step->node->op;
    if (op < OP_ADD || op > OP_NEGATE)
        return;
    for (size_t row = 0; row < count; row++) {
        Extended a = extended_operand(step, 0, row), b = extended_operand(step, 1, row);
        Extended exact = op == OP_ADD        ? extended_add(a, b)
                         : op == OP_SUBTRACT ? extended_subtract(a, b)
                         : op == OP_MULTIPLY ? extended_multiply(a, b)
                         : op == OP_DIVIDE   ? extended_divide(a, b)
                         : op == OP_POWER    ? extended_power(a, b.high, step->values[row])
                                             : extended_negate(a);
        double correction = (exact.high - step->values[row]) + exact.low;
        step->corrections[row] = isfinite(correction) ? correction : 0;
    }
}

void program_extend(Program *program, size_t count) {
    for (size_t i = 0; i < program->uniform.count; i++) {
        extend(program->pool, program->uniform.items[i], program->width, 1);
        spread_first(program->uniform.items[i]->corrections, count);
    }
    for (size_t i = 0; i < program->varying.count; i++)
        extend(program->pool, program->varying.items[i], program->width, count);
}

const double *program_corrections(const Program *program, const Node *node) {
    return program->step_of[node->id]->corrections;
}

double node_value(const Node *node, const double *const *columns, size_t row, const double *parameters) {
    Pool *scratch = pool_new(NULL);
    Program *program = program_new(scratch, &node, 1, 1);
    program_set_parameters(program, parameters);
    program_run(program, columns, row, 1);
    double value = program_values(program, node)[0];
    pool_free(scratch);
    return value;
}

typedef struct {
    const Node *node;
    const double *const *columns;
    const double *parameters;
    double *values;
} Evaluation;

static void evaluate_chunk(void *context, Chunk chunk) {
    const Evaluation *e = context;
    Pool *scratch = pool_new(NULL);
    Program *program = program_new(scratch, &e->node, 1, smaller(chunk.count, BLOCK_ROWS));
    program_set_parameters(program, e->parameters);
    for (Chunk block = {0}; next_block(chunk, &block);) {
        program_run(program, e->columns, block.first, block.count);
        memcpy(e->values + block.first, program_values(program, e->node), block.count * sizeof(double));
    }
    pool_free(scratch);
}

double *node_values(Pool *pool, const Node *node, const double *const *columns, size_t count,
                    const double *parameters, size_t threads) {
    Evaluation evaluation = {node, columns, parameters, pool_numbers(pool, count)};
    pass_run(count, threads, (Pass){evaluate_chunk, NULL, &evaluation});
    return evaluation.values;
}
