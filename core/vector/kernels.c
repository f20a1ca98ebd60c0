#include "core/vector/kernels.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

extern const Kernels PORTABLE_KERNELS, AVX2_KERNELS, AVX512_KERNELS;

const Kernels *kernels_named(const char *name) {
#ifdef __x86_64__
    if (strcmp(name, "avx512") == 0 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return &AVX512_KERNELS;
    if (strcmp(name, "avx2") == 0 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &AVX2_KERNELS;
#endif
    return strcmp(name, "portable") == 0 ? &PORTABLE_KERNELS : NULL;
}

static const Kernels *chosen;

static void choose(void) {
    const char *wanted = getenv("CORRFIT_VECTORS"),
               *names[] = {wanted ? wanted : "", "avx512", "avx2", "portable"};
    for (size_t i = 0; !chosen; i++)
        chosen = kernels_named(names[i]);
}

const Kernels *kernels(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, choose);
    return chosen;
}
