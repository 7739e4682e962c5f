/* The structures of Arrow's C data and stream interfaces, whose layout Arrow has frozen. A
 * structure whose `release` is NULL is spent, and a consumer takes one over by copying it and
 * marking it so. */
#ifndef TRAWL_PYTHON_ARROW_H
#define TRAWL_PYTHON_ARROW_H

#include <stdint.h>

enum { ARROW_NULLABLE = 2 };

struct ArrowSchema {
    const char *format, *name, *metadata;
    int64_t flags, n_children;
    struct ArrowSchema **children, *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};

struct ArrowArray {
    int64_t length, null_count, offset, n_buffers, n_children;
    const void **buffers;
    struct ArrowArray **children, *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};

struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *out);
    int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *out);
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
};

/* A row in the view layout. Its array's buffers are the validity bits, the views, any number that
 * hold text, and last the sizes of those. */
enum { LONGEST_INLINE = 12, FIRST_TEXT_BUFFER = 2, OTHER_VIEW_BUFFERS = 3 };

struct view {
    int32_t length;
    union {
        char inlined[LONGEST_INLINE];
        struct {
            char prefix[4];
            int32_t buffer, offset;
        };
    };
};

#define SCHEMA_CAPSULE "arrow_schema"
#define ARRAY_CAPSULE "arrow_array"
#define STREAM_CAPSULE "arrow_array_stream"

#endif
