/* Texts for any regexes, made by walking their trees: matches, near misses, and filler between. */
#ifndef TRAWL_TESTS_SAMPLES_H
#define TRAWL_TESTS_SAMPLES_H

#include "support/matches.h"
#include "support/random.h"

struct sample_style {
    size_t most_length;
    size_t most_gap;      /* of filler, between samples; with 0 the text is a single sample */
    bool has_stray_bytes; /* without them it is valid UTF-8, or ASCII for patterns over bytes */
};

/* Returns the length. A text mostly starts and ends with a sample, so that anchors can hold. */
size_t write_samples(struct random *random, struct query query, struct sample_style style,
                     uint8_t *out);

#endif
