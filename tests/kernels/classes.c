/* The kernels that work on sets of bytes. */
#include "sample.h"

static struct byte_set random_set(const struct sample *sample) {
    struct byte_set set = {0};
    for (size_t i = random_below(sample->random, 4); i > 0; i--) {
        byte_set_add(&set, random_letter(sample));
    }
    const size_t shape = random_below(sample->random, 8);
    return shape == 0 ? HIGH_BYTES : shape < 3 ? byte_set_minus(ALL_BYTES, set) : set;
}

bool check_find_member(const struct sample *sample) {
    const struct byte_set set = random_set(sample);
    bool is_right = true;
    for (size_t round = 0; round < 40; round++) {
        const size_t to =
            round % 2 == 0 ? sample->length : random_below(sample->random, sample->length + 1);
        const size_t from = round < 4 ? 0 : random_below(sample->random, to + 1);
        size_t first = to;
        size_t last = from;
        for (size_t at = from; at < to; at++) {
            first = byte_set_has(&set, sample->text[at]) ? min_size(first, at) : first;
            last = byte_set_has(&set, sample->text[at]) ? at + 1 : last;
        }
        is_right &= sample->tier->find_member(&set, sample->text, from, to) == first &&
                    sample->tier->find_last_member(&set, sample->text, from, to) == last;
    }
    return is_right;
}

bool check_find_run(const struct sample *sample) {
    const struct byte_set set = random_set(sample);
    bool is_right = true;
    for (size_t count = 1; count <= LONGEST_FOUND_RUN; count++) {
        const size_t to =
            count % 2 == 0 ? sample->length : random_below(sample->random, sample->length + 1);
        const size_t from = random_below(sample->random, to + 1);
        size_t first = from;
        for (size_t at = from; at < min_size(first + count, to); at++) {
            first = byte_set_has(&set, sample->text[at]) ? first : at + 1;
        }
        is_right &= sample->tier->find_run(&set, count, sample->text, from, to) ==
                    (first + count <= to ? first : to);
    }
    return is_right;
}

/* Lines have any length only if newlines are few, so it puts its own into a copy. */
bool check_find_line(const struct sample *sample) {
    struct guarded guarded = guarded_new(sample->length + 1);
    uint8_t *text = random_below(sample->random, 2) ? guarded.start : guarded.end - sample->length;
    const size_t spacing = random_between(sample->random, 2, 400);
    for (size_t at = 0; at < sample->length; at++) {
        text[at] = random_below(sample->random, spacing) == 0 ? '\n' : sample->text[at] | 0x80;
    }
    bool is_right = true;
    for (size_t round = 0; round < 40; round++) {
        const size_t start = random_below(sample->random, sample->length + 1);
        struct extent part = {start, min_size(start + round % 4, sample->length)};
        const struct extent found = sample->tier->find_line(text, sample->length, part);
        while (part.start > 0 && text[part.start - 1] != '\n') {
            part.start--;
        }
        while (part.end < sample->length && text[part.end] != '\n') {
            part.end++;
        }
        is_right &= found.start == part.start && found.end == part.end;
    }
    guarded_free(guarded);
    return is_right;
}

bool check_mask_members(const struct sample *sample) {
    const struct byte_set sets[] = {random_set(sample), random_set(sample), random_set(sample)};
    bool is_right = true;
    for (size_t at = excess(sample->length, EVERY_LENGTH_UP_TO); at < sample->length; at++) {
        uint64_t masks[COUNT_OF(sets)];
        sample->tier->mask_members(sets, COUNT_OF(sets), sample->text, sample->length, at, masks);
        for (size_t bit = 0; bit < BLOCK_BYTES * COUNT_OF(sets); bit++) {
            const size_t position = at + bit % BLOCK_BYTES;
            is_right &= (masks[bit / BLOCK_BYTES] >> bit % BLOCK_BYTES & 1) ==
                        (position < sample->length &&
                         byte_set_has(&sets[bit / BLOCK_BYTES], sample->text[position]));
        }
    }
    return is_right;
}

static bool expected_bit(bool (*bits)[LONGEST_TEXT], struct stream_step step, size_t at) {
    const bool a = bits[step.a][at];
    const bool b = bits[step.b][at];
    const bool follows_b = at > 0 && bits[step.b][at - 1];
    const bool by_op[] = {
        [STREAM_ADVANCE] = follows_b && bits[step.a][at - 1],
        [STREAM_LEAP] = b && at >= step.distance && bits[step.a][at - step.distance],
        [STREAM_SPREAD] = a || (follows_b && bits[step.out][at - 1]),
        [STREAM_OR] = a || b,
        [STREAM_AND] = a && b,
        [STREAM_XOR] = a != b,
        [STREAM_AND_NOT] = a && !b,
    };
    return by_op[step.op];
}

/* Each step reads the one before and a class. The text goes in by spans of random lengths. */
bool check_streams(const struct sample *sample) {
    static struct streams streams;
    static bool bits[STREAM_COUNT][LONGEST_TEXT];
    struct stream_program program = {.classes = {random_set(sample), random_set(sample)},
                                     .class_count = 2,
                                     .step_count = STREAM_COUNT - FIRST_STATE_STREAM};
    for (size_t i = 0; i < program.step_count; i++) {
        program.steps[i] = (struct stream_step){
            .op = (uint8_t)random_below(sample->random, STREAM_AND_NOT + 1),
            .distance = (uint8_t)random_between(sample->random, 1, 63),
            .out = (uint8_t)(FIRST_STATE_STREAM + i),
            .a = (uint8_t)(i > 0 ? FIRST_STATE_STREAM + i - 1 : FIRST_CLASS_STREAM),
            .b = (uint8_t)(FIRST_CLASS_STREAM + random_below(sample->random, 2))};
    }
    memset(streams.carries, 0, sizeof streams.carries);
    bool is_right = true;
    for (size_t from = 0, span = 0; from < sample->length; from += span) {
        span =
            min_size(STREAM_GRAIN * random_between(sample->random, 1, STREAM_BYTES / STREAM_GRAIN),
                     sample->length - from);
        sample->tier->run_streams(&program, sample->text + from, span, &streams);
        for (size_t i = 0, at = from; i < span; i++, at++) {
            for (size_t k = 0; k < program.class_count; k++) {
                bits[FIRST_CLASS_STREAM + k][at] =
                    byte_set_has(&program.classes[k], sample->text[at]);
            }
            for (size_t k = 0; k < program.step_count; k++) {
                const struct stream_step step = program.steps[k];
                bits[step.out][at] = expected_bit(bits, step, at);
                is_right &=
                    (stream_at(&streams, step.out)[i / 64] >> i % 64 & 1) == bits[step.out][at];
            }
        }
    }
    return is_right;
}
