/* Searches in verify mode, chosen so that between them they run each kernel of a tier. */
#include "core/self_check.h"

#include "core/builder.h"
#include "literal/needle.h"

#include <stdio.h>

enum { TEXT_BYTES = 6000, SHORT_BYTES = 150, LONGEST_STRING = 40, MOST_LETTERS = 128 };

static const struct exercise {
    const char *engine;
    const char *regex; /* or NULL for patterns from the text */
    size_t count, length;
    unsigned flags, errors;
    trawl_metric metric;
} exercises[] = {
    {.engine = "vector-shift-or", .count = 1, .length = 5},
    {.engine = "vector-shift-or", .count = 1, .length = 14, .flags = TRAWL_CASELESS},
    {.engine = "vector-shift-or", .count = 12, .length = 7},
    {.engine = "vector-shift-or", .count = 100, .length = 8},
    {.engine = "hash", .count = 40, .length = 4},
    {.engine = "hash", .count = 40, .length = 12, .flags = TRAWL_CASELESS},
    {.engine = "automaton", .count = 2, .length = 5},
    {.engine = "automaton", .count = 8, .length = 6},
    {.engine = "automaton", .count = 60, .length = 6},
    {.regex = "[a-c]+ [d-f]{2,}h", .count = 1},
    {.regex = "abc[^ ]*d", .count = 1},
    {.regex = "(AB|gh|Bf)[a-d]", .count = 1},
    {.regex = "[a-z]+ [a-z]+", .count = 1},
    {.regex = "[a-f]{7,}", .count = 1},
    {.regex = "([a-z].*)(A.*)B", .count = 1},
    {.engine = "dfa", .regex = "(ab|cd)+e", .count = 1},
    {.engine = "myers", .count = 1, .length = 20, .errors = 4},
    {.engine = "myers", .count = 1, .length = 60, .errors = 12},
    {.engine = "myers", .count = 1, .length = 100, .errors = 22},
    {.engine = "myers", .count = 1, .length = MOST_LETTERS, .errors = 36},
    {.engine = "shift-add", .count = 1, .length = 12, .errors = 4, .metric = TRAWL_HAMMING},
};

struct check {
    const struct tier *tier;
    uint8_t text[TEXT_BYTES];
    size_t matches;
    char *report;
    size_t size;
};

static void invent_text(uint8_t *text) {
    static const char letters[] = "aabbccddeeffghgh  ABabcdabcd\xE9\n";
    uint32_t state = 1;
    for (size_t i = 0; i < TEXT_BYTES; i++) {
        state = state * 1664525 + 1013904223;
        text[i] = (uint8_t)letters[(state >> 16) % (sizeof letters - 1)];
    }
}

static int count_match(const trawl_match *match, void *check) {
    (void)match;
    ((struct check *)check)->matches++;
    return 0;
}

static trawl_status build(const struct check *check, const struct exercise *exercise,
                          trawl_matcher **out) {
    trawl_builder *builder = trawl_builder_new();
    if (builder == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    builder->options.tier = check->tier;
    builder->options.verifies = true;
    trawl_builder_set_mode(builder, TRAWL_ALL_MATCHES);
    trawl_builder_set_metric(builder, exercise->metric);
    trawl_builder_set_max_errors(builder, exercise->errors);
    trawl_status status = trawl_builder_set_engine(builder, exercise->engine);
    for (size_t i = 0; i < exercise->count && status == TRAWL_OK; i++) {
        status =
            exercise->regex != NULL
                ? trawl_builder_add(builder, exercise->regex, strlen(exercise->regex), TRAWL_REGEX)
                : trawl_builder_add(builder,
                                    check->text + (100 + 997 * i) % (TEXT_BYTES - MOST_LETTERS),
                                    exercise->length, exercise->flags);
    }
    status = status == TRAWL_OK ? trawl_builder_build(builder, out) : status;
    trawl_builder_free(builder);
    return status;
}

static trawl_status run(struct check *check, const struct exercise *exercise) {
    trawl_matcher *matcher = NULL;
    const size_t matches_before = check->matches;
    trawl_status status = build(check, exercise, &matcher);
    status = status == TRAWL_OK ? (exercise->regex != NULL ? trawl_scan_lines : trawl_scan)(
                                      matcher, check->text, TEXT_BYTES, count_match, check)
                                : status;
    /* Short texts go through the screens and the tails. */
    for (size_t length = 0; length < SHORT_BYTES && exercise->errors == 0 && status == TRAWL_OK;
         length += 7) {
        status = trawl_scan(matcher, check->text + length, length, count_match, check);
    }
    for (size_t from = 0; from < TEXT_BYTES && exercise->regex != NULL && status == TRAWL_OK;
         from += TEXT_BYTES / 8) {
        trawl_span groups[3];
        status =
            trawl_find_from(matcher, check->text, TEXT_BYTES, from, &(trawl_match){0}, groups, 3);
    }
    const bool found_nothing = status == TRAWL_OK && check->matches == matches_before;
    (void)snprintf(check->report, check->size, "%s",
                   found_nothing                  ? "a search found nothing to compare"
                   : status == TRAWL_ERROR_VERIFY ? trawl_matcher_error(matcher)
                                                  : trawl_status_message(status));
    trawl_matcher_free(matcher);
    return found_nothing ? TRAWL_ERROR_VERIFY : status;
}

static trawl_status check_needles(struct check *check) {
    for (size_t length = 1; length <= LONGEST_STRING; length++) {
        const uint8_t *needle = check->text + 37 * length;
        const uint8_t *first = check->text;
        while (memcmp(first, needle, length) != 0) {
            first++;
        }
        if (needle_find(check->tier, check->text, 38 * length, needle, length) != first) {
            (void)snprintf(check->report, check->size,
                           "trawl_memmem on tier %s misplaced a needle of %zu bytes",
                           check->tier->name, length);
            return TRAWL_ERROR_VERIFY;
        }
    }
    return TRAWL_OK;
}

trawl_status self_check_tier(const struct tier *tier, char *report, size_t size) {
    struct check check = {.tier = tier, .report = report, .size = size};
    invent_text(check.text);
    trawl_status status = check_needles(&check);
    for (size_t i = 0; i < sizeof exercises / sizeof *exercises && status == TRAWL_OK; i++) {
        status = run(&check, &exercises[i]);
    }
    return status;
}

trawl_status trawl_self_check(char *report, size_t size) {
    size = report != NULL ? size : 0;
    for (size_t i = 0; tier_at(i) != NULL; i++) {
        const trawl_status status = self_check_tier(tier_at(i), report, size);
        if (status != TRAWL_OK) {
            return status;
        }
    }
    size_t used = (size_t)snprintf(report, size, "ok: the kernels agree with the reference on");
    for (size_t i = 0; tier_at(i) != NULL && used < size; i++) {
        used += (size_t)snprintf(report + used, size - used, "%s %s", i > 0 ? "," : "",
                                 tier_at(i)->name);
    }
    return TRAWL_OK;
}
