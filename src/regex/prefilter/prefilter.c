#include "regex/prefilter/prefilter.h"

static const void *build_streams(struct arena *arena, const struct automata *automata,
                                 bool by_lines) {
    struct regex_streams *streams = arena_carve(arena, sizeof *streams);
    if (streams != NULL) {
        compile_streams(streams, automata->trees, automata->count, by_lines);
    }
    return streams;
}

static const void *build_block_streams(struct arena *arena, const void *automata) {
    return build_streams(arena, automata, false);
}

static const void *build_line_streams(struct arena *arena, const void *automata) {
    return build_streams(arena, automata, true);
}

const struct regex_streams *prefilter_streams(const struct prefilter *prefilter, bool by_lines) {
    return lazy_get(&prefilter->streams[by_lines], prefilter->automata->heap,
                    by_lines ? build_line_streams : build_block_streams, prefilter->automata);
}

void prefilter_release(const struct prefilter *prefilter) {
    engine_release(prefilter->literals);
    tails_release(&prefilter->tails);
    lazy_free(&prefilter->streams[false]);
    lazy_free(&prefilter->streams[true]);
}
