/* Each node knows how many instructions it takes, so every target is known when it is written. */
#include "syntax/compile.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

enum { RECENT_SETS = 127 };

struct compiler {
    struct arena *arena;
    struct instruction *next; /* to be written */
    enum direction direction;
    struct buffer sets;
    uint32_t recent[RECENT_SETS]; /* by address: one more than a set's number, or 0 */
    bool has_failed;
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
    const bool has_byte = op == OP_BYTE || op == OP_LOOK;
    *compiler->next++ = (struct instruction){.op = (uint8_t)op,
                                             .byte = has_byte ? node->byte : 0,
                                             .is_exact = node->is_exact,
                                             .argument = (int32_t)argument};
}

static void compile_node(struct compiler *compiler, const struct node *node);

static void compile_alternation(struct compiler *compiler, const struct node *node) {
    const struct instruction *end = compiler->next + node->facts.instructions;
    for (size_t i = 0; i + 1 < node->child_count; i++) {
        const struct node *child = node->children[i];
        emit(compiler, child, OP_PREFER_NEXT, (ptrdiff_t)child->facts.instructions + 2);
        compile_node(compiler, child);
        emit(compiler, child, OP_JUMP, end - compiler->next);
    }
    compile_node(compiler, node->children[node->child_count - 1]);
}

/* x{2,4} is xx(x(x)?)?, x{2,} is xx+, and a least count of 0 makes the whole optional. */
static void compile_repeat(struct compiler *compiler, const struct node *node) {
    const struct repeat repeat = node->repeat;
    const struct instruction *end = compiler->next + node->facts.instructions;
    const size_t length = node->children[0]->facts.instructions;
    const enum op skip = repeat.is_greedy ? OP_PREFER_NEXT : OP_PREFER_TARGET;
    const size_t copies = repeat.most == UNBOUNDED ? max_size(repeat.least, 1) : repeat.most;
    const struct instruction *first = NULL;
    for (size_t i = 0; i < copies; i++) {
        if (i >= repeat.least) {
            emit(compiler, node, skip, end - compiler->next);
        }
        if (i == 0) {
            first = compiler->next;
            compile_node(compiler, node->children[0]);
        } else {
            memcpy(compiler->next, first, length * sizeof *first);
            compiler->next += length;
        }
    }
    if (repeat.most == UNBOUNDED) {
        emit(compiler, node, repeat.is_greedy ? OP_PREFER_TARGET : OP_PREFER_NEXT,
             -(ptrdiff_t)length);
    }
}

static void compile_node(struct compiler *compiler, const struct node *node) {
    if (node->facts.instructions == 0) {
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
        emit(compiler, node, OP_LOOK, 0);
        break;
    case NODE_GAP:
        emit(compiler, node, OP_JUMP, 1);
        break;
    case NODE_SEQUENCE:
        for (size_t i = 0; i < node->child_count; i++) {
            compile_node(
                compiler,
                node->children[compiler->direction == FORWARD ? i : node->child_count - 1 - i]);
        }
        break;
    case NODE_ALTERNATION:
        compile_alternation(compiler, node);
        break;
    case NODE_REPEAT:
        compile_repeat(compiler, node);
        break;
    case NODE_AROUND:
    case NODE_ATOMIC:
    case NODE_KEEP:
        break;
    case NODE_GROUP:
        emit(compiler, node, OP_SAVE, 2 * (ptrdiff_t)node->group);
        compile_node(compiler, node->children[0]);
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
    struct instruction *code = arena_allocate(arena, length, sizeof *code);
    if (program == NULL || rules == NULL || code == NULL) {
        return NULL;
    }
    struct compiler compiler = {.arena = arena, .next = code, .direction = direction};
    for (size_t id = 0; id < count; id++) {
        rules[id].entry = (uint32_t)(compiler.next - code);
        if (trees[id].root != NULL) {
            compile_node(&compiler, trees[id].root);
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
    };
    for (size_t id = 0; id < count; id++) {
        program->starts_by_looking_behind |=
            trees[id].root != NULL && code[rules[id].entry].looks_behind;
    }
    return compiler.has_failed ? NULL : program;
}

// NOLINTEND(misc-no-recursion)
