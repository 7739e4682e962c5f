#include "support/texts.h"
#include "support/trials.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static const struct pattern words[] = {PATTERN("log", 0), PATTERN("logout", 0)};

Test(stream, equals_the_block_under_every_set_of_cuts) {
    for (uint64_t seed = 0; seed < 80; seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, (struct trial_size){3, 4, 9});
        struct panel panel;
        panel_open(&panel, trial.query);
        for (size_t choice = 0; choice < (size_t)1 << trial.length; choice++) {
            size_t cuts[16];
            size_t count = 0;
            for (size_t at = 0; at < trial.length; at++) {
                cuts[count] = at;
                count += choice >> at & 1;
            }
            cr_assert(streams_agree(&panel, trial.text, trial.length, cuts, count), "seed %d",
                      (int)seed);
        }
        panel_close(&panel);
        trial_free(trial);
    }
}

Test(stream, equals_the_block_when_cut_once_anywhere) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, (struct trial_size){10, 30, 200});
        struct panel panel;
        panel_open(&panel, trial.query);
        for (size_t cut = 0; cut <= trial.length; cut++) {
            cr_assert(streams_agree(&panel, trial.text, trial.length, &cut, 1), "seed %d",
                      (int)seed);
        }
        panel_close(&panel);
        trial_free(trial);
    }
}

Test(stream, equals_the_block_when_long_patterns_arrive_a_byte_at_a_time) {
    static size_t cuts[2500];
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        cuts[i] = i;
    }
    for (uint64_t seed = 0; seed < affordable(12); seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, (struct trial_size){3, 900, COUNT_OF(cuts)});
        struct panel panel;
        panel_open(&panel, trial.query);
        cr_assert(streams_agree(&panel, trial.text, trial.length, cuts, trial.length), "seed %d",
                  (int)seed);
        panel_close(&panel);
        trial_free(trial);
    }
}

Test(stream, reports_a_line_s_matches_as_soon_as_it_ends) {
    trawl_matcher *matcher =
        matcher_for((struct query){words, 2, TRAWL_LEFTMOST_LONGEST}, NULL, NULL);
    struct matches found = {0};
    trawl_stream *stream;
    cr_assert_eq(trawl_stream_open(matcher, collect, &found, &stream), TRAWL_OK);
    cr_assert_eq(trawl_stream_write(stream, "a log", 5), TRAWL_OK);
    cr_assert_eq(found.count, 0);
    cr_assert_eq(trawl_stream_write(stream, "\n", 1), TRAWL_OK);
    cr_assert_str_eq(matches_text(&found), "0[2,5)");
    cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
    matches_free(&found);
    trawl_matcher_free(matcher);
}

static int stop(const trawl_match *match, void *count) {
    return count_match(match, count) + 1;
}

Test(stream, stays_stopped) {
    trawl_matcher *matcher = matcher_for((struct query){words, 2, TRAWL_ALL_MATCHES}, NULL, NULL);
    size_t count = 0;
    trawl_stream *stream;
    trawl_stream_open(matcher, stop, &count, &stream);
    cr_assert_eq(trawl_stream_write(stream, "log log", 7), TRAWL_STOPPED);
    cr_assert_eq(trawl_stream_write(stream, "log", 3), TRAWL_STOPPED);
    cr_assert_eq(trawl_stream_close(stream), TRAWL_STOPPED);
    cr_assert_eq(count, 1);
    trawl_matcher_free(matcher);
}

Test(stream, fails_rather_than_hold_more_than_its_limit) {
    for (uint64_t limit = 4; limit <= 5; limit++) {
        trawl_builder *builder =
            builder_for((struct query){words, 2, TRAWL_LEFTMOST_LONGEST}, NULL, NULL);
        cr_assert_eq(trawl_builder_set_limit(builder, TRAWL_LIMIT_STREAM_BYTES, limit), TRAWL_OK);
        trawl_matcher *matcher = finish_building(builder);
        size_t count = 0;
        trawl_stream *stream;
        trawl_stream_open(matcher, count_match, &count, &stream);
        trawl_status expected = limit == 5 ? TRAWL_OK : TRAWL_ERROR_LIMIT;
        cr_assert_eq(trawl_stream_write(stream, "logou", 5), expected);
        cr_assert_eq(trawl_stream_close(stream), expected);
        trawl_matcher_free(matcher);
    }
}

Test(stream, refuses_null_and_goes_on) {
    trawl_matcher *matcher = matcher_for((struct query){words, 1, TRAWL_ALL_MATCHES}, NULL, NULL);
    size_t count = 0;
    trawl_stream *stream;
    cr_assert_eq(trawl_stream_open(NULL, count_match, &count, &stream), TRAWL_ERROR_ARGUMENT);
    cr_assert_null(stream);
    cr_assert_eq(trawl_stream_write(NULL, "a", 1), TRAWL_ERROR_ARGUMENT);
    cr_assert_eq(trawl_stream_close(NULL), TRAWL_OK);
    trawl_stream_open(matcher, count_match, &count, &stream);
    trawl_stream_write(stream, "lo", 2);
    cr_assert_eq(trawl_stream_write(stream, NULL, 1), TRAWL_ERROR_ARGUMENT);
    trawl_stream_write(stream, "g", 1);
    cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
    cr_assert_eq(count, 1);
    trawl_matcher_free(matcher);
}
