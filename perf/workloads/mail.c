#include "workloads/mail.h"

#include "workloads/invent.h"

#include <stdio.h>

enum {
    COUNTRIES = 250,
    TOP_LEVELS = 1500, /* the rest of the suffixes lie under a country */
    WILDCARD_ODDS = 100,
    WORDS_PER_LINK = 40,
    WORDS_PER_SENTENCE = 12,
    FIRST_SPAM_RANK = 64,
    SPAM_RANKS = 4000,
    LINES_PER_PLANT = 20,
};

struct mail {
    struct workload workload; /* first, so that `make` gets a pointer to the whole */
    size_t rules, text_bytes;
};

static void append_country(struct buffer *out, size_t number) {
    const size_t code = number % COUNTRIES * 37 % ((size_t)26 * 26);
    append_format(out, "%c%c", (int)('a' + code / 26), (int)('a' + code % 26));
}

static void append_suffix(struct buffer *out, size_t number, const char *dot) {
    append_format(out, "%s", dot);
    if (number >= COUNTRIES) {
        append_word(out, number % 25 == 0 ? SCRIPT_CYRILLIC : SCRIPT_LATIN,
                    number < TOP_LEVELS ? number - COUNTRIES : number / 4);
    }
    if (number < COUNTRIES || number >= TOP_LEVELS) {
        append_format(out, "%s", number < COUNTRIES ? "" : dot);
        append_country(out, number);
    }
}

static void make_suffixes(struct workload *self) {
    const struct mail *mail = (const struct mail *)self;
    struct random *random = &self->chance;
    for (size_t i = 0; i < mail->rules; i++) {
        const bool is_wildcard = i % WILDCARD_ODDS == WILDCARD_ODDS - 1;
        append_format(&self->lines, "%s", is_wildcard ? "\\.[^.]+" : "");
        append_suffix(&self->lines, i, "\\.");
        append_format(&self->lines, "%s\n", is_wildcard ? "(?:[^a-z]|$)" : "\\b");
    }
    while (self->text.length < mail->text_bytes) {
        const bool is_link = random_below(random, WORDS_PER_LINK) == 0;
        append_format(&self->text, "%s", is_link ? "https://www." : "");
        append_word(&self->text, SCRIPT_LATIN, random_rank(random));
        if (is_link) {
            append_suffix(&self->text, random_rank(random) % mail->rules, ".");
            append(&self->text, "/", 1);
            append_word(&self->text, SCRIPT_LATIN, random_rank(random));
        }
        append_format(&self->text, "%s",
                      random_below(random, WORDS_PER_SENTENCE) == 0 ? ".\n" : " ");
    }
}

/* Each W is a word, the same in a rule and in the line that it matches. */
static const struct spam_shape {
    const char *rule, *sample;
} spam_shapes[] = {
    {"\\bW\\b", "W"},
    {"\\bW\\s+W\\b", "W  W"},
    {"\\bW.{0,30}\\bW", "W for you W"},
    {"^(?:re|fwd?):\\s*W", "Re: W"},
    {"\\b(?:W|W|W)s?\\b.{0,30}W", "W W W W"},
    {"W[!?]+$", "W!!"},
    {"^W \\d+\\.\\d+", "W 5.1"},
    {"@W\\.[a-z]{2,4}>?$", "<me@W.org>"},
    {"\\d+% W\\b", "70% W"},
    {"\\bW[-_ ]?W\\b", "W-W"},
};

static void append_shape(struct buffer *out, const char *shape, size_t number) {
    struct random wording = {number};
    for (; *shape != '\0'; shape++) {
        if (*shape == 'W') {
            append_word(out, SCRIPT_LATIN, FIRST_SPAM_RANK + random_below(&wording, SPAM_RANKS));
        } else {
            append(out, shape, 1);
        }
    }
    append(out, "\n", 1);
}

static void make_spam(struct workload *self) {
    const size_t shapes = sizeof spam_shapes / sizeof *spam_shapes;
    const struct mail *mail = (const struct mail *)self;
    struct random *random = &self->chance;
    for (size_t i = 0; i < mail->rules; i++) {
        append_shape(&self->lines, spam_shapes[i % shapes].rule, i);
    }
    while (self->text.length < mail->text_bytes) {
        if (random_below(random, LINES_PER_PLANT) == 0) {
            const size_t rule = random_below(random, mail->rules);
            append_shape(&self->text, spam_shapes[rule % shapes].sample, rule);
        }
        for (size_t words = random_between(random, 2, 12); words > 0; words--) {
            append_word(&self->text, SCRIPT_LATIN, random_rank(random));
            append(&self->text, words > 1 ? " " : "\n", 1);
        }
    }
}

static struct workload *mail_workload(const char *name, void (*make)(struct workload *),
                                      size_t rules, size_t text_bytes) {
    struct mail *mail = allocate(1, sizeof *mail);
    *mail = (struct mail){
        .workload = {.flags = TRAWL_REGEX | TRAWL_CASELESS, .make = make, .chance = {rules}},
        .rules = rules,
        .text_bytes = text_bytes};
    (void)snprintf(mail->workload.name, sizeof mail->workload.name, "%s-%zu", name, rules);
    return &mail->workload;
}

struct workload *suffix_workload(size_t rules, size_t text_bytes) {
    return mail_workload("suffixes", make_suffixes, rules, text_bytes);
}

struct workload *spam_workload(size_t rules, size_t text_bytes) {
    return mail_workload("spam", make_spam, rules, text_bytes);
}
