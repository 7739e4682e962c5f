/* A column of results: one array of Arrow's, or a struct of several. Any number of consumers may
 * borrow it, and the last to let go frees it, in any thread. */
#ifndef TRAWL_PYTHON_COLUMN_OUTPUT_H
#define TRAWL_PYTHON_COLUMN_OUTPUT_H

#include "column_input.h"

#include <stdatomic.h>

enum value_type { BOOLEANS, INT32S, INT64S, DOUBLES, TEXT_COPIES, TEXT_VIEWS };

struct field {
    char *name;
    enum value_type type;
    size_t valid_count;
    size_t first_open_row; /* those before it have had their group, or have none */
    uint8_t *validity;
    void *values; /* zeroed; for TEXT_COPIES, offsets of 64 bits into `text` */
    struct growable text;
    const void **buffers; /* as Arrow lists them */
    size_t buffer_count;
};

struct output {
    atomic_size_t references;
    struct input input;    /* kept for as long as views point into it */
    int64_t *buffer_sizes; /* of the text that views borrow; NULL if no field has views */
    size_t row_count, field_count;
    bool is_struct, is_binary;
    struct field fields[];
};

/* Takes over the input. These three return NULL or false when out of memory. */
struct output *output_new(struct input *input, size_t field_count);
bool field_open(const struct output *output, struct field *field, const char *name,
                enum value_type type);

/* Lists the buffers, once they are filled. */
bool output_finish(struct output *output);

/* The second is for a caller with the GIL, and keeps any exception that is set. */
void output_release(struct output *output);
void output_release_with_gil(struct output *output);

static inline void set_bit(void *bits, size_t index, bool value) {
    ((uint8_t *)bits)[index / 8] |= (uint8_t)(value << index % 8);
}

static inline void mark_valid(struct field *field, size_t row) {
    set_bit(field->validity, row, true);
    field->valid_count++;
}

#endif
