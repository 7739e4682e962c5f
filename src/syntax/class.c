#include "syntax/class.h"

/* So that repeating a large class within brackets takes no more memory. */
enum { MOST_UNTIDY_RANGES = 1 << 12 };

void class_begin(struct class *class, struct forest *forest, bool is_unicode) {
    *class = (struct class){.forest = forest, .is_unicode = is_unicode, .ranges = class->ranges};
    class->ranges.length = 0;
}

static void append(struct class *class, const struct code_range *ranges, size_t count) {
    class->forest->has_failed |=
        !buffer_append(&class->ranges, class->forest->arena, ranges, count * sizeof *ranges);
    if (class_range_count(class) > 2 * class->tidy_count + MOST_UNTIDY_RANGES) {
        class_tidy(class);
    }
}

void class_add(struct class *class, uint32_t first, uint32_t last) {
    const uint32_t last_byte = class->is_unicode ? LAST_ASCII : UINT8_MAX;
    for (; first <= last && first <= last_byte; first++) {
        byte_set_add(&class->bytes, first);
    }
    if (first <= last) {
        append(class, &(struct code_range){first, last}, 1);
    }
}

void class_add_ranges(struct class *class, const struct code_range *ranges, size_t count) {
    const bool was_empty = class_range_count(class) == 0;
    for (; count > 0 && ranges->first <= LAST_ASCII; ranges++, count--) {
        class_add(class, ranges->first, ranges->last);
    }
    append(class, ranges, count);
    class->tidy_count = was_empty ? class_range_count(class) : class->tidy_count;
}

/* A code's cases form a cycle. Each stretch of it that leaves the range is followed once. */
void class_add_other_cases(struct class *class, uint32_t first, uint32_t last) {
    if (!class->is_unicode) {
        for (uint32_t byte = first; byte <= last && byte <= 'z'; byte++) {
            byte_set_add(&class->bytes, other_case((uint8_t)byte));
        }
        return;
    }
    for (size_t i = unicode_case_index(first);
         i < unicode_case_count && unicode_cases[i].code <= last; i++) {
        for (uint32_t other = unicode_cases[i].other; other < first || other > last;
             other = unicode_cases[unicode_case_index(other)].other) {
            class_add(class, other, other);
        }
    }
}

void class_add_node(struct class *class, const struct node *node) {
    if (node->kind == NODE_BYTE) {
        byte_set_add(&class->bytes, node->byte);
    } else if (node->kind == NODE_SET) {
        class->bytes = byte_set_or(class->bytes, node->set->bytes);
        append(class, node->set->ranges, node->set->range_count);
    }
}

/* The end of the stretch from `from` on in which the ranges ascend and do not touch. */
static size_t end_of_tidy_run(const struct code_range *ranges, size_t from, size_t count) {
    size_t end = min_size(from + 1, count);
    while (end < count && ranges[end].first > ranges[end - 1].last + 1) {
        end++;
    }
    return end;
}

/* Merges each run with its neighbour. Returns the number of ranges in `out`. */
static size_t merge_runs(const struct code_range *ranges, size_t count, struct code_range *out) {
    size_t kept = 0;
    for (size_t left = 0, end = 0; left < count; left = end) {
        const size_t middle = end_of_tidy_run(ranges, left, count);
        const size_t first_kept = kept;
        end = end_of_tidy_run(ranges, middle, count);
        for (size_t right = middle; left < middle || right < end;) {
            const bool takes_left =
                right == end || (left < middle && ranges[left].first < ranges[right].first);
            const struct code_range next = ranges[takes_left ? left++ : right++];
            if (kept == first_kept || next.first > out[kept - 1].last + 1) {
                out[kept++] = next;
            } else if (next.last > out[kept - 1].last) {
                out[kept - 1].last = next.last;
            }
        }
    }
    return kept;
}

/* A natural merge sort, since most classes are a few long lists that are each in order. */
void class_tidy(struct class *class) {
    size_t count = class_range_count(class);
    while (count > class->tidy_count && end_of_tidy_run(class->ranges.data, 0, count) < count) {
        if (!buffer_reserve(&class->ranges, class->forest->arena, class->ranges.length)) {
            class->forest->has_failed = true;
            class->ranges.length = count = 0;
            break;
        }
        struct code_range *ranges = class->ranges.data;
        const struct code_range *merged = ranges + count;
        count = merge_runs(ranges, count, ranges + count);
        class->ranges.length = count * sizeof *ranges;
        class->tidy_count = 0;
        memcpy(ranges, merged, class->ranges.length);
    }
    class->tidy_count = count;
}

void class_negate(struct class *class, uint32_t last) {
    class->bytes = byte_set_minus(class->is_unicode ? ASCII_BYTES : ALL_BYTES, class->bytes);
    if (!class->is_unicode) {
        return;
    }
    class_tidy(class);
    struct code_range *ranges = class->ranges.data;
    uint32_t next = LAST_ASCII + 1;
    size_t kept = 0;
    for (size_t i = 0; i < class_range_count(class); i++) {
        const struct code_range range = ranges[i];
        if (range.first > next) {
            ranges[kept++] = (struct code_range){next, range.first - 1};
        }
        next = range.last + 1;
    }
    class->ranges.length = kept * sizeof *ranges;
    class_add(class, next, last);
    class->tidy_count = class_range_count(class);
}
