/* The classics alone, built to count their comparisons: their answers and their known bounds on all
 * short strings, and their tables on worked examples. */
#include "base/pattern_list.h"
#include "base/prefixes.h"
#include "classic/tables.h"
#include "support/texts.h"

#include <criterion/criterion.h>

size_t letter_comparisons;

enum { LONGEST = 1000, UNBOUNDED = 1000 };

/* Comparisons for every two letters of text, in all, and where the word does not occur. */
static const struct {
    const struct classic *algorithm;
    size_t most, most_if_absent;
} bounds[] = {
    {&kmp, 4, 4},
    {&kmp_hancart, 3, 3},
    {&z_search, 4, 4},
    {&turbo_bm, 4, 4},
    {&galil, 8, 6},
    {&boyer_moore, UNBOUNDED, 6},
    {&boyer_moore_fast, UNBOUNDED, 6},
    {&kmp_dfa, 0, 0},
    {&shift_or, 0, 0},
    {&rabin_karp, UNBOUNDED, 0},
    {&aho_corasick, UNBOUNDED, 0},
    {&commentz_walter, UNBOUNDED, UNBOUNDED},
    {&naive, UNBOUNDED, UNBOUNDED},
    {&horspool, UNBOUNDED, UNBOUNDED},
    {&sunday, UNBOUNDED, UNBOUNDED},
    {&sunday_optimal, UNBOUNDED, UNBOUNDED},
};

static struct arena arena;
static uint8_t times_found[LONGEST];

static void note(struct sink *sink, size_t start, uint32_t word) {
    (void)sink;
    times_found[start] = (uint8_t)(times_found[start] + 1 + word);
}

static struct words prepared(const struct classic *algorithm, const void *letters, size_t length) {
    arena_free(&arena);
    struct pattern_list *list = arena_allocate(&arena, 1, sizeof *list);
    pattern_list_add(list, &arena, (struct pattern){letters, length, 0});
    struct words word = {letters, length, &list->patterns, NULL};
    word.tables = algorithm->prepare(&word, &arena);
    return word;
}

static size_t comparisons(const struct classic *algorithm, const struct words *word,
                          const void *text, size_t length) {
    static uint32_t room[2 * LONGEST];
    memset(times_found, 0, length);
    letter_comparisons = 0;
    algorithm->find(word, text, length, &(struct sink){note, room});
    return letter_comparisons;
}

static void check(size_t index, const struct words *word, const uint8_t *text, size_t length) {
    const size_t made = comparisons(bounds[index].algorithm, word, text, length);
    bool is_right = true;
    bool is_absent = true;
    for (size_t at = 0; at < length; at++) {
        is_right &= times_found[at] == (at + word->length <= length &&
                                        memcmp(text + at, word->letters, word->length) == 0);
        is_absent &= times_found[at] == 0;
    }
    if (!is_right ||
        2 * made > length * (is_absent ? bounds[index].most_if_absent : bounds[index].most)) {
        cr_assert_fail("algorithm %zu, %.*s in %.*s: %s, with %zu comparisons", index,
                       (int)word->length, word->letters, (int)length, text,
                       is_right ? "right" : "wrong", made);
    }
}

static void check_all_strings(size_t letters, size_t longest_word, size_t longest_text) {
    uint8_t spelling[16];
    uint8_t text[16];
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        for (size_t w = 1; w < strings_up_to(longest_word, letters); w++) {
            const struct words word =
                prepared(bounds[i].algorithm, spelling, nth_string(w, letters, spelling));
            for (size_t t = 0; t < strings_up_to(longest_text, letters); t++) {
                check(i, &word, text, nth_string(t, letters, text));
            }
        }
    }
}

Test(bounds, hold_on_all_short_strings_of_two_letters) {
    check_all_strings(2, 6, 11);
}

Test(bounds, hold_on_all_short_strings_of_three_letters) {
    check_all_strings(3, 4, 7);
}

/* Texts that are made of pieces of the word bring out the longest chains of partial matches. */
Test(bounds, hold_on_periodic_and_self_similar_texts) {
    uint8_t text[LONGEST];
    uint8_t spelling[40];
    for (size_t round = 0; round < 1500; round++) {
        struct random random = {round};
        const size_t length = random_between(&random, 1, sizeof spelling);
        fill_random(&random, spelling, length,
                    round % 3 == 0   ? "aaaaaaab"
                    : round % 3 == 1 ? "ab"
                                     : "aabc");
        if (round % 5 == 0) {
            fill_fibonacci(spelling, length);
        }
        for (size_t at = 0, piece; at < LONGEST; at += piece) {
            piece = min_size(random_between(&random, 1, length), LONGEST - at);
            memcpy(text + at, spelling + (round % 2 == 0 ? length - piece : 0), piece);
        }
        for (size_t i = 0; i < COUNT_OF(bounds); i++) {
            const struct words word = prepared(bounds[i].algorithm, spelling, length);
            check(i, &word, text, LONGEST);
        }
    }
}

Test(bounds, are_met_where_they_are_known_to_be) {
    char text[100];
    memset(text, 'a', sizeof text);
    struct words word = prepared(&kmp, "aaab", 4);
    cr_assert_eq(comparisons(&kmp, &word, text, 100), 2 * 100 - 3);
    word = prepared(&kmp_hancart, "aaab", 4);
    cr_assert_eq(comparisons(&kmp_hancart, &word, text, 100), 97);
    word = prepared(&naive, "aaab", 4);
    cr_assert_eq(comparisons(&naive, &word, text, 100), 4 * 97);
    word = prepared(&boyer_moore, "aaaa", 4);
    cr_assert_eq(comparisons(&boyer_moore, &word, text, 100), 4 * 97);
    cr_assert_eq(comparisons(&galil, &word, text, 100), 100);
    word = prepared(&horspool, "bbbb", 4);
    cr_assert_eq(comparisons(&horspool, &word, text, 100), 100 / 4);
}

Test(tables, of_borders_and_the_z_function) {
    uint32_t table[16];
    fill_borders((const uint8_t *)"abcdabscabcdabia", 16, table);
    cr_assert_arr_eq(table, ((uint32_t[]){0, 0, 0, 0, 1, 2, 0, 0, 1, 2, 3, 4, 5, 6, 0, 1}),
                     sizeof table);
    fill_z((const uint8_t *)"abacaba", 7, table);
    cr_assert_arr_eq(table, ((uint32_t[]){7, 0, 1, 0, 3, 0, 1}), 7 * sizeof *table);
}

Test(tables, of_the_automaton_for_ababaca) {
    static const char *const next[] = {"100", "120", "300", "140", "500", "146", "700", "120"};
    const uint32_t *table = prepared(&kmp_dfa, "ababaca", 7).tables;
    for (size_t i = 0; i < 3 * COUNT_OF(next); i++) {
        cr_assert_eq(table[i / 3 * 256 + 'a' + i % 3], (uint32_t)(next[i / 3][i % 3] - '0'));
    }
}

Test(tables, of_boyer_moore_and_kmp_for_gcagagag) {
    const struct boyer_moore *tables = prepared(&boyer_moore, "GCAGAGAG", 8).tables;
    cr_assert_arr_eq(tables->good_suffix, ((uint32_t[]){7, 7, 7, 7, 2, 7, 4, 7, 1}),
                     9 * sizeof(uint32_t));
    for (size_t i = 0; i < 4; i++) {
        cr_assert_eq(tables->bad_letter[(uint8_t) "ACGT"[i]], (uint32_t)("1628"[i] - '0'));
    }
    cr_assert_arr_eq(prepared(&kmp, "GCAGAGAG", 8).tables,
                     ((int32_t[]){-1, 0, 0, -1, 1, -1, 1, -1, 1}), 9 * sizeof(int32_t));
}
