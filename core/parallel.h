#ifndef CORE_PARALLEL_H
#define CORE_PARALLEL_H

#include <stddef.h>

size_t processor_count(void);
/* Calls task(context, i) for each i below `count`, in any order, on at most `threads` threads. */
void parallel_for(size_t count, size_t threads, void (*task)(void *context, size_t index), void *context);

#endif
