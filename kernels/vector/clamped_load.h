/* A 16-byte load that stops at the end of the text, for the tiers that have no masked loads. */
#ifndef TRAWL_KERNELS_VECTOR_CLAMPED_LOAD_H
#define TRAWL_KERNELS_VECTOR_CLAMPED_LOAD_H

#include "kernels/bytes.h"

#include <simde/x86/sse4.2.h>

static inline simde__m128i load128_clamped(const uint8_t *text, size_t length, size_t at) {
    static const int8_t slide[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                     11, 12, 13, 14, 15, -1, -1, -1, -1, -1, -1,
                                     -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    if (length < 16) {
        return simde_mm_set_epi64x((int64_t)load64_clamped(text, length, at + 8),
                                   (int64_t)load64_clamped(text, length, at));
    }
    /* Load from no later than the last 16 bytes, and slide the wanted ones down. */
    size_t start = min_size(at, length - 16);
    return simde_mm_shuffle_epi8(simde_mm_loadu_si128(text + start),
                                 simde_mm_loadu_si128(slide + min_size(at - start, 16)));
}

#endif
