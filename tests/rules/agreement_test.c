/* One matcher answers every question in verify mode. Then each way of planning the same rules must
 * give the same answers. */
#include "core/builder.h"
#include "rules/rule_trials.h"
#include "support/matches.h"
#include "support/trials.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { GROUPS = 8, USUAL_CACHE = 8 << 20, MOST_LINES_ASKED = 12 };

struct variant {
    unsigned without;
    size_t cache_bytes;
    bool omits_starts;
};

/* The first is the one that is verified. */
static const struct variant variants[] = {
    {FEATURE_THRESHOLDS, USUAL_CACHE, false},
    {0, USUAL_CACHE, false},
    {0, USUAL_CACHE, true},
    {FEATURE_THRESHOLDS, 4096, true},
    {FEATURE_THRESHOLDS | FEATURE_BACKTRACKING, USUAL_CACHE, true},
    {FEATURE_THRESHOLDS | FEATURE_BACKTRACKING | FEATURE_BIT_NFA, 0, true},
    {FEATURE_THRESHOLDS | FEATURE_BIT_NFA, USUAL_CACHE, false},
    {FEATURE_THRESHOLDS | FEATURE_LITERALS, USUAL_CACHE, false},
    {FEATURE_THRESHOLDS | FEATURE_LITERALS, 16384, true},
    {FEATURE_RULE_SETS, USUAL_CACHE, true},
};

static trawl_matcher *matcher_in(const struct rule_trial *trial, trawl_mode mode, size_t index,
                                 struct random *random) {
    size_t tiers = 0;
    while (trawl_isa_name(tiers) != NULL) {
        tiers++;
    }
    trawl_builder *builder = builder_for((struct query){.mode = mode},
                                         trawl_isa_name(random_below(random, tiers)), NULL);
    builder->options.without = variants[index].without;
    trawl_builder_set_cache_bytes(builder, variants[index].cache_bytes);
    trawl_builder_set_starts(builder, !variants[index].omits_starts);
    trawl_builder_set_verify(builder, index == 0);
    trawl_builder_set_syntax(builder, trial->syntax);
    for (size_t id = 0; id < trial->count; id++) {
        const char *rule = trial->rules[id];
        cr_assert_eq(trawl_builder_add(builder, rule, strlen(rule), trial->flags[id]), TRAWL_OK,
                     "%s: %s", rule, trawl_builder_error(builder));
    }
    return finish_building(builder);
}

static void note(struct matches *answers, uint64_t first, uint64_t second) {
    collect(&(trawl_match){.start = first, .end = second, .pattern = UINT32_MAX}, answers);
}

static void note_find(struct matches *answers, const trawl_match *match, const trawl_span *groups) {
    collect(match, answers);
    for (size_t i = 0; i < GROUPS; i++) {
        note(answers, groups[i].start, groups[i].end);
    }
}

static int collect_end(const trawl_match *match, void *answers) {
    note(answers, match->pattern, match->end);
    return 0;
}

/* Each of these returns whether all its calls succeeded. */
static bool ask_questions(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                          struct matches *answers) {
    uint32_t listed[MOST_RULES];
    size_t count = 0;
    int found = 0;
    trawl_match match;
    trawl_span groups[GROUPS];
    bool is_ok = trawl_which_list(matcher, text, length, listed, MOST_RULES, &count) == TRAWL_OK &&
                 trawl_is_match(matcher, text, length, &found) == TRAWL_OK;
    note(answers, count, (uint64_t)found);
    for (size_t i = 0; i < count; i++) {
        note(answers, i, listed[i]);
    }
    is_ok &= trawl_scan_first_ends(matcher, text, length, collect_end, answers) == TRAWL_OK;
    is_ok &= trawl_classify(matcher, text, length, &match, groups, GROUPS) == TRAWL_OK;
    note_find(answers, &match, groups);
    is_ok &= trawl_find_from(matcher, text, length, length / 3, &match, groups, GROUPS) == TRAWL_OK;
    note_find(answers, &match, groups);
    return is_ok;
}

static bool write_stream(const trawl_matcher *matcher, const struct rule_trial *trial,
                         struct random *random, struct matches *answers) {
    trawl_stream *stream = NULL;
    if (trawl_stream_open(matcher, collect, answers, &stream) == TRAWL_ERROR_UNSUPPORTED) {
        return matcher->regex->is_irregular;
    }
    const size_t most = (size_t)2 << random_below(random, 12);
    const size_t first = answers->count;
    bool is_kept = true;
    for (size_t at = 0, bytes = 0; at < trial->length; at += bytes) {
        bytes = min_size(random_below(random, most), trial->length - at);
        is_kept &= write_keeps_promise(stream, trial->text + at, bytes, answers);
    }
    is_kept &= close_keeping_promise(stream, answers) == TRAWL_OK;
    if (matcher->scan_need == NEED_ENDS) {
        sort_by_end(answers, first);
    }
    return is_kept;
}

static bool ask_all(const trawl_matcher *matcher, const struct rule_trial *trial,
                    struct random *random, struct matches *answers) {
    const uint8_t *text = trial->text;
    uint64_t count = 0;
    bool is_ok = trawl_scan(matcher, text, trial->length, collect, answers) == TRAWL_OK &&
                 trawl_count(matcher, text, trial->length, &count) == TRAWL_OK;
    note(answers, count, 0);
    is_ok &= write_stream(matcher, trial, random, answers);
    note(answers, 0, 0);
    is_ok &= trawl_scan_lines(matcher, text, trial->length, collect, answers) == TRAWL_OK &&
             ask_questions(matcher, text, trial->length, answers);
    for (size_t start = 0, end = 0, asked = 0; start < trial->length && asked < MOST_LINES_ASKED;
         start = ++end, asked++) {
        while (end < trial->length && text[end] != '\n') {
            end++;
        }
        is_ok &= ask_questions(matcher, text + start, end - start, answers);
    }
    return is_ok;
}

/* The scan's and the stream's matches come before the second note. */
static void restore_starts(struct matches *found, const struct matches *expected) {
    for (size_t i = 0, notes = 0; i < min_size(found->count, expected->count) && notes < 2; i++) {
        notes += found->items[i].pattern == UINT32_MAX;
        if (found->items[i].start == TRAWL_UNSET) {
            found->items[i].start = expected->items[i].start;
        }
    }
}

static const char *spelt(const struct rule_trial *trial) {
    static char rules[MOST_RULES * (RULE_BYTES + 16)];
    for (size_t id = 0, used = 0; id < trial->count; id++) {
        used += (size_t)snprintf(rules + used, sizeof rules - used, "\n%zu /%s/%u", id,
                                 trial->rules[id], trial->flags[id]);
    }
    return rules;
}

static void run_trials(uint64_t first_seed, size_t count, struct rule_style style) {
    static struct rule_trial trial;
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count); seed++) {
        struct random random = {seed};
        struct matches answers[2] = {{0}};
        const trawl_mode mode = (trawl_mode)(seed % 3);
        fill_rule_trial(&trial, &random, style);
        for (size_t i = 0; i < COUNT_OF(variants); i++) {
            trawl_matcher *matcher = matcher_in(&trial, mode, i, &random);
            answers[1].count = 0;
            const bool is_ok = ask_all(matcher, &trial, &random, &answers[i > 0]);
            if (variants[i].omits_starts && mode == TRAWL_ALL_MATCHES) {
                restore_starts(&answers[1], &answers[0]);
            }
            cr_assert(is_ok && (i == 0 || matches_equal(&answers[1], &answers[0])),
                      "seed %llu, variant %zu: %s%s", (unsigned long long)seed, i,
                      trawl_matcher_error(matcher), spelt(&trial));
            trawl_matcher_free(matcher);
        }
        matches_free(&answers[0]);
        matches_free(&answers[1]);
        free(trial.text);
    }
}

Test(rule_agreement, on_a_few_rules) {
    run_trials(0, 900, (struct rule_style){.most_rules = 4, .most_text_length = 400});
}

Test(rule_agreement, on_many_rules) {
    run_trials(100000, 45, (struct rule_style){.most_rules = MOST_RULES, .most_text_length = 1200});
}

Test(rule_agreement, across_spans) {
    run_trials(200000, 45, (struct rule_style){.most_rules = 4, .most_text_length = 30000});
}

Test(rule_agreement, with_look_around_and_atomic_groups) {
    run_trials(300000, 300,
               (struct rule_style){.most_rules = 5, .most_text_length = 600, .is_irregular = true});
    run_trials(
        400000, 12,
        (struct rule_style){.most_rules = 4, .most_text_length = 8000, .is_irregular = true});
}
