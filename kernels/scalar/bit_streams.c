/* The scalar form of the bit streams. */
#include "kernels/stream_steps.h"

static bool mark_class(const struct byte_set *members, const uint8_t *text, size_t length,
                       uint64_t *out) {
    uint64_t any = 0;
    for (size_t at = 0; at < length; at += BLOCK_BYTES) {
        mask_members_scalar(members, 1, text, length, at, &out[at / 64]);
        any |= out[at / 64];
    }
    return any != 0;
}

void run_streams_scalar(const struct stream_program *program, const uint8_t *text, size_t length,
                        struct streams *streams) {
    take_stream_steps(program, mark_class, text, length, streams);
}
