/* An instruction is live at a position if some way from it reaches the end of its scope. The live
 * ones are found from the ends, in order of rank, so a step costs only as much as there are of
 * them.
 *
 * In `(?>a|ab)c` on `abc`, the way through `a` leaves the group and then fails: it has one exit.
 * That is enough for the split to prefer it, and too few for the group's start to be live. */
#include "regex/automata/stepper.h"
#include "regex/irregular/passes.h"

struct step_in_hand {
    struct oracle *oracle;
    const struct graph *graph;
    struct view view;
    struct row row;
    size_t at;
};

/* It has no exits unless the instruction is live. */
static struct way way_from(const struct oracle *oracle, uint32_t pc) {
    return oracle->marks[pc] == oracle->generation ? oracle->ways[pc] : EMPTY_WAY;
}

static struct way through_split(const struct step_in_hand *step, uint32_t pc,
                                struct instruction split) {
    const uint32_t question = step->graph->questions[pc];
    const bool prefers_next = split.op == OP_PREFER_NEXT;
    const struct way first = way_from(step->oracle, prefers_next ? pc + 1 : target_of(pc, split));
    const struct way second = way_from(step->oracle, prefers_next ? target_of(pc, split) : pc + 1);
    if (question != NO_QUESTION && first.exits > 0) {
        answer_yes(step->row, question);
        return first;
    }
    const bool is_longer = step->oracle->inquiry.goal == GOAL_LONGEST && second.exits > 0 &&
                           second.span.end > first.span.end;
    return first.exits == 0 || is_longer ? second : first;
}

static struct way through_scope(const struct step_in_hand *step, uint32_t pc,
                                struct instruction enter) {
    struct way body = way_from(step->oracle, pc + 1);
    if (enter.byte == SCOPE_ATOMIC) {
        body.exits = (uint16_t)excess(body.exits, 1);
        return body;
    }
    const uint32_t question = step->graph->questions[pc];
    if (!is_look_behind(enter.byte) && body.exits > 0) {
        answer_look(step->graph, step->row, question, body);
    }
    struct way way = way_from(step->oracle, target_of(pc, enter));
    join_saves(&way, saves_of_look(step->graph, step->row, question), way);
    return is_yes(step->row, question) != is_negative(enter.byte) ? way : EMPTY_WAY;
}

static struct way way_through(const struct step_in_hand *step, uint32_t pc) {
    const struct oracle *oracle = step->oracle;
    const struct instruction own = step->graph->program->code[pc];
    struct way way = EMPTY_WAY;
    switch ((enum op)own.op) {
    case OP_BYTE:
    case OP_SET:
        return oracle->ways[pc];
    case OP_PREFER_NEXT:
    case OP_PREFER_TARGET:
        return through_split(step, pc, own);
    case OP_JUMP:
        return way_from(oracle, target_of(pc, own));
    case OP_LOOK:
        return look_passes(step->graph->program, own, step->view.before, step->view.after)
                   ? way_from(oracle, pc + 1)
                   : way;
    case OP_SAVE:
        way = way_from(oracle, pc + 1);
        join_saves(&way, saves_of_instruction(oracle, own, step->at), way);
        break;
    case OP_ENTER:
        return through_scope(step, pc, own);
    case OP_LEAVE:
        way = own.byte == SCOPE_ATOMIC ? way_from(oracle, pc + 1) : way;
        way.exits++;
        break;
    case OP_MATCH:
        way.exits = oracle->inquiry.end == ANY_END || oracle->inquiry.end == step->at;
        way.span.end = oracle->inquiry.group == 0 ? step->at : TRAWL_UNSET;
        break;
    }
    return way;
}

static void make_due(struct oracle *oracle, uint32_t pc) {
    const uint32_t rank = oracle->inquiry.graph->ranks[pc];
    oracle->due[rank / 64] |= UINT64_C(1) << rank % 64;
}

static void receive_threads(struct oracle *oracle) {
    const struct buffer arrived = take_threads(oracle, &oracle->threads);
    for (size_t i = 0; i < arrived.length / sizeof(struct way); i++) {
        struct way thread = ((const struct way *)arrived.data)[i];
        if (thread.wait > 0) {
            thread.wait--;
            add_way(oracle, &oracle->threads, thread);
        } else {
            oracle->ways[thread.pc] = thread;
            make_due(oracle, thread.pc);
        }
    }
}

/* `last` is the symbol before the position, with its index counted from its character's end. */
static void make_live(struct oracle *oracle, uint32_t pc, struct way way, struct symbol last) {
    const struct graph *graph = oracle->inquiry.graph;
    const struct program *program = graph->program;
    oracle->marks[pc] = oracle->generation;
    oracle->ways[pc] = way;
    for (uint32_t i = graph->first_source[pc]; i < graph->first_source[pc + 1]; i++) {
        make_due(oracle, graph->sources[i]);
    }
    const size_t taken = pc > 0 && takes_input(program->code[pc - 1])
                             ? bytes_taken(program, program->code[pc - 1], last)
                             : 0;
    if (taken > 0) {
        way.pc = pc - 1;
        way.wait = (uint8_t)(taken - 1);
        add_way(oracle, &oracle->threads, way);
    }
}

static struct way best_match(const struct oracle *oracle) {
    const struct graph *graph = oracle->inquiry.graph;
    struct way best = EMPTY_WAY;
    for (size_t i = 0; i < graph->patterns.count; i++) {
        const struct way way = way_from(oracle, graph->patterns.pcs[i]);
        if (way.exits > 0 && (best.exits == 0 || (oracle->inquiry.goal == GOAL_LONGEST &&
                                                  way.span.end > best.span.end))) {
            best = way;
            best.pc = (uint32_t)graph->program->code[graph->matches[i]].argument;
        }
    }
    return best;
}

void step_backward(struct oracle *oracle, size_t at, bool finds_matches) {
    const struct inquiry *inquiry = &oracle->inquiry;
    const struct graph *graph = inquiry->graph;
    const struct step_in_hand step = {
        .oracle = oracle,
        .graph = graph,
        .view = view_at(graph->program, inquiry->text, inquiry->length, at),
        .row = row_at(oracle, at),
        .at = at};
    struct symbol last =
        at > 0 ? symbol_at(inquiry->text, inquiry->length, at - 1, false) : edge_symbol();
    last.index = (uint8_t)(last.length - 1 - last.index);
    for (size_t word = 0; word < graph->question_words; word++) {
        step.row.bits[word] &= graph->behind_questions[word];
    }
    receive_threads(oracle);
    const uint64_t *ends = finds_matches ? graph->all_ends : graph->scope_ends;
    for (size_t word = 0; word < graph->rank_words; word++) {
        for (oracle->due[word] |= ends[word]; oracle->due[word] != 0;) {
            const uint32_t pc = graph->by_rank[64 * word + lowest_bit(oracle->due[word])];
            oracle->due[word] &= oracle->due[word] - 1;
            const struct way way = way_through(&step, pc);
            if (way.exits > 0) {
                make_live(oracle, pc, way, last);
            }
        }
    }
    if (finds_matches) {
        *step.row.match = best_match(oracle);
    }
}
