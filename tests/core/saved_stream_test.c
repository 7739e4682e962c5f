#include "core/builder.h"
#include "rules/rule_trials.h"
#include "support/ledger.h"
#include "support/regexes.h"

#include <criterion/criterion.h>
#include <stdlib.h>

struct saved {
    uint8_t *bytes;
    size_t length;
};

static struct saved save(const trawl_stream *stream) {
    struct saved saved = {0};
    const trawl_status sized = trawl_stream_save(stream, NULL, 0, &saved.length);
    saved.bytes = must_allocate(saved.length, 1);
    if (sized != TRAWL_ERROR_LIMIT ||
        trawl_stream_save(stream, saved.bytes, saved.length, &saved.length) != TRAWL_OK) {
        cr_assert_fail("saving failed");
    }
    return saved;
}

struct setting {
    const char *engine;
    unsigned without;
    bool omits_starts, verifies;
};

/* Each has a seed of its own. */
static trawl_matcher *matcher_with(struct query query, struct setting setting,
                                   struct random *random) {
    size_t tiers = 0;
    while (trawl_isa_name(tiers) != NULL) {
        tiers++;
    }
    trawl_builder *builder =
        builder_for(query, trawl_isa_name(random_below(random, tiers)), setting.engine);
    builder->options.without = setting.without;
    trawl_builder_set_cache_bytes(builder, random_below(random, 4) == 0 ? 2048 : 1 << 20);
    trawl_builder_set_starts(builder, !setting.omits_starts);
    trawl_builder_set_verify(builder, setting.verifies);
    return finish_building(builder);
}

/* One stream moves between two matchers. It must keep step with one that is only saved. */
static bool survives_moves(struct query query, struct setting setting, const uint8_t *text,
                           size_t length, struct random *random) {
    trawl_matcher *matchers[] = {matcher_with(query, setting, random),
                                 matcher_with(query, setting, random)};
    struct matches scanned = {0};
    struct matches kept = {0};
    struct matches moved = {0};
    trawl_stream *staying = NULL;
    trawl_stream *moving = NULL;
    bool agrees = trawl_scan(matchers[0], text, length, collect, &scanned) == TRAWL_OK &&
                  trawl_stream_open(matchers[0], collect, &kept, &staying) == TRAWL_OK &&
                  trawl_stream_open(matchers[0], collect, &moved, &moving) == TRAWL_OK;
    const size_t most = 2 + (length >> random_below(random, 7));
    for (size_t at = 0, bytes = 0, turn = 1; at < length && agrees; at += bytes, turn++) {
        bytes = min_size(random_below(random, most), length - at);
        agrees = trawl_stream_write(staying, text + at, bytes) == TRAWL_OK &&
                 trawl_stream_write(moving, text + at, bytes) == TRAWL_OK &&
                 moved.count == kept.count;
        free(save(staying).bytes);
        const struct saved saved = save(moving);
        const uint64_t decided = trawl_stream_decided(moving);
        const size_t count = moved.count;
        trawl_stream_close(moving);
        moved.count = count;
        agrees &= trawl_stream_restore(matchers[turn % 2], saved.bytes, saved.length, collect,
                                       &moved, &moving) == TRAWL_OK &&
                  trawl_stream_decided(moving) == decided;
        free(saved.bytes);
    }
    agrees &= trawl_stream_close(staying) == TRAWL_OK;
    agrees &= trawl_stream_close(moving) == TRAWL_OK && matches_equal(&moved, &kept);
    if (setting.omits_starts && query.mode == TRAWL_ALL_MATCHES) {
        keep_only_ends(&moved);
        keep_only_ends(&scanned);
    }
    agrees = agrees && matches_equal(&moved, &scanned);
    matches_free(&scanned);
    matches_free(&kept);
    matches_free(&moved);
    trawl_matcher_free(matchers[0]);
    trawl_matcher_free(matchers[1]);
    return agrees;
}

static struct setting random_setting(struct random *random) {
    const size_t choice = random_below(random, 4);
    return (struct setting){.without = choice == 0 ? 0
                                       : choice == 1
                                           ? FEATURE_THRESHOLDS
                                           : (unsigned)random_next(random) &
                                                 (unsigned)random_next(random) & ALL_FEATURES,
                            .omits_starts = random_below(random, 2) == 0,
                            .verifies = random_below(random, 4) == 0};
}

static void run_trial(struct trial trial, struct setting setting, uint64_t seed,
                      struct random *random) {
    trial.query.mode = seed % 2 == 0 ? TRAWL_ALL_MATCHES : trial.query.mode;
    if (!survives_moves(trial.query, setting, trial.text, trial.length, random)) {
        cr_assert_fail("seed %d", (int)seed);
    }
    trial_free(trial);
}

Test(saved_stream, goes_on_with_literals) {
    static const char *const engines[] = {NULL, "vector-shift-or", "hash", "automaton"};
    for (uint64_t seed = 0; seed < affordable(300); seed++) {
        struct random random = {seed};
        struct setting setting = random_setting(&random);
        setting.engine = engines[random_below(&random, COUNT_OF(engines))];
        const struct trial_size size =
            seed % 15 == 0 ? (struct trial_size){2, 6000, 12000} : (struct trial_size){8, 12, 200};
        run_trial(trial_new(&random, size), setting, seed, &random);
    }
}

static struct trial random_regexes(struct random *random) {
    return regex_trial_new(random,
                           (struct regex_style){.most_patterns = random_between(random, 1, 4),
                                                .most_items = 5,
                                                .most_text_length = 200,
                                                .is_wide = random_below(random, 2) == 0});
}

Test(saved_stream, goes_on_with_regexes) {
    for (uint64_t seed = 0; seed < affordable(600); seed++) {
        struct random random = {seed};
        const struct setting setting = random_setting(&random);
        run_trial(random_regexes(&random), setting, seed, &random);
    }
}

Test(saved_stream, goes_on_with_approximate_patterns) {
    for (uint64_t seed = 0; seed < affordable(300); seed++) {
        struct random random = {seed};
        const struct setting setting = random_setting(&random);
        struct trial trial = seed % 3 == 0 ? trial_new(&random, (struct trial_size){4, 12, 200})
                                           : random_regexes(&random);
        for (size_t i = 0; i < trial.query.count; i += 2) {
            struct pattern *pattern = &trial.patterns[i];
            if (memmem(pattern->bytes, pattern->length, "u:", 2) == NULL) {
                pattern->flags |=
                    EDITS(random_between(&random, 1, 2), random_below(&random, MATRIX));
            }
        }
        run_trial(trial, setting, seed, &random);
    }
}

Test(saved_stream, goes_on_with_rule_sets) {
    static struct rule_trial trial;
    for (uint64_t seed = 0; seed < affordable(80); seed++) {
        struct random random = {seed};
        struct pattern patterns[MOST_RULES];
        fill_rule_trial(
            &trial, &random,
            (struct rule_style){.most_rules = seed % 10 == 0 ? 14 : 4, .most_text_length = 900});
        const struct query query = query_of_rules(
            &trial, patterns, seed % 2 == 0 ? TRAWL_ALL_MATCHES : (trawl_mode)(seed % 3));
        if (!survives_moves(query, random_setting(&random), trial.text, trial.length, &random)) {
            cr_assert_fail("seed %d", (int)seed);
        }
        free(trial.text);
    }
}

static const struct pattern waiting[] = {PATTERN("a*b|a", TRAWL_REGEX), PATTERN("log", 0)};

static struct saved saved_after(const trawl_matcher *matcher, const char *text,
                                trawl_on_match on_match) {
    trawl_stream *stream = NULL;
    size_t count = 0;
    cr_assert_eq(trawl_stream_open(matcher, on_match, &count, &stream), TRAWL_OK);
    trawl_stream_write(stream, text, strlen(text));
    const struct saved saved = save(stream);
    trawl_stream_close(stream);
    return saved;
}

static bool is_refused(const trawl_matcher *matcher, const uint8_t *bytes, size_t length) {
    trawl_stream *stream = NULL;
    return trawl_stream_restore(matcher, bytes, length, count_match, NULL, &stream) ==
               TRAWL_ERROR_ARGUMENT &&
           stream == NULL;
}

Test(saved_stream, is_refused_when_cut_or_damaged) {
    trawl_matcher *matcher = matcher_for((struct query){waiting, 2, 0}, NULL, NULL);
    const struct saved saved = saved_after(matcher, "log aaaaaaaa", count_match);
    bool are_refused = is_refused(matcher, NULL, 0);
    for (size_t at = 0; at < saved.length; at++) {
        are_refused &= is_refused(matcher, saved.bytes, at);
        for (unsigned bit = 1; bit < 256; bit *= 2) {
            saved.bytes[at] ^= (uint8_t)bit;
            are_refused &= is_refused(matcher, saved.bytes, saved.length);
            saved.bytes[at] ^= (uint8_t)bit;
        }
    }
    cr_assert(are_refused);
    cr_assert_lt(saved.length, 64);
    free(saved.bytes);
    trawl_matcher_free(matcher);
}

Test(saved_stream, is_refused_by_another_matcher) {
    static const struct pattern logs[] = {
        PATTERN("logs", 0), PATTERN("lots", 0), PATTERN("logs", TRAWL_CASELESS),
        PATTERN("logs", EDITS(1, LEVENSHTEIN)), PATTERN("logs", EDITS(1, HAMMING))};
    struct random random = {0};
    trawl_matcher *matchers[COUNT_OF(logs) + 4] = {
        matcher_with((struct query){logs, 1, TRAWL_LEFTMOST_FIRST}, (struct setting){0}, &random),
        matcher_with((struct query){logs, 2, TRAWL_ALL_MATCHES}, (struct setting){0}, &random),
        matcher_with((struct query){logs, 1, TRAWL_ALL_MATCHES},
                     (struct setting){.omits_starts = true}, &random),
        matcher_with((struct query){logs, 1, TRAWL_ALL_MATCHES}, (struct setting){.verifies = true},
                     &random)};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        matchers[4 + i] = matcher_with((struct query){logs + i, 1, TRAWL_ALL_MATCHES},
                                       (struct setting){0}, &random);
    }
    for (size_t i = 0; i < COUNT_OF(matchers); i++) {
        const struct saved saved = saved_after(matchers[i], "lo", count_match);
        for (size_t k = 0; k < COUNT_OF(matchers); k++) {
            cr_assert(k == i || is_refused(matchers[k], saved.bytes, saved.length), "%zu %zu", i,
                      k);
        }
        free(saved.bytes);
    }
    for (size_t i = 0; i < COUNT_OF(matchers); i++) {
        trawl_matcher_free(matchers[i]);
    }
}

static int stop(const trawl_match *match, void *count) {
    return count_match(match, count) + 1;
}

Test(saved_stream, stays_stopped_until_it_is_reset) {
    trawl_matcher *matcher = matcher_for((struct query){waiting, 2, 0}, NULL, NULL);
    const struct saved saved = saved_after(matcher, "log log", stop);
    size_t count = 0;
    trawl_stream *stream = NULL;
    cr_assert_eq(
        trawl_stream_restore(matcher, saved.bytes, saved.length, count_match, &count, &stream),
        TRAWL_OK);
    cr_assert_eq(trawl_stream_write(stream, "log", 3), TRAWL_STOPPED);
    cr_assert_eq(trawl_stream_reset(stream), TRAWL_STOPPED);
    cr_assert_eq(trawl_stream_write(stream, "log", 3), TRAWL_OK);
    cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
    cr_assert_eq(count, 1);
    free(saved.bytes);
    trawl_matcher_free(matcher);
}

Test(saved_stream, leaks_and_reports_nothing_when_memory_runs_out) {
    struct ledger ledger = {0};
    const trawl_allocator allocator = ledger_allocator(&ledger);
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_allocator(builder, &allocator);
    add_with_edits(builder, waiting[0]);
    trawl_matcher *matcher = finish_building(builder);
    const struct saved saved = saved_after(matcher, "aaaaaaaa", count_match);
    size_t count = 0;
    trawl_stream *stream = NULL;
    for (size_t call = 1; stream == NULL; call++) {
        ledger.fails_at = ledger.calls + call;
        const trawl_status status =
            trawl_stream_restore(matcher, saved.bytes, saved.length, count_match, &count, &stream);
        cr_assert(status == (stream != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY) && count == 0);
    }
    ledger.fails_at = 0;
    cr_assert(trawl_stream_close(stream) == TRAWL_OK && count == 8);
    free(saved.bytes);
    trawl_matcher_free(matcher);
    cr_assert_eq(ledger.bytes, 0);
}
