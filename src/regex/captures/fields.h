/* Takes the parts of a step, for the one-pass matcher and the backtracker alike. */
#ifndef TRAWL_REGEX_CAPTURES_FIELDS_H
#define TRAWL_REGEX_CAPTURES_FIELDS_H

#include "regex/captures/attempt.h"

/* Runs are mostly short, so the masks of one block serve several, at a shift each. */
struct block {
    size_t start, limit;
    uint64_t members[MOST_MASKED_CLASSES + 1]; /* the last, for all other classes, tells nothing */
    const struct steps *steps;
    const struct attempt *attempt;
    uint8_t padded[sizeof(uint64_t)]; /* a text that is shorter than a word */
};

/* A copy of the attempt, which no store to a slot can change, so that it stays in registers. */
struct reader {
    const uint8_t *text;
    size_t length;
    size_t limit;     /* of what the match may take */
    size_t last_word; /* the last position at which a word can be loaded */
    uint64_t *slots;
    struct block *block;
};

static ALWAYS_INLINE struct reader reader_for(const struct steps *steps,
                                              const struct attempt *attempt, struct block *block) {
    block->start = SIZE_MAX / 2; /* far from any position */
    block->steps = steps;
    block->attempt = attempt;
    const bool is_short = attempt->length < sizeof block->padded;
    if (is_short) {
        store64(block->padded, load64_clamped(attempt->text, attempt->length, 0));
    }
    /* Look-ahead and atomic groups must see past a given end. */
    block->limit = steps->is_irregular ? attempt->length : min_size(attempt->end, attempt->length);
    return (struct reader){.text = is_short ? block->padded : attempt->text,
                           .length = attempt->length,
                           .limit = block->limit,
                           .last_word = excess(attempt->length, sizeof(uint64_t)),
                           .slots = attempt->slots,
                           .block = block};
}

static ALWAYS_INLINE bool may_start(const struct reader *reader, const struct step *step,
                                    size_t at) {
    return step_may_start(step, reader->text, reader->length, at);
}

static ALWAYS_INLINE bool step_look_holds(const struct reader *reader, const struct step *step,
                                          size_t at) {
    if (step->look == LOOK_WORD_EDGE) {
        const bool *is_word = step->class->has_byte;
        return (at > 0 && is_word[reader->text[at - 1]]) !=
               (at < reader->length && is_word[reader->text[at]]);
    }
    if (!(step->look & LOOK_SET)) {
        return look_holds_in_block(step->look, reader->text, reader->length, at);
    }
    const size_t place = at - (step->look & LOOK_SET_BEHIND); /* which wraps at the start */
    const bool is_negated = (step->look & LOOK_SET_NEGATED) != 0;
    if (RARELY(place >= reader->length || reader->text[place] > LAST_ASCII)) {
        return set_look_holds(step->look, step->look_set,
                              neighbour_before(reader->text, reader->length, at),
                              seen_ahead(symbol_at(reader->text, reader->length, at, false)));
    }
    return step->look_set->has_byte[reader->text[place]] != is_negated;
}

/* NULL if no way on has a chance. */
static ALWAYS_INLINE const struct step *switch_target(const struct reader *reader,
                                                      const struct step *step, size_t at) {
    return step->targets[step->choices[at < reader->length ? reader->text[at] : NO_BYTE]];
}

/* The end of the run of single bytes from `at`, or any place past the most that the step may take.
 * It may move the block. */
size_t end_beyond_block(struct block *block, const struct step *step, size_t at);

static ALWAYS_INLINE size_t count_few_members(const struct reader *reader, const struct step *step,
                                              size_t at) {
    const size_t most = min_size(step->most, reader->limit - at);
    size_t count = 0;
    while (count < most && step->class->has_byte[reader->text[at + count]]) {
        count++;
    }
    return count;
}

/* The longest that the step allows. The caller checks that it is long enough. */
static ALWAYS_INLINE struct class_run take_run(const struct reader *reader, const struct step *step,
                                               size_t at) {
    if (step->run == RUN_ONE) {
        const size_t bytes =
            at < reader->limit ? class_member_at(step->class, reader->text, reader->length, at) : 0;
        return at + bytes <= reader->limit ? (struct class_run){at + bytes, bytes > 0}
                                           : (struct class_run){at, 0};
    }
    struct block *block = reader->block;
    const size_t offset = at - block->start;
    const uint64_t outsiders =
        offset < BLOCK_BYTES ? ~block->members[step->mask_index] >> offset : 0;
    const size_t count =
        step->most <= MOST_UNMASKED_MEMBERS
            ? count_few_members(reader, step, at)
            : min_size(RARELY(outsiders == 0) ? end_beyond_block(block, step, at) - at
                                              : lowest_bit(outsiders),
                       step->most);
    const size_t end = at + count;
    if (!step->is_wide || end == reader->limit || reader->text[end] <= LAST_ASCII) {
        return (struct class_run){end, count};
    }
    /* A character that the limit cut would look like stray bytes. */
    const size_t limit = character_start(reader->text, reader->length, reader->limit);
    const struct class_run rest = measure_run(step->class, block->attempt->tier, reader->text,
                                              limit, end, step->most - count);
    return (struct class_run){rest.end, rest.count + count};
}

/* Takes what follows a field's run. Near the text's end the load is pulled back, without a branch.
 */
static ALWAYS_INLINE bool finish_field(const struct reader *reader, const struct step *step,
                                       size_t *at) {
    const size_t start = *at;
    const size_t loaded = min_size(start, reader->last_word);
    const uint64_t word = load64(reader->text + loaded) >> (8 * (start - loaded) & 63);
    reader->slots[step->slot_after] = start;
    *at += step->text_length;
    if ((word & step->text_mask) != step->text || *at > reader->limit) {
        return false;
    }
    const uint64_t low = word & EVERY_BYTE * LAST_ASCII;
    return !step->has_ranges || (((low + step->range_starts) ^ (low + step->range_ends)) |
                                 EVERY_BYTE * LAST_ASCII) == UINT64_MAX;
}

#endif
