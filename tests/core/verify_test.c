#include "core/matcher.h"
#include "support/texts.h"
#include "support/trials.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static const struct pattern word = PATTERN("log", 0);
static const char text[] = "log\nlag\nlog\nlag\n";

enum way { BLOCK, LINES, STREAM, WAY_COUNT };

/* A real engine, except that at one start it drops the match or invents one. */
struct faulty_engine {
    struct engine engine;
    size_t wrong_start;
};

static trawl_status faulty_scan(const struct engine *engine, struct search *search, size_t to) {
    size_t wrong_start = ((const struct faulty_engine *)engine)->wrong_start;
    for (; search->position < to; search->position++) {
        size_t end = search->position;
        bool is_match = end >= 3 && memcmp(search->text + end - 3, "log", 3) == 0;
        if (is_match != (search->base + end == wrong_start + 3) &&
            search_report(search, end - 3, end, 0) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

static trawl_status scan(const trawl_matcher *matcher, enum way way, const void *bytes,
                         size_t length, struct matches *found) {
    if (way != STREAM) {
        return (way == LINES ? trawl_scan_lines : trawl_scan)(matcher, bytes, length, collect,
                                                              found);
    }
    trawl_stream *stream;
    trawl_stream_open(matcher, collect, found, &stream);
    for (size_t at = 0; at < length; at += 5) {
        trawl_stream_write(stream, (const char *)bytes + at, min_size(5, length - at));
    }
    return trawl_stream_close(stream);
}

static trawl_matcher *verifying_matcher(struct query query) {
    trawl_builder *builder = builder_for(query, "scalar", NULL);
    trawl_builder_set_verify(builder, 1);
    return finish_building(builder);
}

static void expect_fault(size_t wrong_start, const char *difference) {
    for (enum way way = BLOCK; way < WAY_COUNT; way++) {
        trawl_matcher *matcher = verifying_matcher((struct query){&word, 1, TRAWL_ALL_MATCHES});
        struct engine *sound = matcher->engine;
        struct faulty_engine faulty = {{.scan = faulty_scan}, wrong_start};
        matcher->engine = &faulty.engine;
        struct matches found = {0};
        cr_assert_eq(scan(matcher, way, text, strlen(text), &found), TRAWL_ERROR_VERIFY);
        const char *error = trawl_matcher_error(matcher);
        cr_assert(strstr(error, "engine vector-shift-or on tier scalar") &&
                      strstr(error, difference),
                  "%s", error);
        matcher->engine = sound;
        matches_free(&found);
        trawl_matcher_free(matcher);
    }
}

Test(verify, catches_a_dropped_match) {
    expect_fault(0, "gave pattern 0 at [8,11) where the reference gave pattern 0 at [0,3)");
}

Test(verify, catches_a_dropped_last_match) {
    expect_fault(8, "gave no more matches where the reference gave pattern 0 at [8,11)");
}

Test(verify, catches_an_invented_match) {
    expect_fault(4, "gave pattern 0 at [4,7) where the reference gave pattern 0 at [8,11)");
}

Test(verify, catches_an_invented_last_match) {
    expect_fault(12, "gave pattern 0 at [12,15) where the reference gave no more matches");
}

Test(verify, passes_on_the_matches_of_a_sound_engine) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, (struct trial_size){5, 8, 300});
        trawl_matcher *plain = matcher_for(trial.query, NULL, NULL);
        trawl_matcher *verifying = verifying_matcher(trial.query);
        struct matches expected = {0};
        struct matches found = {0};
        enum way way = (enum way)(seed % WAY_COUNT);
        cr_assert_eq(scan(plain, way, trial.text, trial.length, &expected), TRAWL_OK);
        cr_assert_eq(scan(verifying, way, trial.text, trial.length, &found), TRAWL_OK);
        cr_assert(matches_equal(&found, &expected));
        cr_assert_str_empty(trawl_matcher_error(verifying));
        matches_free(&expected);
        matches_free(&found);
        trawl_matcher_free(plain);
        trawl_matcher_free(verifying);
        trial_free(trial);
    }
}

Test(verify, is_switched_on_by_the_environment) {
    for (size_t on = 0; on < 2; on++) {
        setenv("TRAWL_VERIFY", on ? "1" : "0", 1);
        trawl_matcher *matcher =
            matcher_for((struct query){&word, 1, TRAWL_ALL_MATCHES}, NULL, NULL);
        cr_assert_eq(matcher->reference != NULL, on);
        trawl_matcher_free(matcher);
    }
}
