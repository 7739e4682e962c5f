/* Seeded random sets of rules like those that people write, each with a text of their matches and
 * near misses. */
#ifndef TRAWL_TESTS_RULE_TRIALS_H
#define TRAWL_TESTS_RULE_TRIALS_H

#include "support/random.h"
#include "support/texts.h"
#include "support/trials.h"

#include <stdio.h>
#include <string.h>
#include <trawl/trawl.h>

enum { MOST_RULES = 40, MOST_PIECES = 6, RULE_BYTES = 400, SAMPLES = 3 };

struct piece {
    const char *regex, *samples[SAMPLES];
};

/* The regular ones come first, and of those the ones that may not be empty. */
static const struct piece pieces[] = {
    {"key", {"key", "key", "kez"}},
    {"(?i:token)", {"token", "ToKeN", "to\u212Aen"}},
    {"(user|users|ser)", {"user", "users", "ser"}},
    {"(?:ab|abab|bab)", {"ab", "abab", "bab"}},
    {"connection refused by the remote host at",
     {"connection refused by the remote host at", "c", ""}},
    {"=", {"=", "=", "=="}},
    {"\\n", {"\n", "\n", "\n"}},
    {"дом", {"дом", "дом", "до\xD0"}},
    {"(\\d+)", {"7", "2026", "٣"}},
    {"\\w+", {"a", "key_9", "ёж"}},
    {"\\s+", {" ", " \n ", "\t"}},
    {"(\\S+?)", {"/x", "key=1", "\xFF"}},
    {"[0-9a-f]{12}", {"0123456789ab", "0123456789abcdef0", "0123456789a"}},
    {"[0-9]{30,70}",
     {"012345678901234567890123456789", "0123456789012345678901234567890123456789", "1"}},
    {"[a-z]{2,}", {"ab", "abcdefghijklmnopqrstuvwxyz", "a"}},
    {"(?:a[0-9]b|\\d{2}:x|[qz]+key)", {"a1b", "12:x", "qzzkey"}},
    {"(?:x[0-9]{11}|[a-f]{10,}|(?:[0-9]{10}-){2})",
     {"x01234567890", "abcdefabcdef", "0123456789-0123456789-"}},
    {"(?:ab)+", {"ab", "ababab", "aba"}},
    {"(?-u:[\\x80-\\xFF])", {"\xFF", "é", "\x80"}},
    {".*", {"", " and so on ", "key key key"}},
    {"(.*?)", {"", "x", "a\nb"}},
    {"(?s:.*)", {"", "x\ny", "a\n\nb"}},
    {"[^\"]*", {"", "x\ny", "\""}},
    {".{0,100}", {"", "of some thirty bytes, or nearly", "\n"}},
    {"(?s:.{0,300})", {"", "of some\nthirty bytes, or nearly", "é"}},
    {"[\\w.-]{0,50}?", {"", "my.api-", "x"}},
    {"(x|)", {"", "x", "xx"}},
    {"(?:a*|b)*", {"", "aab", "b"}},
    {"\\b", {"", " ", ""}},
    {"^", {"", "", "\n"}},
    {"$", {"", "\n", ""}},
    {"(?m:^)", {"\n", "\n", ""}},
    {"(?m:$)", {"", "\n", ""}},
    {"(?<![0-9])", {"", "1", " "}},
    {"(?![a-z])", {"", " ", ""}},
    {"(?=.*key)", {"", "", ""}},
    {"(?<=ab|=\\d+)", {"", "ab", "=1"}},
    {"(?!user\\b)", {"", "", ""}},
    {"(?>a|ab)", {"a", "ab", "a"}},
    {"(?:(?:a|a)*(?=a*c))", {"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", "aac", ""}},
};

enum { SOLID_PIECES = 19, ANCHOR_PIECE = 29, REGULAR_PIECES = 35 };

struct rule_style {
    size_t most_rules, most_text_length;
    bool is_irregular;
};

struct rule_trial {
    char rules[MOST_RULES][RULE_BYTES];
    unsigned flags[MOST_RULES];
    size_t count;
    trawl_syntax syntax;
    uint8_t *text;
    size_t length;
};

/* Returns how many pieces the rule has. Most rules cannot match the empty string. */
static inline size_t spell_rule(char *rule, size_t *chosen, struct random *random, size_t kinds,
                                bool is_solid, bool is_anchored) {
    const size_t count = random_between(random, 1, MOST_PIECES);
    const size_t solid = is_solid ? random_below(random, count) : count;
    for (size_t i = 0, used = 0; i < count; i++) {
        chosen[i] =
            random_below(random, i == solid || random_below(random, 3) == 0 ? SOLID_PIECES : kinds);
        chosen[i] = is_anchored && i == 0 && i != solid ? ANCHOR_PIECE : chosen[i];
        used += (size_t)snprintf(rule + used, RULE_BYTES - used, "%s", pieces[chosen[i]].regex);
    }
    return count;
}

static inline void add_to_text(struct rule_trial *trial, const char *bytes, size_t room) {
    for (; *bytes != '\0' && trial->length < room; bytes++) {
        trial->text[trial->length++] = (uint8_t)*bytes;
    }
}

/* The caller frees the text. */
static inline void fill_rule_trial(struct rule_trial *trial, struct random *random,
                                   struct rule_style style) {
    static const char *const noise[] = {" ", "\n", "\"",
                                        " nothing of interest is in here, at all; ", ""};
    size_t chosen[MOST_RULES][MOST_PIECES];
    size_t counts[MOST_RULES];
    const bool are_solid = random_below(random, 8) > 0;
    const bool are_anchored = random_below(random, 5) == 0;
    const bool has_utf8 = random_below(random, 2) == 0;
    const size_t room = random_below(random, style.most_text_length + 1);
    trial->count = random_between(random, 1, style.most_rules);
    trial->syntax = random_below(random, 2) == 0 ? TRAWL_SYNTAX_DEFAULT : TRAWL_SYNTAX_PERL;
    for (size_t id = 0; id < trial->count; id++) {
        do {
            counts[id] = spell_rule(trial->rules[id], chosen[id], random,
                                    style.is_irregular ? COUNT_OF(pieces) : REGULAR_PIECES,
                                    are_solid, are_anchored);
        } while (trial->syntax == TRAWL_SYNTAX_PERL && strstr(trial->rules[id], "(?-u") != NULL);
        trial->flags[id] =
            TRAWL_REGEX | (has_utf8 && random_below(random, 8) > 0 ? TRAWL_UTF8 : 0) |
            (random_below(random, 8) == 0 ? TRAWL_CASELESS : 0) |
            (random_below(random, 16) == 0 ? TRAWL_WHOLE_WORD : 0) | random_regex_flags(random);
    }
    trial->text = must_allocate(room + 1, 1);
    trial->length = 0;
    for (const size_t quiet = random_between(random, 1, 12); trial->length < room;) {
        const size_t id = random_below(random, trial->count);
        for (size_t i = 0; i < counts[id]; i++) {
            add_to_text(trial, pieces[chosen[id][i]].samples[random_below(random, SAMPLES)], room);
        }
        for (size_t i = random_below(random, quiet + 1); i > 0; i--) {
            add_to_text(trial, noise[random_below(random, COUNT_OF(noise))], room);
        }
    }
    /* Some texts have lines, or even words, that are longer than a stream's history. */
    const size_t joining = random_below(random, 8);
    for (uint8_t *byte = trial->text; byte < trial->text + room && joining < 3; byte++) {
        const bool is_break = *byte == '\n' || (*byte == ' ' && joining == 0);
        *byte = is_break && random_below(random, 64) > 0 ? 'x' : *byte;
    }
}

/* `patterns` has room for the trial's rules. */
static inline struct query query_of_rules(const struct rule_trial *trial, struct pattern *patterns,
                                          trawl_mode mode) {
    for (size_t id = 0; id < trial->count; id++) {
        patterns[id] =
            (struct pattern){.bytes = (const uint8_t *)trial->rules[id],
                             .length = strlen(trial->rules[id]),
                             .flags = trial->flags[id] | (unsigned)trial->syntax << SYNTAX_SHIFT};
    }
    return (struct query){.patterns = patterns, .count = trial->count, .mode = mode};
}

#endif
