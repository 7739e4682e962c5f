/* The classics as engines. bounds.c has them on all short strings. */
#include "support/expect.h"
#include "support/trials.h"

#include <inttypes.h>

static void agree_on_trials(uint64_t first_seed, size_t count, struct trial_size size,
                            size_t engines) {
    for (uint64_t seed = first_seed; seed < first_seed + count; seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, size);
        struct panel panel;
        panel_open(&panel, trial.query);
        const size_t others = panel.count;
        panel_add_classics(&panel, trial.query);
        cr_assert_geq(panel.count - others, engines);
        cr_assert(all_agree(&panel, trial.text, trial.length, &random), "seed %" PRIu64, seed);
        panel_close(&panel);
        trial_free(trial);
    }
}

Test(classics, agree_with_the_reference_on_one_pattern) {
    agree_on_trials(0, 300, (struct trial_size){1, 12, 400}, 16);
    agree_on_trials(1000, 20, (struct trial_size){1, 300, 20000}, 16);
}

Test(classics, agree_with_the_reference_on_sets) {
    agree_on_trials(2000, 200, (struct trial_size){10, 10, 500}, 4);
    agree_on_trials(3000, 8, (struct trial_size){200, 30, 10000}, 4);
}

Test(classics, serve_literals_that_need_unicode) {
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("disk", TRAWL_UTF8 | TRAWL_CASELESS)),
           "DISK di\u017Fk", "0[0,4) 0[5,10)");
}

Test(classics, lose_nothing_where_a_window_has_too_many_matches) {
    enum { COUNT = 150, LENGTH = 4000 };
    static const uint8_t zeros[LENGTH];
    struct pattern patterns[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        patterns[i] = (struct pattern){zeros, 1, 0};
    }
    trawl_matcher *matcher =
        matcher_for((struct query){patterns, COUNT, TRAWL_ALL_MATCHES}, NULL, "rabin-karp");
    size_t count = 0;
    cr_assert_eq(trawl_scan(matcher, zeros, LENGTH, count_match, &count), TRAWL_OK);
    cr_assert_eq(count, COUNT * LENGTH);
    trawl_matcher_free(matcher);
}

Test(classics, say_what_they_cannot_take) {
    trawl_builder *builder =
        builder_for(QUERY(TRAWL_ALL_MATCHES, PATTERN("a", 0), PATTERN("b", 0)), NULL, "kmp");
    trawl_matcher *matcher;
    cr_assert_eq(trawl_builder_build(builder, &matcher), TRAWL_ERROR_UNSUPPORTED);
    cr_assert_str_eq(trawl_builder_error(builder), "the engine kmp takes only one exact literal");
    trawl_builder_free(builder);
    cr_assert_null(matcher_if_taken(QUERY(TRAWL_ALL_MATCHES, PATTERN("a+", TRAWL_REGEX)), NULL,
                                    "aho-corasick"));
}
