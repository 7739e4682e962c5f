/* Every end of a few regexes without their starts, in verify mode, with each filter on top. */
#include "core/builder.h"
#include "rules/rule_trials.h"
#include "support/matches.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static const unsigned switched_off[] = {
    0,
    FEATURE_THRESHOLDS,
    FEATURE_THRESHOLDS | FEATURE_NEEDLES,
    FEATURE_THRESHOLDS | FEATURE_NEEDLES | FEATURE_LITERALS,
    FEATURE_THRESHOLDS | FEATURE_NEEDLES | FEATURE_LITERALS | FEATURE_BIT_STREAMS,
};

static trawl_builder *builder_of_ends(size_t variant, struct random *random) {
    size_t tiers = 0;
    while (trawl_isa_name(tiers) != NULL) {
        tiers++;
    }
    trawl_builder *builder = builder_for((struct query){.mode = TRAWL_ALL_MATCHES},
                                         trawl_isa_name(random_below(random, tiers)), NULL);
    builder->options.without = switched_off[variant % COUNT_OF(switched_off)];
    trawl_builder_set_starts(builder, 0);
    trawl_builder_set_verify(builder, 1);
    if (random_below(random, 8) == 0) {
        trawl_builder_set_cache_bytes(builder, 4096);
    }
    return builder;
}

/* The second call finds the filters as the first has left them. */
static void expect_verified(trawl_builder *builder, const uint8_t *text, size_t length,
                            const char *regex) {
    trawl_matcher *matcher = finish_building(builder);
    size_t scanned = 0;
    uint64_t counted = 0;
    cr_assert(trawl_scan(matcher, text, length, count_match, &scanned) == TRAWL_OK &&
                  trawl_count(matcher, text, length, &counted) == TRAWL_OK,
              "/%s/: %s", regex, trawl_matcher_error(matcher));
    trawl_matcher_free(matcher);
}

Test(each_end, agrees_on_seeded_rules) {
    static struct rule_trial trial;
    for (uint64_t seed = 0; seed < affordable(1500); seed++) {
        struct random random = {seed};
        fill_rule_trial(&trial, &random,
                        (struct rule_style){.most_rules = seed % 5 == 0 ? 3 : 1,
                                            .most_text_length = seed % 49 == 0 ? 12000 : 600});
        trawl_builder *builder = builder_of_ends(seed, &random);
        trawl_builder_set_syntax(builder, trial.syntax);
        for (size_t id = 0; id < trial.count; id++) {
            const char *rule = trial.rules[id];
            cr_assert_eq(trawl_builder_add(builder, rule, strlen(rule), trial.flags[id]), TRAWL_OK);
        }
        expect_verified(builder, trial.text, trial.length, trial.rules[0]);
        free(trial.text);
    }
}

Test(each_end, agrees_where_the_filters_give_way_to_one_another) {
    static const char *const regexes[] = {"\\d+=\\d+",   "=[a-c1=]{3,9}", "[ab1=]+=[ab12=]*c",
                                          "\\w=\\w+\\b", "(?m)=1+$",      "[a=]{2}\\S*"};
    static uint8_t text[70000];
    struct random random = {1};
    fill_random(&random, text, sizeof text, "aabbc1112==== \n");
    for (size_t i = 0; i < 2 * COUNT_OF(regexes); i++) {
        const char *regex = regexes[i / 2];
        trawl_builder *builder = builder_of_ends(i % 2, &random);
        cr_assert_eq(trawl_builder_add(builder, regex, strlen(regex), TRAWL_REGEX), TRAWL_OK);
        expect_verified(builder, text, sizeof text, regex);
    }
}
