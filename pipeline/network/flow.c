/* Newton steps on the flows and pressures, between which the gas's properties are brought up to date. */
#include "pipeline/network/flow.h"

#include "core/number.h"
#include "core/text.h"
#include "pipeline/gas/limits.h"
#include "pipeline/network/balance.h"

enum { MOST_STEPS = 600 };

/* Of the largest flow. Below it the loss is taken as linear, since its slope would vanish. */
static const double IDLE_SHARE = 1e-7;
static const double TOLERANCE = 1e-10;

typedef struct {
    Job *job;
    Flow *flow;
    Balance *balance;
    Link *links;
    double *losses, *changes; /* by pipe, and by node */
    double scale;             /* of the flows */
    size_t restless;          /* the pipe that moved most in the last step */
} Solver;

Flow flow_new(const Network *network, const Equation *equation) {
    Pool *pool = network->job->pool;
    size_t nodes = network->nodes.count, pipes = network->pipes.count, segments = network->segments.count;
    return (Flow){network,
                  equation,
                  0,
                  NEW(pool, double, nodes),
                  NEW(pool, double, nodes),
                  NEW(pool, Gas, nodes),
                  NEW(pool, double, pipes),
                  NEW(pool, Gas, pipes),

                  stretches_copy(pool, &network->segments),
                  NEW(pool, double, segments),
                  NEW(pool, double, segments),
                  NEW(pool, double, segments),
                  NEW(pool, Weight, segments)};
}

static double pressure_of(double squared) {
    return sqrt(fmax(squared, LEAST_PRESSURE * LEAST_PRESSURE));
}

/* Still gas at the highest stated pressure. Every pipe counts as idle, so that the first step is linear. */
static void start(Flow *flow) {
    const Network *network = flow->network;
    Gas gas = {NAN, NAN, 1};
    double pressure = 0;
    flow->idle = 0;
    for (size_t i = 0; i < network->nodes.count; i++) {
        const Junction *node = &network->nodes.items[i];
        gas = (Gas){fmax(gas.gravity, node->gas.gravity), fmax(gas.temperature, node->gas.temperature),
                    gas.heat_capacity};
        pressure = fmax(pressure, node->pressure);
        flow->supply[i] = isnan(node->supply) ? 0 : node->supply;
        flow->idle = fmax(flow->idle, fabs(flow->supply[i]));
    }
    flow->idle = flow->idle > 0 ? flow->idle : 100;
    for (size_t i = 0; i < network->nodes.count; i++) {
        flow->squared[i] =
            pow(isnan(network->nodes.items[i].pressure) ? pressure : network->nodes.items[i].pressure, 2);
        flow->gas[i] = gas;
    }
    for (size_t i = 0; i < network->pipes.count; i++) {
        flow->flow[i] = 0;
        flow->delivered[i] = gas;
    }
    double *const *of = flow->segments.of;
    for (size_t i = 0; i < flow->segments.count; i++) {
        of[GAS_INLET][i] = of[GAS_OUTLET][i] = pressure;
        of[GAS_GRAVITY][i] = gas.gravity;
        of[GAS_TEMPERATURE][i] = gas.temperature;
        flow->weights[i] = (Weight){0};
    }
}

static bool give_up_at(const Solver *s, const Pipe *pipe, size_t segment, const char *problem) {
    const Network *network = s->flow->network;
    return GIVE_UP(s->job, "%s, line %zu: %s, by %s: %s", network->of_segments.rows->table->source,
                   network->lines[segment], pipe_title(s->job->pool, network, pipe), s->flow->equation->name,
                   problem);
}

static void apply_equation(Flow *flow) {
    const Pipe *pipes = flow->network->pipes.items;
    for (size_t p = 0; p < flow->network->pipes.count; p++)
        for (size_t k = 0; k < pipes[p].count; k++)
            flow->segments.of[GAS_FLOW][pipes[p].first + k] = fmax(fabs(flow->flow[p]), flow->idle);
    equation_apply(flow->equation, &flow->segments, 0, flow->segments.count);
}

/* Along a pipe P²(from) − lift·P²(to) = Σ (lift so far)·(loss of a segment). */
static bool linearise(const Solver *s) {
    Flow *flow = s->flow;
    const Network *network = flow->network;
    double *const *of = flow->segments.of, steepest = 0;

    for (size_t p = 0; p < network->pipes.count; p++) {
        const Pipe *pipe = &network->pipes.items[p];
        double lift = 1, loss = 0, slope = 0;
        for (size_t i = pipe->first; i < pipe->first + pipe->count; i++) {
            const char *problem = loss_problem(s->job->pool, &flow->segments, i);
            if (problem)
                return give_up_at(s, pipe, i, problem);
            bool is_linear =
                fabs(flow->flow[p]) <= flow->idle || of[GAS_FRICTION][i] == 64 / of[GAS_REYNOLDS][i];
            loss += lift * of[GAS_LOSS][i];
            slope += lift * of[GAS_LOSS][i] / of[GAS_FLOW][i] * (is_linear ? 1 : flow->equation->exponent);
            lift *= exp(of[GAS_HEAD][i]);
        }
        s->losses[p] = loss;
        s->links[p] = (Link){flow->flow[p], lift, slope};
        steepest = fmax(steepest, slope);
    }
    for (size_t p = 0; p < network->pipes.count; p++) {
        const Pipe *pipe = &network->pipes.items[p];
        Link *link = &s->links[p];
        link->slope =
            fmax(link->slope, 1e-13 * steepest); /* a flatter one would swamp its neighbours in rounding */
        link->flow += (flow->squared[pipe->from] - link->lift * flow->squared[pipe->to] -
                       s->losses[p] * flow->flow[p] / of[GAS_FLOW][pipe->first]) /
                      link->slope;
    }
    return true;
}

/* Shares the pipe's drop among its segments as their losses are, and returns the largest relative change. */
static double spread_pressure(const Solver *s, size_t p) {
    const Flow *flow = s->flow;
    const Pipe *pipe = &flow->network->pipes.items[p];
    double *const *of = flow->segments.of, squared = flow->squared[pipe->from], change = 0;
    double share = (squared - s->links[p].lift * flow->squared[pipe->to]) / s->losses[p],
           highest = fmax(fabs(squared), fabs(flow->squared[pipe->to]));
    for (size_t i = pipe->first, end = i + pipe->count; i < end; i++) {
        double inlet = pressure_of(squared);
        squared = i + 1 == end ? flow->squared[pipe->to]
                               : (squared - share * of[GAS_LOSS][i]) * exp(-of[GAS_HEAD][i]);
        change = fmax(change, fmax(fabs(inlet * inlet - pow(of[GAS_INLET][i], 2)),
                                   fabs(pow(pressure_of(squared), 2) - pow(of[GAS_OUTLET][i], 2))) /
                                  highest);
        of[GAS_INLET][i] = inlet;
        of[GAS_OUTLET][i] = pressure_of(squared);
    }
    return change;
}

/* Returns the largest relative change. */
static double advance(Solver *s) {
    Flow *flow = s->flow;
    const Network *network = flow->network;
    double largest = 0, scale = 1e-6;
    for (size_t i = 0; i < network->nodes.count; i++) {
        flow->squared[i] += s->changes[i];
        flow->supply[i] = isnan(network->nodes.items[i].pressure) ? flow->supply[i] : 0;
    }
    for (size_t p = 0; p < network->pipes.count; p++) {
        const Pipe *pipe = &network->pipes.items[p];
        const Link *link = &s->links[p];
        double next = link->flow + (s->changes[pipe->from] - link->lift * s->changes[pipe->to]) / link->slope;
        /* A flow is known no better than the rounding of the pressures that drive it. */
        double noise = 1e-15 * (double)(pipe->count + 3) * fabs(flow->squared[pipe->from]) / link->slope;
        double change =
            fmax(spread_pressure(s, p), fabs(next - flow->flow[p]) / (s->scale + noise / TOLERANCE));
        s->restless = change > largest ? p : s->restless;
        largest = isfinite(next) ? fmax(largest, change) : INFINITY;
        flow->flow[p] = next;
        scale = fmax(scale, fabs(next));
        flow->supply[pipe->from] += isnan(network->nodes.items[pipe->from].pressure) ? 0 : next;
        flow->supply[pipe->to] -= isnan(network->nodes.items[pipe->to].pressure) ? 0 : next;
    }
    s->scale = scale;
    flow->idle = IDLE_SHARE * scale;
    return largest;
}

static bool iterate(Solver *s, bool *is_settled) {
    for (int step = 0; step < MOST_STEPS && !*is_settled; step++) {
        double change = flow_transport(s->flow);
        apply_equation(s->flow);
        change = fmax(change, weights_follow(s->flow->weights, &s->flow->segments, step));
        if (!linearise(s))
            return false;
        if (!balance_solve(s->balance, s->links, s->changes))
            break;
        *is_settled = fmax(change, advance(s)) <= (step < MOST_STEPS / 2 ? TOLERANCE : 1e3 * TOLERANCE);
    }
    return true;
}

static bool check_pipes(const Solver *s, bool is_settled) {
    const Network *network = s->flow->network;
    const Stretches *segments = &s->flow->segments;
    for (size_t p = 0; p < network->pipes.count; p++)
        for (size_t i = network->pipes.items[p].first, k = 0; k < network->pipes.items[p].count; i++, k++)
            if ((segments->of[GAS_INLET][i] > 2 * LEAST_PRESSURE) !=
                (segments->of[GAS_OUTLET][i] > 2 * LEAST_PRESSURE))
                return give_up_at(s, &network->pipes.items[p], i, PRESSURE_RUNS_OUT);
    for (size_t p = 0; p < network->pipes.count; p++)
        for (size_t i = network->pipes.items[p].first, k = 0; k < network->pipes.items[p].count; i++, k++) {
            const char *problem = stretch_problem(s->job->pool, segments, i);
            if (problem)
                return give_up_at(s, &network->pipes.items[p], i, problem);
        }
    const Pipe *restless = &network->pipes.items[s->restless];
    return is_settled || give_up_at(s, restless, restless->first,
                                    "its flow does not settle; check that the friction factor has no jump");
}

static bool check_anchors(const Solver *s) {
    const Flow *flow = s->flow;
    const Network *network = flow->network;
    for (size_t i = 0; i < network->nodes.count; i++) {
        const Junction *node = &network->nodes.items[i];
        if (isnan(node->pressure))
            continue;
        if (fabs(flow->supply[i] - node->supply) > 1e-4 * s->scale) {
            Display display = network_flow_display(network);
            return FAIL(s->job,
                        "node %s has both a pressure and a flow, but the network gives it a flow of %s %s, not "
                        "%s; empty one of the two. Flow into the network is positive",
                        excerpt(s->job->pool, node->name),
                        number_text(displayed(display, flow->supply[i]), 6).text, display.unit,
                        number_text(displayed(display, node->supply), 6).text);
        }
        if (flow->supply[i] > flow->idle && !network_check_source(network, s->job, i))
            return false;
    }
    return true;
}

/* A still pipe has no Reynolds number and no friction factor. */
static void clear_idle_pipes(Flow *flow) {
    double *const *of = flow->segments.of;
    for (size_t p = 0; p < flow->network->pipes.count; p++) {
        const Pipe *pipe = &flow->network->pipes.items[p];
        for (size_t i = pipe->first; fabs(flow->flow[p]) <= flow->idle && i < pipe->first + pipe->count; i++) {
            of[GAS_FLOW][i] = 0;
            of[GAS_REYNOLDS][i] = of[GAS_FRICTION][i] = NAN;
        }
        flow->flow[p] = fabs(flow->flow[p]) <= 1e-7 * flow->idle ? 0 : flow->flow[p];
    }
}

bool flow_solve(Job *job, Flow *flow) {
    const Network *network = flow->network;
    Pool *scratch = pool_new(NULL);
    if (!flow->is_solved)
        start(flow);
    Solver s = {job,
                flow,
                balance_new(scratch, network),
                NEW(scratch, Link, network->pipes.count),
                NEW(scratch, double, network->pipes.count),
                NEW(scratch, double, network->nodes.count),
                flow->is_solved ? flow->idle / IDLE_SHARE : flow->idle};
    bool is_settled = false;
    flow->is_solved = iterate(&s, &is_settled) && check_pipes(&s, is_settled) && check_anchors(&s);
    clear_idle_pipes(flow);
    balance_free(s.balance);
    pool_free(scratch);
    return flow->is_solved;
}
