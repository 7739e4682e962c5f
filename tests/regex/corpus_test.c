/* One corpus with cases for every strategy, run in each mode with each strategy forced, with each
 * switched off, on every tier, and with caches that thrash.
 *
 * Each case has a short text of its own. It is also given a text of its matches and near misses
 * that is long enough for the filters, with stray bytes among them. */
#include "support/expect.h"
#include "support/plans.h"
#include "support/samples.h"
#include "support/trees.h"
#include "support/trials.h"

#include <stdlib.h>

enum { MOST_REGEXES = 16, LONG_TEXT = 3 << 10, MOST_GAP = 250, STARTS_TRIED = 4 };

struct entry {
    const char *regexes[MOST_REGEXES];
    const char *text;
    unsigned flags;
};

static bool agree_on(struct panel *panel, const uint8_t *text, size_t length,
                     struct random *random) {
    const struct guarded guarded = guarded_new(length);
    text = guarded_place(guarded, text, length, random_below(random, 2) == 0);
    bool agree = all_agree(panel, text, length, random);
    for (size_t i = 0; i < STARTS_TRIED && agree; i++) {
        agree = finds_agree(panel, text, length, random_below(random, length + 1));
    }
    guarded_free(guarded);
    return agree;
}

static void check_query(struct query query, const struct entry *entry, struct random *random) {
    static uint8_t text[LONG_TEXT];
    const struct sample_style style = {
        .most_length = affordable(LONG_TEXT), .most_gap = MOST_GAP, .has_stray_bytes = true};
    struct panel panel;
    panel_open(&panel, query);
    panel_add_all_variants(&panel, query);
    cr_expect(agree_on(&panel, (const uint8_t *)entry->text, strlen(entry->text), random),
              "%s on its own text", entry->regexes[0]);
    cr_expect_gt(panel.expected.count, 0, "%s does not match its own text", entry->regexes[0]);
    cr_expect(agree_on(&panel, text, write_samples(random, query, style, text), random),
              "%s on the long text", entry->regexes[0]);
    panel_close(&panel);
}

/* `plan` is what the planner picks when it is left alone. */
static void check(const char *plan, const struct entry *entries, size_t count) {
    for (size_t i = 0; i < count; i++) {
        struct pattern patterns[MOST_REGEXES];
        struct query query = {.patterns = patterns};
        for (; query.count < MOST_REGEXES && entries[i].regexes[query.count]; query.count++) {
            patterns[query.count] = regex_from(entries[i].regexes[query.count], entries[i].flags);
        }
        trawl_matcher *matcher = matcher_for(query, NULL, NULL);
        cr_expect(is_explained_by(matcher, plan), "%s: %s", entries[i].regexes[0],
                  trawl_matcher_explain(matcher));
        trawl_matcher_free(matcher);
        struct random random = {strlen(entries[i].text)};
        for (query.mode = 0; query.mode <= TRAWL_ALL_MATCHES; query.mode++) {
            check_query(query, &entries[i], &random);
        }
    }
}

#define CHECK(plan, ...)                                                                           \
    check(plan, (const struct entry[]){__VA_ARGS__},                                               \
          COUNT_OF(((const struct entry[]){__VA_ARGS__})))
#define BYTES(subject, ...)                                                                        \
    { .regexes = {__VA_ARGS__}, .text = (subject) }
#define UTF8(subject, ...)                                                                         \
    { .regexes = {__VA_ARGS__}, .text = (subject), .flags = TRAWL_UTF8 }

Test(corpus, agrees_when_anchored_at_the_start) {
    CHECK(BY_ANCHOR, BYTES("GET /a?b HTTP\nGET \n PUT /c\nPUT /d", "^(GET|PUT) (\\S+)"),
          BYTES("2031-04", "^\\d{4}-\\d\\d?$"), BYTES("abbc\nab\nb", "^ab", "^ab+c?", "\\Ab*"),
          UTF8("ключ=да\xD0\nk\xFF=v", "^(\\w+)=(.*)"));
}

Test(corpus, agrees_when_anchored_at_the_end) {
    CHECK(BY_END_ANCHOR, BYTES("a.log\nb.log.gz\nsys.log", "(\\w+)\\.log$"),
          BYTES("ab \n\nab  ", "\\s*\\z"), UTF8("\x8Fжук\nя\xD1 жж語", "\\b(ж+?|я)\\pL$"));
}

Test(corpus, agrees_on_runs_of_one_class) {
    CHECK(BY_RUNS, BYTES("1 22 333 4444 1234567\n890", "[0-9]{2,3}"),
          BYTES("a_b cd e9 fgh\nij\xE9klmno", "\\b[a-z]{2,4}\\b"), BYTES("a \n\n\tb \n", "\\s+"),
          BYTES("1 22 333 55555", "\\d\\d\\b"),
          UTF8("да_1 \xD0нет\x8F語 é—é\xE8\xAA", "\\b\\w+\\b"),
          UTF8("ёжик яя\xD1яяяяяяя", "[а-я]{3}"));
}

Test(corpus, agrees_on_word_lists) {
    CHECK(BY_WORD_LIST, BYTES("foxtrot golfer echoscar\nlim a fox", "fox|" MANY_WORDS "|golfer"),
          BYTES("ZULU Papapa xRaY", "(?i)(" MANY_WORDS ")"),
          UTF8("logout вход\xD0 выход log", "log|login|logout", "в(ы)ход|вход", "out"));
}

Test(corpus, agrees_where_needles_are_the_matches) {
    CHECK(BY_EXACT_NEEDLES, BYTES("Samwise Sam Frod\nFrodo", "Sam|Samwise|Frodo"),
          BYTES("ID-42 ID-4x ID-007", "ID-([0-9])[0-9]"), BYTES("Q\nZ Q Z\nQ\n\nZ", "Q\\sZ|Z\\nQ"),
          UTF8("МИГ ми\xD0 Миг гАм", "(?i)миг|гам"));
}

Test(corpus, agrees_on_a_required_literal_at_the_front) {
    CHECK(BY_REQUIRED_LITERAL, BYTES("ERROR 5 ERROR ERROR 77x\nERROR\n1", "ERROR\\s(\\d+)"),
          BYTES("<!-- a\n--> <!--> <!---->", "(?s)<!--.*?-->"),
          UTF8("\u212AEY=é key=\xFF xkey=1 Key=語", "(?i)\\bkey=\\w+"));
}

Test(corpus, agrees_on_a_required_literal_inside) {
    CHECK(BY_REQUIRED_LITERAL, BYTES("a@b.c @@ x.y@z@w.org\nq@\nr.s", "([\\w.]+)@(\\w+)\\.\\w+"),
          BYTES("abcdQZ1 aQZ QZ2 abQZQZ3", "[a-z]{1,3}QZ[0-9]*"),
          UTF8("я\xD1 ЖУК é\n\nЖУК ЖУК 語", "\\S+\\s+ЖУК\\s.?"));
}

Test(corpus, agrees_on_a_required_literal_at_the_back) {
    CHECK(BY_REQUIRED_LITERAL, BYTES("Mr\n Quixote Quixote  Quixote", "\\w+\\s+Quixote"),
          BYTES("XYZ\na XYZ XYZ\nb\nXYZ\n", "(?m)^[a-z].*XYZ$"),
          BYTES("\"a\nb\":Q \"\":Q\":Q", "\"[^\"]*\":Q", "[0-9]+%Z"));
}

Test(corpus, agrees_on_sets_whose_literals_name_the_rules_to_try) {
    CHECK(BY_LITERAL_ENGINES,
          BYTES("sshd[7]: Failed for bob port 22\ndisk 91% full, timeout 3ms\nkernel: panic\n",
                "sshd\\[(\\d+)\\]", "Failed for (\\w+)", "\\w+ port \\d+", "\\d+% full",
                "timeout \\d+m?s", "(?m)^kernel: .*", "\\bpanic\\b", "(?i)denied.*root",
                "[a-z]{2,5}\\.service", "Failed.*port", "segfault at [0-9a-f]+", "(?m)refused$"),
          UTF8("é\n\nсбой 12 \xD0отказ\xFF BEGIN\nя END x=QUIT;", "\\w\\s+сбой", "сбой \\d+",
               "(?i)отказ.?", "(?s)BEGIN.*?END", "[^;]*QUIT;", "(\\w)=QUIT", "語語語+", "JOIN\\b",
               "\\BPART", "(?:PING|PONG)+", "KICK (.)", "MODE|TOPIC\\d", "NICK\\z"));
}

/* The check of a hit's tail sees only so far, and must not take that for the text's end. */
Test(corpus, agrees_where_a_literal_s_tail_runs_on_across_lines) {
    const struct query query =
        QUERY(TRAWL_LEFTMOST_FIRST, regex_from("(?:" MANY_WORDS ")\\s+[a-z]\\b", 0));
    struct panel panel;
    struct random random = {1};
    panel_open(&panel, query);
    panel_add_all_variants(&panel, query);
    for (size_t gap = 4; gap <= 4096; gap *= 2) {
        for (size_t length = gap - 3; length <= gap + 9; length += 4) {
            char *text = repeated("zulu 1 november", "\n", length, "x foxtrot yy");
            cr_expect(agree_on(&panel, (const uint8_t *)text, strlen(text), &random), "%zu",
                      length);
            free(text);
        }
    }
    panel_close(&panel);
}

Test(corpus, agrees_on_bit_streams) {
    CHECK(BY_BIT_STREAMS, BYTES("ab12 a1 abc\n123 zz99z", "[a-z]+[0-9]+[a-z]?"),
          BYTES("one two\nthree  four 5", "\\b(\\w+)\\s+(\\w+)\\b"),
          BYTES("abc de fgh\nij", "[a-m]{2,}\\s", "(?:[a-z] ?){3}"),
          UTF8("éa б\xD0 語 я\x8F z", "\\pL+ \\pL"));
}

Test(corpus, agrees_on_segments) {
    CHECK(BY_SEGMENTS, BYTES("abcdefghijklmnopqrstuvwxyz hello there", MANY_CLASSES),
          UTF8("abя\xD1 tuv\nя é\x8F", MANY_CLASSES, "\\b[^a-z ,;][^;]?"));
}

Test(corpus, agrees_on_the_plain_dfa) {
    CHECK(BY_DFA, BYTES("aab b\n\nabab", "(?:ab?)*"), BYTES("aaaa aab", "a*b|a|"),
          UTF8("я\xD1 é\x8F\xF0\x9F\x98", "\\b|я?"), UTF8("яя\xD1\x8F\x8F", "(?-u:\\x8F)?", "я+"));
}

Test(corpus, agrees_on_groups_in_one_pass) {
    CHECK(GROUPS_IN_ONE_PASS, BYTES("a;;12;x\nb;c;;\n;", "(?m)^([^;\\n]*);([^;\\n]*);(\\d+)?;"),
          BYTES("#ab1; #1a #b;", "#(?:(a)|(b)|([0-9]))+;"),
          UTF8("имя:<é> k:<\xFF> 語:<>", "(\\w+):<([^>]*)>"));
}

Test(corpus, agrees_on_groups_by_backtracking) {
    CHECK(GROUPS_BY_BACKTRACKING, BYTES("a b: c: d [1]\ne: [2] [3]", "^(.*): (.*?) ?\\[(\\d)\\]"),
          BYTES("abcd abc acd", "(a|ab)(c|bcd)(d?)"), UTF8("ёжя語я \xD1яя", "(\\w+)(я.?)(\\w*)"));
}

Test(corpus, agrees_on_groups_by_the_nfa) {
    CHECK(GROUPS_BY_NFA, BYTES("aab b abaab", "(a*)+(b)"), UTF8("яжя! \xD1! ж!", "(?:(я?)|(ж))*!"));
}
