#include "dispatch/tier.h"

#include "dispatch/cpu.h"

#include <stdlib.h>
#include <string.h>

#define KERNELS_OF(tier)                                                                           \
    find_probes_##tier, find_triple_##tier, screen_probes_##tier, find_buckets_##tier,             \
        screen_buckets_##tier, find_pairs_##tier, find_member_##tier, find_last_member_##tier,     \
        mask_members_##tier, find_run_##tier, find_line_##tier, find_teddy_##tier,                 \
        screen_teddy_##tier, run_streams_##tier, find_grams_##tier, run_packed_##tier,             \
        select_states_##tier, mark_edits_##tier, mark_mismatches_##tier

/* Each tier needs all that the one before it does. */
static const struct tier tiers[] = {
    {"scalar", 0, LOOKUP_EXACT, NARROW_STATES, KERNELS_OF(scalar)},
#if defined(HAVE_X86_TIERS)
    {"sse42", CPU_SSE42, LOOKUP_NIBBLES, NARROW_STATES, KERNELS_OF(sse42)},
    {"avx2", CPU_AVX2, LOOKUP_NIBBLES, NARROW_STATES, KERNELS_OF(avx2)},
    {"avx512", AVX512_NEEDS, LOOKUP_LOW_SEVEN, WIDE_STATES, KERNELS_OF(avx512)},
#elif defined(HAVE_NEON_TIER)
    {"neon", CPU_NEON, LOOKUP_NIBBLES, NARROW_STATES, KERNELS_OF(neon)},
#endif
};

const struct tier *tier_at(size_t index) {
    if (index >= sizeof tiers / sizeof *tiers || (tiers[index].needs & ~cpu_features()) != 0) {
        return NULL;
    }
    return &tiers[index];
}

const struct tier *tier_best(void) {
    size_t index = 0;
    while (tier_at(index + 1) != NULL) {
        index++;
    }
    return &tiers[index];
}

const struct tier *tier_named(const char *name) {
    for (size_t i = 0; tier_at(i) != NULL; i++) {
        if (strcmp(tiers[i].name, name) == 0) {
            return &tiers[i];
        }
    }
    return strcmp(name, "auto") == 0 ? tier_best() : NULL;
}

bool tier_name_is_known(const char *name) {
    static const char *const names[] = {"scalar", "sse42", "avx2", "avx512", "neon"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strcmp(names[i], name) == 0) {
            return true;
        }
    }
    return false;
}

const char *tier_name_from_environment(void) {
    const char *name = getenv("TRAWL_ISA");
    return name != NULL && name[0] != '\0' ? name : NULL;
}
