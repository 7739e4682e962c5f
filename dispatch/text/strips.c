#include "dispatch/text/strips.h"

#include "dispatch/cpu.h"

#include <string.h>

static const struct {
    const char *name;
    unsigned needs;
    advance_strip_kernel *kernel;
} tiers[] = {
    {"scalar", 0, advance_strip_scalar},
#if defined(HAVE_X86_TIERS)
    {"sse42", CPU_SSE42, advance_strip_sse42},
    {"avx2", CPU_AVX2, advance_strip_avx2},
    {"avx512", AVX512_NEEDS, advance_strip_avx512},
#elif defined(HAVE_NEON_TIER)
    {"neon", CPU_NEON, advance_strip_neon},
#endif
};

advance_strip_kernel *strip_kernel_named(const char *name) {
    const bool takes_best = name == NULL || name[0] == '\0' || strcmp(name, "auto") == 0;
    for (size_t i = sizeof tiers / sizeof *tiers; i-- > 0;) {
        if ((tiers[i].needs & ~cpu_features()) == 0 &&
            (takes_best || strcmp(tiers[i].name, name) == 0)) {
            return tiers[i].kernel;
        }
    }
    return NULL;
}
