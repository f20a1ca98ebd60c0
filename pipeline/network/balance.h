/* One step of the global gradient method (Todini and Pilati, 1988), in the squares of the pressures. */
#ifndef PIPELINE_NETWORK_BALANCE_H
#define PIPELINE_NETWORK_BALANCE_H

#include "pipeline/network/network.h"

/* A pipe, linearised: its flow is `flow` + (δfrom − lift·δto)/slope when the squared pressures change by δ. */
typedef struct {
    double flow, lift, slope;
} Link;

typedef struct Balance Balance;

Balance *balance_new(Pool *pool, const Network *network);
/* Sets the δ that conserves mass at each node without a stated pressure, and 0 at the others. */
bool balance_solve(Balance *balance, const Link *links, double *changes);
void balance_free(Balance *balance);

#endif
