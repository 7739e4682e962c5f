#include "literal/needle.h"
#include "literal/two_way.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/trawl.h>

static void check(const uint8_t *text, size_t length, const uint8_t *needle, size_t needle_length) {
    const uint8_t *expected = NULL;
    for (size_t at = 0; expected == NULL && at + needle_length <= length; at++) {
        expected = memcmp(text + at, needle, needle_length) == 0 ? text + at : NULL;
    }
    bool agree = trawl_memmem(text, length, needle, needle_length) == expected;
    if (needle_length > 0 && needle_length <= length) {
        agree &= two_way_find(text, length, needle, needle_length) == expected;
        for (size_t i = 0; tier_at(i) != NULL; i++) {
            agree &= needle_find(tier_at(i), text, length, needle, needle_length) == expected;
        }
    }
    cr_assert(agree, "'%.*s' in '%.*s'", (int)needle_length, needle, (int)length, text);
}

static void check_all(size_t letters, size_t longest_needle, size_t longest_text) {
    uint8_t text[16];
    uint8_t needle[16];
    for (size_t n = 0; n < strings_up_to(longest_needle, letters); n++) {
        size_t needle_length = nth_string(n, letters, needle);
        for (size_t t = 0; t < strings_up_to(longest_text, letters); t++) {
            check(text, nth_string(t, letters, text), needle, needle_length);
        }
    }
}

Test(memmem, finds_the_first_occurrence_in_all_short_strings) {
    check_all(2, 6, 10);
    check_all(3, 4, 6);
}

Test(memmem, reads_nothing_outside_the_text_or_the_needle) {
    struct guarded texts = guarded_new(2000);
    struct guarded needles = guarded_new(300);
    for (uint64_t seed = 0; seed < 20000; seed++) {
        struct random random = {seed};
        size_t length = seed % 4 == 0 ? random_below(&random, 2000) : seed / 4 % 301;
        size_t needle_length = random_below(&random, (size_t)256 >> random_below(&random, 7)) + 1;
        uint8_t *text = seed % 3 == 0 ? texts.start : texts.end - length;
        uint8_t *needle = seed % 5 == 0 ? needles.start : needles.end - needle_length;
        const char *alphabet = random_alphabet(&random);
        fill_random(&random, text, length, alphabet);
        fill_random(&random, needle, needle_length, alphabet);
        if (needle_length <= length && random_below(&random, 4) != 0) {
            size_t last = length - needle_length;
            memcpy(needle, text + (seed % 2 == 0 ? last : random_below(&random, last)),
                   needle_length);
            needle[random_below(&random, needle_length)] ^= random_below(&random, 4) == 0;
        }
        check(text, length, needle, needle_length);
    }
    guarded_free(texts);
    guarded_free(needles);
}

Test(memmem, finds_a_long_needle_among_near_misses) {
    enum { LENGTH = 100000 };
    uint8_t *text = must_allocate(LENGTH, 1);
    for (size_t variant = 0; variant < 2; variant++) {
        (variant == 0 ? fill_fibonacci : fill_thue_morse)(text, LENGTH);
        for (size_t needle_length = 7; needle_length < 3000; needle_length *= 2) {
            text[LENGTH - 3] ^= 3; /* swaps a and b */
            check(text, LENGTH, text + LENGTH - needle_length, needle_length);
        }
    }
    free(text);
}

Test(memmem, finds_a_needle_at_each_end_of_a_text_longer_than_the_caches) {
    enum { LENGTH = 5 << 20 };
    struct guarded text = guarded_new(LENGTH);
    uint8_t *start = text.end - LENGTH;
    const size_t places[] = {LENGTH - 6, LENGTH / 2, 0};
    cr_assert_null(trawl_memmem(start, LENGTH, "needle", 6));
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        memcpy(start + places[i], "needle", 6); // NOLINT(bugprone-not-null-terminated-result)
        cr_assert_eq(trawl_memmem(start, LENGTH, "needle", 6), start + places[i]);
    }
    guarded_free(text);
}

Test(memmem, takes_null_for_nothing) {
    cr_assert_null(trawl_memmem(NULL, 0, "a", 1));
    const char *text = "abc";
    cr_assert_eq(trawl_memmem(text, 3, NULL, 0), text);
}
