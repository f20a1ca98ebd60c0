/* Mixing at the nodes, and heat along the pipes. */
#include "pipeline/gas/limits.h"
#include "pipeline/network/flow.h"

/* Still gas is taken to have come from the side of the stated pressure. */
static size_t upstream_end(const Flow *flow, size_t index) {
    const Pipe *pipe = &flow->network->pipes.items[index];
    const Junction *nodes = flow->network->nodes.items;
    bool is_forward = fabs(flow->flow[index]) > flow->idle ? flow->flow[index] > 0
                                                           : nodes[pipe->from].rank < nodes[pipe->to].rank;
    return is_forward ? pipe->from : pipe->to;
}

typedef struct {
    double moles, mass, capacity, heat;
} Mixture;

/* A standard volume is a number of moles, so gravity mixes by flow, cp by mass, and temperature by ṁ·cp. */
static void mix_in(Mixture *mixture, Gas gas, double flow) {
    double mass = flow * gas.gravity, capacity = mass * (isnan(gas.heat_capacity) ? 1 : gas.heat_capacity);
    if (isnan(capacity * gas.temperature))
        return;
    *mixture = (Mixture){mixture->moles + flow, mixture->mass + mass, mixture->capacity + capacity,
                         mixture->heat + capacity * gas.temperature};
}

static void mix_at(Flow *flow, size_t index) {
    const Junction *node = &flow->network->nodes.items[index];
    Mixture mixture = {0};
    double trace = 1e-12 * flow->idle;
    if (flow->supply[index] > 0 || node->parent == SIZE_MAX)
        mix_in(&mixture, node->gas, fmax(flow->supply[index], trace));
    for (size_t i = 0; i < node->pipes.count; i++) {
        size_t pipe = node->pipes.items[i];
        if (upstream_end(flow, pipe) != index)
            mix_in(&mixture, flow->delivered[pipe],
                   fabs(flow->flow[pipe]) > flow->idle ? fabs(flow->flow[pipe]) : trace);
    }
    if (mixture.moles > 0)
        flow->gas[index] = (Gas){mixture.mass / mixture.moles, mixture.heat / mixture.capacity,
                                 mixture.capacity / mixture.mass};
}

/* dT/dl = a (Ta − T) + J dP/dl with a = π D U/(ṁ cp). With x = a L and φ = (1 − e⁻ˣ)/x, the gas leaves at
 * Ta + (T1 − Ta) e⁻ˣ + J ΔP φ, and its mean temperature is Ta + (T1 − Ta) φ + J ΔP (1 − φ)/x. Returns the
 * relative change of G/T that is due. */
static double carry_through(Flow *flow, size_t i, bool is_forward, double amount, Gas *gas) {
    double *const *of = flow->segments.of;

    double surface =
        M_PI / 12 * 5280 * of[GAS_LENGTH][i] * fmax(of[GAS_OUTER_DIAMETER][i], of[GAS_DIAMETER][i]);
    double x = flow->cooling[i] = surface * of[GAS_HEAT_TRANSFER][i] /
                                  (mass_flow(&flow->segments, i, amount, gas->gravity) * gas->heat_capacity);
    double phi = x > 0 ? -expm1(-x) / x : 1, excess = x > 0 ? gas->temperature - of[GAS_AMBIENT][i] : 0;
    double expansion =
        of[GAS_JOULE_THOMSON][i] * (of[GAS_OUTLET][i] - of[GAS_INLET][i]) * (is_forward ? 1 : -1);
    double mean = gas->temperature + excess * (phi - 1) + expansion * (x > 1e-4 ? (1 - phi) / x : 0.5 - x / 6);
    (is_forward ? flow->inlet_temperature : flow->outlet_temperature)[i] = gas->temperature;
    gas->temperature += (expansion - excess * x) * phi;
    (is_forward ? flow->outlet_temperature : flow->inlet_temperature)[i] = gas->temperature;
    double change =
        fabs(gas->gravity / of[GAS_GRAVITY][i] - 1) + fabs(fmax(mean, 1) / of[GAS_TEMPERATURE][i] - 1);
    of[GAS_GRAVITY][i] = gas->gravity;
    of[GAS_TEMPERATURE][i] = fmax(mean, 1);
    return change;
}

static double carry_along(Flow *flow, size_t index, size_t from) {
    const Pipe *pipe = &flow->network->pipes.items[index];
    Gas gas = flow->gas[from];
    double change = 0, amount = fabs(flow->flow[index]);
    for (size_t k = 0; k < pipe->count; k++)
        change = fmax(change, carry_through(flow, pipe->first + (from == pipe->from ? k : pipe->count - 1 - k),
                                            from == pipe->from, fmax(amount, flow->idle), &gas));
    flow->delivered[index] = gas;
    /* The gas in an almost still pipe hangs on the rounding of its flow, and matters as little. */
    return change * fmin(1, pow(1e-5 * amount / flow->idle, 2));
}

/* A node is taken once all that flows into it is known. Where gas circulates, one goes ahead on the last
 * values. */
double flow_transport(Flow *flow) {
    const Network *network = flow->network;
    size_t count = network->nodes.count, queued = 0, spare = 0;
    Pool *scratch = pool_new(NULL);
    size_t *awaited = NEW(scratch, size_t, count), *queue = NEW(scratch, size_t, count);
    for (size_t i = 0; i < network->pipes.count; i++)
        awaited[other_end(&network->pipes.items[i], upstream_end(flow, i))]++;
    for (size_t i = 0; i < count; i++)
        if (!awaited[i])
            queue[queued++] = i;
    double change = 0;
    for (size_t next = 0; next < count; next++) {
        for (; next == queued; spare++)
            if (awaited[network->walk[spare]])
                awaited[queue[queued++] = network->walk[spare]] = 0;
        size_t at = queue[next];
        Indices pipes = network->nodes.items[at].pipes;
        mix_at(flow, at);
        for (size_t i = 0; i < pipes.count; i++) {
            size_t far = other_end(&network->pipes.items[pipes.items[i]], at);
            if (upstream_end(flow, pipes.items[i]) != at)
                continue;
            change = fmax(change, carry_along(flow, pipes.items[i], at));
            if (awaited[far] && !--awaited[far])
                queue[queued++] = far;
        }
    }
    pool_free(scratch);
    return change;
}
