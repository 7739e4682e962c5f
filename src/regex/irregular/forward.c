/* A Pike VM that looks up what it cannot tell: whether look-around holds, and which way an atomic
 * group keeps. It runs the bodies of look-behinds, and the patterns when every end is wanted. */
#include "regex/automata/stepper.h"
#include "regex/irregular/passes.h"

struct step_in_hand {
    struct oracle *oracle;
    struct buffer *threads;
    struct view view;
    struct row row;
    size_t at;
};

static uint32_t take_split(const struct step_in_hand *step, struct way way,
                           struct instruction split) {
    const uint32_t question = step->oracle->inquiry.graph->questions[way.pc];
    const bool prefers_next = split.op == OP_PREFER_NEXT;
    const uint32_t first = prefers_next ? way.pc + 1 : target_of(way.pc, split);
    way.pc = prefers_next ? target_of(way.pc, split) : way.pc + 1;
    if (question != NO_QUESTION) {
        return is_yes(step->row, question) ? first : way.pc;
    }
    add_way(step->oracle, &step->oracle->stack, way);
    return first;
}

/* Moves a way past its instruction. Returns false if it goes no further at this position. */
static bool advance(const struct step_in_hand *step, struct way *way) {
    struct oracle *oracle = step->oracle;
    const struct graph *graph = oracle->inquiry.graph;
    const struct way before = *way;
    const struct instruction own = graph->program->code[before.pc];
    const uint32_t question = graph->questions[way->pc++];
    switch ((enum op)own.op) {
    case OP_BYTE:
    case OP_SET:
        way->wait = (uint8_t)bytes_taken(graph->program, own, step->view.symbol);
        if (way->wait-- > 0) {
            add_way(oracle, step->threads, *way);
        }
        return false;
    case OP_PREFER_NEXT:
    case OP_PREFER_TARGET:
        way->pc = take_split(step, before, own);
        break;
    case OP_JUMP:
        way->pc = target_of(before.pc, own);
        break;
    case OP_LOOK:
        return look_passes(graph->program, own, step->view.before, step->view.after);
    case OP_SAVE:
        join_saves(way, before, saves_of_instruction(oracle, own, step->at));
        break;
    case OP_ENTER:
        if (own.byte == SCOPE_ATOMIC) {
            break;
        }
        way->pc = target_of(before.pc, own);
        join_saves(way, before, saves_of_look(graph, step->row, question));
        return is_yes(step->row, question) != is_negative(own.byte);
    case OP_LEAVE:
        if (own.byte != SCOPE_ATOMIC) {
            answer_look(graph, step->row, question, before);
        }
        return own.byte == SCOPE_ATOMIC;
    case OP_MATCH:
        oracle->ways[before.pc] = before;
        return false;
    }
    return true;
}

static void follow(const struct step_in_hand *step, struct way way) {
    struct oracle *oracle = step->oracle;
    for (;;) {
        for (bool goes_on = true; goes_on && oracle->marks[way.pc] != oracle->generation;) {
            oracle->marks[way.pc] = oracle->generation;
            goes_on = advance(step, &way);
        }
        if (oracle->stack.length == 0) {
            return;
        }
        oracle->stack.length -= sizeof way;
        way = ((const struct way *)oracle->stack.data)[oracle->stack.length / sizeof way];
    }
}

void step_forward(struct oracle *oracle, struct buffer *threads, struct entries entries,
                  size_t at) {
    const struct inquiry *inquiry = &oracle->inquiry;
    const struct step_in_hand step = {
        .oracle = oracle,
        .threads = threads,
        .view = view_at(inquiry->graph->program, inquiry->text, inquiry->length, at),
        .row = row_at(oracle, at),
        .at = at};
    const struct buffer arrived = take_threads(oracle, threads);
    for (size_t i = 0; i < arrived.length / sizeof(struct way); i++) {
        struct way thread = ((const struct way *)arrived.data)[i];
        if (thread.wait > 0) {
            thread.wait--;
            add_way(oracle, threads, thread);
        } else {
            follow(&step, thread);
        }
    }
    for (size_t i = 0; i < entries.count; i++) {
        /* With no group to follow, the span tells where the thread started. */
        follow(&step,
               (struct way){.span = {inquiry->group == NO_GROUP ? at : TRAWL_UNSET, TRAWL_UNSET},
                            .pc = entries.pcs[i]});
    }
}
