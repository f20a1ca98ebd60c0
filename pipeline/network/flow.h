/* The steady flow in a network by one equation. */
#ifndef PIPELINE_NETWORK_FLOW_H
#define PIPELINE_NETWORK_FLOW_H

#include "pipeline/network/network.h"
#include "pipeline/network/weight.h"

typedef struct {
    const Network *network;
    const Equation *equation;
    double idle; /* below this flow a pipe counts as still */

    /* For each node: */
    double *squared; /* P² */
    double *supply;  /* into the network */
    Gas *gas;        /* mixed */
    /* For each pipe: */
    double *flow; /* from `from` to `to` */
    Gas *delivered;

    /* For each segment. Inlet and outlet are its ends towards `from` and `to`, whichever way the gas flows. */
    Stretches segments;
    double *inlet_temperature, *outlet_temperature;
    double *cooling; /* a·L: the excess over the ambient temperature falls as exp(−a·l) */
    Weight *weights;
    bool is_solved;
} Flow;

Flow flow_new(const Network *network, const Equation *equation);
/* Starts from the last solution, if there is one. Errors go to `job`. */
bool flow_solve(Job *job, Flow *flow);
/* Carries gravity and heat downstream, for the present flows and pressures, and returns the largest relative
 * change. */
double flow_transport(Flow *flow);

#endif
