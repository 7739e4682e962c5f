/* A text to try a kernel on, and the checks. Each returns whether its kernel was right. */
#ifndef TRAWL_TESTS_KERNELS_SAMPLE_H
#define TRAWL_TESTS_KERNELS_SAMPLE_H

#include "dispatch/tier.h"
#include "kernels/bytes.h"
#include "support/texts.h"

enum { EVERY_LENGTH_UP_TO = 300, LONGEST_TEXT = 20000 };

struct sample {
    const struct tier *tier;
    struct random *random;
    const char *alphabet;
    const uint8_t *text;
    size_t length;
};

static inline uint8_t byte_or_zero(const struct sample *sample, size_t at) {
    return at < sample->length ? sample->text[at] : 0;
}

static inline uint8_t random_letter(const struct sample *sample) {
    uint8_t byte = 0; /* often NUL, which a masked tail would seem to hold */
    if (random_below(sample->random, 8) != 0) {
        fill_random(sample->random, &byte, 1, sample->alphabet);
    }
    return byte;
}

typedef bool kernel_check(const struct sample *sample);

kernel_check check_probes, check_triple, check_buckets, check_pairs, check_teddy, check_grams;
kernel_check check_packed, check_table, check_selection;
kernel_check check_find_member, check_find_run, check_find_line, check_mask_members, check_streams;
kernel_check check_edits, check_mismatches, check_strip;

#endif
