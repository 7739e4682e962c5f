#include "regex/irregular/graph.h"

/* When memory runs out it notes that, and each part is then skipped. */
struct builder {
    struct arena *arena;
    struct graph *graph;
    const struct instruction *code;
    uint32_t length;
    uint32_t *stack;
    uint32_t *
        heights; /* by the first instruction of a scope: of the look-behinds in it, or that it is */
    bool has_failed;
};

static void *array_of(struct builder *builder, size_t count, size_t size) {
    void *array = arena_allocate(builder->arena, count, size);
    builder->has_failed |= array == NULL;
    return array;
}

static void set_bit(uint64_t *bits, size_t index) {
    bits[index / 64] |= UINT64_C(1) << index % 64;
}

/* The instructions at the same position on which this one's fate depends. Returns how many. */
static size_t list_sequels(const struct instruction *code, uint32_t pc, uint32_t *out) {
    const struct instruction own = code[pc];
    const bool is_scope_end = own.op == OP_LEAVE && own.byte != SCOPE_ATOMIC;
    size_t count = 0;
    if (!takes_input(own) && own.op != OP_JUMP && own.op != OP_MATCH && !is_scope_end &&
        !(own.op == OP_ENTER && is_look_behind(own.byte))) {
        out[count++] = pc + 1;
    }
    if (has_target(own) || (own.op == OP_ENTER && own.byte != SCOPE_ATOMIC)) {
        out[count++] = target_of(pc, own);
    }
    return count;
}

static void list_sources(struct builder *builder) {
    uint32_t *first = array_of(builder, builder->length + (size_t)2, sizeof *first);
    uint32_t *sources = array_of(builder, 2 * (size_t)builder->length, sizeof *sources);
    if (builder->has_failed) {
        return;
    }
    uint32_t sequels[2];
    for (uint32_t pc = 0; pc < builder->length; pc++) {
        for (size_t i = list_sequels(builder->code, pc, sequels); i-- > 0;) {
            first[sequels[i] + 2]++;
        }
    }
    for (uint32_t pc = 0; pc < builder->length; pc++) {
        first[pc + 2] += first[pc + 1];
    }
    for (uint32_t pc = 0; pc < builder->length; pc++) {
        for (size_t i = list_sequels(builder->code, pc, sequels); i-- > 0;) {
            sources[first[sequels[i] + 1]++] = pc;
        }
    }
    builder->graph->first_source = first;
    builder->graph->sources = sources;
}

/* Kahn's topological sort. The stack counts each instruction's sequels that have no rank yet. */
static void rank_instructions(struct builder *builder) {
    struct graph *graph = builder->graph;
    uint32_t *ranks = array_of(builder, builder->length, sizeof *ranks);
    uint32_t *by_rank = array_of(builder, builder->length, sizeof *by_rank);
    uint64_t *scope_ends = array_of(builder, graph->rank_words, sizeof *scope_ends);
    uint64_t *all_ends = array_of(builder, graph->rank_words, sizeof *all_ends);
    if (builder->has_failed) {
        return;
    }
    uint32_t *unranked = builder->stack;
    uint32_t count = 0;
    for (uint32_t pc = 0; pc < builder->length; pc++) {
        unranked[pc] = (uint32_t)list_sequels(builder->code, pc, (uint32_t[2]){0});
        by_rank[count] = pc;
        count += unranked[pc] == 0;
    }
    for (uint32_t rank = 0; rank < count; rank++) {
        const uint32_t pc = by_rank[rank];
        const struct instruction own = builder->code[pc];
        const bool ends_scope = own.op == OP_LEAVE && !is_look_behind(own.byte);
        ranks[pc] = rank;
        scope_ends[rank / 64] |= (uint64_t)ends_scope << rank % 64;
        all_ends[rank / 64] |= (uint64_t)(ends_scope || own.op == OP_MATCH) << rank % 64;
        for (uint32_t i = graph->first_source[pc]; i < graph->first_source[pc + 1]; i++) {
            if (--unranked[graph->sources[i]] == 0) {
                by_rank[count++] = graph->sources[i];
            }
        }
    }
    graph->ranks = ranks;
    graph->by_rank = by_rank;
    graph->scope_ends = scope_ends;
    graph->all_ends = all_ends;
}

static bool enters_look(struct instruction instruction) {
    return instruction.op == OP_ENTER && instruction.byte != SCOPE_ATOMIC;
}

/* A scope has ended, and `outer` is the one around it, or NULL. */
static void note_height(struct builder *builder, uint32_t enter, struct instruction leave,
                        const uint32_t *outer) {
    struct graph *graph = builder->graph;
    if (is_look_behind(leave.byte)) {
        graph->heights = max_size(graph->heights, ++builder->heights[enter]);
        const bool is_bounded = leave.argument < INT32_MAX && graph->reach_behind < INT32_MAX;
        graph->reach_behind = is_bounded ? graph->reach_behind + (size_t)leave.argument : SIZE_MAX;
    }
    if (outer != NULL) {
        builder->heights[*outer] =
            (uint32_t)max_size(builder->heights[*outer], builder->heights[enter]);
    }
}

/* Both ends of a look-around have its number. The stack holds the scopes that are open. */
static void number_questions(struct builder *builder) {
    struct graph *graph = builder->graph;
    uint32_t *questions = array_of(builder, builder->length, sizeof *questions);
    if (builder->has_failed) {
        return;
    }
    uint32_t look_count = 0;
    for (uint32_t pc = 0; pc < builder->length; pc++) {
        questions[pc] = enters_look(builder->code[pc]) ? look_count++ : NO_QUESTION;
    }
    uint32_t *open = builder->stack;
    uint32_t count = look_count;
    for (uint32_t pc = 0, depth = 0, looks = 0; pc < builder->length; pc++) {
        const struct instruction own = builder->code[pc];
        if (own.op == OP_ENTER) {
            open[depth++] = pc;
            looks += enters_look(own);
        } else if (own.op == OP_LEAVE) {
            questions[pc] = questions[open[--depth]];
            looks -= own.byte != SCOPE_ATOMIC;
            note_height(builder, open[depth], own, depth > 0 ? &open[depth - 1] : NULL);
        } else if (own.op == OP_SAVE && looks > 0) {
            graph->saving_looks = look_count;
        } else if ((own.op == OP_PREFER_NEXT || own.op == OP_PREFER_TARGET) && depth > 0 &&
                   builder->code[open[depth - 1]].byte == SCOPE_ATOMIC) {
            questions[pc] = count++;
        }
    }
    graph->questions = questions;
    graph->question_words = count / 64 + 1;
}

static void list_look_behinds(struct builder *builder) {
    struct graph *graph = builder->graph;
    struct entries *behinds = array_of(builder, graph->heights, sizeof *behinds);
    uint64_t *bits = array_of(builder, graph->question_words, sizeof *bits);
    for (size_t height = 0; height < graph->heights && !builder->has_failed; height++) {
        struct buffer pcs = {0};
        for (uint32_t pc = 0; pc < builder->length; pc++) {
            const struct instruction own = builder->code[pc];
            if (own.op == OP_ENTER && is_look_behind(own.byte) &&
                builder->heights[pc] == height + 1) {
                builder->has_failed |=
                    !buffer_append(&pcs, builder->arena, &(uint32_t){pc + 1}, sizeof pc);
                set_bit(bits, graph->questions[pc]);
            }
        }
        behinds[height] = (struct entries){pcs.data, pcs.length / sizeof(uint32_t)};
    }
    graph->behinds = behinds;
    graph->behind_questions = bits;
}

static void list_patterns(struct builder *builder) {
    const struct program *program = builder->graph->program;
    uint32_t *entries = array_of(builder, program->rule_count, sizeof *entries);
    uint32_t *matches = array_of(builder, program->rule_count, sizeof *matches);
    size_t count = 0;
    for (size_t id = 0; id < program->rule_count && !builder->has_failed; id++) {
        entries[count] = program->rules[id].entry;
        matches[count] = program->rules[id].end - 1;
        count += program->rules[id].end > program->rules[id].entry;
    }
    builder->graph->patterns = (struct entries){entries, count};
    builder->graph->matches = matches;
}

static struct byte_set barriers_of(const struct program *program) {
    struct byte_set taken = {0};
    for (size_t pc = 0; pc < program->length; pc++) {
        const struct instruction own = program->code[pc];
        if (own.op == OP_BYTE) {
            byte_set_add(&taken, own.byte);
        } else if (own.op == OP_SET) {
            const struct character_set *set = set_of(program, own);
            taken = byte_set_or(taken, is_wide_set(set) ? byte_set_or(set->bytes, HIGH_BYTES)
                                                        : set->bytes);
        }
    }
    return byte_set_minus(ALL_BYTES, taken);
}

const struct graph *graph_build(struct arena *arena, const struct program *program) {
    struct builder builder = {
        .arena = arena, .code = program->code, .length = (uint32_t)program->length};
    builder.graph = array_of(&builder, 1, sizeof *builder.graph);
    builder.stack = array_of(&builder, program->length, sizeof *builder.stack);
    builder.heights = array_of(&builder, program->length, sizeof *builder.heights);
    if (builder.has_failed) {
        return NULL;
    }
    *builder.graph = (struct graph){.program = program,
                                    .rank_words = program->length / 64 + 1,
                                    .barriers = barriers_of(program)};
    list_sources(&builder);
    rank_instructions(&builder);
    number_questions(&builder);
    list_look_behinds(&builder);
    list_patterns(&builder);
    arena_release(arena, builder.stack);
    arena_release(arena, builder.heights);
    return builder.has_failed ? NULL : builder.graph;
}
