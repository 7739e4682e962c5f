/* The oracle's two passes, a position at a time, and the row of answers that they share. */
#ifndef TRAWL_REGEX_IRREGULAR_PASSES_H
#define TRAWL_REGEX_IRREGULAR_PASSES_H

#include "regex/irregular/oracle.h"

#define EMPTY_WAY ((struct way){.span = {TRAWL_UNSET, TRAWL_UNSET}})

/* The best match, then the ways through the graph's `saving_looks`, and a bit for each question. */
struct row {
    struct way *match, *looks;
    uint64_t *bits;
};

static inline size_t row_bytes_for(const struct graph *graph) {
    return (1 + graph->saving_looks) * sizeof(struct way) +
           graph->question_words * sizeof(uint64_t);
}

static inline struct row row_at(const struct oracle *oracle, size_t at) {
    struct way *ways =
        (void *)((char *)oracle->answers.data + (at - oracle->block_from) * oracle->row_bytes);
    return (struct row){.match = ways,
                        .looks = ways + 1,
                        .bits = (void *)(ways + 1 + oracle->inquiry.graph->saving_looks)};
}

static inline bool is_yes(struct row row, uint32_t question) {
    return row.bits[question / 64] >> question % 64 & 1;
}

static inline void answer_yes(struct row row, uint32_t question) {
    row.bits[question / 64] |= UINT64_C(1) << question % 64;
}

/* Notes the way by which a look-around's body has matched. */
static inline void answer_look(const struct graph *graph, struct row row, uint32_t question,
                               struct way way) {
    answer_yes(row, question);
    if (graph->saving_looks > 0) {
        row.looks[question] = way;
    }
}

/* What a look-around that lets a way pass adds to it. */
static inline struct way saves_of_look(const struct graph *graph, struct row row,
                                       uint32_t question) {
    return graph->saving_looks > 0 && is_yes(row, question) ? row.looks[question] : EMPTY_WAY;
}

static inline struct way saves_of_instruction(const struct oracle *oracle, struct instruction save,
                                              size_t at) {
    const size_t group = (size_t)save.argument / 2;
    struct way way = EMPTY_WAY;
    way.groups = UINT64_C(1) << group % 64;
    if (group == oracle->inquiry.group) {
        *(save.argument % 2 == 0 ? &way.span.start : &way.span.end) = at;
    }
    return way;
}

/* Gives a way the saves of two parts, of which the later overwrites the earlier. */
static inline void join_saves(struct way *way, struct way earlier, struct way later) {
    way->span.start = later.span.start != TRAWL_UNSET ? later.span.start : earlier.span.start;
    way->span.end = later.span.end != TRAWL_UNSET ? later.span.end : earlier.span.end;
    way->groups = earlier.groups | later.groups;
}

static inline void add_way(struct oracle *oracle, struct buffer *ways, struct way way) {
    if (ways->length + sizeof way > ways->capacity &&
        !buffer_reserve(ways, oracle->arena, sizeof way)) {
        oracle->has_failed = true;
        return;
    }
    ((struct way *)ways->data)[ways->length / sizeof way] = way;
    ways->length += sizeof way;
}

/* Begins a step. Returns the threads as they were, and leaves none. */
static inline struct buffer take_threads(struct oracle *oracle, struct buffer *threads) {
    const struct buffer taken = *threads;
    *threads = oracle->spare;
    threads->length = 0;
    oracle->spare = taken;
    oracle->generation++;
    return taken;
}

/* Answers for look-ahead and atomic groups at a position, and with `finds_matches` gives the best
 * match from there. The threads come from the position after it, and go to the one before. */
void step_backward(struct oracle *oracle, size_t at, bool finds_matches);

/* Starts threads at the entries, and moves all over the symbol at `at`. It answers for the
 * look-behinds whose ends they reach. */
void step_forward(struct oracle *oracle, struct buffer *threads, struct entries entries, size_t at);

#endif
