/* A few small patterns as a program over bit streams, which finds where their matches end in whole
 * lines, at a speed that does not depend on the text. It takes loops over one class only. */
#ifndef TRAWL_REGEX_PARALLEL_H
#define TRAWL_REGEX_PARALLEL_H

#include "dispatch/tier.h"
#include "regex/seeds.h"
#include "syntax/program.h"

struct parallel {
    struct stream_program program;
    uint8_t result; /* the stream of ends */
};

/* Returns false if the patterns do not fit. */
bool parallel_build(struct parallel *parallel, const struct program *program,
                    struct seeds patterns);

/* Lists each line's first end, or its first byte above 127 if that comes no later, since the kernel
 * takes such a byte for its twin below. Returns how many there are. The text is
 * at most STREAM_BYTES of lines that end in a newline. */
size_t parallel_find(const struct parallel *parallel, const struct tier *tier,
                     struct streams *streams, const uint8_t *text, size_t length, uint32_t *hits);

#endif
