/* Every engine on every tier against the reference. */
#include "core/matcher.h"
#include "literal/grams.h"
#include "support/texts.h"
#include "support/trials.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static void check_all_texts(struct query query, size_t letters, size_t longest) {
    struct panel panel;
    panel_open(&panel, query);
    uint8_t text[16];
    for (size_t i = 0; i < strings_up_to(longest, letters); i++) {
        size_t length = nth_string(i, letters, text);
        cr_assert(blocks_agree(&panel, text, length), "on '%.*s'", (int)length, text);
    }
    panel_close(&panel);
}

static void check_all_patterns(size_t letters, size_t longest_pattern, size_t longest_text) {
    uint8_t bytes[16];
    for (size_t i = 0; i < strings_up_to(longest_pattern, letters); i++) {
        const struct pattern pattern = {bytes, nth_string(i, letters, bytes), 0};
        check_all_texts((struct query){&pattern, 1, TRAWL_ALL_MATCHES}, letters, longest_text);
        check_all_texts((struct query){&pattern, 1, TRAWL_LEFTMOST_FIRST}, letters, longest_text);
    }
}

Test(agreement, on_all_short_patterns_and_texts_over_two_letters) {
    check_all_patterns(2, 5, 9);
}

Test(agreement, on_all_short_patterns_and_texts_over_three_letters) {
    check_all_patterns(3, 3, 6);
}

Test(agreement, on_all_pairs_of_short_patterns_in_every_mode) {
    const size_t strings = strings_up_to(3, 2);
    uint8_t first[4];
    uint8_t second[4];
    for (size_t i = 0; i < 3 * strings * strings; i++) {
        const struct pattern pair[] = {{first, nth_string(i % strings, 2, first), 0},
                                       {second, nth_string(i / strings % strings, 2, second), 0}};
        check_all_texts((struct query){pair, 2, (trawl_mode)(i / strings / strings)}, 2, 6);
    }
}

Test(agreement, on_one_random_pattern) {
    cr_assert(trials_agree(1000, 400, (struct trial_size){1, 12, 600}));
    cr_assert(trials_agree(2000, 150, (struct trial_size){1, 300, 20000}));
}

Test(agreement, on_small_random_sets) {
    cr_assert(trials_agree(3000, 400, (struct trial_size){8, 8, 400}));
    cr_assert(trials_agree(4000, 100, (struct trial_size){60, 30, 12000}));
}

Test(agreement, on_large_random_sets) {
    cr_assert(trials_agree(5000, 16, (struct trial_size){2000, 40, 6000}));
}

Test(agreement, on_random_sets_of_long_patterns) {
    cr_assert(trials_agree(6000, 30, (struct trial_size){6, 1500, 40000}));
}

static const struct pattern needles[] = {PATTERN("9f3kq", 0), PATTERN("z", 0),
                                         PATTERN("a needle of some length", TRAWL_CASELESS),
                                         PATTERN("\0\0x", 0)};

Test(agreement, at_every_alignment_and_tail_length) {
    _Alignas(64) uint8_t buffer[64 + 200];
    for (size_t count = 1; count <= COUNT_OF(needles); count += COUNT_OF(needles) - 1) {
        struct panel panel;
        panel_open(&panel, (struct query){needles, count, TRAWL_ALL_MATCHES});
        for (size_t i = 0; i < sizeof buffer; i++) {
            buffer[i] = needles[0].bytes[i % needles[0].length];
        }
        for (size_t i = 0; i < (size_t)64 * 200; i++) {
            cr_assert(blocks_agree(&panel, buffer + i % 64, i / 64), "%zu bytes at %zu", i / 64,
                      i % 64);
        }
        panel_close(&panel);
    }
}

Test(agreement, beside_guard_pages) {
    struct guarded guarded = guarded_new(300);
    for (size_t first = 0; first < COUNT_OF(needles); first++) {
        for (size_t count = 1; first + count <= COUNT_OF(needles); count++) {
            struct panel panel;
            panel_open(&panel, (struct query){needles + first, count, (trawl_mode)(count % 3)});
            const struct pattern needle = needles[first];
            for (size_t length = 0; length <= 300; length++) {
                uint8_t text[300] = {0};
                for (size_t i = 0; i < needle.length && i < length; i++) {
                    text[i] = needle.bytes[i];
                    text[length - 1 - i] = needle.bytes[needle.length - 1 - i];
                }
                cr_assert(
                    blocks_agree(&panel, guarded_place(guarded, text, length, false), length));
                cr_assert(blocks_agree(&panel, guarded_place(guarded, text, length, true), length));
            }
            panel_close(&panel);
        }
    }
    guarded_free(guarded);
}

Test(agreement, with_one_match_around_the_end_of_each_internal_span) {
    static const size_t edges[] = {1024, 4000, 4096, 8192, 12288, 16384};
    enum { LENGTH = 16500, AROUND = 8 };
    uint8_t *text = must_allocate(LENGTH, 1);
    for (size_t variant = 0; variant < 4; variant++) {
        struct panel panel;
        panel_open(&panel, (struct query){needles, 1 + variant % 2,
                                          variant < 2 ? TRAWL_ALL_MATCHES : TRAWL_LEFTMOST_FIRST});
        for (size_t i = 0; i < COUNT_OF(edges) * 2 * AROUND; i++) {
            size_t start = edges[i / AROUND / 2] - AROUND + i % ((size_t)2 * AROUND);
            memcpy(text + start, needles[0].bytes, needles[0].length);
            cr_assert(blocks_agree(&panel, text, LENGTH), "at %zu", start);
            cr_assert_eq(panel.expected.count, 1);
            memset(text + start, 0, needles[0].length);
        }
        panel_close(&panel);
    }
    free(text);
}

Test(agreement, around_long_runs_of_one_byte) {
    enum { LENGTH = 40000 };
    static uint8_t text[LENGTH];
    static uint8_t bytes[601];
    memset(bytes, 'a', sizeof bytes);
    bytes[300] = 'b';
    const struct pattern patterns[] = {{bytes, 301, 0},
                                       {bytes + 300, 301, 0},
                                       {bytes + 290, 20, 0},
                                       PATTERN("AAAAAAAAAAAA", TRAWL_CASELESS)};
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct random random = {seed};
        memset(text, 'a', LENGTH);
        text[(seed % 2 == 0 ? 4096U : 12288U) - 320 + random_below(&random, 640)] = 'b';
        struct panel panel;
        panel_open(&panel, (struct query){patterns, seed < 37 ? 3 : 4, (trawl_mode)(seed % 3)});
        cr_assert(blocks_agree(&panel, text, LENGTH), "seed %d", (int)seed);
        panel_close(&panel);
    }
}

/* These words repeat themselves at every scale, which is hardest on failure links and on hashes. */
static void check_factors_of(void (*fill)(uint8_t *, size_t)) {
    enum { LENGTH = 12000 };
    static const size_t lengths[] = {2, 5, 8, 13, 16, 34, 64, 89, 233, 1024, 2048};
    struct random random = {7};
    uint8_t *text = must_allocate(LENGTH, 1);
    fill(text, LENGTH);
    struct pattern factors[COUNT_OF(lengths)];
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        factors[i] = (struct pattern){text + random_below(&random, 2) * lengths[i], lengths[i], 0};
    }
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for (size_t is_set = 0; is_set < 2; is_set++) {
            struct panel panel;
            panel_open(&panel, (struct query){factors + i, is_set ? COUNT_OF(lengths) - i : 1,
                                              (trawl_mode)((i + is_set) % 3)});
            cr_assert(all_agree(&panel, text, LENGTH, &random), "from length %zu", lengths[i]);
            panel_close(&panel);
        }
    }
    free(text);
}

Test(agreement, on_the_fibonacci_word) {
    check_factors_of(fill_fibonacci);
}

Test(agreement, on_the_thue_morse_word) {
    check_factors_of(fill_thue_morse);
}

/* Without VBMI such a set is split by length, and one screen must still stand for every stage. */
Test(agreement, on_a_short_text_that_holds_one_of_a_screened_set) {
    enum { COUNT = 64, SHORTEST = 6, LONGEST = 20, LENGTH = 100 };
    struct random random = {11};
    uint8_t bytes[COUNT][LONGEST];
    struct pattern patterns[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        fill_random(&random, bytes[i], LONGEST, "abcdefghijklmnopqrstuvwxyz");
        patterns[i] = (struct pattern){bytes[i], SHORTEST + i % (LONGEST + 1 - SHORTEST), 0};
    }
    struct panel panel;
    panel_open(&panel, (struct query){patterns, COUNT, TRAWL_ALL_MATCHES});
    for (size_t i = 0; i < COUNT; i++) {
        uint8_t text[LENGTH];
        memset(text, ' ', LENGTH);
        memcpy(text + random_below(&random, LENGTH + 1 - patterns[i].length), bytes[i],
               patterns[i].length);
        cr_assert(blocks_agree(&panel, text, LENGTH), "pattern %zu", i);
        cr_assert_eq(panel.expected.count, 1);
    }
    panel_close(&panel);
}

static uint64_t first_factor(trawl_builder *builder) {
    trawl_matcher *matcher;
    cr_assert_eq(trawl_builder_build(builder, &matcher), TRAWL_OK);
    uint64_t count = 0;
    cr_assert_eq(trawl_count(matcher, "a timeout, refused, and a timeout", 33, &count), TRAWL_OK);
    cr_assert_eq(count, 3);
    struct gram_tables tables = {0};
    grams_seed(&tables, matcher->request.seed);
    trawl_matcher_free(matcher);
    return tables.head_factor;
}

Test(agreement, whatever_the_seed_which_is_new_for_each_matcher_unless_it_is_fixed) {
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_engine(builder, "hash");
    trawl_builder_add(builder, "timeout", 7, 0);
    trawl_builder_add(builder, "refused", 7, 0);
    cr_assert_neq(first_factor(builder), first_factor(builder));
    for (uint64_t seed = UINT64_MAX - 50; seed != 50; seed++) {
        cr_assert_eq(trawl_builder_set_seed(builder, seed), TRAWL_OK);
        cr_assert_eq(first_factor(builder), first_factor(builder));
    }
    cr_assert_eq(trawl_builder_set_seed(NULL, 1), TRAWL_ERROR_ARGUMENT);
    trawl_builder_free(builder);
}
