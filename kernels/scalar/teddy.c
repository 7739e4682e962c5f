/* The scalar form of Teddy. */
#include "kernels/kernels.h"

/* Bytes past the text's end count as zero. */
static bool passes(const struct teddy *teddy, size_t count, const uint8_t *text, size_t length,
                   size_t at) {
    unsigned buckets = UINT8_MAX;
    for (size_t i = 0; i < count && buckets != 0; i++) {
        const uint8_t byte = at + teddy->offsets[i] < length ? text[at + teddy->offsets[i]] : 0;
        buckets &= teddy->probes[i].low[byte & 15] & teddy->probes[i].high[byte >> 4];
    }
    return buckets != 0;
}

size_t find_teddy_scalar(const struct teddy *teddy, struct teddy_load *load, const uint8_t *text,
                         size_t length, size_t from, size_t to, struct candidates *out) {
    (void)load;
    size_t count = 0;
    size_t at = from;
    for (; at < to && count < MAX_CANDIDATES; at++) {
        if (passes(teddy, teddy->count, text, length, at)) {
            out->offsets[count++] = (uint32_t)(at - from);
        }
    }
    out->count = count;
    return at;
}

bool screen_teddy_scalar(const void *tables, const uint8_t *text, size_t length) {
    const struct teddy *teddy = tables;
    for (size_t at = 0; at + teddy->shortest <= length; at++) {
        if (passes(teddy, TEDDY_SCREEN_PROBES, text, length, at)) {
            return true;
        }
    }
    return false;
}
