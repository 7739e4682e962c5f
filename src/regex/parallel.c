/* The stream for an instruction marks the positions at which a thread is there. Code runs forward,
 * so one pass over it does; a branch leaves its stream at its target. */
#include "regex/parallel.h"

#include "regex/lead.h"

enum { NEWLINE_STREAM = FIRST_CLASS_STREAM, NO_STREAM = UINT8_MAX, MOST_CODE = 160 };

struct builder {
    struct parallel *parallel;
    const struct program *program;
    struct byte_set classes[MAX_STREAM_CLASSES];
    size_t users[STREAM_COUNT]; /* of the streams that hold states */
    uint8_t word_before, word_edge;
    bool fits;
};

static uint8_t share(struct builder *builder, uint8_t stream) {
    if (stream != NO_STREAM) {
        builder->users[stream]++;
    }
    return stream;
}

/* Uses up one share of each operand. */
static uint8_t step(struct builder *builder, enum stream_op op, uint8_t a, uint8_t b) {
    struct stream_program *program = &builder->parallel->program;
    uint8_t out = FIRST_STATE_STREAM;
    while (out < STREAM_COUNT && builder->users[out] > 0) {
        out++;
    }
    builder->fits &= out < STREAM_COUNT && program->step_count < MAX_STREAM_STEPS;
    if (!builder->fits) {
        return FULL_STREAM;
    }
    program->steps[program->step_count++] = (struct stream_step){(uint8_t)op, out, a, b};
    builder->users[a]--;
    builder->users[b]--;
    return share(builder, out);
}

static uint8_t either(struct builder *builder, uint8_t a, uint8_t b) {
    return a == NO_STREAM ? b : b == NO_STREAM ? a : step(builder, STREAM_OR, a, b);
}

/* Only the first class holds the newline, which no match crosses. */
static uint8_t class_stream(struct builder *builder, struct byte_set bytes) {
    struct stream_program *program = &builder->parallel->program;
    bytes.words[0] &= program->class_count > 0 ? ~(UINT64_C(1) << '\n') : UINT64_MAX;
    size_t index = 0;
    while (index < program->class_count &&
           memcmp(&builder->classes[index], &bytes, sizeof bytes) != 0) {
        index++;
    }
    builder->fits &= index < MAX_STREAM_CLASSES;
    if (builder->fits && index == program->class_count) {
        builder->classes[program->class_count++] = bytes;
        for (unsigned byte = 0; byte <= LAST_ASCII; byte++) {
            if (!byte_set_has(&bytes, (uint8_t)byte)) {
                byte_map_flag(&program->outsiders[index], (uint8_t)byte);
            }
        }
    }
    return (uint8_t)(FIRST_CLASS_STREAM + index % MAX_STREAM_CLASSES);
}

static uint8_t at_word_look(struct builder *builder, uint8_t here, unsigned look) {
    const uint8_t word = class_stream(builder, word_bytes());
    if (builder->word_before == NO_STREAM) {
        builder->word_before = step(builder, STREAM_ADVANCE, word, FULL_STREAM);
        builder->word_edge = step(builder, STREAM_XOR, share(builder, builder->word_before), word);
    }
    if (look >= LOOK_NO_WORD_BEFORE) {
        return step(builder, STREAM_AND_NOT, here,
                    look == LOOK_NO_WORD_AFTER ? word : share(builder, builder->word_before));
    }
    here = step(builder, look == LOOK_NOT_WORD_EDGE ? STREAM_AND_NOT : STREAM_AND, here,
                share(builder, builder->word_edge));
    return look < LOOK_WORD_START
               ? here
               : step(builder, look == LOOK_WORD_START ? STREAM_AND : STREAM_AND_NOT, here, word);
}

static uint8_t at_look(struct builder *builder, uint8_t here, unsigned look) {
    if (look == LOOK_TEXT_START || look == LOOK_LINE_START) {
        uint8_t in_line = step(builder, STREAM_AND_NOT, FULL_STREAM, NEWLINE_STREAM);
        return step(builder, STREAM_AND_NOT, here,
                    step(builder, STREAM_ADVANCE, in_line, FULL_STREAM));
    }
    if (look == LOOK_TEXT_END || look == LOOK_LINE_END) {
        return step(builder, STREAM_AND, here, NEWLINE_STREAM);
    }
    builder->fits &= look >= LOOK_BETWEEN_CHARACTERS;
    return look >= LOOK_WORD_EDGE ? at_word_look(builder, here, look) : here;
}

static uint8_t add_rule(struct builder *builder, const struct rule *rule) {
    const struct instruction *code = program_code(builder->program) + rule->entry;
    const size_t length = rule->end - rule->entry;
    uint8_t waiting[MOST_CODE];
    memset(waiting, NO_STREAM, sizeof waiting);
    builder->fits &= length <= MOST_CODE;
    uint8_t here = FULL_STREAM;
    for (uint32_t pc = 0; pc < length && builder->fits; pc++) {
        const struct instruction instruction = code[pc];
        here = either(builder, here, waiting[pc]);
        if (takes_input(instruction)) {
            here = step(builder, STREAM_ADVANCE, here,
                        class_stream(builder, narrow_bytes(builder->program, instruction)));
        } else if (instruction.op == OP_LOOK) {
            here = at_look(builder, here, instruction.byte & ~(unsigned)LOOK_WIDE);
        } else if (has_target(instruction) && instruction.argument > 0) {
            uint8_t *there = &waiting[target_of(pc, instruction)];
            *there =
                either(builder, *there, instruction.op == OP_JUMP ? here : share(builder, here));
            here = instruction.op == OP_JUMP ? NO_STREAM : here;
        } else if (has_target(instruction)) {
            builder->fits &= instruction.argument == -1 && takes_input(code[pc - 1]);
            here = builder->fits
                       ? step(builder, STREAM_SPREAD, here,
                              class_stream(builder, narrow_bytes(builder->program, code[pc - 1])))
                       : here;
        }
    }
    return here;
}

bool parallel_build(struct parallel *parallel, const struct program *program,
                    struct seeds patterns) {
    struct builder builder = {
        .parallel = parallel, .program = program, .word_before = NO_STREAM, .fits = true};
    *parallel = (struct parallel){.result = NO_STREAM};
    class_stream(&builder, (struct byte_set){{UINT64_C(1) << '\n'}});
    for (size_t i = 0; i < patterns.count && builder.fits; i++) {
        parallel->result = either(&builder, parallel->result,
                                  add_rule(&builder, rule_at(program, patterns.items[i])));
    }
    return builder.fits && patterns.count > 0;
}

size_t parallel_find(const struct parallel *parallel, const struct tier *tier,
                     struct streams *streams, const uint8_t *text, size_t length, uint32_t *hits) {
    tier->run_streams(&parallel->program, text, length, streams);
    const uint64_t *result = stream_at(streams, parallel->result);
    const uint64_t *high = stream_at(streams, HIGH_STREAM);
    const uint64_t *newlines = stream_at(streams, NEWLINE_STREAM);
    size_t count = 0;
    uint64_t carry = 0;
    for (size_t i = 0; 64 * i < length; i++) {
        /* As in a spread, a sum carries each hit on to its line's end, and so past the others. */
        const uint64_t found = result[i] | high[i];
        const uint64_t in_line = ~newlines[i] | high[i];
        const uint64_t partial = (found & in_line) + in_line;
        const uint64_t sum = partial + carry;
        carry = (partial < in_line) | (sum < partial);
        uint64_t first = found & ~(sum ^ in_line ^ (found & in_line));
        for (first &= length - 64 * i < 64 ? (UINT64_C(1) << length % 64) - 1 : UINT64_MAX;
             first != 0; first &= first - 1) {
            hits[count++] = (uint32_t)(64 * i + lowest_bit(first));
        }
    }
    return count;
}
