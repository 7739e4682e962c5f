#include "core/own_patterns.h"

#include "syntax/compile.h"
#include "syntax/parse.h"

static void *copy_of(struct arena *arena, const void *bytes, size_t length) {
    void *copy = arena_carve(arena, length + PATTERN_PADDING);
    return copy != NULL && length > 0 ? memcpy(copy, bytes, length) : copy;
}

/* Neighbours that shared a matrix still do. */
static bool copy_tolerances(trawl_matcher *matcher, const struct patterns *source) {
    const struct tolerance *given = source->tolerances;
    struct tolerance *own = copy_of(&matcher->arena, given, source->tolerance_count * sizeof *own);
    matcher->patterns.tolerances = own;
    for (size_t i = 0; i < source->tolerance_count && own != NULL; i++) {
        if (given[i].matrix != NULL) {
            own[i].matrix =
                i > 0 && given[i].matrix == given[i - 1].matrix
                    ? own[i - 1].matrix
                    : copy_of(&matcher->arena, given[i].matrix, sizeof *given[i].matrix);
            if (own[i].matrix == NULL) {
                return false;
            }
        }
    }
    return own != NULL;
}

bool copy_patterns(trawl_matcher *matcher, const struct patterns *source) {
    struct patterns *own = &matcher->patterns;
    const size_t total = source->count > 0 ? source->starts[source->count] : 0;
    *own = *source;
    own->bytes = copy_of(&matcher->arena, source->bytes, total);
    own->starts = copy_of(&matcher->arena, source->starts,
                          (source->count + (source->count > 0)) * sizeof *own->starts);
    own->flags = copy_of(&matcher->arena, source->flags, source->count * sizeof *own->flags);
    return own->bytes != NULL && own->starts != NULL && own->flags != NULL &&
           copy_tolerances(matcher, source);
}

/* The builder has checked each pattern against its limits. */
trawl_status parse_patterns(trawl_matcher *matcher) {
    struct arena *arena = &matcher->arena;
    struct patterns *patterns = &matcher->patterns;
    struct tree *trees = arena_carve(arena, patterns->count * sizeof *trees);
    struct parse_context context = {.forest.arena = arena,
                                    .sets = &(struct set_table){.arena = arena},
                                    .limits = NO_PARSE_LIMITS,
                                    .is_beside_edits = patterns->tolerance_count > 0};
    trawl_status status = trees != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    for (size_t id = 0; id < patterns->count && status == TRAWL_OK; id++) {
        status = parse_pattern(&context, pattern_at(patterns, id), &trees[id]);
        context.limits.compiled_bytes -= status == TRAWL_OK ? compiled_bytes(trees[id].root) : 0;
    }
    parse_context_release(&context);
    patterns->trees = trees;
    if (status == TRAWL_OK && patterns->tolerance_count > 0) {
        patterns->program = compile_trees(arena, trees, patterns->count, FORWARD);
        status = patterns->program != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    }
    return status;
}
