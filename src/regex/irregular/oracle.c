/* The passes alternate: backward, then forward for the lowest look-behinds, backward again for what
 * holds those, and so on. The last is backward. Each reads only what earlier ones have answered. */
#include "regex/irregular/passes.h"

enum {
    LEAST_STRETCH = 64,
    LEAST_BLOCK = 32,
    USUAL_BLOCK_BYTES = 128 << 10, /* of answers; a line needs no more, and so no checkpoints */
};

/* The threads with which a pass enters a block, in bytes of `checkpoint_ways`. */
struct checkpoint {
    size_t offset, length;
};

struct oracle *oracle_new(struct arena *arena, struct inquiry inquiry) {
    const struct graph *graph = inquiry.graph;
    struct oracle *oracle = arena_carve(arena, sizeof *oracle);
    if (oracle == NULL) {
        return NULL;
    }
    *oracle = (struct oracle){
        .inquiry = inquiry,
        .arena = arena,
        .row_bytes = row_bytes_for(graph),
        .ways = arena_carve(arena, graph->program->length * sizeof *oracle->ways),
        .marks = arena_carve(arena, graph->program->length * sizeof *oracle->marks),
        .due = arena_carve(arena, graph->rank_words * sizeof *oracle->due),
    };
    return oracle->ways != NULL && oracle->marks != NULL && oracle->due != NULL ? oracle : NULL;
}

static size_t last_pass(const struct oracle *oracle) {
    return 2 * oracle->inquiry.graph->heights;
}

static struct checkpoint *checkpoint_of(const struct oracle *oracle, size_t pass, size_t block) {
    return (struct checkpoint *)oracle->checkpoints.data + pass * oracle->block_count + block;
}

static void run_pass(struct oracle *oracle, size_t pass, size_t block) {
    const struct checkpoint checkpoint = *checkpoint_of(oracle, pass, block);
    oracle->threads.length = 0;
    oracle->has_failed |=
        checkpoint.length > 0 &&
        !buffer_append(&oracle->threads, oracle->arena,
                       (const char *)oracle->checkpoint_ways.data + checkpoint.offset,
                       checkpoint.length);
    const bool finds_matches = pass == last_pass(oracle) && anchors_at_start(oracle->inquiry.goal);
    for (size_t i = 0; i < oracle->block_to - oracle->block_from; i++) {
        if (pass % 2 == 0) {
            step_backward(oracle, oracle->block_to - 1 - i, finds_matches);
        } else {
            step_forward(oracle, &oracle->threads, oracle->inquiry.graph->behinds[pass / 2],
                         oracle->block_from + i);
        }
    }
}

/* Runs the passes up to `last`, and leaves that one's threads. */
static void answer_block(struct oracle *oracle, size_t block, size_t last) {
    oracle->block_from = oracle->from + block * oracle->block_length;
    oracle->block_to = min_size(oracle->block_from + oracle->block_length, oracle->to);
    memset(oracle->answers.data, 0, (oracle->block_to - oracle->block_from) * oracle->row_bytes);
    for (size_t pass = 0; pass <= last && !oracle->has_failed; pass++) {
        run_pass(oracle, pass, block);
    }
}

static void note_checkpoints(struct oracle *oracle, size_t pass) {
    const bool is_forward = pass % 2 != 0;
    for (size_t i = 0; i + 1 < oracle->block_count && !oracle->has_failed; i++) {
        const size_t block = is_forward ? i : oracle->block_count - 1 - i;
        answer_block(oracle, block, pass);
        *checkpoint_of(oracle, pass, is_forward ? block + 1 : block - 1) =
            (struct checkpoint){oracle->checkpoint_ways.length, oracle->threads.length};
        oracle->has_failed |= !buffer_append(&oracle->checkpoint_ways, oracle->arena,
                                             oracle->threads.data, oracle->threads.length);
    }
}

/* Blocks grow until their answers take as much as the checkpoints might. */
static size_t block_length_for(const struct oracle *oracle, size_t positions) {
    const size_t checkpoint_bytes = oracle->inquiry.graph->program->length * sizeof(struct way);
    size_t length = LEAST_BLOCK;
    while (length < positions && 2 * length * oracle->row_bytes <= oracle->inquiry.most_bytes &&
           (length * oracle->row_bytes < USUAL_BLOCK_BYTES ||
            length * oracle->row_bytes / checkpoint_bytes < positions / length)) {
        length *= 2;
    }
    return length;
}

/* Empties a buffer, and gives it so many zeroed bytes. */
static void refill(struct oracle *oracle, struct buffer *buffer, size_t bytes) {
    buffer->length = 0;
    if (buffer_reserve(buffer, oracle->arena, bytes)) {
        memset(buffer->data, 0, bytes);
    } else {
        oracle->has_failed = true;
    }
}

static void begin_stretch(struct oracle *oracle, size_t at) {
    const struct inquiry *inquiry = &oracle->inquiry;
    const struct graph *graph = inquiry->graph;
    oracle->from = inquiry->tier->find_last_member(&graph->barriers, inquiry->text,
                                                   excess(at, graph->reach_behind), at);
    oracle->to = 1 + inquiry->tier->find_member(&graph->barriers, inquiry->text,
                                                min_size(at + LEAST_STRETCH, inquiry->length),
                                                inquiry->length);
    const size_t positions = oracle->to - oracle->from;
    oracle->block_length = block_length_for(oracle, positions);
    oracle->block_count = (positions - 1) / oracle->block_length + 1;
    oracle->checkpoint_ways.length = 0;
    oracle->has_failed |=
        !buffer_reserve(&oracle->answers, oracle->arena, oracle->block_length * oracle->row_bytes);
    refill(oracle, &oracle->checkpoints,
           (last_pass(oracle) + 1) * oracle->block_count * sizeof(struct checkpoint));
    for (size_t pass = 0; pass <= last_pass(oracle); pass++) {
        note_checkpoints(oracle, pass);
    }
    oracle->block_to = 0;
}

bool oracle_move_to(struct oracle *oracle, size_t at) {
    if (at >= oracle->to) {
        begin_stretch(oracle, at);
    }
    if (at >= oracle->block_to && !oracle->has_failed) {
        answer_block(oracle, (at - oracle->from) / oracle->block_length, last_pass(oracle));
    }
    return !oracle->has_failed;
}

const struct way *oracle_match_at(const struct oracle *oracle, size_t at) {
    const struct way *match = row_at(oracle, at).match;
    return match->exits > 0 ? match : NULL;
}

void oracle_step(struct oracle *oracle, struct buffer *threads, size_t at) {
    step_forward(oracle, threads, oracle->inquiry.graph->patterns, at);
}

trawl_status groups_by_oracle(const struct graph *graph, const struct attempt *attempt,
                              struct heap *heap, size_t most_bytes) {
    struct arena arena = {.heap = heap};
    struct oracle *oracle = oracle_new(&arena, (struct inquiry){.graph = graph,
                                                                .tier = attempt->tier,
                                                                .text = attempt->text,
                                                                .length = attempt->length,
                                                                .goal = GOAL_FIRST,
                                                                .end = attempt->end,
                                                                .most_bytes = most_bytes});
    trawl_status status = oracle != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    uint64_t groups = UINT64_MAX;
    for (size_t group = 1; group < attempt->slot_count / 2 && status == TRAWL_OK; group++) {
        if (!(groups >> group % 64 & 1)) {
            continue;
        }
        oracle->inquiry.group = group;
        oracle->to = 0;
        const struct way *way =
            oracle_move_to(oracle, attempt->start) ? oracle_match_at(oracle, attempt->start) : NULL;
        if (way == NULL) {
            status = oracle->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_ERROR_ARGUMENT;
            break;
        }
        groups = way->groups;
        attempt->slots[2 * group] = way->span.start;
        attempt->slots[2 * group + 1] = way->span.end;
    }
    arena_free(&arena);
    return status;
}
