/* What a match is, by example. Each runs on every tier and engine, and as a stream of bytes. */
#include "support/expect.h"

Test(modes, leftmost_first_prefers_the_earlier_pattern) {
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("log", 0), PATTERN("logout", 0)), "logout",
           "0[0,3)");
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("gou", 0), PATTERN("logout", 0)), "logout",
           "1[0,6)");
}

Test(modes, leftmost_longest_prefers_the_longer_then_the_earlier) {
    expect(QUERY(TRAWL_LEFTMOST_LONGEST, PATTERN("log", 0), PATTERN("logout", 0),
                 PATTERN("logout", 0)),
           "logout log", "1[0,6) 0[7,10)");
}

Test(modes, only_all_matches_overlap) {
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("aa", 0)), "aaaaa", "0[0,2) 0[2,4)");
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("aa", 0)), "aaaa", "0[0,2) 0[1,3) 0[2,4)");
}

Test(modes, all_matches_come_once_each_by_end_then_pattern) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("log", TRAWL_CASELESS), PATTERN("out", TRAWL_CASELESS),
                 PATTERN("logout", TRAWL_CASELESS)),
           "logout", "0[0,3) 1[3,6) 2[0,6)");
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("up", 0), PATTERN("up", 0)), "up", "0[0,2) 1[0,2)");
}

Test(empty, set_matches_nothing) {
    expect((struct query){NULL, 0, TRAWL_LEFTMOST_FIRST}, "up", "");
    expect_lines((struct query){NULL, 0, TRAWL_ALL_MATCHES}, "up\n\n", "");
}

Test(empty, pattern_matches_at_every_position) {
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("", 0)), "up", "0[0,0) 0[1,1) 0[2,2)");
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("", 0)), "", "0[0,0)");
}

Test(empty, pattern_does_not_match_where_a_leftmost_match_ended) {
    expect(QUERY(TRAWL_LEFTMOST_LONGEST, PATTERN("", 0), PATTERN("p", 0)), "ups",
           "0[0,0) 1[1,2) 0[3,3)");
}

Test(bytes, past_the_end_are_not_read_as_nul) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("\0\0", 0)), "QQQQQQQ", "");
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("\0\0\0\0", 0), PATTERN("Q\0", 0)), "QQQQQQQ", "");
}

Test(bytes, past_the_given_length_are_not_searched) {
    expect_in(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("disk", 0)), "bad disk", 7, "");
}

Test(bytes, nul_is_ordinary) {
    expect_in(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("a\0b", 0)), "\0a\0b\0", 5, "0[1,4)");
}

Test(flags, caseless_folds_only_ascii_letters) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("Z[@\xC9", TRAWL_CASELESS)),
           "z{@\xC9 z[`\xC9 z[@\xE9 z[@\xC9", "0[15,19)");
}

Test(flags, belong_to_each_pattern) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("Up", 0), PATTERN("Up", TRAWL_CASELESS)), "up Up",
           "1[0,2) 0[3,5) 1[3,5)");
}

Test(flags, whole_word_looks_only_outside_the_match) {
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("up", TRAWL_WHOLE_WORD)), "up cup up_ up2 -up",
           "0[0,2) 0[16,18)");
    expect(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("-v", TRAWL_WHOLE_WORD)), "a-v -v", "0[4,6)");
}

Test(flags, a_match_without_its_boundary_hides_no_other) {
    expect(QUERY(TRAWL_LEFTMOST_LONGEST, PATTERN("a b", TRAWL_WHOLE_WORD),
                 PATTERN("a", TRAWL_WHOLE_WORD)),
           "a bc", "1[0,1)");
}

Test(flags, whole_line_needs_a_newline_or_an_edge_on_each_side) {
    expect(QUERY(TRAWL_ALL_MATCHES, PATTERN("up", TRAWL_WHOLE_LINE)), "up\nup \nup\r\nup",
           "0[0,2) 0[11,13)");
}

Test(lines, come_once_with_the_pattern_that_ends_first) {
    expect_lines(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("logout", 0), PATTERN("go", 0)),
                 "no\nlogout go\n\nago", "1[3,12) 1[14,17)");
}

Test(lines, hold_no_match_with_a_newline) {
    expect_lines(QUERY(TRAWL_ALL_MATCHES, PATTERN("a\nb", 0)), "a\nb\n", "");
    expect_lines(QUERY(TRAWL_ALL_MATCHES, PATTERN("a\n", 0), PATTERN("b", 0)), "a\nb\n", "1[2,3)");
}

Test(lines, do_not_start_after_a_final_newline) {
    expect_lines(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("", 0)), "up\n\n", "0[0,2) 0[3,3)");
    expect_lines(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("", 0)), "", "");
}
