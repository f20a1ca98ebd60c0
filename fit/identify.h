#ifndef FIT_IDENTIFY_H
#define FIT_IDENTIFY_H

#include "fit/fit.h"

/* Sets the statuses, rank and unit spread of a nonlinear fit, and says which parameters the data cannot
 * separate, and why. */
void identify(Fit *fit);

#endif
