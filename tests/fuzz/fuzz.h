/* What the libFuzzer targets share. */
#ifndef TRAWL_TESTS_FUZZ_FUZZ_H
#define TRAWL_TESTS_FUZZ_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(int holds, const char *what) {
    if (!holds) {
        (void)fprintf(stderr, "it is not true that %s\n", what);
        abort();
    }
}

#endif
