#include "kernels/bytes.h"
#include "support/expect.h"

#define ONE(errors) EDITS(errors, LEVENSHTEIN)
#define FIRST TRAWL_LEFTMOST_FIRST

Test(approximate, all_matches_gives_each_end_its_leftmost_cheapest_start) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("cat", ONE(1))), "a cats", "0[2,4)~1 0[2,5) 0[2,6)~1");
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("cat", ONE(1))), "bat", "0[0,3)~1");
}

Test(approximate, a_forbidden_edit_is_not_used) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("cat", EDITS(1, HAMMING))), "ct cut", "0[3,6)~1");
    expect(QUERY(FIRST, PATTERN("cat", EDITS(1, INDEL))), "cut ct", "0[4,6)~1");
}

Test(approximate, an_empty_text_has_no_match) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("GGTA", ONE(1))), "", "");
}

Test(approximate, one_occurrence_is_one_match_with_its_least_distance) {
    const struct query hello = QUERY(FIRST, PATTERN("hello", ONE(2)));
    expect(hello, "say hello, hxllo", "0[4,9) 0[11,16)~1");
    expect(hello, "hellohello", "0[0,5) 0[5,10)");
    expect(QUERY(FIRST, PATTERN("hello", ONE(1))), "hellhello", "0[0,4)~1 0[4,9)");
    expect(QUERY(FIRST, PATTERN("hello", ONE(1))), "helloello", "0[0,5) 0[5,9)~1");
    expect(QUERY(FIRST, PATTERN("aaaaaaab", ONE(1))), "aaaaaaaaaaab", "0[4,12)");
}

Test(approximate, occurrences_compete_with_other_patterns_by_start) {
    expect(QUERY(FIRST, PATTERN("disk", 0), PATTERN("disk full", ONE(1))), "disk fall", "0[0,4)");
    expect(QUERY(TRAWL_LEFTMOST_LONGEST, PATTERN("disk", 0), PATTERN("disk full", ONE(1))),
           "disk fall disk", "1[0,9)~1 0[10,14)");
}

Test(approximate, costs_add_up) {
    const struct query query = QUERY(FIRST, PATTERN("abcdefgh", EDITS(3, CHEAP_INSERTION)));
    expect(query, "abcxdefgh", "0[0,9)~1");
    expect(query, "abcefgh", "0[0,7)~2");
    expect(query, "abcxefgh", "0[0,8)~3");
}

Test(approximate, edits_count_characters_under_utf8) {
    expect(QUERY(FIRST, PATTERN("ошибка", TRAWL_UTF8 | ONE(1))), "ош中бка", "0[0,13)~1");
    expect(QUERY(FIRST, PATTERN("ошибка", ONE(1))), "ош中бка", "");
    expect(QUERY(FIRST, PATTERN("ошибка", TRAWL_UTF8 | TRAWL_CASELESS | ONE(1))), "ОШБКА",
           "0[0,10)~1");
}

Test(approximate, regexes_have_classes_wildcards_and_exact_parts) {
    expect(QUERY(FIRST, PATTERN("port [0-9].x", TRAWL_REGEX | ONE(1))), "prt 7-x", "0[0,7)~1");
    expect(QUERY(FIRST, PATTERN("read.*failed", TRAWL_REGEX | ONE(1))), "read of x faled",
           "0[0,15)~1");
    const struct query exact = QUERY(FIRST, PATTERN("error (?E:404)", TRAWL_REGEX | ONE(1)));
    expect(exact, "eror 404", "0[0,8)~1");
    expect(exact, "error  404", "0[0,10)~1");
    expect(exact, "error 405 error 4x04", "");
}

Test(approximate, a_whole_word_takes_in_the_word_it_lies_in) {
    expect(QUERY(FIRST, PATTERN("cat", TRAWL_WHOLE_WORD | ONE(1))), "cats catsup", "0[0,4)~1");
}

Test(approximate, no_edit_crosses_the_end_of_a_line) {
    const struct query query = QUERY(FIRST, PATTERN("timeout", ONE(1)));
    expect(query, "time\nout", "0[0,8)~1");
    expect_lines(query, "time\nout\ntimout\n", "0[9,15)~1");
}

static trawl_status add_with(unsigned errors, trawl_metric metric, const char *pattern,
                             unsigned flags) {
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_metric(builder, metric);
    trawl_status status = trawl_builder_set_max_errors(builder, errors);
    status =
        status == TRAWL_OK ? trawl_builder_add(builder, pattern, strlen(pattern), flags) : status;
    cr_assert_eq(status == TRAWL_OK, trawl_builder_error(builder)[0] == '\0');
    trawl_builder_free(builder);
    return status;
}

Test(approximate, errors_that_would_match_anything_are_refused) {
    for (trawl_metric metric = TRAWL_LEVENSHTEIN; metric <= TRAWL_INDEL; metric++) {
        cr_assert_eq(add_with(2, metric, "cat", 0), TRAWL_OK);
        cr_assert_eq(add_with(3, metric, "cat", 0), TRAWL_ERROR_ARGUMENT);
    }
    cr_assert_eq(add_with(3, TRAWL_LEVENSHTEIN, "кот", TRAWL_UTF8), TRAWL_ERROR_ARGUMENT);
    cr_assert_eq(add_with(1, TRAWL_LEVENSHTEIN, "", 0), TRAWL_ERROR_ARGUMENT);
    cr_assert_eq(add_with(2, TRAWL_LEVENSHTEIN, "long|ab", TRAWL_REGEX), TRAWL_ERROR_ARGUMENT);
    cr_assert_eq(add_with(9, TRAWL_LEVENSHTEIN, "a(?E:b)", TRAWL_REGEX), TRAWL_OK);
    cr_assert_eq(add_with(~0U, TRAWL_LEVENSHTEIN, "cat", 0), TRAWL_ERROR_ARGUMENT);
    cr_assert_eq(add_with(1, TRAWL_LEVENSHTEIN, "(?u)cat", TRAWL_REGEX), TRAWL_ERROR_SYNTAX);
}

Test(approximate, a_matrix_can_make_look_alikes_free) {
    static trawl_cost_matrix matrix;
    memset(&matrix, 0xFF, sizeof matrix);
    matrix.substitution['o']['0'] = 0;
    matrix.substitution['l']['1'] = 2;
    trawl_builder *builder = trawl_builder_new();
    cr_assert_eq(trawl_builder_set_cost_matrix(builder, &matrix), TRAWL_OK);
    trawl_builder_set_max_errors(builder, 2);
    cr_assert_eq(trawl_builder_add(builder, "login", 5, TRAWL_UTF8), TRAWL_ERROR_UNSUPPORTED);
    cr_assert_eq(trawl_builder_add(builder, "login", 5, 0), TRAWL_OK);
    matrix.deletion['x'] = 0;
    cr_assert_eq(trawl_builder_set_cost_matrix(builder, &matrix), TRAWL_ERROR_ARGUMENT);
    trawl_matcher *matcher = finish_building(builder);
    struct matches found = {0};
    cr_assert_eq(trawl_scan(matcher, "l0gin 10gin logan", 17, collect, &found), TRAWL_OK);
    cr_assert_str_eq(matches_text(&found), "0[0,5) 0[6,11)~2");
    matches_free(&found);
    trawl_matcher_free(matcher);
}

Test(approximate, the_best_match_tells_the_least_errors) {
    trawl_matcher *matcher = matcher_for(QUERY(FIRST, PATTERN("kitten", ONE(100))), NULL, NULL);
    trawl_match best;
    cr_assert_eq(trawl_find_best(matcher, "mutton sitting bitter", 21, &best), TRAWL_OK);
    cr_assert_str_eq(matches_text(&(struct matches){&best, 1, 1}), "0[7,13)~2");
    cr_assert_eq(trawl_find_best(matcher, "xyz", 3, &best), TRAWL_OK);
    cr_assert_eq(best.start, TRAWL_UNSET);
    trawl_matcher_free(matcher);
}

Test(approximate, an_engine_says_when_it_cannot_take_a_pattern) {
    cr_assert_null(matcher_if_taken(QUERY(FIRST, PATTERN("cat", ONE(1))), NULL, "shift-add"));
    cr_assert_null(matcher_if_taken(QUERY(FIRST, PATTERN("cat", ONE(1))), NULL, "hash"));
    cr_assert_null(
        matcher_if_taken(QUERY(FIRST, PATTERN("ca+t", TRAWL_REGEX | ONE(1))), NULL, "myers"));
}

static uint32_t levenshtein(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length) {
    size_t table[8][8];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            table[i][j] = i == 0 || j == 0
                              ? i + j
                              : min_size(min_size(table[i - 1][j], table[i][j - 1]) + 1,
                                         table[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
        }
    }
    return (uint32_t)table[a_length][b_length];
}

Test(approximate, the_reference_is_the_definition_on_all_short_strings) {
    uint8_t letters[4];
    uint8_t text[7];
    for (size_t p = strings_up_to(2, 2); p < strings_up_to(sizeof letters, 2); p++) {
        const struct pattern pattern = {letters, nth_string(p, 2, letters), ONE(2)};
        struct panel panel;
        panel_open(&panel, (struct query){&pattern, 1, TRAWL_ALL_MATCHES});
        for (size_t t = 0; t < strings_up_to(6, 3); t++) {
            const size_t length = nth_string(t, 3, text);
            struct matches defined = {0};
            for (size_t end = 0; end <= length; end++) {
                trawl_match best = {0, end, 0, 3};
                for (size_t start = 0; start <= end; start++) {
                    const uint32_t distance =
                        levenshtein(letters, pattern.length, text + start, end - start);
                    best = distance < best.distance ? (trawl_match){start, end, 0, distance} : best;
                }
                if (best.distance <= 2) {
                    collect(&best, &defined);
                }
            }
            cr_assert(blocks_agree(&panel, text, length) &&
                      matches_equal(&panel.expected, &defined));
            matches_free(&defined);
        }
        panel_close(&panel);
    }
}
