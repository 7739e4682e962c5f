#include "literal/machine.h"

#include "base/sort.h"

/* A window's states should fit the first-level cache, and yet outweigh the bytes read to warm up.
 */
enum { LEAST_WINDOW = 4000, ROOMY_WINDOW = 1 << 18, WINDOWS_PER_WARM_UP = 32 };

struct scratch {
    uint32_t *states;
    uint32_t *ids; /* of the matches at one anchor */
    struct automaton_hits hits[MAX_AUTOMATA];
};

struct winner {
    uint32_t id, length;
};

static size_t kind_of(struct pattern pattern) {
    size_t boundary =
        pattern.flags & TRAWL_WHOLE_LINE ? 2 : (pattern.flags & TRAWL_WHOLE_WORD) != 0;
    size_t kind = pattern.length == 0 ? 2 : (pattern.flags & TRAWL_CASELESS) != 0;
    return 3 * kind + boundary;
}

static bool add_automaton(struct machine *machine, const struct tier *tier, enum goal goal,
                          size_t kind, size_t most_row_bytes) {
    const struct patterns *patterns = machine->patterns;
    struct trie_source source = {
        .patterns = patterns,
        .ids = arena_allocate(&machine->arena, patterns->count, sizeof *source.ids),
        .reversed = anchors_at_start(goal),
        .most_row_bytes = most_row_bytes,
    };
    if (source.ids == NULL) {
        return false;
    }
    for (size_t id = 0; id < patterns->count; id++) {
        struct pattern pattern = pattern_at(patterns, id);
        if (kind_of(pattern) == kind && !(goal == GOAL_LINES && (pattern.flags & HOLDS_NEWLINE))) {
            source.ids[source.count++] = (uint32_t)id;
            source.flags = pattern.flags;
        }
    }
    if (source.count == 0) {
        arena_release(&machine->arena, source.ids);
        return true;
    }
    return aho_corasick_build(&machine->automata[machine->automaton_count++], &machine->arena, tier,
                              &source);
}

struct machine *machine_build(struct heap *heap, const struct tier *tier,
                              const struct patterns *patterns, enum goal goal,
                              size_t most_row_bytes) {
    struct arena arena = {.heap = heap};
    struct machine *machine = arena_allocate(&arena, 1, sizeof *machine);
    if (machine == NULL) {
        return NULL;
    }
    machine->arena = arena;
    machine->scratch.heap = heap;
    machine->patterns = patterns;
    machine->window = max_size(min_size(WINDOWS_PER_WARM_UP * patterns->longest, ROOMY_WINDOW),
                               max_size(2 * patterns->longest, LEAST_WINDOW));
    for (size_t kind = 0; kind < MAX_AUTOMATA; kind++) {
        if (!add_automaton(machine, tier, goal, kind, most_row_bytes)) {
            machine_free(machine);
            return NULL;
        }
    }
    return machine;
}

void machine_free(struct machine *machine) {
    if (machine != NULL) {
        pool_free(&machine->scratch);
        arena_free(&machine->arena);
    }
}

static struct scratch *new_scratch(const struct machine *machine, struct arena *arena) {
    const size_t anchors = machine->window + WIDEST_VECTOR;
    const size_t states = anchors + machine->patterns->longest;
    const size_t words = states + 2 * anchors * machine->automaton_count + machine->patterns->count;
    struct scratch *scratch = arena_allocate(arena, 1, sizeof *scratch + words * sizeof(uint32_t));
    if (scratch == NULL) {
        return NULL;
    }
    scratch->states = (uint32_t *)(scratch + 1);
    scratch->ids = scratch->states + states;
    for (size_t i = 0; i < machine->automaton_count; i++) {
        scratch->hits[i].anchors = scratch->ids + machine->patterns->count + 2 * i * anchors;
        scratch->hits[i].outputs = scratch->hits[i].anchors + anchors;
    }
    return scratch;
}

/* In these three, outputs[i] is the longest that automaton i has at the anchor, or 0. */
static trawl_status report_all(const struct machine *machine, struct search *search, size_t end,
                               const uint32_t *outputs, uint32_t *ids) {
    size_t count = 0;
    for (size_t i = 0; i < machine->automaton_count; i++) {
        const struct trie *trie = &machine->automata[i].trie;
        for (uint32_t at = outputs[i]; at != 0; at = trie->outputs[at].shorter) {
            for (size_t k = 0; k < trie->outputs[at].id_count; k++) {
                ids[count++] = trie->ids[trie->outputs[at].first_id + k];
            }
        }
    }
    if (count > 1) {
        sort_ascending(ids, count);
    }
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < count && status == TRAWL_OK; i++) {
        status =
            search_report(search, end - pattern_length(machine->patterns, ids[i]), end, ids[i]);
    }
    return status;
}

static struct winner find_winner(const struct machine *machine, const uint32_t *outputs,
                                 bool by_length) {
    struct winner best = {UINT32_MAX, 0};
    for (size_t i = 0; i < machine->automaton_count; i++) {
        const struct trie *trie = &machine->automata[i].trie;
        if (outputs[i] == 0) {
            continue;
        }
        const struct output *output =
            &trie->outputs[by_length ? outputs[i] : trie->outputs[outputs[i]].earliest];
        struct winner own = {trie->ids[output->first_id], output->length};
        if (by_length && own.length != best.length ? own.length > best.length : own.id < best.id) {
            best = own;
        }
    }
    return best;
}

static trawl_status report_winner(const struct machine *machine, struct search *search,
                                  size_t anchor, const uint32_t *outputs) {
    struct winner winner = find_winner(machine, outputs, search->goal == GOAL_LONGEST);
    if (winner.length == 0 && search->follows_match && anchor == search->resume) {
        return TRAWL_OK;
    }
    size_t start = anchors_at_start(search->goal) ? anchor : anchor - winner.length;
    return search_report(search, start, start + winner.length, winner.id);
}

/* Merges the automata's hits by anchor. */
static trawl_status report_hits(const struct machine *machine, struct search *search, size_t from,
                                struct scratch *scratch) {
    size_t next[MAX_AUTOMATA] = {0};
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK) {
        uint32_t anchor = UINT32_MAX;
        for (size_t i = 0; i < machine->automaton_count; i++) {
            if (next[i] < scratch->hits[i].count && scratch->hits[i].anchors[next[i]] < anchor) {
                anchor = scratch->hits[i].anchors[next[i]];
            }
        }
        if (anchor == UINT32_MAX) {
            break;
        }
        uint32_t outputs[MAX_AUTOMATA];
        for (size_t i = 0; i < machine->automaton_count; i++) {
            bool is_here =
                next[i] < scratch->hits[i].count && scratch->hits[i].anchors[next[i]] == anchor;
            outputs[i] = is_here ? scratch->hits[i].outputs[next[i]++] : 0;
        }
        if (from + anchor >= search->resume) {
            status = search->goal == GOAL_ALL
                         ? report_all(machine, search, from + anchor, outputs, scratch->ids)
                         : report_winner(machine, search, from + anchor, outputs);
        }
    }
    return status;
}

trawl_status machine_scan(struct machine *machine, struct search *search, size_t to) {
    struct pool_item *item = pool_borrow(&machine->scratch);
    if (item == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    if (item->contents == NULL) {
        item->contents = new_scratch(machine, &item->arena);
    }
    struct scratch *scratch = item->contents;
    trawl_status status = scratch == NULL ? TRAWL_ERROR_MEMORY : TRAWL_OK;
    size_t from = max_size(search->position, search->resume);
    while (status == TRAWL_OK && from < to) {
        size_t next = from + min_size(machine->window, to - from);
        for (size_t i = 0; i < machine->automaton_count; i++) {
            aho_corasick_find(&machine->automata[i], search, from, next, scratch->states,
                              &scratch->hits[i]);
        }
        status = report_hits(machine, search, from, scratch);
        from = max_size(next, search->resume);
    }
    search->position = to;
    pool_return(item);
    return status;
}
