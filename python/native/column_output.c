#include "column_output.h"

#include <sys/mman.h>

struct output *output_new(struct input *input, size_t field_count) {
    struct output *output = calloc(1, sizeof *output + field_count * sizeof *output->fields);
    if (output != NULL) {
        atomic_init(&output->references, 1);
        output->input = *input;
        output->row_count = input->row_count;
        output->field_count = field_count;
        *input = (struct input){0};
    }
    return output;
}

/* Faulting in small pages can cost as much as the search that fills them. */
static void *zeroed_values(size_t count, size_t width) {
    char *values = calloc(count, width);
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE_BYTES = 2 << 20 };
    const size_t skipped = -(uintptr_t)values % HUGE_PAGE_BYTES;
    if (values != NULL && count * width >= skipped + HUGE_PAGE_BYTES) {
        madvise(values + skipped, (count * width - skipped) & -(size_t)HUGE_PAGE_BYTES,
                MADV_HUGEPAGE);
    }
#endif
    return values;
}

bool field_open(const struct output *output, struct field *field, const char *name,
                enum value_type type) {
    static const size_t widths[] = {[INT32S] = sizeof(int32_t),
                                    [INT64S] = sizeof(int64_t),
                                    [DOUBLES] = sizeof(double),
                                    [TEXT_COPIES] = sizeof(int64_t),
                                    [TEXT_VIEWS] = sizeof(struct view)};
    const size_t bitmap_bytes = output->row_count / 8 + 1;
    field->name = strdup(name);
    field->type = type;
    field->validity = calloc(bitmap_bytes, 1);
    field->values = type == BOOLEANS ? calloc(bitmap_bytes, 1)
                                     : zeroed_values(output->row_count + 1, widths[type]);
    return field->name != NULL && field->validity != NULL && field->values != NULL &&
           (type != TEXT_COPIES || growable_reserve(&field->text, 0));
}

static size_t text_buffer_count(const struct input *input) {
    size_t count = 0;
    for (size_t i = 0; i < input->chunk_count; i++) {
        count += text_buffers_of(&input->chunks[i]);
    }
    return count;
}

/* Views point into the buffers of all the input's chunks, numbered in one run. */
static void list_text_buffers(struct output *output, const void **buffers) {
    size_t listed = 0;
    for (size_t i = 0; i < output->input.chunk_count; i++) {
        const struct ArrowArray *chunk = &output->input.chunks[i];
        const int64_t *sizes = chunk->buffers[chunk->n_buffers - 1];
        for (size_t k = 0; k < text_buffers_of(chunk); k++, listed++) {
            buffers[listed] = chunk->buffers[FIRST_TEXT_BUFFER + k];
            output->buffer_sizes[listed] = sizes[k];
        }
    }
    buffers[listed] = output->buffer_sizes;
}

static bool list_buffers(struct output *output, struct field *field) {
    const size_t borrowed = field->type == TEXT_VIEWS ? text_buffer_count(&output->input) : 0;
    field->buffer_count = field->type == TEXT_VIEWS    ? OTHER_VIEW_BUFFERS + borrowed
                          : field->type == TEXT_COPIES ? 3
                                                       : 2;
    field->buffers = calloc(field->buffer_count, sizeof *field->buffers);
    if (field->type == TEXT_VIEWS && output->buffer_sizes == NULL) {
        output->buffer_sizes = calloc(borrowed + 1, sizeof *output->buffer_sizes);
    }
    if (field->buffers == NULL || (field->type == TEXT_VIEWS && output->buffer_sizes == NULL)) {
        return false;
    }
    field->buffers[0] = field->valid_count < output->row_count ? field->validity : NULL;
    field->buffers[1] = field->values;
    if (field->type == TEXT_COPIES) {
        field->buffers[2] = field->text.bytes;
    } else if (field->type == TEXT_VIEWS) {
        list_text_buffers(output, field->buffers + FIRST_TEXT_BUFFER);
    }
    return true;
}

bool output_finish(struct output *output) {
    bool is_listed = true;
    for (size_t i = 0; i < output->field_count && is_listed; i++) {
        is_listed = list_buffers(output, &output->fields[i]);
    }
    if (output->buffer_sizes == NULL) {
        input_close(&output->input);
    }
    return is_listed;
}

void output_release(struct output *output) {
    if (atomic_fetch_sub(&output->references, 1) > 1) {
        return;
    }
    for (size_t i = 0; i < output->field_count; i++) {
        const struct field *field = &output->fields[i];
        free(field->name);
        free(field->validity);
        free(field->values);
        free(field->text.bytes);
        free(field->buffers);
    }
    input_close(&output->input);
    free(output->buffer_sizes);
    free(output);
}

void output_release_with_gil(struct output *output) {
    const struct held_error error = hold_error();
    output_release(output);
    restore_error(error);
}
