#include "support/matches.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int collect(const trawl_match *match, void *user) {
    struct matches *matches = user;
    if (matches->count == matches->capacity) {
        matches->capacity = 2 * matches->capacity + 64;
        trawl_match *items = realloc(matches->items, matches->capacity * sizeof *match);
        if (items == NULL) {
            abort();
        }
        matches->items = items;
    }
    matches->items[matches->count++] = *match;
    return 0;
}

int count_match(const trawl_match *match, void *user) {
    (void)match;
    ++*(size_t *)user;
    return 0;
}

void matches_free(struct matches *matches) {
    free(matches->items);
    *matches = (struct matches){0};
}

static const char *text_from(const struct matches *matches, size_t first) {
    enum { MOST_SHOWN = 12, BYTES_EACH = 80 };
    static char text[MOST_SHOWN * BYTES_EACH];
    text[0] = '\0';
    for (size_t i = first; i < matches->count && i < first + MOST_SHOWN; i++) {
        const trawl_match *match = &matches->items[i];
        (void)snprintf(text + strlen(text), BYTES_EACH, "%s%" PRIu32 "[%" PRIu64 ",%" PRIu64 ")",
                       i == first ? "" : " ", match->pattern, match->start, match->end);
        if (match->distance > 0) {
            (void)snprintf(text + strlen(text), BYTES_EACH, "~%" PRIu32, match->distance);
        }
    }
    return text;
}

const char *matches_text(const struct matches *matches) {
    return text_from(matches, 0);
}

bool matches_equal(const struct matches *found, const struct matches *expected) {
    size_t i = 0;
    while (i < found->count && i < expected->count &&
           memcmp(&found->items[i], &expected->items[i], sizeof(trawl_match)) == 0) {
        i++;
    }
    if (i == found->count && i == expected->count) {
        return true;
    }
    (void)fprintf(stderr, "from match %zu:\n  found    %s\n", i, text_from(found, i));
    (void)fprintf(stderr, "  expected %s\n", text_from(expected, i));
    return false;
}

static int compare_ends(const void *first, const void *second) {
    const trawl_match *a = first;
    const trawl_match *b = second;
    return a->end != b->end ? (a->end > b->end) - (a->end < b->end)
                            : (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

void sort_by_end(struct matches *matches, size_t first) {
    if (matches->count > first) {
        qsort(matches->items + first, matches->count - first, sizeof *matches->items, compare_ends);
    }
}

void keep_only_ends(struct matches *matches) {
    for (size_t i = 0; i < matches->count; i++) {
        matches->items[i].start = TRAWL_UNSET;
    }
    sort_by_end(matches, 0);
}

static bool start_from(const struct matches *found, size_t first, uint64_t decided) {
    for (size_t i = first; i < found->count; i++) {
        if (found->items[i].start < decided) {
            (void)fprintf(stderr, "%" PRIu64 " was decided before %s\n", decided,
                          text_from(found, i));
            return false;
        }
    }
    return true;
}

bool write_keeps_promise(trawl_stream *stream, const uint8_t *chunk, size_t length,
                         const struct matches *found) {
    const uint64_t decided = trawl_stream_decided(stream);
    const size_t first = found->count;
    uint8_t *copy = length > 0 ? malloc(length) : NULL;
    trawl_stream_write(stream, copy != NULL ? memcpy(copy, chunk, length) : NULL, length);
    free(copy);
    if (trawl_stream_decided(stream) < decided) {
        (void)fprintf(stderr, "the decided offset fell from %" PRIu64 "\n", decided);
        return false;
    }
    return start_from(found, first, decided);
}

trawl_status close_keeping_promise(trawl_stream *stream, const struct matches *found) {
    const uint64_t decided = trawl_stream_decided(stream);
    const size_t first = found->count;
    const trawl_status status = trawl_stream_close(stream);
    return start_from(found, first, decided) ? status : TRAWL_ERROR_VERIFY;
}

static void must(trawl_status status, const trawl_builder *builder) {
    if (status != TRAWL_OK) {
        (void)fprintf(stderr, "building failed: %s\n", trawl_builder_error(builder));
        abort();
    }
}

/* It is not symmetric, and some of its substitutions are free. */
static const trawl_cost_matrix *uneven_matrix(void) {
    static trawl_cost_matrix matrix;
    for (unsigned i = 0; i < 256 && matrix.insertion[i] == 0; i++) {
        matrix.insertion[i] = 1 + i % 3;
        matrix.deletion[i] = i % 5 == 0 ? TRAWL_FORBIDDEN : 1 + i % 2;
        for (unsigned j = 0; j < 256; j++) {
            matrix.substitution[i][j] = (i + 3 * j) % 7 == 6 ? TRAWL_FORBIDDEN : (i + 3 * j) % 4;
        }
    }
    return &matrix;
}

static trawl_status set_costs(trawl_builder *builder, enum costs costs) {
    switch (costs) {
    case CHEAP_INSERTION:
        return trawl_builder_set_costs(builder, 1, 2, 3);
    case CHEAP_SUBSTITUTION:
        return trawl_builder_set_costs(builder, 3, 2, 1);
    case NO_DELETION:
        return trawl_builder_set_costs(builder, 2, TRAWL_FORBIDDEN, 2);
    case MATRIX:
        return trawl_builder_set_cost_matrix(builder, uneven_matrix());
    default:
        return trawl_builder_set_metric(builder, (trawl_metric)costs);
    }
}

trawl_status add_with_edits(trawl_builder *builder, struct pattern pattern) {
    trawl_builder_set_errors_up_to(builder, pattern.flags >> ERRORS_SHIFT);
    trawl_builder_set_syntax(builder, syntax_of(pattern));
    const trawl_status status = set_costs(builder, (enum costs)(pattern.flags >> COSTS_SHIFT & 7));
    return status == TRAWL_OK ? trawl_builder_add(builder, pattern.bytes, pattern.length,
                                                  pattern.flags & PUBLIC_FLAGS)
                              : status;
}

trawl_builder *builder_for(struct query query, const char *isa, const char *engine) {
    trawl_builder *builder = trawl_builder_new();
    static _Atomic uint64_t seed; /* another for each matcher, and the same in each run */
    must(trawl_builder_set_seed(builder, seed++), builder);
    must(trawl_builder_set_mode(builder, query.mode), builder);
    must(trawl_builder_set_isa(builder, isa), builder);
    must(trawl_builder_set_engine(builder, engine), builder);
    for (size_t i = 0; i < query.count; i++) {
        must(add_with_edits(builder, query.patterns[i]), builder);
    }
    return builder;
}

trawl_matcher *finish_building(trawl_builder *builder) {
    trawl_matcher *matcher;
    must(trawl_builder_build(builder, &matcher), builder);
    trawl_builder_free(builder);
    return matcher;
}

trawl_matcher *matcher_for(struct query query, const char *isa, const char *engine) {
    return finish_building(builder_for(query, isa, engine));
}

trawl_matcher *matcher_if_taken(struct query query, const char *isa, const char *engine) {
    trawl_builder *builder = builder_for(query, isa, engine);
    trawl_matcher *matcher;
    const trawl_status status = trawl_builder_build(builder, &matcher);
    must(status == TRAWL_ERROR_UNSUPPORTED ? TRAWL_OK : status, builder);
    trawl_builder_free(builder);
    return matcher;
}
