/* Blumer and others' construction, a letter at a time: O(n), in under 2n states and 3n edges. */
#include "text/index/dawg.h"

/* Edge 0 if there is none, whose target is 0. */
static struct dawg_edge *edge_of(const struct dawg *dawg, uint32_t state, uint8_t letter) {
    uint32_t edge = dawg->states[state].first_edge;
    while (edge != 0 && dawg->edges[edge].letter != letter) {
        edge = dawg->edges[edge].next;
    }
    return &dawg->edges[edge];
}

static void add_edge(struct dawg *dawg, uint32_t state, uint8_t letter, uint32_t target) {
    dawg->edges[dawg->edge_count] =
        (struct dawg_edge){target, dawg->states[state].first_edge, letter};
    dawg->states[state].first_edge = dawg->edge_count++;
}

/* Splits off the substrings of the edge's target that end at the new place too. */
static uint32_t split(struct dawg *dawg, uint32_t state, uint8_t letter) {
    const uint32_t whole = edge_of(dawg, state, letter)->target;
    struct dawg_state *states = dawg->states;
    if (states[whole].longest == states[state].longest + 1) {
        return whole;
    }
    const uint32_t part = dawg->state_count++;
    states[part] = (struct dawg_state){.longest = states[state].longest + 1,
                                       .link = states[whole].link,
                                       .first_end = states[whole].first_end};
    for (uint32_t edge = states[whole].first_edge; edge != 0; edge = dawg->edges[edge].next) {
        add_edge(dawg, part, dawg->edges[edge].letter, dawg->edges[edge].target);
    }
    for (; state != NONE && edge_of(dawg, state, letter)->target == whole;
         state = states[state].link) {
        edge_of(dawg, state, letter)->target = part;
    }
    return states[whole].link = part;
}

/* A state's places are those of the states that link to it, and its own if it is a prefix's. */
static bool gather_ends(struct dawg *dawg, struct arena *arena, size_t length) {
    struct dawg_state *states = dawg->states;
    uint32_t *places = new_numbers(arena, length + 2);
    uint32_t *by_length = new_numbers(arena, dawg->state_count);
    if (places == NULL || by_length == NULL) {
        return false;
    }
    for (size_t state = 0; state < dawg->state_count; state++) {
        places[states[state].longest + 1]++;
    }
    for (size_t i = 0; i < length; i++) {
        places[i + 1] += places[i];
    }
    for (uint32_t state = 0; state < dawg->state_count; state++) {
        by_length[places[states[state].longest]++] = state;
    }
    for (size_t i = dawg->state_count; i-- > 1;) {
        struct dawg_state *state = &states[by_length[i]];
        state->ends_at = states[state->link].end_count; /* for now, within its link's */
        states[state->link].end_count += state->end_count;
    }
    for (size_t i = 1; i < dawg->state_count; i++) {
        struct dawg_state *state = &states[by_length[i]];
        state->ends_at += states[state->link].ends_at;
        if (state->first_end == state->longest) {
            dawg->ends[state->ends_at] = state->first_end;
        }
    }
    arena_release(arena, places);
    arena_release(arena, by_length);
    return true;
}

bool dawg_build(struct dawg *dawg, struct arena *arena, struct string text) {
    *dawg = (struct dawg){arena_allocate(arena, 2 * text.length + 1, sizeof *dawg->states),
                          arena_allocate(arena, 3 * text.length + 1, sizeof *dawg->edges),
                          new_numbers(arena, text.length), 1, 1};
    if (dawg->states == NULL || dawg->edges == NULL || dawg->ends == NULL) {
        return false;
    }
    dawg->states[0].link = NONE;
    for (uint32_t at = 0, last = 0; at < text.length; at++) {
        uint32_t state = last;
        last = dawg->state_count++;
        dawg->states[last] =
            (struct dawg_state){.longest = at + 1, .first_end = at + 1, .end_count = 1};
        for (; state != NONE && edge_of(dawg, state, text.bytes[at])->target == 0;
             state = dawg->states[state].link) {
            add_edge(dawg, state, text.bytes[at], last);
        }
        dawg->states[last].link = state != NONE ? split(dawg, state, text.bytes[at]) : 0;
    }
    return gather_ends(dawg, arena, text.length);
}

const struct dawg_state *dawg_find(const struct dawg *dawg, struct string pattern) {
    uint32_t state = 0;
    for (size_t i = 0; i < pattern.length; i++) {
        state = edge_of(dawg, state, pattern.bytes[i])->target;
        if (state == 0) {
            return NULL;
        }
    }
    return &dawg->states[state];
}

uint64_t dawg_distinct(const struct dawg *dawg) {
    uint64_t count = 0;
    for (size_t state = 1; state < dawg->state_count; state++) {
        count += dawg->states[state].longest - dawg->states[dawg->states[state].link].longest;
    }
    return count;
}

trawl_text_record dawg_longest_repeat(const struct dawg *dawg) {
    trawl_text_record best = {0};
    for (const struct dawg_state *state = dawg->states + 1;
         state < dawg->states + dawg->state_count; state++) {
        const size_t start = state->first_end - state->longest;
        if (state->end_count > 1 &&
            (state->longest != best.length ? state->longest > best.length : start < best.start)) {
            best = (trawl_text_record){
                .start = start, .length = state->longest, .count = state->end_count};
        }
    }
    return best;
}

trawl_text_record dawg_common(const struct dawg *dawg, struct string a) {
    trawl_text_record best = {0};
    uint32_t state = 0;
    for (size_t at = 0, length = 0; at < a.length; at++) {
        while (state != 0 && edge_of(dawg, state, a.bytes[at])->target == 0) {
            state = dawg->states[state].link;
            length = dawg->states[state].longest;
        }
        state = edge_of(dawg, state, a.bytes[at])->target;
        length += state != 0;
        if (length > best.length) {
            best = (trawl_text_record){.start = at + 1 - length,
                                       .length = length,
                                       .other = dawg->states[state].first_end - length};
        }
    }
    return best;
}
