/* The cache is one array of words. Each entry is a struct state, a header and a row. */
#include "regex/automata/dfa.h"

enum {
    HEADER_WORDS = sizeof(struct row_header) / sizeof(uint32_t),
    KEPT_ID = HEADER_WORDS, /* a header without a row, before all others */
    FIRST_WORDS = 2048,
    WORDS_PER_CHAIN = 32,
    FIRST_WIDE_COLUMNS = 4,
};

#define FAILED_ID (KEPT_ID | DFA_STOPS)

static uint32_t fail(struct dfa *dfa) {
    dfa->has_failed = true;
    return FAILED_ID;
}

static size_t chain_count(size_t capacity) {
    return capacity / WORDS_PER_CHAIN + 1;
}

static uint32_t *chain_for(const struct dfa *dfa, const struct state *state) {
    const uint8_t *bytes = (const uint8_t *)state;
    uint32_t hash = 0;
    for (size_t i = 0; i < state_bytes(state); i += sizeof hash) {
        hash = (hash << 7 | hash >> 25) + load32(bytes + i) * UINT32_C(0x9E3779B1);
    }
    hash = (hash ^ hash >> 15) * UINT32_C(0x85EBCA6B);
    return &dfa->chains[(uint64_t)hash * chain_count(dfa->capacity) >> 32];
}

static void link_state(struct dfa *dfa, uint32_t id) {
    uint32_t *chain = chain_for(dfa, dfa_state(dfa, id));
    dfa_header(dfa, id)->next_in_chain = *chain;
    *chain = id;
}

/* Keeps the states, under the same ids. */
static bool grow(struct dfa *dfa, size_t capacity) {
    const size_t total = capacity + chain_count(capacity);
    uint32_t *words = total < DFA_SKIPS ? arena_allocate(dfa->arena, total, sizeof *words) : NULL;
    if (words == NULL) {
        return false;
    }
    uint32_t *old_words = dfa->words;
    const uint32_t *old_chains = dfa->chains;
    const size_t old_count = old_words != NULL ? chain_count(dfa->capacity) : 0;
    dfa->words = old_words != NULL ? memcpy(words, old_words, dfa->used * sizeof *words) : words;
    dfa->chains = words + capacity;
    dfa->capacity = capacity;
    for (size_t i = 0; i < old_count; i++) {
        for (uint32_t id = old_chains[i], next = 0; id != 0; id = next) {
            next = dfa_header(dfa, id)->next_in_chain;
            link_state(dfa, id);
        }
    }
    arena_release(dfa->arena, old_words);
    return true;
}

static void clear(struct dfa *dfa) {
    if (dfa->kept != 0) {
        const struct row_header *header = dfa_header(dfa, dfa->kept);
        *dfa_header(dfa, KEPT_ID) =
            (struct row_header){.pattern = header->pattern, .flags = header->flags};
        dfa->kept = KEPT_ID;
    }
    dfa->used = KEPT_ID;
    dfa->clearings++;
    memset(dfa->chains, 0, chain_count(dfa->capacity) * sizeof *dfa->chains);
    memset(dfa->starts, 0, sizeof dfa->starts);
}

bool dfa_init(struct dfa *dfa, struct arena *arena, const struct automata *automata,
              struct stepper *stepper, size_t most_bytes) {
    const struct forward *forward = automata_forward(automata);
    const size_t most_words = min_size(most_bytes / sizeof(uint32_t), DFA_SKIPS / 2);
    *dfa = (struct dfa){
        .forward = forward,
        .alphabet = forward->alphabet,
        .starts_by_looking_behind = forward->program->starts_by_looking_behind,
        .automata = automata,
        .stepper = stepper,
        .arena = arena,
        .draft = arena_allocate(arena, most_state_bytes(forward->program), 1),
        .used = KEPT_ID,
        .most_words = max_size(most_words - most_words / WORDS_PER_CHAIN, KEPT_ID),
        .row_length = forward->alphabet.fixed_columns,
    };
    return dfa->draft != NULL && grow(dfa, min_size(FIRST_WORDS, dfa->most_words));
}

/* The cache doubles up to its bound, and passes that only to hold a single state. */
static bool make_room(struct dfa *dfa, size_t needed) {
    if (dfa->used + needed > max_size(dfa->capacity, dfa->most_words)) {
        clear(dfa);
    }
    return dfa->used + needed <= dfa->capacity ||
           grow(dfa, max_size(min_size(2 * dfa->capacity, dfa->most_words), dfa->used + needed));
}

static size_t whole_quads(size_t words) {
    return (words + 3) / 4 * 4;
}

static uint32_t add_draft(struct dfa *dfa) {
    const struct state *state = dfa->draft;
    const uint32_t marks = (state->pattern != NO_PATTERN ? DFA_MATCHES : 0) |
                           (state->flags & IS_FRESH ? DFA_FRESH : 0);
    const size_t before_row = whole_quads(state_bytes(state) / sizeof(uint32_t)) + HEADER_WORDS;
    const size_t needed = before_row + whole_quads(marks + dfa->row_length);
    if (!make_room(dfa, needed)) {
        return fail(dfa);
    }
    const uint32_t row = (uint32_t)(dfa->used + before_row) | marks;
    const bool is_final = state_is_final(state);
    const uint32_t id = row | (is_final || state->ended_count > 0 ? DFA_STOPS : 0);
    memcpy(dfa->words + dfa->used, state, state_bytes(state));
    memset(dfa->words + row, 0xFF, dfa->row_length * sizeof *dfa->words);
    *dfa_header(dfa, id) = (struct row_header){.exits = ALL_BYTES,
                                               .state_index = (uint32_t)dfa->used,
                                               .pattern = state->pattern,
                                               .flags = state->flags | (is_final ? IS_FINAL : 0),
                                               .has_doomed = state->doomed_count > 0,
                                               .closed = state->flags & STARTS_NEXT ? 0 : id};
    dfa->used += needed;
    dfa->states_made++;
    link_state(dfa, id);
    return id;
}

static uint32_t intern_draft(struct dfa *dfa) {
    for (uint32_t id = *chain_for(dfa, dfa->draft); id != 0;
         id = dfa_header(dfa, id)->next_in_chain) {
        const struct state *known = dfa_state(dfa, id);
        if (known->place_count == dfa->draft->place_count &&
            memcmp(known, dfa->draft, state_bytes(known)) == 0) {
            return id;
        }
    }
    return add_draft(dfa);
}

/* Whether what has just been worked out may be stored with the state that it came from. */
static bool may_store(const struct dfa *dfa, size_t clearings) {
    return dfa->clearings == clearings && !dfa->has_failed;
}

static neighbour usual(const struct dfa *dfa, neighbour side) {
    return usual_neighbour(&dfa->alphabet, dfa->forward->program, side);
}

uint32_t dfa_make_start(struct dfa *dfa, enum dfa_kind kind, unsigned flags, neighbour side,
                        uint32_t pattern) {
    const struct program *program = automata_program(dfa->automata, program_for(kind));
    if (program == NULL) {
        return fail(dfa);
    }
    *dfa->draft = (struct state){.kind = (uint16_t)kind,
                                 .last = usual(dfa, side),
                                 .flags = (uint16_t)flags,
                                 .pattern = NO_PATTERN};
    if (kind >= DFA_REVERSE) {
        state_begin_backward(dfa->draft, program, pattern);
    }
    const uint32_t id = intern_draft(dfa);
    const size_t slot = start_slot(&dfa->alphabet, side);
    if (pattern == 0 && slot < START_SLOTS && !dfa->has_failed) {
        dfa->starts[kind][flags][slot] = id;
    }
    return id;
}

uint32_t dfa_start_some(struct dfa *dfa, enum dfa_kind kind, unsigned flags, neighbour side,
                        const struct shortlist *shortlist) {
    *dfa->draft = (struct state){.kind = (uint16_t)kind,
                                 .last = usual(dfa, side),
                                 .flags = (uint16_t)flags,
                                 .pattern = NO_PATTERN,
                                 .shortlist = *shortlist};
    return intern_draft(dfa);
}

uint32_t dfa_resume(struct dfa *dfa, const uint8_t *text, size_t length, size_t at,
                    const struct shortlist *shortlist, const uint32_t *places, size_t count) {
    *dfa->draft =
        (struct state){.kind = DFA_EACH,
                       .last = usual(dfa, neighbour_before(text, length, at)),
                       .flags = shortlist != NULL ? STARTS_NEXT | STARTS_ALWAYS : 0,
                       .pattern = NO_PATTERN,
                       .place_count = (uint32_t)count,
                       .shortlist = shortlist != NULL ? *shortlist : (struct shortlist){0}};
    if (count > 0) {
        memcpy(dfa->draft->places, places, count * sizeof *places);
    }
    return intern_draft(dfa);
}

void dfa_begin_visit(struct dfa *dfa) {
    if (++dfa->visits == 0) {
        dfa->visits = 1;
        clear(dfa);
    }
}

uint32_t dfa_make_closed(struct dfa *dfa, uint32_t id) {
    const size_t clearings = dfa->clearings;
    memcpy(dfa->draft, dfa_state(dfa, id), state_bytes(dfa_state(dfa, id)));
    dfa->draft->flags &= (uint16_t) ~(STARTS_NEXT | STARTS_ALWAYS | IS_FRESH);
    dfa->draft->shortlist = (struct shortlist){0};
    const uint32_t closed = intern_draft(dfa);
    if (may_store(dfa, clearings)) {
        dfa_header(dfa, id)->closed = closed;
    }
    return closed;
}

uint32_t dfa_make_restart(struct dfa *dfa, uint32_t matching, neighbour side) {
    const size_t clearings = dfa->clearings;
    if (matching == KEPT_ID) {
        return 0;
    }
    state_after_match(dfa->draft, dfa_state(dfa, matching));
    dfa->draft->last = usual(dfa, side);
    const uint32_t restarted = intern_draft(dfa);
    const size_t slot = start_slot(&dfa->alphabet, side);
    if (slot < START_SLOTS && may_store(dfa, clearings)) {
        dfa_header(dfa, matching)->restarted = restarted;
        dfa_header(dfa, matching)->restart_slot = (uint8_t)slot;
    }
    return restarted;
}

/* Marks or unmarks all of a state's transitions to itself on single bytes. */
static void set_skipping(struct dfa *dfa, uint32_t id, uint32_t tag) {
    for (uint32_t *next = dfa->words + id; next < dfa->words + id + dfa->alphabet.edge_column;
         next++) {
        *next = (*next & ~DFA_SKIPS) == id ? id | tag : *next;
    }
}

/* Each column that turns out to loop makes runs longer, so skipping gets a new chance. */
static void note_loop(struct dfa *dfa, uint32_t id, size_t column) {
    struct row_header *header = dfa_header(dfa, id);
    struct byte_set loops = {0};
    for (unsigned byte = 0; byte < 256; byte++) {
        if (dfa->alphabet.columns[byte] == column) {
            byte_set_add(&loops, byte);
        }
    }
    header->exits = byte_set_minus(header->exits, loops);
    header->skip_credit = FIRST_SKIP_CREDIT;
    set_skipping(dfa, id, DFA_SKIPS);
}

void dfa_stop_skipping(struct dfa *dfa, uint32_t id) {
    set_skipping(dfa, id, 0);
}

/* Rows have a fixed length, so the cache is cleared when they need more columns. */
static uint32_t learn_column(struct dfa *dfa, struct symbol symbol) {
    const size_t fixed = dfa->alphabet.fixed_columns;
    if (dfa->wide.count == MOST_WIDE_COLUMNS) {
        wide_columns_forget(&dfa->wide);
        clear(dfa);
    }
    const uint32_t column =
        wide_columns_learn(&dfa->wide, dfa->arena, dfa->forward->program, &dfa->alphabet, symbol);
    if (fixed + dfa->wide.count > dfa->row_length) {
        dfa->row_length = fixed + max_size(2 * (dfa->row_length - fixed), FIRST_WIDE_COLUMNS);
        clear(dfa);
    }
    return column;
}

uint32_t dfa_step(struct dfa *dfa, uint32_t id, struct symbol symbol) {
    const struct alphabet *alphabet = &dfa->alphabet;
    const size_t clearings = dfa->clearings;
    uint32_t column =
        symbol.is_edge                                     ? (uint32_t)alphabet->edge_column
        : symbol.is_last_newline && alphabet->has_perl_end ? (uint32_t)alphabet->edge_column + 1
        : symbol.byte < alphabet->first_decoded            ? alphabet->columns[symbol.byte]
                                                : wide_column(&dfa->wide, wide_name(symbol));
    /* A character that is new, or has left the columns' cache, mostly shares a known column. */
    if (column == NO_COLUMN && dfa->wide.count < MOST_WIDE_COLUMNS) {
        column =
            wide_columns_learn(&dfa->wide, dfa->arena, dfa->forward->program, alphabet, symbol);
    }
    if (column < dfa->row_length && dfa->words[id + column] != DFA_UNKNOWN) {
        return dfa->words[id + column];
    }
    const struct state *from = dfa_state(dfa, id);
    const enum dfa_kind kind = from->kind;
    state_step(dfa->draft, from, symbol, dfa->forward,
               automata_program(dfa->automata, program_for(kind)), dfa->stepper);
    column = column < dfa->row_length ? column : learn_column(dfa, symbol);
    const uint32_t next = column != NO_COLUMN ? intern_draft(dfa) : fail(dfa);
    if (may_store(dfa, clearings)) {
        dfa->words[id + column] = next;
        if (next == id && column < alphabet->edge_column && kind != DFA_ALL) {
            note_loop(dfa, id, column);
        }
    }
    return next;
}
