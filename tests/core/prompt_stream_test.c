/* After each write, a stream must have reported just the matches that a scan finds however the text
 * goes on. With starts, it must have them up to the first that some continuation changes. */
#include "base/utf8.h"
#include "core/builder.h"
#include "support/texts.h"
#include "support/trials.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RULES = 5, RULE_BYTES = 160, TEXT_BYTES = 48, ENDING_BYTES = 8 };

struct part {
    const char *regex, *sample;
};

static const struct part solids[] = {{"key", "key"},
                                     {"ey", "ey"},
                                     {"(?i:to)", "TO"},
                                     {"\\n", "\n"},
                                     {"\\w+", "ж1"},
                                     {"\\d{2,3}", "123"},
                                     {"[0-9]{12}", "012345678901"},
                                     {".", "中"},
                                     {"(?s:.)", "\n"},
                                     {"ж", "ж"},
                                     {"\\xD0", "\xD0"},
                                     {"(?:a|key\\n)", "key\n"},
                                     {"\\s", " "},
                                     {"=.*=", "=a="},
                                     {"x(?s:.{0,40})y", "x\xFFy"}};

/* Look-around comes last, since it cannot share a matcher with an approximate pattern. */
static const char *const fronts[] = {"", "", "", "", "\\b", "^", "(?m:^)", "a*", "(?<![0-9])"};
static const char *const backs[] = {"",          "",    "",          "",           "",
                                    "\\b",       "\\B", "$",         "(?m:$)",     "\\z",
                                    "(?:\\b|1)", "1?",  "(?![0-9])", "(?=[ \\n])", "(?<=y)"};
enum { PLAIN_FRONTS = 8, PLAIN_BACKS = 12 };

/* They begin with each kind of character, and complete each that the texts leave open. */
static const char *const endings[] = {"",  "a",    "1",    " ",    "\n",       "\n\n",
                                      "ж", "\xB6", "\x82", "\xAD", "\xB8\xAD", "\xB7\x80"};

struct setting {
    unsigned without;
    bool omits_starts;
};

static bool has_match(const struct matches *matches, const trawl_match *match) {
    bool has = false;
    for (size_t i = 0; i < matches->count && !has; i++) {
        has = memcmp(&matches->items[i], match, sizeof *match) == 0;
    }
    return has;
}

static void keep_common(struct matches *sure, const struct matches *other, bool keeps_order) {
    size_t kept = 0;
    for (size_t i = 0; i < sure->count; i++) {
        const trawl_match *match = &sure->items[i];
        if (keeps_order ? kept == i && i < other->count &&
                              memcmp(match, &other->items[i], sizeof *match) == 0
                        : has_match(other, match)) {
            sure->items[kept++] = *match;
        }
    }
    sure->count = kept;
}

static struct matches sure_matches(const trawl_matcher *matcher, const char *text, size_t length) {
    const bool keeps_order = matcher->scan_need != NEED_ENDS;
    struct matches sure = {0};
    struct matches other = {0};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char whole[TEXT_BYTES + ENDING_BYTES];
        memcpy(whole, text, length);
        memcpy(whole + length, endings[i], strlen(endings[i]) + 1);
        struct matches *found = i == 0 ? &sure : &other;
        found->count = 0;
        trawl_scan(matcher, whole, length + strlen(endings[i]), collect, found);
        if (!keeps_order) {
            keep_only_ends(found);
        }
        keep_common(&sure, found, keeps_order);
    }
    matches_free(&other);
    return sure;
}

/* Returns the length of the text up to the write that went wrong, or 0. */
static size_t first_wrong_write(struct query query, struct setting setting, const char *text,
                                struct random *random) {
    trawl_builder *builder = builder_for(query, NULL, NULL);
    builder->options.without = setting.without;
    trawl_builder_set_starts(builder, !setting.omits_starts);
    trawl_matcher *matcher = finish_building(builder);
    struct matches found = {0};
    trawl_stream *stream = NULL;
    trawl_stream_open(matcher, collect, &found, &stream);
    size_t wrong = 0;
    for (size_t at = 0; text[at] != '\0' && wrong == 0;) {
        const size_t bytes = min_size(random_between(random, 1, 4), strlen(text + at));
        const trawl_status status = trawl_stream_write(stream, text + at, bytes);
        at += bytes;
        struct matches sure = sure_matches(matcher, text, at);
        if (setting.omits_starts) {
            keep_only_ends(&found);
        }
        /* An approximate pattern might end in a cut character, so later matches wait behind it. */
        if (!setting.omits_starts && matcher->patterns.tolerance_count > 0 &&
            utf8_open_start((const uint8_t *)text, at) < at) {
            while (sure.count > found.count &&
                   sure.items[sure.count - 1].end > utf8_open_start((const uint8_t *)text, at)) {
                sure.count--;
            }
        }
        wrong = status == TRAWL_OK && matches_equal(&found, &sure) ? 0 : at;
        matches_free(&sure);
    }
    trawl_stream_close(stream);
    matches_free(&found);
    trawl_matcher_free(matcher);
    return wrong;
}

static void append(char *string, size_t room, const char *more) {
    (void)snprintf(string + strlen(string), room - strlen(string), "%s", more);
}

/* An approximate pattern has no looks here, since it would wait for the byte after any match. */
static struct pattern random_rule(struct random *random, char *rule, char *text, bool has_utf8,
                                  bool has_approximate) {
    const bool is_approximate = has_approximate && random_below(random, 2) == 0;
    append(rule, RULE_BYTES,
           is_approximate
               ? "ke"
               : fronts[random_below(random, has_approximate ? PLAIN_FRONTS : COUNT_OF(fronts))]);
    append(text, TEXT_BYTES, is_approximate ? "k" : "");
    for (size_t left = random_between(random, 1, 2); left > 0; left--) {
        const struct part *part = &solids[random_below(random, COUNT_OF(solids))];
        append(rule, RULE_BYTES, part->regex);
        append(text, TEXT_BYTES, part->sample);
    }
    append(rule, RULE_BYTES,
           is_approximate
               ? ""
               : backs[random_below(random, has_approximate ? PLAIN_BACKS : COUNT_OF(backs))]);
    append(text, TEXT_BYTES, (const char *[]){"", "", "\n", " ", "ж"}[random_below(random, 5)]);
    return (struct pattern){.bytes = (const uint8_t *)rule,
                            .length = strlen(rule),
                            .flags = TRAWL_REGEX | IN_PERL |
                                     (has_utf8 && random_below(random, 4) > 0 ? TRAWL_UTF8 : 0U) |
                                     (is_approximate ? EDITS(1, LEVENSHTEIN) : 0U)};
}

static void run_trials(uint64_t first_seed, size_t count, bool has_approximate) {
    static const unsigned variants[] = {0, FEATURE_THRESHOLDS, FEATURE_THRESHOLDS | FEATURE_BIT_NFA,
                                        FEATURE_RULE_SETS};
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count); seed++) {
        struct random random = {seed};
        char rules[MOST_RULES][RULE_BYTES] = {{0}};
        char text[TEXT_BYTES] = "";
        struct pattern patterns[MOST_RULES];
        const struct query query = {patterns, random_between(&random, 1, MOST_RULES),
                                    TRAWL_ALL_MATCHES};
        const bool has_utf8 = random_below(&random, 2) == 0;
        for (size_t id = 0; id < query.count; id++) {
            patterns[id] = random_rule(&random, rules[id], text, has_utf8, has_approximate);
        }
        const struct setting setting = {variants[random_below(&random, COUNT_OF(variants))],
                                        random_below(&random, 2) == 0};
        const size_t wrong = first_wrong_write(query, setting, text, &random);
        if (wrong > 0) {
            cr_assert_fail("seed %d, starts %d: after \"%.*s\" with %s %s %s %s %s", (int)seed,
                           !setting.omits_starts, (int)wrong, text, rules[0], rules[1], rules[2],
                           rules[3], rules[4]);
        }
    }
}

Test(prompt_stream, reports_each_sure_match_with_its_write) {
    run_trials(0, 1500, false);
}

Test(prompt_stream, does_so_beside_approximate_patterns) {
    run_trials(100000, 300, true);
}

Test(prompt_stream, does_so_for_a_short_literal_beside_a_long_one) {
    char *long_one = repeated("", "ab", 4000, "");
    const struct pattern patterns[] = {PATTERN("ab", 0),
                                       {(const uint8_t *)long_one, strlen(long_one), 0}};
    cr_assert_eq(first_wrong_write((struct query){patterns, 2, TRAWL_ALL_MATCHES},
                                   (struct setting){.omits_starts = true}, "abababababab",
                                   &(struct random){0}),
                 0);
    free(long_one);
}
