#include "regex/rules/bit_nfa_tables.h"

struct builder {
    const struct program *program;
    size_t words;
    uint16_t *bits;    /* by instruction */
    uint16_t *visited; /* likewise: one more than the first instruction of the last closure */
    uint16_t *stack;
    struct buffer jumps;
};

static bool has_bit(struct instruction instruction) {
    return takes_input(instruction) || instruction.op == OP_LOOK || instruction.op == OP_MATCH;
}

static void set_bit(uint64_t *vector, size_t bit) {
    vector[bit / 64] |= UINT64_C(1) << bit % 64;
}

/* Moves a bit from one vector to the place of another in a second, if it is set. */
static void move_bit(uint64_t *from, size_t bit, uint64_t *to, size_t other) {
    to[other / 64] |= (from[bit / 64] >> bit % 64 & 1) << other % 64;
    from[bit / 64] &= ~(UINT64_C(1) << bit % 64);
}

static struct word_range range_of(const uint64_t *vector, size_t words) {
    struct word_range range = NO_WORDS;
    for (size_t i = 0; i < words; i++) {
        range = vector[i] != 0 ? (struct word_range){min_size(range.first, i), i + 1} : range;
    }
    return range;
}

/* Sets the bits that a thread at an instruction comes to without reading or looking. */
static void add_closure(const struct builder *builder, uint32_t first, uint64_t *vector) {
    builder->stack[0] = (uint16_t)first;
    for (size_t depth = 1; depth > 0;) {
        const uint32_t pc = builder->stack[--depth];
        const struct instruction instruction = builder->program->code[pc];
        if (builder->visited[pc] == first + 1) {
            continue;
        }
        builder->visited[pc] = (uint16_t)(first + 1);
        if (has_bit(instruction)) {
            set_bit(vector, builder->bits[pc]);
            continue;
        }
        if (has_target(instruction)) {
            builder->stack[depth++] = (uint16_t)target_of(pc, instruction);
        }
        if (instruction.op != OP_JUMP) {
            builder->stack[depth++] = (uint16_t)(pc + 1);
        }
    }
}

/* Returns the number of the jump to those targets, or SIZE_MAX when out of memory. */
static size_t share_jump(struct builder *builder, struct arena *arena, const uint64_t *targets,
                         size_t bit) {
    const size_t words = builder->words;
    const size_t bytes = words * sizeof *targets;
    const size_t count = builder->jumps.length / (2 * bytes);
    if (!buffer_reserve(&builder->jumps, arena, 2 * bytes)) {
        return SIZE_MAX;
    }
    uint64_t *jumps = builder->jumps.data;
    memset(jumps + 2 * count * words, 0, bytes);
    memcpy(jumps + (2 * count + 1) * words, targets, bytes);
    size_t index = 0;
    while (memcmp(jumps + (2 * index + 1) * words, targets, bytes) != 0) {
        index++;
    }
    builder->jumps.length += index == count ? 2 * bytes : 0;
    set_bit(jumps + 2 * index * words, bit);
    return index;
}

static void add_taker(const struct builder *builder, struct instruction instruction, size_t bit,
                      uint64_t *takers) {
    struct byte_set bytes = instruction.op == OP_BYTE
                                ? byte_set_of(instruction.byte)
                                : set_of(builder->program, instruction)->bytes;
    for (unsigned byte; (byte = byte_set_take(&bytes)) != NO_BYTE;) {
        set_bit(takers + byte * builder->words, bit);
    }
}

/* Moves each different row of takers to the front, and returns how many there are. */
static size_t merge_takers(uint8_t *classes, uint64_t *takers, size_t words) {
    size_t count = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        memmove(takers + count * words, takers + byte * words, words * sizeof *takers);
        size_t class = 0;
        while (memcmp(takers + class * words, takers + count * words, words * sizeof *takers) !=
               0) {
            class ++;
        }
        classes[byte] = (uint8_t) class;
        count += class == count;
    }
    return count;
}

/* Keeps the vectors and the takers that are needed, side by side. */
static bool keep_vectors(struct bit_nfa *nfa, struct arena *arena, uint64_t *vectors) {
    const size_t words = nfa->words;
    const size_t count =
        NFA_VECTORS + merge_takers(nfa->classes, vectors + NFA_VECTORS * words, words);
    uint64_t *kept = arena_allocate(arena, count * words, sizeof *kept);
    if (kept != NULL) {
        nfa->vectors = memcpy(kept, vectors, count * words * sizeof *kept);
        nfa->takers = kept + NFA_VECTORS * words;
    }
    arena_release(arena, vectors);
    return kept != NULL;
}

static bool fill_tables(struct bit_nfa *nfa, struct builder *builder, struct arena *arena,
                        size_t bit_count) {
    const size_t words = builder->words;
    uint64_t *vectors = arena_allocate(arena, (NFA_VECTORS + 256) * words, sizeof *vectors);
    uint16_t *jump_of = arena_carve(arena, bit_count * sizeof *jump_of);
    struct word_range *ranges = arena_carve(arena, bit_count * sizeof *ranges);
    if (vectors == NULL || jump_of == NULL || ranges == NULL) {
        return false;
    }
    add_closure(builder, 0, vectors + STARTS * words);
    for (size_t bit = 0; bit < bit_count; bit++) {
        const struct instruction instruction = builder->program->code[nfa->pcs[bit]];
        uint64_t targets[MOST_NFA_WORDS] = {0};
        if (instruction.op != OP_MATCH) {
            add_closure(builder, nfa->pcs[bit] + 1U, targets);
        }
        if (takes_input(instruction)) {
            add_taker(builder, instruction, bit, vectors + NFA_VECTORS * words);
            move_bit(targets, bit + 1, vectors + SHIFTS * words, bit);
            move_bit(targets, bit, vectors + LOOPS * words, bit);
        }
        const struct word_range range = range_of(targets, words);
        if (range.first < range.end) {
            const size_t jump = share_jump(builder, arena, targets, bit);
            if (jump == SIZE_MAX) {
                return false;
            }
            jump_of[bit] = (uint16_t)jump;
            ranges[jump] = range;
            set_bit(vectors + (takes_input(instruction) ? JUMPS : LOOKS) * words, bit);
        }
    }
    memset(vectors + ALL_BITS * words, 0xFF, words * sizeof *vectors);
    nfa->start_range = range_of(vectors + STARTS * words, words);
    nfa->match_bit = UINT64_C(1) << (bit_count - 1) % 64;
    nfa->jump_ranges = ranges;
    nfa->jumps = builder->jumps.data;
    nfa->jump_of = jump_of;
    return keep_vectors(nfa, arena, vectors);
}

static bool starts_at_lines(const struct node *root) {
    const struct node *first = items_of(&root).nodes[0];
    return first->kind == NODE_LOOK &&
           (first->look == LOOK_LINE_START || first->look == LOOK_PERL_LINE_START);
}

const void *bit_nfa_build(struct arena *arena, const void *source) {
    const struct tree tree = {.root = source};
    const struct program *program = compile_trees(arena, &tree, 1, FORWARD);
    const size_t length = program != NULL ? program->length : 0;
    struct bit_nfa *nfa = arena_carve(arena, sizeof *nfa);
    uint16_t *pcs = arena_carve(arena, length * sizeof *pcs);
    uint16_t *room = arena_allocate(arena, 4 * length + 1, sizeof *room);
    if (program == NULL || nfa == NULL || pcs == NULL || room == NULL) {
        return NULL;
    }
    struct builder builder = {
        .program = program, .bits = room, .visited = room + length, .stack = room + 2 * length};
    size_t bit_count = 0;
    for (size_t pc = 0; pc < length; pc++) {
        builder.bits[pc] = (uint16_t)bit_count;
        pcs[bit_count] = (uint16_t)pc;
        bit_count += has_bit(program->code[pc]);
    }
    builder.words = (bit_count + 63) / 64;
    *nfa = (struct bit_nfa){.words = builder.words,
                            .pcs = pcs,
                            .program = program,
                            .first_bytes = first_bytes_of(tree.root),
                            .starts_at_lines = starts_at_lines(tree.root),
                            .first_decoded =
                                has_trait(tree.root, KNOWS_CHARACTERS) ? LAST_ASCII + 1 : NO_BYTE};
    const bool is_filled = fill_tables(nfa, &builder, arena, bit_count);
    arena_release(arena, room);
    return is_filled ? nfa : NULL;
}
