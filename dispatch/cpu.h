/* Which tiers this CPU and its operating system can run. */
#ifndef TRAWL_DISPATCH_CPU_H
#define TRAWL_DISPATCH_CPU_H

#include <stddef.h>

enum cpu_feature { CPU_SSE42 = 1, CPU_AVX2 = 2, CPU_AVX512 = 4, CPU_NEON = 8 };

/* A set of cpu_feature. Each stands for everything that its tier is compiled with. */
unsigned cpu_features(void);

/* The bytes of a core's data caches, as the CPU reports them, or else as is usual. */
struct cpu_caches {
    size_t first, second;
};

struct cpu_caches cpu_caches(void);

#ifdef EMULATE_AVX512
#define AVX512_NEEDS CPU_AVX2
#else
#define AVX512_NEEDS CPU_AVX512
#endif

#endif
