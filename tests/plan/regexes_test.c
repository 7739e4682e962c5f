/* What the planner says of regexes: the strategy, and why it declined a faster one. */
#include "core/builder.h"
#include "support/expect.h"
#include "support/plans.h"
#include "support/trees.h"

struct setting {
    const char *isa, *engine;
    const char *second_regex;
    unsigned without;
};

static void expect_under(struct setting setting, const char *regex, const char *chosen,
                         const char *reason) {
    const char *second = setting.second_regex;
    const struct pattern patterns[] = {regex_from(regex, 0), regex_from(second ? second : "", 0)};
    trawl_builder *builder = builder_for(
        (struct query){.patterns = patterns, .count = second ? 2 : 1}, setting.isa, setting.engine);
    builder->options.without = setting.without;
    trawl_matcher *matcher = finish_building(builder);
    cr_expect(is_explained_by(matcher, chosen) && is_explained_by(matcher, reason), "%s: %s", regex,
              trawl_matcher_explain(matcher));
    trawl_matcher_free(matcher);
}

static void expect_plan(const char *regex, const char *chosen, const char *reason) {
    expect_under((struct setting){0}, regex, chosen, reason);
}

Test(regex_planner, starts_from_an_anchor_and_has_another_plan_for_lines) {
    expect_plan("^\\s*$", BY_ANCHOR, "by lines, strategy: line starts");
    expect_plan("^GET \\S+", BY_ANCHOR, "by lines, " BY_REQUIRED_LITERAL);
    expect_plan("\\w+\\.log$", BY_END_ANCHOR, "by lines, " BY_REQUIRED_LITERAL);
}

Test(regex_planner, starts_from_perl_s_end_too) {
    trawl_matcher *matcher =
        matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("\\w+\\.log$", IN_PERL)), NULL, NULL);
    cr_expect(is_explained_by(matcher, BY_END_ANCHOR));
    trawl_matcher_free(matcher);
}

Test(regex_planner, says_how_it_runs_look_around_that_does_not_fold) {
    expect_plan("Quixote(?!\\d\\d)", BY_BUDGET, BY_REQUIRED_LITERAL);
    expect_plan("^(?!ab)(\\w+)", "at the text's start", "no single pass: it has look-around");
    expect_under((struct setting){.engine = "dfa"}, "(a)(?=bc)", BY_PASSES, GROUPS_BY_PASSES);
    expect_plan("(?<!\\d)Quixote", "engine: regex\n" BY_REQUIRED_LITERAL, "Quix");
}

Test(regex_planner, says_why_it_starts_from_no_anchor) {
    expect_plan("^GET|PUT$", "strategy: ", "no anchor: not every match is tied");
    expect_under((struct setting){.second_regex = "PUT$"}, "GET$",
                 "strategy: ", "no anchor: there are several patterns");
}

Test(regex_planner, names_the_literals_that_it_looks_for) {
    expect_plan("Quiz|Jinx", BY_EXACT_NEEDLES, "\"Jinx\"");
    expect_plan("\\w+\\s+Quixote", BY_REQUIRED_LITERAL, "Quix");
    expect_plan(MANY_WORDS, BY_WORD_LIST ", of 26", BY_LITERAL_ENGINES);
}

Test(regex_planner, says_why_a_regex_is_not_runs) {
    expect_plan("\\b\\w{2,9}\\b", BY_RUNS, "class");
    expect_plan("\\d\\d\\d", BY_RUNS, "class");
    expect_plan("\\w+?", "strategy: ", "no runs of one class: its repeat is lazy");
    expect_plan("\\w*", BY_DFA, "no runs of one class: it may match nothing");
    expect_plan("\\w+Q", BY_REQUIRED_LITERAL, "no runs of one class: it has several parts");
    expect_plan("(?:QZ)+", BY_REQUIRED_LITERAL, "no runs of one class: it is more than one class");
    expect_plan("\\b[a-z ]+", "strategy: ", "no runs of one class: a word may start or end");
    expect_under((struct setting){.second_regex = "Z+"}, "Q+",
                 "strategy: ", "no runs of one class: there are several patterns");
}

Test(regex_planner, says_why_a_regex_is_not_a_word_list) {
    expect_plan(MANY_WORDS "|QZ+", "strategy: ", "no word list: it has a loop");
    expect_plan("\\b(?:" MANY_WORDS ")", BY_REQUIRED_LITERAL, "no word list: it has an assertion");
    expect_plan(MANY_WORDS "|QZ.{40}", "strategy: ", "no word list: not all of it");
}

Test(regex_planner, says_why_it_reads_every_byte) {
    expect_plan("[a-z]+ [a-z]+", BY_BIT_STREAMS, "no required literal: none is rare enough");
    expect_plan(MANY_CLASSES, BY_SEGMENTS, "no bit streams: ");
    expect_under((struct setting){.isa = "scalar"}, "[a-z]+ [a-z]+", BY_SEGMENTS,
                 "no bit streams: they need vectors");
    expect_plan("(?:Quiz)*", BY_DFA, "no filter: it may match the empty string");
}

Test(regex_planner, says_how_it_finds_groups) {
    expect_plan("^(\\S+) (\\d+)$", BY_ANCHOR, GROUPS_IN_ONE_PASS);
    expect_plan("(.*) (.*)", GROUPS_BY_BACKTRACKING, "no single pass: ");
    expect_plan("(a*)*b", GROUPS_BY_NFA, "no backtracking: a loop may match nothing");
    expect_plan("(?:(a)|bc){60000}", GROUPS_BY_NFA, "no backtracking: it is too large");
}

Test(regex_planner, obeys_a_forced_engine) {
    expect_under((struct setting){.engine = "nfa"}, "Quiz\\d+", BY_NFA, "engine: nfa");
    expect_under((struct setting){.engine = "dfa"}, "Quiz\\d+", BY_SEGMENTS, "engine: dfa");
    expect_under((struct setting){.engine = "hash"}, "Quiz\\d+", BY_REQUIRED_LITERAL,
                 BY_LITERAL_ENGINES " hash");
}

/* The panel's variants would prove nothing if a switch did nothing. */
Test(regex_planner, does_without_each_feature_that_is_switched_off) {
    static const struct {
        unsigned feature;
        const char *regex, *words;
    } uses[] = {
        {FEATURE_ANCHORED, "^a+b", BY_ANCHOR},
        {FEATURE_REVERSE_ANCHORED, "a+b$", BY_END_ANCHOR},
        {FEATURE_RUNS, "\\w+", BY_RUNS},
        {FEATURE_WORD_LIST, MANY_WORDS, BY_WORD_LIST},
        {FEATURE_EXACT_NEEDLES, "Quiz|Jinx", BY_EXACT_NEEDLES},
        {FEATURE_NEEDLES, "[QZ]{2}[XJ]{2}\\w*", "\"[QZ]"},
        {FEATURE_LITERALS, "\\b(?:" MANY_WORDS ")", BY_LITERAL_ENGINES},
        {FEATURE_SEGMENTS, MANY_CLASSES, BY_SEGMENTS},
        {FEATURE_ONE_PASS, "(a+);", GROUPS_IN_ONE_PASS},
        {FEATURE_BACKTRACKING, "(.*);", GROUPS_BY_BACKTRACKING},
        {FEATURE_THRESHOLDS, "\\w+ \\w+", "no required literal"},
        {FEATURE_DFA, "a*b*", BY_DFA},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(uses); i++) {
        const bool is_on = i % 2 == 0;
        trawl_builder *builder =
            builder_for(QUERY(TRAWL_LEFTMOST_FIRST, regex_from(uses[i / 2].regex, 0)), NULL, NULL);
        builder->options.without = is_on ? 0 : uses[i / 2].feature;
        trawl_matcher *matcher = finish_building(builder);
        cr_expect_eq(is_explained_by(matcher, uses[i / 2].words), is_on, "%s: %s",
                     uses[i / 2].regex, trawl_matcher_explain(matcher));
        trawl_matcher_free(matcher);
    }
    expect_under((struct setting){.without = FEATURE_BIT_STREAMS}, "[a-z]+ [a-z]+", BY_SEGMENTS,
                 "no bit streams: it is switched off");
}
