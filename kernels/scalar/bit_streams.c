/* The scalar form of the bit streams. */
#include "kernels/stream_steps.h"

void run_streams_scalar(const struct stream_program *program, const uint8_t *text, size_t length,
                        struct streams *streams) {
    for (size_t word = 0; word <= length / 64; word++) {
        for (size_t i = 0; i <= program->class_count; i++) {
            uint64_t bits = 0;
            for (size_t at = min_size(64 * word + 64, length); at-- > 64 * word;) {
                bits =
                    bits << 1 | (i == 0 ? text[at] > 127
                                        : program->outsiders[i - 1].low_seven[text[at] & 127] == 0);
            }
            stream_at(streams, HIGH_STREAM + i)[word] = bits;
        }
    }
    take_stream_steps(program, length, streams);
}
