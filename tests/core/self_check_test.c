/* The self-check must notice each kernel that goes wrong. These find nothing. */
#include "core/self_check.h"

#include <criterion/criterion.h>
#include <string.h>

static size_t no_probes(const struct probes *probes, const uint8_t *text, size_t length,
                        size_t from, size_t to, struct candidates *out) {
    const size_t next = find_probes_scalar(probes, text, length, from, to, out);
    out->count = 0;
    return next;
}

static size_t no_buckets(const struct bucket_tables *tables, const uint8_t *text, size_t length,
                         size_t from, size_t to, struct candidates *out) {
    const size_t next = find_buckets_scalar(tables, text, length, from, to, out);
    out->count = 0;
    return next;
}

static size_t no_grams(const struct gram_tables *tables, const uint8_t *text, size_t length,
                       size_t from, size_t to, struct candidates *out) {
    const size_t next = find_grams_scalar(tables, text, length, from, to, out);
    out->count = 0;
    return next;
}

static size_t no_triple(const uint8_t *text, size_t count, const uint8_t *needle, size_t first,
                        size_t second, size_t third) {
    (void)text, (void)needle, (void)first, (void)second, (void)third;
    return count;
}

static bool no_candidate(const void *tables, const uint8_t *text, size_t length) {
    (void)tables, (void)text, (void)length;
    return false;
}

static size_t no_member(const struct byte_set *members, const uint8_t *text, size_t from,
                        size_t to) {
    (void)members, (void)text, (void)from;
    return to;
}

static size_t no_last_member(const struct byte_set *members, const uint8_t *text, size_t from,
                             size_t to) {
    (void)members, (void)text, (void)to;
    return from;
}

static void no_masks(const struct byte_set *sets, size_t count, const uint8_t *text, size_t length,
                     size_t at, uint64_t *masks) {
    (void)sets, (void)text, (void)length, (void)at;
    memset(masks, 0, count * sizeof *masks);
}

static size_t no_teddy(const struct teddy *teddy, struct teddy_load *load, const uint8_t *text,
                       size_t length, size_t from, size_t to, struct candidates *out) {
    const size_t next = find_teddy_scalar(teddy, load, text, length, from, to, out);
    out->count = 0;
    return next;
}

static void no_streams(const struct stream_program *program, const uint8_t *text, size_t length,
                       struct streams *streams) {
    (void)program, (void)text, (void)length;
    memset(streams->has_bits, 0, sizeof streams->has_bits);
}

static void no_states(const struct transitions *transitions, const uint8_t *text, size_t length,
                      bool backward, uint32_t *states) {
    (void)transitions, (void)text, (void)backward;
    memset(states, 0, length * sizeof *states);
}

static size_t no_selection(const uint32_t *states, size_t count, uint32_t flag, uint32_t *indexes) {
    (void)flag;
    return select_states_scalar(states, count, 0, indexes);
}

static void no_marks(const struct near_tables *tables, const uint8_t *text, size_t length,
                     uint8_t *marks) {
    (void)tables, (void)text;
    memset(marks, 0, length / NEAR_GROUP);
}

Test(self_check, passes_on_this_cpu) {
    char report[200];
    cr_assert_eq(trawl_self_check(report, sizeof report), TRAWL_OK, "%s", report);
    cr_assert_not_null(strstr(report, tier_best()->name));
    cr_assert_eq(trawl_self_check(NULL, 0), TRAWL_OK);
}

Test(self_check, notices_any_broken_kernel) {
    enum { KERNELS = 16 };
    struct tier broken[KERNELS];
    for (size_t i = 0; i < KERNELS; i++) {
        broken[i] = *tier_best();
        broken[i].lookup = broken[i].lookup == LOOKUP_EXACT ? LOOKUP_NIBBLES : broken[i].lookup;
    }
    broken[0].find_probes = no_probes;
    broken[1].find_triple = no_triple;
    broken[2].screen_probes = no_candidate;
    broken[3].find_buckets = no_buckets;
    broken[4].screen_buckets = no_candidate;
    broken[5].find_member = no_member;
    broken[6].run_streams = no_streams;
    broken[7].find_grams = no_grams;
    broken[8].run_packed = no_states;
    broken[9].select_states = no_selection;
    broken[10].mark_edits = no_marks;
    broken[11].mark_mismatches = no_marks;
    broken[12].find_last_member = no_last_member;
    broken[13].mask_members = no_masks;
    broken[14].find_teddy = no_teddy;
    broken[15].screen_teddy = no_candidate;
    for (size_t i = 0; i < KERNELS; i++) {
        char report[400];
        cr_expect_eq(self_check_tier(&broken[i], report, sizeof report), TRAWL_ERROR_VERIFY,
                     "kernel %zu", i);
    }
}
