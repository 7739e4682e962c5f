/* Naive search, O(nm), and Aho-Corasick, O(n + m) and the matches. The reference is these two. */
#include "classic/classic.h"
#include "reference/finder.h"

static const void *prepare_naive(const struct words *words, struct arena *arena) {
    return finder_build(arena, words->each, true);
}

static const void *prepare_automaton(const struct words *words, struct arena *arena) {
    return finder_build(arena, words->each, false);
}

static void find(const struct words *words, const uint8_t *text, size_t length, struct sink *sink) {
    uint32_t state = 0;
    for (size_t end = 1; end <= length; end++) {
        state = finder_step(words->tables, state, text[end - 1]);
        for (size_t i = finder_candidates(words->tables, state, sink->room); i-- > 0;) {
            const struct pattern word = pattern_at(words->each, sink->room[i]);
            if (word.length <= end && agree_forward(word.bytes, text + end - word.length, 0,
                                                    word.length) == word.length) {
                sink->take(sink, end - word.length, sink->room[i]);
            }
        }
    }
}

const struct classic naive = {.prepare = prepare_naive, .find = find};
const struct classic aho_corasick = {
    .takes_many = true, .prepare = prepare_automaton, .find = find};
