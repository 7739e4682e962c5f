/* Takes the parts of a step, for the one-pass matcher and the backtracker alike. */
#ifndef TRAWL_REGEX_CAPTURES_FIELDS_H
#define TRAWL_REGEX_CAPTURES_FIELDS_H

#include "regex/captures/attempt.h"

/* Runs are mostly short, so the masks of one block serve several, at a shift each. */
struct block {
    size_t start;
    uint64_t members[MOST_MASKED_CLASSES];
};

/* A copy of the attempt, which no store to a slot can change, so that it stays in registers. */
struct reader {
    const struct steps *steps;
    const struct tier *tier;
    const uint8_t *text;
    size_t length;
    size_t limit; /* of what the match may take */
    uint64_t *slots;
    size_t slot_count;
    struct block *block;
};

static ALWAYS_INLINE struct reader reader_for(const struct steps *steps,
                                              const struct attempt *attempt, struct block *block) {
    block->start = SIZE_MAX / 2; /* far from any position */
    return (struct reader){.steps = steps,
                           .tier = attempt->tier,
                           .text = attempt->text,
                           .length = attempt->length,
                           .limit = min_size(attempt->end, attempt->length),
                           .slots = attempt->slots,
                           .slot_count = attempt->slot_count,
                           .block = block};
}

/* A slot that is not wanted goes to group 0, which spares a branch. */
static ALWAYS_INLINE uint64_t *slot_at(const struct reader *reader, size_t slot) {
    return &reader->slots[slot < reader->slot_count ? slot : 0];
}

static ALWAYS_INLINE bool may_start(const struct reader *reader, const struct step *step,
                                    size_t at) {
    return at < reader->length ? byte_set_has(&step->first.bytes, reader->text[at])
                               : step->first.has_edge;
}

/* NULL if no way on has a chance. */
static ALWAYS_INLINE const struct step *switch_target(const struct reader *reader,
                                                      const struct step *step, size_t at) {
    return step->targets[at < reader->length ? reader->text[at] : NO_BYTE];
}

/* The end of the run of single bytes from `at`, or any place from `to` on if it reaches that far.
 */
static ALWAYS_INLINE size_t end_of_bytes(const struct reader *reader, const struct step *step,
                                         size_t at, size_t to) {
    struct block *block = reader->block;
    for (size_t blocks = 0; step->mask_index < MOST_MASKED_CLASSES && blocks < 2; blocks++) {
        if (at - block->start >= BLOCK_BYTES) {
            if (at >= to) {
                return at;
            }
            block->start = at;
            reader->tier->mask_members(reader->steps->masked, reader->steps->masked_count,
                                       reader->text, reader->limit, at, block->members);
        }
        const uint64_t outsiders = ~block->members[step->mask_index] >> (at - block->start);
        if (outsiders != 0) {
            return at + lowest_bit(outsiders);
        }
        at = block->start + BLOCK_BYTES;
    }
    return at < to ? reader->tier->find_member(&step->class->outsiders, reader->text, at, to) : at;
}

/* The longest that the step allows. The caller checks that it is long enough. */
static ALWAYS_INLINE struct class_run take_run(const struct reader *reader, const struct step *step,
                                               size_t at) {
    const struct run_class *class = step->class;
    if (step->run == RUN_ONE) {
        const size_t bytes = at >= reader->limit ? 0
                             : reader->text[at] <= LAST_ASCII || class->wide == NULL
                                 ? byte_set_has(&class->sets[MEMBER_BYTES], reader->text[at])
                                 : wide_member_at(class, reader->text, reader->limit, at);
        return (struct class_run){at + bytes, bytes > 0};
    }
    const size_t to = min_size(at + step->most, reader->limit);
    const size_t end = min_size(end_of_bytes(reader, step, at, to), to);
    if (class->wide == NULL || end == to || reader->text[end] <= LAST_ASCII) {
        return (struct class_run){end, end - at};
    }
    const struct class_run rest =
        measure_run(class, reader->tier, reader->text, reader->limit, end, step->most - (end - at));
    return (struct class_run){rest.end, rest.count + end - at};
}

/* Takes what follows a field's run. */
static ALWAYS_INLINE bool finish_field(const struct reader *reader, const struct step *step,
                                       size_t *at) {
    const size_t start = *at;
    *slot_at(reader, step->slot_after) = start;
    *at += step->text_length;
    return step->text_length == 0 ||
           (*at <= reader->limit &&
            (load64_clamped(reader->text, reader->length, start) & step->text_mask) == step->text);
}

#endif
