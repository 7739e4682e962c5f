/* The decompressors, behind one interface. */
#ifndef TRAWL_CLI_INPUT_CODECS_H
#define TRAWL_CLI_INPUT_CODECS_H

#include <stdbool.h>
#include <stddef.h>

/* A step moves both pointers past what it has used. */
struct flow {
    unsigned char *in, *out;
    size_t in_left, out_left;
};

enum step {
    STEP_GOES_ON,
    STEP_MAY_END, /* it goes on if the input does: the format has no end mark */
    STEP_ENDED_MEMBER,
    STEP_CORRUPT,
    STEP_OUT_OF_MEMORY
};

/* Its calls are NULL if the library was not there when the command was built. */
struct codec {
    void *(*begin)(void); /* for one member */
    enum step (*step)(void *state, struct flow *flow);
    void (*end)(void *state);
};

extern const struct codec gzip_codec, zstd_codec, xz_codec, lzma_codec, lzip_codec, bzip2_codec,
    lz4_codec, lzw_codec;

#endif
