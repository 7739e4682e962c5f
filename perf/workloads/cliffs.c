#include "workloads/cliffs.h"

#include "kernels/gram_hash.h"
#include "literal/grams.h"
#include "workloads/standard.h"

enum { LARGE_SET = 10000, LONG_NEEDLE = 4096 };

static const char lower_case[] = "abcdefghijklmnopqrstuvwxyz";

/* For the texts that are made here: a quarter of the log's length is enough to time. */
static size_t text_bytes(const struct workload *self) {
    return self->source->text.length / 4;
}

static void as_the_feed(struct workload *self) {
    self->text = self->source->text;
    append(&self->lines, self->source->lines.data, self->source->lines.length);
}

static void short_patterns(struct workload *self) {
    as_the_feed(self);
    append_format(&self->lines, "~\n^\nqz\n%%2\n../\nNaN\n");
}

static void one_prefix(struct workload *self) {
    for (size_t i = 0; i < LARGE_SET; i++) {
        append_format(&self->lines, "https://www.example.com/downloads/");
        append_random(&self->lines, &self->chance, lower_case,
                      random_between(&self->chance, 6, 20));
        append(&self->lines, "\n", 1);
    }
    /* Every fourth line of the log gets a URL with the same prefix. */
    struct workload log = {.lines = self->source->text};
    for (struct pattern line = {0};
         self->text.length < text_bytes(self) && next_pattern(&log, &line);) {
        append(&self->text, line.bytes, line.length);
        if (random_below(&self->chance, 4) == 0) {
            append_format(&self->text, " https://www.example.com/downloads/");
            append_word(&self->text, SCRIPT_LATIN, random_rank(&self->chance));
        }
        append(&self->text, "\n", 1);
    }
}

/* The suffix is the end of the log's first line, so that the text is sure to hold it. */
static void one_suffix(struct workload *self) {
    struct pattern line = {0};
    next_pattern(&(struct workload){.lines = self->source->text}, &line);
    size_t suffix = min_size(line.length, 16);
    self->text = self->source->text;
    for (size_t i = 0; i < LARGE_SET; i++) {
        append_random(&self->lines, &self->chance, lower_case,
                      random_between(&self->chance, 6, 20));
        append(&self->lines, line.bytes + line.length - suffix, suffix);
        append(&self->lines, "\n", 1);
    }
}

static void in_script(struct workload *self, enum script script, size_t count) {
    self->text = invent_log(&self->chance, script, text_bytes(self));
    append_rare_words(&self->lines, &self->chance, script, count);
}

static void russian_word(struct workload *self) {
    in_script(self, SCRIPT_CYRILLIC, 1);
}

static void russian_set(struct workload *self) {
    in_script(self, SCRIPT_CYRILLIC, 64);
}

static void chinese_word(struct workload *self) {
    in_script(self, SCRIPT_HAN, 1);
}

static void chinese_set(struct workload *self) {
    in_script(self, SCRIPT_HAN, 64);
}

static void add_signatures(struct workload *self, size_t count) {
    for (size_t i = 0; i < count; i++) {
        append_random(&self->lines, &self->chance, NULL, 16);
        append(&self->lines, "\n", 1);
    }
}

/* Like a program's image: random bytes between runs of zeros. Signatures have such runs too. */
static void in_binary(struct workload *self, size_t count) {
    static const uint8_t zeros[16] = {0};
    while (self->text.length < text_bytes(self)) {
        append_random(&self->text, &self->chance, NULL, random_between(&self->chance, 1, 12));
        append(&self->text, zeros, random_below(&self->chance, sizeof zeros));
    }
    for (size_t i = 0; i < count; i++) {
        append_random(&self->lines, &self->chance, NULL, random_between(&self->chance, 2, 6));
        append(&self->lines, zeros, random_below(&self->chance, 5));
        append_random(&self->lines, &self->chance, NULL, random_between(&self->chance, 4, 10));
        append(&self->lines, "\n", 1);
    }
}

static void binary_one(struct workload *self) {
    in_binary(self, 1);
}

static void binary_set(struct workload *self) {
    in_binary(self, 1000);
}

/* A stretch of the log itself. Patterns are kept as lines, so newlines become spaces in both. */
static void long_needle(struct workload *self) {
    append(&self->text, self->source->text.data, text_bytes(self));
    char *text = self->text.data;
    for (size_t i = 0; i < self->text.length; i++) {
        text[i] = (char)(text[i] == '\n' ? ' ' : text[i]);
    }
    append(&self->lines, text + self->text.length / 2,
           min_size(LONG_NEEDLE, self->text.length / 2));
}

static void fill_with_one_byte(struct workload *self) {
    append_random(&self->text, &self->chance, "e", text_bytes(self));
}

/* The byte that differs is a common one, so that no guess at rarity finds it. */
static void repeat_one(struct workload *self) {
    fill_with_one_byte(self);
    append_format(&self->lines, "%.20s %.11s\n", (const char *)self->text.data,
                  (const char *)self->text.data);
}

static void repeat_set(struct workload *self) {
    fill_with_one_byte(self);
    for (size_t i = 0; i < 100; i++) {
        append_random(&self->lines, &self->chance, "e", random_between(&self->chance, 8, 20));
        append_random(&self->lines, &self->chance, " ", 1);
        append_random(&self->lines, &self->chance, "e", random_between(&self->chance, 8, 20));
        append(&self->lines, "\n", 1);
    }
}

/* The patterns end to end, each with one byte spoilt. */
static void spoil_patterns(struct workload *self) {
    while (self->text.length < text_bytes(self)) {
        for (struct pattern pattern = {0}; next_pattern(self, &pattern);) {
            append(&self->text, pattern.bytes, pattern.length);
            ((char *)self->text
                 .data)[self->text.length - 1 - random_below(&self->chance, pattern.length)] = '#';
        }
    }
}

static void near_miss_one(struct workload *self) {
    append_random(&self->lines, &self->chance, lower_case, 32);
    spoil_patterns(self);
}

static void near_miss_set(struct workload *self) {
    append_rare_words(&self->lines, &self->chance, SCRIPT_LATIN, 64);
    spoil_patterns(self);
}

static void near_miss_feed(struct workload *self) {
    append(&self->lines, self->source->lines.data, self->source->lines.length);
    spoil_patterns(self);
}

/* Each gram that the filter reads has the hash of a pattern's, though it is no part of any, for
 * someone who has the source and guesses the seed to be 0. A gram's tail is the next one's head, so
 * each four bytes follow from the four before. */
static void collisions(struct workload *self) {
    add_signatures(self, LARGE_SET);
    struct gram_tables tables = {.length = MAX_GRAM_LENGTH};
    grams_seed(&tables, 0);
    uint32_t inverse = tables.tail_factor; /* Newton's iteration, modulo 2^32 */
    for (size_t i = 0; i < 4; i++) {
        inverse *= 2 - tables.tail_factor * inverse;
    }
    append_random(&self->text, &self->chance, NULL, MAX_STRIDE - 1);
    for (uint32_t head = 0; self->text.length < text_bytes(self);) {
        const uint8_t bytes[] = {(uint8_t)head, (uint8_t)(head >> 8), (uint8_t)(head >> 16),
                                 (uint8_t)(head >> 24)};
        append(&self->text, bytes, sizeof bytes);
        const uint8_t *pattern =
            (const uint8_t *)self->lines.data + 17 * random_below(&self->chance, LARGE_SET);
        head = (gram_hash(&tables, load64(pattern)) - head * tables.head_factor) * inverse;
    }
}

/* No seed helps against a text of the very grams, from the patterns' first bytes. */
static void true_grams(struct workload *self) {
    add_signatures(self, LARGE_SET);
    append_random(&self->text, &self->chance, NULL, MAX_STRIDE - 1);
    while (self->text.length < text_bytes(self)) {
        append(&self->text,
               (const uint8_t *)self->lines.data + 17 * random_below(&self->chance, LARGE_SET),
               MAX_GRAM_LENGTH);
    }
}

struct recipe {
    const char *name;
    void (*make)(struct workload *self);
    unsigned flags;
};

static void add_all(struct workloads *list, struct workload *feed, const struct recipe *recipes) {
    for (; recipes->name != NULL; recipes++) {
        struct workload *workload = workloads_add(list, recipes->name);
        workload->make = recipes->make;
        workload->flags = recipes->flags;
        workload->source = feed;
    }
}

void add_cliffs(struct workloads *list, struct workload *feed) {
    static const struct recipe recipes[] = {
        {"short-patterns", short_patterns, 0},
        {"one-prefix", one_prefix, 0},
        {"one-suffix", one_suffix, 0},
        {"feed-caseless", as_the_feed, TRAWL_CASELESS},
        {"feed-whole-word", as_the_feed, TRAWL_WHOLE_WORD},
        {"russian-word", russian_word, 0},
        {"russian-set", russian_set, 0},
        {"chinese-word", chinese_word, 0},
        {"chinese-set", chinese_set, 0},
        {"binary-one", binary_one, 0},
        {"binary-set", binary_set, 0},
        {"needle-4k", long_needle, 0},
        {NULL, NULL, 0},
    };
    add_all(list, feed, recipes);
}

void add_hostile(struct workloads *list, struct workload *feed) {
    static const struct recipe recipes[] = {
        {"repeat-one", repeat_one, 0},         {"repeat-set", repeat_set, 0},
        {"near-miss-one", near_miss_one, 0},   {"near-miss-set", near_miss_set, 0},
        {"near-miss-feed", near_miss_feed, 0}, {"collisions", collisions, 0},
        {"true-grams", true_grams, 0},         {NULL, NULL, 0},
    };
    add_all(list, feed, recipes);
}
