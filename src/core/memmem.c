/* trawl_memmem: a search for one string that needs no matcher and no memory. */
#include "kernels/bytes.h"
#include "literal/needle.h"

#include <stdatomic.h>
#include <trawl/trawl.h>

/* This call cannot fail, so a TRAWL_ISA that a builder would refuse leaves it the best tier. */
static NEVER_INLINE const struct tier *choose_tier(void) {
    const char *name = tier_name_from_environment();
    const struct tier *tier = name != NULL ? tier_named(name) : NULL;
    return tier != NULL ? tier : tier_best();
}

/* As memmem does, hands back a pointer into the caller's own text without its const. */
static void *without_const(const void *pointer) {
    union {
        const void *in;
        void *out;
    } same = {pointer};
    return same.out;
}

void *trawl_memmem(const void *text, size_t length, const void *needle, size_t needle_length) {
    static _Atomic(const struct tier *) chosen; /* threads that race store the same constant */
    if (needle_length == 0) {
        return without_const(text);
    }
    if (needle_length > length || text == NULL || needle == NULL) {
        return NULL;
    }
    const struct tier *tier = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (tier == NULL) {
        tier = choose_tier();
        atomic_store_explicit(&chosen, tier, memory_order_relaxed);
    }
    return without_const(needle_find(tier, text, length, needle, needle_length));
}
