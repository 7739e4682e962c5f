/* Takes a window of anchors at a time: lists the occurrences around it, keeps those that the flags
 * allow, sorts them, and reports them as the goal says. If any pattern is caseless, the algorithm
 * sees both the words and the text in lower case. */
#include "classic/adapter.h"

#include "base/ascii.h"
#include "base/match_order.h"
#include "base/pattern_list.h"
#include "base/pool.h"

enum {
    FIRST_WINDOW = 1 << 10,
    LARGEST_WINDOW = 64 << 10,
    WORDS_PER_WINDOW = 8,
    MOST_MATCHES = 1 << 18
};

struct adapter {
    struct engine engine;
    const struct classic *algorithm;
    const struct patterns *patterns;
    struct pattern_list words;
    struct buffer ids;     /* of the patterns, by word */
    struct buffer empties; /* ids of the patterns that are no word */
    struct words *passes;
    size_t pass_count;
    struct pool *scratch;
};

struct window {
    struct sink sink;
    const struct adapter *adapter;
    const struct search *search;
    struct arena *arena;
    struct buffer matches, spare, room, folded;
    size_t from, to;          /* anchors */
    size_t begin, first_word; /* that the algorithm counts from */
    bool is_crowded, has_failed;
};

static bool may_touch(const struct search *search, size_t at, unsigned flags) {
    return at >= search->length || (flags & TRAWL_WHOLE_LINE ? search->text[at] == '\n'
                                                             : !(flags & TRAWL_WHOLE_WORD) ||
                                                                   !is_word_byte(search->text[at]));
}

static void keep(struct window *window, size_t start, uint32_t id) {
    const struct search *search = window->search;
    const struct pattern pattern = pattern_at(window->adapter->patterns, id);
    const size_t end = start + pattern.length;
    const size_t anchor = anchors_at_start(search->goal) ? start : end;
    const bool may_differ_in_case = !(pattern.flags & TRAWL_CASELESS) &&
                                    (window->adapter->algorithm->ignores_case ||
                                     (window->adapter->patterns->any_flags & TRAWL_CASELESS));
    if (anchor < window->from || anchor >= window->to ||
        !may_touch(search, start - 1, pattern.flags) || !may_touch(search, end, pattern.flags) ||
        (search->goal == GOAL_LINES && (pattern.flags & HOLDS_NEWLINE)) ||
        (may_differ_in_case && memcmp(pattern.bytes, search->text + start, pattern.length) != 0)) {
        return;
    }
    window->is_crowded = window->matches.length >= MOST_MATCHES * sizeof(trawl_match) &&
                         window->to - window->from > 1;
    window->has_failed |= !window->is_crowded &&
                          !buffer_append(&window->matches, window->arena,
                                         &(trawl_match){start, end, id, 0}, sizeof(trawl_match));
}

static void take(struct sink *sink, size_t start, uint32_t word) {
    struct window *window = (struct window *)sink;
    keep(window, window->begin + start,
         ((const uint32_t *)window->adapter->ids.data)[window->first_word + word]);
}

static void gather(struct window *window) {
    const struct adapter *adapter = window->adapter;
    const struct search *search = window->search;
    const size_t longest = adapter->patterns->longest;
    const bool at_start = anchors_at_start(search->goal);
    window->begin = at_start ? window->from : excess(window->from, longest);
    const size_t length =
        min_size(window->to - 1 + (at_start ? longest : 0), search->length) - window->begin;
    const uint8_t *text = search->text + window->begin;
    window->matches.length = 0;
    window->is_crowded = false;
    window->has_failed =
        !buffer_reserve(&window->room, window->arena,
                        (length + adapter->words.bytes.length) * sizeof(uint32_t)) ||
        !buffer_reserve(&window->folded, window->arena, length + 1);
    if (!window->has_failed && (adapter->patterns->any_flags & TRAWL_CASELESS)) {
        uint8_t *folded = window->folded.data;
        for (size_t i = 0; i < length; i++) {
            folded[i] = to_lower(text[i]);
        }
        text = folded;
    }
    window->sink = (struct sink){take, window->room.data};
    for (window->first_word = 0; window->first_word < adapter->pass_count && !window->has_failed;
         window->first_word++) {
        adapter->algorithm->find(&adapter->passes[window->first_word], text, length, &window->sink);
    }
    for (size_t i = 0; i < adapter->empties.length / sizeof(uint32_t); i++) {
        for (size_t at = window->from; at < window->to; at++) {
            keep(window, at, ((const uint32_t *)adapter->empties.data)[i]);
        }
    }
}

static trawl_status report(struct window *window, struct search *search) {
    const bool at_start = anchors_at_start(search->goal);
    if (window->has_failed || !sort_matches(&window->matches, &window->spare, window->arena,
                                            at_start ? search->goal : GOAL_ALL)) {
        return TRAWL_ERROR_MEMORY;
    }
    const trawl_match *matches = window->matches.data;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < window->matches.length / sizeof *matches && status == TRAWL_OK; i++) {
        const trawl_match match = matches[i];
        const bool has_lost = at_start && ((i > 0 && matches[i - 1].start == match.start) ||
                                           (search->follows_match && match.end == search->resume));
        if (!has_lost && (at_start ? match.start : match.end) >= search->resume) {
            status = search_report(search, (size_t)match.start, (size_t)match.end, match.pattern);
        }
    }
    search->position = window->to;
    return status;
}

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct adapter *adapter = (const struct adapter *)engine;
    struct pool_item *item = pool_borrow(adapter->scratch);
    if (item == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    item->contents = item->contents != NULL
                         ? item->contents
                         : arena_allocate(&item->arena, 1, sizeof(struct window));
    struct window *window = item->contents;
    trawl_status status = window != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    const size_t least = WORDS_PER_WINDOW * adapter->patterns->longest;
    for (size_t size = FIRST_WINDOW + least; status == TRAWL_OK && search->position < to;) {
        window->adapter = adapter;
        window->search = search;
        window->arena = &item->arena;
        window->from = search->position;
        window->to = window->from + min_size(size, to - window->from);
        gather(window);
        status = window->is_crowded ? TRAWL_OK : report(window, search);
        size = window->is_crowded ? (window->to - window->from + 3) / 4
                                  : min_size(2 * size, LARGEST_WINDOW + least);
    }
    pool_return(item);
    return status;
}

static void release(struct engine *engine) {
    pool_free(((struct adapter *)engine)->scratch);
}

static bool gather_words(struct adapter *adapter, struct arena *arena) {
    for (uint32_t id = 0; id < adapter->patterns->count; id++) {
        struct pattern word = pattern_at(adapter->patterns, id);
        word.flags = adapter->patterns->any_flags & TRAWL_CASELESS;
        if (!buffer_append(word.length > 0 ? &adapter->ids : &adapter->empties, arena, &id,
                           sizeof id) ||
            (word.length > 0 && !pattern_list_add(&adapter->words, arena, word))) {
            return false;
        }
    }
    return true;
}

static bool prepare_pass(struct adapter *adapter, struct arena *arena, size_t index) {
    struct pattern_list *list = &adapter->words;
    if (!adapter->algorithm->takes_many) {
        list = arena_allocate(arena, 1, sizeof *list);
        if (list == NULL ||
            !pattern_list_add(list, arena, pattern_at(&adapter->words.patterns, index))) {
            return false;
        }
    }
    struct words *words = &adapter->passes[index];
    *words = (struct words){list->patterns.bytes, list->bytes.length, &list->patterns, NULL};
    words->tables = adapter->algorithm->prepare(words, arena);
    return words->tables != NULL;
}

struct engine *classic_build(struct arena *arena, const struct classic *algorithm,
                             const struct patterns *patterns) {
    struct adapter *adapter = arena_allocate(arena, 1, sizeof *adapter);
    if (adapter == NULL) {
        return NULL;
    }
    *adapter = (struct adapter){.engine = {.scan = scan, .release = release},
                                .algorithm = algorithm,
                                .patterns = patterns,
                                .scratch = pool_new(arena)};
    bool is_built = adapter->scratch != NULL && gather_words(adapter, arena);
    adapter->pass_count =
        min_size(adapter->words.patterns.count, algorithm->takes_many ? 1 : SIZE_MAX);
    adapter->passes = arena_allocate(arena, adapter->pass_count, sizeof *adapter->passes);
    is_built = is_built && adapter->passes != NULL;
    for (size_t i = 0; i < adapter->pass_count && is_built; i++) {
        is_built = prepare_pass(adapter, arena, i);
    }
    return is_built ? &adapter->engine : NULL;
}
