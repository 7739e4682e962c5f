#include "cli/input/lone_returns.h"

struct converter {
    struct source source;
    bool is_after_return;
};

static size_t pull_converted(struct source *source, char *out, size_t room) {
    struct converter *converter = (struct converter *)source;
    size_t kept = 0;
    for (size_t count; kept == 0 && (count = source_read(source->below, out, room)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            const char byte = out[i];
            out[kept] = (char)(byte == '\r' ? '\n' : byte);
            kept += !(byte == '\n' && converter->is_after_return);
            converter->is_after_return = byte == '\r';
        }
    }
    return kept;
}

struct source *source_with_returns_as_newlines(struct source *below) {
    struct converter *converter = allocate(1, sizeof *converter);
    converter->source =
        (struct source){.pull = pull_converted, .below = below, .notes = below->notes};
    return &converter->source;
}
