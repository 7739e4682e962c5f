/* Streams are registers with a count of users. Each function takes over one use of the stream that
 * it is given, and returns one of its result. */
#include "regex/prefilter/stream_program.h"

// NOLINTBEGIN(misc-no-recursion): each level takes a step, and those are few

enum {
    LEAST_LEAP = 5, /* copies of a class, from which doubling takes fewer steps */
    LONGEST_LEAP = 63,
    MOST_OPTIONAL = 8, /* copies that are written out; more become a loop */
    CLOSING_STEPS = 8, /* kept for joining the results, and for the bytes above 127 */
    TESTED_BYTES = 3,
    MOST_DEPTH = 32,
};

struct builder {
    struct regex_streams *out;
    size_t users[STREAM_COUNT];
    size_t most_steps;
    uint8_t word_before, word_edge; /* EMPTY_STREAM until they are needed */
    bool by_lines;
    bool fits;
};

static uint8_t share(struct builder *builder, uint8_t stream) {
    builder->users[stream]++;
    return stream;
}

static uint8_t add_step(struct builder *builder, struct stream_step step) {
    struct stream_program *program = &builder->out->program;
    step.out = FIRST_STATE_STREAM;
    while (step.out < STREAM_COUNT && builder->users[step.out] > 0) {
        step.out++;
    }
    builder->fits &= step.out < STREAM_COUNT && program->step_count < builder->most_steps;
    if (!builder->fits) {
        return EMPTY_STREAM;
    }
    program->steps[program->step_count++] = step;
    builder->users[step.a]--;
    builder->users[step.b]--;
    return share(builder, step.out);
}

static uint8_t step(struct builder *builder, enum stream_op op, uint8_t a, uint8_t b) {
    return add_step(builder, (struct stream_step){.op = (uint8_t)op, .a = a, .b = b});
}

static uint8_t leap(struct builder *builder, uint8_t a, uint8_t b, size_t distance) {
    return add_step(builder, (struct stream_step){
                                 .op = STREAM_LEAP, .distance = (uint8_t)distance, .a = a, .b = b});
}

static uint8_t either(struct builder *builder, uint8_t a, uint8_t b) {
    return a == EMPTY_STREAM ? b : step(builder, STREAM_OR, a, b);
}

static uint8_t class_stream(struct builder *builder, struct byte_set bytes) {
    struct stream_program *program = &builder->out->program;
    bytes = builder->by_lines ? byte_set_minus(bytes, byte_set_of('\n')) : bytes;
    size_t index = 0;
    while (index < program->class_count && !byte_sets_equal(&program->classes[index], &bytes)) {
        index++;
    }
    builder->fits &= index < MAX_STREAM_CLASSES;
    if (!builder->fits) {
        return EMPTY_STREAM;
    }
    program->classes[index] = bytes;
    program->class_count = max_size(program->class_count, index + 1);
    return (uint8_t)(FIRST_CLASS_STREAM + index);
}

static uint8_t stream_of(struct builder *builder, const struct node *class) {
    return class_stream(builder,
                        class->kind == NODE_BYTE ? byte_set_of(class->byte) : class->set->bytes);
}

static uint8_t pass_word_look(struct builder *builder, uint8_t here, unsigned look) {
    const uint8_t word = class_stream(builder, word_bytes());
    if (builder->word_before == EMPTY_STREAM) {
        builder->word_before = step(builder, STREAM_ADVANCE, word, word);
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

static uint8_t pass_set_look(struct builder *builder, uint8_t here, const struct node *node) {
    const uint8_t class = class_stream(builder, node->look_set->bytes);
    return step(builder, node->look & LOOK_SET_NEGATED ? STREAM_AND_NOT : STREAM_AND, here,
                node->look & LOOK_SET_BEHIND ? step(builder, STREAM_ADVANCE, class, class) : class);
}

static uint8_t pass_look(struct builder *builder, uint8_t here, const struct node *node) {
    unsigned look = node->look & ~(unsigned)LOOK_WIDE;
    if (look >= LOOK_WORD_EDGE) {
        return look & LOOK_SET ? pass_set_look(builder, here, node)
                               : pass_word_look(builder, here, look);
    }
    /* Within a line, Perl's are the text's ends; and elsewhere they hold only at a line's. */
    look = look == LOOK_PERL_END          ? LOOK_TEXT_END
           : look == LOOK_PERL_LINE_START ? LOOK_TEXT_START
                                          : look;
    builder->out->is_exact &= look == LOOK_LINE_START || look == LOOK_LINE_END ||
                              (look <= LOOK_TEXT_END && builder->by_lines);
    if (look > LOOK_LINE_END) {
        return here;
    }
    const uint8_t in_line = class_stream(builder, byte_set_minus(ALL_BYTES, byte_set_of('\n')));
    const bool is_start = look == LOOK_TEXT_START || look == LOOK_LINE_START;
    return step(builder, STREAM_AND_NOT, here,
                is_start ? step(builder, STREAM_ADVANCE, in_line, in_line) : in_line);
}

/* The positions that follow `count` members of the class, by doubling. */
static uint8_t after_run(struct builder *builder, uint8_t class, size_t count) {
    uint8_t run = step(builder, STREAM_ADVANCE, class, class);
    for (size_t known = 1, more = 0; known < count; known += more) {
        more = min_size(known, count - known);
        run = leap(builder, share(builder, run), run, more);
    }
    return run;
}

static uint8_t pass(struct builder *builder, uint8_t here, const struct node *node);

static uint8_t pass_copies(struct builder *builder, uint8_t here, const struct node *body,
                           size_t count) {
    if (is_class(body) && count >= LEAST_LEAP) {
        const size_t distance = min_size(count, LONGEST_LEAP);
        const uint8_t run = after_run(builder, stream_of(builder, body), distance);
        for (; count >= distance && builder->fits; count -= distance) {
            here = leap(builder, here, share(builder, run), distance);
        }
        builder->users[run]--;
        return pass_copies(builder, here, body, builder->fits ? count : 0);
    }
    for (; count > 0 && builder->fits; count--) {
        here = pass(builder, here, body);
    }
    return here;
}

static uint8_t pass_options(struct builder *builder, uint8_t here, const struct node *node) {
    const struct node *body = node->children[0];
    const size_t options = node->repeat.most - node->repeat.least;
    if (options > (is_class(body) ? MOST_OPTIONAL : MOST_OPTIONAL / 4)) {
        builder->out->is_exact &= is_class(body) && node->repeat.most == UNBOUNDED;
        return step(builder, STREAM_SPREAD, here,
                    is_class(body) ? stream_of(builder, body)
                                   : class_stream(builder, bytes_of(body)));
    }
    for (size_t i = 0; i < options; i++) {
        here = step(builder, STREAM_OR, pass(builder, share(builder, here), body), here);
    }
    return here;
}

static uint8_t pass(struct builder *builder, uint8_t here, const struct node *node) {
    builder->fits &= node->facts.depth <= MOST_DEPTH;
    uint8_t all = EMPTY_STREAM;
    switch (builder->fits ? node->kind : NODE_GAP) {
    case NODE_BYTE:
    case NODE_SET:
        return step(builder, STREAM_ADVANCE, here, stream_of(builder, node));
    case NODE_LOOK:
        return pass_look(builder, here, node);
    case NODE_SEQUENCE:
        for (size_t i = 0; i < node->child_count && builder->fits; i++) {
            here = pass(builder, here, node->children[i]);
        }
        return here;
    case NODE_ALTERNATION:
        for (size_t i = 0; i < node->child_count && builder->fits; i++) {
            all = either(builder, all, pass(builder, share(builder, here), node->children[i]));
        }
        builder->users[here]--;
        return all;
    case NODE_REPEAT:
        return pass_options(
            builder, pass_copies(builder, here, node->children[0], node->repeat.least), node);
    default:
        return here;
    }
}

/* Takes as many copies of a node as fit, and leaves the program as it was after the last. */
static size_t pass_while_it_fits(struct builder *builder, uint8_t *here, const struct node *node,
                                 size_t copies) {
    for (size_t taken = 0; taken < copies; taken++) {
        const struct builder before = *builder;
        const size_t steps = builder->out->program.step_count;
        const size_t classes = builder->out->program.class_count;
        const uint8_t next = pass(builder, *here, node);
        if (!builder->fits) {
            *builder = before;
            builder->out->program.step_count = steps;
            builder->out->program.class_count = classes;
            return taken;
        }
        *here = next;
    }
    return copies;
}

/* Each byte of a string is a class to mark, and after its first few the rest tell little. */
static size_t bytes_to_pass_over(struct items items, size_t at) {
    size_t before = 0;
    size_t count = 0;
    while (before < min_size(at, TESTED_BYTES) && items.nodes[at - 1 - before]->kind == NODE_BYTE) {
        before++;
    }
    while (count < min_size(items.count - at, LONGEST_LEAP) &&
           items.nodes[at + count]->kind == NODE_BYTE) {
        count++;
    }
    return before == TESTED_BYTES && count > TESTED_BYTES ? count : 0;
}

/* A regex that is too long is cut short. Nothing but its last part may be empty, since a search
 * needs a candidate to lie past the match's start. */
static uint8_t pass_pattern(struct builder *builder, const struct node *root) {
    const struct items items = items_of(&root);
    uint8_t here = START_STREAM;
    bool takes_input = false;
    for (size_t i = 0; i < items.count; i++) {
        const struct node *item = items.nodes[i];
        const size_t untested = bytes_to_pass_over(items, i);
        if (untested > 0 && builder->out->program.step_count < builder->most_steps) {
            here = leap(builder, here, START_STREAM, untested);
            builder->out->is_exact = false;
            i += untested - 1;
            continue;
        }
        if (pass_while_it_fits(builder, &here, item, 1) == 0) {
            takes_input |= item->kind == NODE_REPEAT && item->facts.shortest > 0 &&
                           pass_while_it_fits(builder, &here, item->children[0],
                                              min_size(item->repeat.least, MAX_STREAM_STEPS)) > 0;
            builder->out->is_exact = false;
            break;
        }
        takes_input |= item->facts.shortest > 0;
    }
    builder->fits &= takes_input;
    return here;
}

/* A match that holds a high byte is under way just after it. One whose look asks about it ends just
 * before it, or is under way two after. */
static uint8_t add_high_bytes(struct builder *builder, uint8_t result, bool has_looks) {
    const uint8_t high = builder->out->high;
    uint8_t near = step(builder, STREAM_ADVANCE, high, high);
    if (has_looks) {
        near = step(builder, STREAM_OR, near, high);
        near =
            step(builder, STREAM_OR,
                 step(builder, STREAM_ADVANCE, share(builder, near), share(builder, near)), near);
    }
    return step(builder, STREAM_OR, result, near);
}

void compile_streams(struct regex_streams *out, const struct tree *trees, size_t count,
                     bool by_lines) {
    *out = (struct regex_streams){.is_exact = true};
    struct builder builder = {.out = out, .by_lines = by_lines, .fits = true};
    unsigned traits = 0;
    for (size_t id = 0; id < count; id++) {
        traits |= trees[id].root != NULL ? trees[id].root->facts.traits : 0;
    }
    out->high = traits & KNOWS_CHARACTERS ? class_stream(&builder, HIGH_BYTES) : EMPTY_STREAM;
    for (size_t id = 0; id < count && builder.fits; id++) {
        builder.most_steps = (MAX_STREAM_STEPS - CLOSING_STEPS) * (id + 1) / count;
        const uint8_t ends =
            trees[id].root != NULL ? pass_pattern(&builder, trees[id].root) : EMPTY_STREAM;
        builder.most_steps = MAX_STREAM_STEPS;
        out->result = either(&builder, out->result, ends);
    }
    if (out->high != EMPTY_STREAM) {
        out->result = add_high_bytes(&builder, out->result, (traits & HAS_LOOKS) != 0);
    }
    out->program.step_count = builder.fits ? out->program.step_count : 0;
}

// NOLINTEND(misc-no-recursion)
