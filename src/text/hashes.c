/* Prefix hashes modulo 2^61 - 1: O(n) to build, and O(1) for any substring. */
#include "text/call.h"
#include <errno.h>
#include <unistd.h>

#define PRIME ((UINT64_C(1) << 61) - 1)

struct trawl_text_hashes {
    struct arena arena; /* owns these too */
    size_t length;
    struct {
        uint64_t hash, power;
    } prefixes[];
};

static uint64_t reduced(uint64_t value) {
    value = (value & PRIME) + (value >> 61);
    return value >= PRIME ? value - PRIME : value;
}

/* In halves of 31 and 30 bits, since not every target has a wider product. 2^61 is 1. */
static uint64_t product(uint64_t a, uint64_t b) {
    const uint64_t low = (UINT64_C(1) << 31) - 1;
    const uint64_t middle = (a >> 31) * (b & low) + (a & low) * (b >> 31);
    return reduced((a >> 31) * (b >> 31) * 2 + (middle >> 30) + ((middle & low >> 1) << 31) +
                   (a & low) * (b & low));
}

trawl_status trawl_text_hashes_new(const void *text, size_t length, trawl_text_hashes **out) {
    const trawl_status status = check_text(text, length, LONGEST_FOR_RUNS, out != NULL);
    if (out != NULL) {
        *out = NULL;
    }
    uint64_t base;
    if (status != TRAWL_OK || out == NULL) {
        return status;
    }
    if (getentropy(&base, sizeof base) != 0) {
        return refuse(TRAWL_ERROR_UNSUPPORTED, "the system gives no random bytes (errno %d)",
                      errno);
    }
    base = 257 + base % (PRIME - 257);
    struct arena arena = {0};
    trawl_text_hashes *hashes = arena_allocate(
        &arena, length + 2 + sizeof *hashes / sizeof *hashes->prefixes, sizeof *hashes->prefixes);
    if (hashes == NULL) {
        return finish(&arena, TRAWL_ERROR_MEMORY);
    }
    hashes->arena = arena;
    hashes->length = length;
    hashes->prefixes[0].power = 1;
    for (size_t i = 0; i < length; i++) {
        /* One is added, so that leading NULs count. */
        hashes->prefixes[i + 1].hash =
            reduced(product(hashes->prefixes[i].hash, base) + ((const uint8_t *)text)[i] + 1);
        hashes->prefixes[i + 1].power = product(hashes->prefixes[i].power, base);
    }
    *out = hashes;
    return TRAWL_OK;
}

void trawl_text_hashes_free(trawl_text_hashes *hashes) {
    if (hashes != NULL) {
        arena_free(&hashes->arena);
    }
}

uint64_t trawl_text_hash(const trawl_text_hashes *hashes, size_t start, size_t length) {
    if (hashes == NULL || start > hashes->length || length > hashes->length - start) {
        return TRAWL_UNSET;
    }
    return reduced(hashes->prefixes[start + length].hash + PRIME -
                   product(hashes->prefixes[start].hash, hashes->prefixes[length].power));
}
