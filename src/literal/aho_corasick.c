#include "literal/aho_corasick.h"

#include "literal/confirm.h"

/* In the table and sparse forms, the bit of a state that says it has an output. */
enum { ACCEPTS = 1 };

static bool accepts(const struct trie *trie, uint32_t node) {
    return trie->nodes[node].output != 0;
}

static bool pack(struct aho_corasick *automaton, struct arena *arena) {
    const struct trie *trie = &automaton->trie;
    size_t row_length = trie->node_count <= NARROW_STATES ? NARROW_STATES : WIDE_STATES;
    uint8_t *rows = arena_allocate(arena, 256, row_length);
    if (rows == NULL) {
        return false;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        for (uint32_t node = 0; node < trie->node_count; node++) {
            uint32_t next = trie_next(trie, node, trie->classes[byte]);
            rows[byte * row_length + node] =
                (uint8_t)(next | (accepts(trie, next) ? PACKED_ACCEPTS : 0));
        }
    }
    automaton->transitions.rows = rows;
    automaton->transitions.row_length = row_length;
    return true;
}

/* Rewrites the trie's rows to hold indexes, not nodes. An accepting node's row moves up one column,
 * which makes its index odd at no cost to a step. A row's last column is its output. */
static void tabulate(struct aho_corasick *automaton) {
    struct trie *trie = &automaton->trie;
    for (uint32_t node = 0; node < trie->node_count; node++) {
        uint32_t *row = trie->rows + node * trie->row_length;
        uint32_t *moved = row + accepts(trie, node);
        for (size_t class = trie->class_count; class -- > 0;) {
            moved[class] = (uint32_t)(row[class] * trie->row_length + accepts(trie, row[class]));
        }
        moved[trie->class_count] = trie->nodes[node].output;
    }
    automaton->transitions.table = trie->rows;
    memcpy(automaton->transitions.classes, trie->classes, sizeof trie->classes);
}

bool aho_corasick_build(struct aho_corasick *automaton, struct arena *arena,
                        const struct tier *tier, const struct trie_source *source) {
    *automaton =
        (struct aho_corasick){.tier = tier, .flags = source->flags, .reversed = source->reversed};
    if (!trie_build(&automaton->trie, arena, source)) {
        return false;
    }
    automaton->transitions.memory = automaton->trie.longest;
    if (automaton->trie.longest == 0) {
        automaton->form = FORM_EMPTY;
    } else if (automaton->trie.node_count > automaton->trie.dense_count) {
        automaton->form = FORM_SPARSE;
    } else if (automaton->trie.node_count > tier->packed_states) {
        automaton->form = FORM_TABLE;
        tabulate(automaton);
    } else {
        automaton->form = FORM_PACKED;
        return pack(automaton, arena);
    }
    return true;
}

static void run_sparse(const struct trie *trie, const uint8_t *text, size_t length, bool backward,
                       uint32_t *states) {
    uint32_t node = 0;
    for (size_t i = 0; i < length; i++) {
        size_t at = backward ? length - 1 - i : i;
        node = trie_next(trie, node, trie->classes[text[at]]);
        states[at] = node << 1 | accepts(trie, node);
    }
}

static void run(const struct aho_corasick *automaton, const uint8_t *text, size_t length,
                uint32_t *states) {
    if (automaton->form == FORM_PACKED) {
        automaton->tier->run_packed(&automaton->transitions, text, length, automaton->reversed,
                                    states);
    } else if (automaton->form == FORM_TABLE) {
        run_table(&automaton->transitions, text, length, automaton->reversed, states);
    } else {
        run_sparse(&automaton->trie, text, length, automaton->reversed, states);
    }
}

static inline uint32_t output_of(const struct aho_corasick *automaton, uint32_t state) {
    if (automaton->form == FORM_TABLE) {
        return automaton->transitions.table[state + automaton->trie.class_count];
    }
    return automaton->trie.nodes[automaton->form == FORM_PACKED ? state % WIDE_STATES : state >> 1]
        .output;
}

/* The longest output, from this one down, that has its boundaries in the text. */
static uint32_t bounded_output(const struct aho_corasick *automaton, const struct search *search,
                               size_t anchor, uint32_t output) {
    const struct output *longest = &automaton->trie.outputs[output];
    size_t start = automaton->reversed ? anchor : anchor - longest->length;
    bool starts = may_start_at(automaton->flags, search->text, start);
    bool ends = may_end_at(automaton->flags, search->text, search->length, start + longest->length);
    if (starts && ends) {
        return output;
    }
    return (automaton->reversed ? starts : ends) ? longest->shorter : 0;
}

static void keep_bounded(const struct aho_corasick *automaton, const struct search *search,
                         size_t from, struct automaton_hits *hits) {
    size_t kept = 0;
    for (size_t i = 0; i < hits->count; i++) {
        hits->outputs[kept] =
            bounded_output(automaton, search, from + hits->anchors[i], hits->outputs[i]);
        hits->anchors[kept] = hits->anchors[i];
        kept += hits->outputs[kept] != 0;
    }
    hits->count = kept;
}

static void find_nonempty(const struct aho_corasick *automaton, const struct search *search,
                          size_t from, size_t to, uint32_t *states, struct automaton_hits *hits) {
    /* An anchor's state is that of the byte after it when reading backward, else the one before. */
    const size_t lag = automaton->reversed ? 0 : 1;
    const size_t first = excess(from, lag);
    const size_t end = min_size(to - lag, search->length);
    const size_t warm_up = automaton->trie.longest - 1;
    const size_t read_from = automaton->reversed ? first : excess(first, warm_up);
    const size_t read_to = automaton->reversed ? min_size(end + warm_up, search->length) : end;
    hits->count = 0;
    if (first >= end) {
        return;
    }
    run(automaton, search->text + read_from, read_to - read_from, states);
    states += first - read_from;
    uint32_t flag = automaton->form == FORM_PACKED ? PACKED_ACCEPTS : ACCEPTS;
    hits->count = automaton->tier->select_states(states, end - first, flag, hits->anchors);
    for (size_t i = 0; i < hits->count; i++) {
        hits->outputs[i] = output_of(automaton, states[hits->anchors[i]]);
        hits->anchors[i] += (uint32_t)(first + lag - from);
    }
}

void aho_corasick_find(const struct aho_corasick *automaton, const struct search *search,
                       size_t from, size_t to, uint32_t *states, struct automaton_hits *hits) {
    if (automaton->form == FORM_EMPTY) {
        hits->count = to - from;
        for (uint32_t i = 0; i < hits->count; i++) {
            hits->anchors[i] = i;
            hits->outputs[i] = automaton->trie.nodes[0].output;
        }
    } else {
        find_nonempty(automaton, search, from, to, states, hits);
    }
    if (automaton->flags & BOUNDARY_FLAGS) {
        keep_bounded(automaton, search, from, hits);
    }
}
