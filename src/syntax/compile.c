/* Each node knows how many instructions it takes, so every target is known when it is written.
 *
 * In Perl, a round of a loop that takes nothing ends the loop. So the body of `(a|)*` is compiled
 * twice. A round begins in the fresh copy, whose end leaves the loop. Wherever that would take a
 * byte it jumps to its twin in the usual copy, whose end may go round again. No thread can then
 * circle without taking a byte, and every engine prefers the ways that Perl does. */
#include "syntax/compile.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

enum { RECENT_SETS = 127 };

struct compiler {
    struct arena *arena;
    struct instruction *next; /* to be written */
    enum direction direction;
    struct buffer sets;
    uint32_t recent[RECENT_SETS]; /* by address: one more than a set's number, or 0 */
    bool has_look_sets, has_failed;
};

/* A set that has left the cache gets a second number, which does no harm. */
static uint32_t number_of(struct compiler *compiler, const struct character_set *set) {
    const size_t size = sizeof(const struct character_set *);
    const struct character_set *const *sets = compiler->sets.data;
    uint32_t *recent = &compiler->recent[(uintptr_t)set / size % RECENT_SETS];
    if (*recent == 0 || sets == NULL || sets[*recent - 1] != set) {
        compiler->has_failed |= !buffer_append(&compiler->sets, compiler->arena, &set, size);
        *recent = (uint32_t)(compiler->sets.length / size);
    }
    return *recent - 1;
}

static void emit(struct compiler *compiler, const struct node *node, enum op op,
                 ptrdiff_t argument) {
    *compiler->next++ =
        (struct instruction){.op = (uint8_t)op,
                             .byte = op == OP_BYTE                      ? node->byte
                                     : op == OP_LOOK                    ? node->look
                                     : op == OP_ENTER || op == OP_LEAVE ? (uint8_t)scope_of(node)
                                                                        : 0,
                             .is_exact = node->is_exact,
                             .argument = (int32_t)argument};
}

/* Unless `twin` is NULL, this writes the node's fresh copy, and its usual one starts there. */
static void compile_node(struct compiler *compiler, const struct node *node,
                         const struct instruction *twin);

static size_t size_of(const struct node *node, const struct instruction *twin) {
    return twin != NULL ? fresh_size(node) : node->facts.instructions;
}

static const struct instruction *past(const struct instruction *twin, size_t instructions) {
    return twin != NULL ? twin + instructions : NULL;
}

static void compile_alternation(struct compiler *compiler, const struct node *node,
                                const struct instruction *twin) {
    const struct instruction *end = compiler->next + size_of(node, twin);
    for (size_t i = 0; i + 1 < node->child_count; i++) {
        const struct node *child = node->children[i];
        emit(compiler, child, OP_PREFER_NEXT, (ptrdiff_t)size_of(child, twin) + 2);
        compile_node(compiler, child, past(twin, 1));
        emit(compiler, child, OP_JUMP, end - compiler->next);
        twin = past(twin, child->facts.instructions + (size_t)2);
    }
    compile_node(compiler, node->children[node->child_count - 1], twin);
}

static size_t copies_of(struct repeat repeat) {
    return repeat.most == UNBOUNDED ? max_size(repeat.least, 1) : repeat.most;
}

/* x{2,4} is xx(x(x)?)?, x{2,} is xx+, and a least count of 0 makes the whole optional. */
static void compile_repeat(struct compiler *compiler, const struct node *node) {
    const struct repeat repeat = node->repeat;
    const struct node *body = node->children[0];
    const struct instruction *end = compiler->next + node->facts.instructions;
    const size_t length = body->facts.instructions;
    const struct instruction *first = NULL;
    const struct instruction *round = NULL;
    for (size_t i = 0; i < copies_of(repeat); i++) {
        if (i >= repeat.least) {
            emit(compiler, node, repeat.is_greedy ? OP_PREFER_NEXT : OP_PREFER_TARGET,
                 end - compiler->next);
        }
        round = compiler->next;
        if (i + 1 == copies_of(repeat) && is_perl_loop(node)) {
            compile_node(compiler, body, round + fresh_size(body) + 1);
            emit(compiler, node, OP_JUMP, end - compiler->next);
        }
        if (first == NULL) {
            first = compiler->next;
            compile_node(compiler, body, NULL);
        } else {
            memcpy(compiler->next, first, length * sizeof *first);
            compiler->next += length;
        }
    }
    if (repeat.most == UNBOUNDED) {
        emit(compiler, node, repeat.is_greedy ? OP_PREFER_TARGET : OP_PREFER_NEXT,
             round - compiler->next);
    }
}

/* It has no way back, and no use for the copies after one that must take a byte. */
static void compile_fresh_repeat(struct compiler *compiler, const struct node *node,
                                 const struct instruction *twin) {
    const struct repeat repeat = node->repeat;
    const struct node *body = node->children[0];
    const struct instruction *end = compiler->next + fresh_size(node);
    for (size_t i = 0; compiler->next < end; i++, twin += body->facts.instructions) {
        if (i >= repeat.least) {
            emit(compiler, node, repeat.is_greedy ? OP_PREFER_NEXT : OP_PREFER_TARGET,
                 end - compiler->next);
            twin++;
        }
        twin += i + 1 == copies_of(repeat) && is_perl_loop(node) ? fresh_size(body) + 1 : 0;
        compile_node(compiler, body, twin);
    }
}

static void compile_sequence(struct compiler *compiler, const struct node *node,
                             const struct instruction *twin) {
    for (size_t i = 0; i < node->child_count; i++) {
        const struct node *child =
            node->children[compiler->direction == FORWARD ? i : node->child_count - 1 - i];
        compile_node(compiler, child, twin);
        twin = past(twin, child->facts.instructions);
    }
}

static void compile_node(struct compiler *compiler, const struct node *node,
                         const struct instruction *twin) {
    if (node->facts.instructions == 0) {
        return;
    }
    if (twin != NULL && node->facts.shortest > 0) {
        emit(compiler, node, OP_JUMP, twin - compiler->next);
        return;
    }
    switch ((enum node_kind)node->kind) {
    case NODE_BYTE:
        emit(compiler, node, OP_BYTE, 0);
        break;
    case NODE_SET:
        emit(compiler, node, OP_SET, number_of(compiler, node->set));
        break;
    case NODE_LOOK:
        compiler->has_look_sets |= (node->look & LOOK_SET) != 0;
        emit(compiler, node, OP_LOOK,
             node->look & LOOK_SET ? number_of(compiler, node->look_set) : 0);
        break;
    case NODE_GAP:
        emit(compiler, node, OP_JUMP, 1);
        break;
    case NODE_SEQUENCE:
        compile_sequence(compiler, node, twin);
        break;
    case NODE_ALTERNATION:
        compile_alternation(compiler, node, twin);
        break;
    case NODE_REPEAT:
        if (twin != NULL) {
            compile_fresh_repeat(compiler, node, twin);
        } else {
            compile_repeat(compiler, node);
        }
        break;
    case NODE_AROUND:
    case NODE_ATOMIC:
        emit(compiler, node, OP_ENTER, (ptrdiff_t)size_of(node, twin));
        compile_node(compiler, node->children[0], node->kind == NODE_ATOMIC ? past(twin, 1) : NULL);
        emit(compiler, node, OP_LEAVE, node->children[0]->facts.longest);
        break;
    case NODE_KEEP:
        emit(compiler, node, OP_SAVE, 0);
        break;
    case NODE_GROUP:
        emit(compiler, node, OP_SAVE, 2 * (ptrdiff_t)node->group);
        compile_node(compiler, node->children[0], past(twin, 1));
        emit(compiler, node->children[0], OP_SAVE, 2 * (ptrdiff_t)node->group + 1);
        break;
    }
}

/* Whether a look asks about the symbol that a reader in this direction has just passed. */
static bool asks_behind(unsigned look, enum direction direction) {
    return direction == FORWARD ? look_asks_before(look) : look_asks_after(look);
}

/* Goes on until nothing changes, since a loop leads back to code that was marked later. */
static void mark_looks_behind(struct instruction *code, size_t length, enum direction direction) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t pc = length; pc-- > 0;) {
            struct instruction *own = &code[pc];
            if (takes_input(*own) || own->op == OP_MATCH || own->looks_behind) {
                continue;
            }
            own->looks_behind = (own->op == OP_LOOK && asks_behind(own->byte, direction)) ||
                                (own->op != OP_JUMP && own[1].looks_behind) ||
                                (has_target(*own) && own[own->argument].looks_behind);
            has_changed |= own->looks_behind;
        }
    }
}

/* Returns false when out of memory. */
static bool list_look_sets(struct program *program, struct arena *arena) {
    const size_t size = sizeof(const struct character_set *);
    bool *is_listed = arena_allocate(arena, program->set_count, sizeof *is_listed);
    struct buffer sets = {0};
    bool fits = is_listed != NULL;
    for (size_t pc = 0; pc < program->length && fits; pc++) {
        const struct instruction own = program->code[pc];
        if (own.op == OP_LOOK && (own.byte & LOOK_SET) && !is_listed[own.argument]) {
            is_listed[own.argument] = true;
            fits = buffer_append(&sets, arena, &program->sets[own.argument], size);
        }
    }
    arena_release(arena, is_listed);
    program->look_sets = sets.data;
    program->look_set_count = sets.length / size;
    return fits;
}

const struct program *compile_trees(struct arena *arena, const struct tree *trees, size_t count,
                                    enum direction direction) {
    size_t length = 0;
    unsigned traits = 0;
    for (size_t id = 0; id < count; id++) {
        length += trees[id].root != NULL ? trees[id].root->facts.instructions + (size_t)1 : 0;
        traits |= trees[id].root != NULL ? trees[id].root->facts.traits : 0;
    }
    struct program *program = arena_carve(arena, sizeof *program);
    struct rule *rules = arena_allocate(arena, count, sizeof *rules);
    struct instruction *code =
        length < UNBOUNDED ? arena_allocate(arena, length, sizeof *code) : NULL;
    if (program == NULL || rules == NULL || code == NULL) {
        return NULL;
    }
    struct compiler compiler = {.arena = arena, .next = code, .direction = direction};
    for (size_t id = 0; id < count; id++) {
        rules[id].entry = (uint32_t)(compiler.next - code);
        if (trees[id].root != NULL) {
            compile_node(&compiler, trees[id].root, NULL);
            emit(&compiler, trees[id].root, OP_MATCH, (ptrdiff_t)id);
        }
        rules[id].end = (uint32_t)(compiler.next - code);
    }
    if (traits & HAS_LOOKS) {
        mark_looks_behind(code, length, direction);
    }
    *program = (struct program){
        .code = code,
        .length = length,
        .rules = rules,
        .rule_count = count,
        .sets = compiler.sets.data,
        .set_count = compiler.sets.length / sizeof(const struct character_set *),
        .has_looks = (traits & HAS_LOOKS) != 0,
        .has_perl_end = (traits & HAS_PERL_END) != 0,
    };
    for (size_t id = 0; id < count; id++) {
        program->starts_by_looking_behind |=
            trees[id].root != NULL && code[rules[id].entry].looks_behind;
    }
    return compiler.has_failed || (compiler.has_look_sets && !list_look_sets(program, arena))
               ? NULL
               : program;
}

// NOLINTEND(misc-no-recursion)
