#include "support/dense_regexes.h"

#include "support/texts.h"

#include <string.h>

// NOLINTBEGIN(misc-no-recursion)

enum { MOST_PATTERN_BYTES = 8192, MOST_DEPTH = 3 };

struct writer {
    struct random *random;
    uint8_t *out;
    size_t length, capacity;
    bool is_wide, is_perl;
};

#define PUT_ANY(writer, items) put(writer, (items)[random_below((writer)->random, COUNT_OF(items))])

static void put(struct writer *writer, const char *text) {
    for (; *text != '\0' && writer->length < writer->capacity; text++) {
        writer->out[writer->length++] = (uint8_t)*text;
    }
}

static void write_sequence(struct writer *writer, size_t depth, bool may_keep);

static void write_group(struct writer *writer, size_t depth, bool may_keep) {
    static const char *const openings[] = {"(?=", "(?!", "(?<=", "(?<!", "(?>", "(?>",
                                           "(",   "(",   "(",    "(?:",  "(?|"};
    const size_t kind = random_below(writer->random, COUNT_OF(openings) - !writer->is_perl);
    put(writer, openings[kind]);
    for (size_t ways = random_between(writer->random, 1, 3); ways > 0; ways--) {
        write_sequence(writer, depth + 1, may_keep && kind >= 4);
        put(writer, ways > 1 && random_below(writer->random, 3) > 0 ? "|" : "");
    }
    put(writer, ")");
}

static void write_sequence(struct writer *writer, size_t depth, bool may_keep) {
    static const char *const classes[] = {"a",    "a",    "b", "b",   "c",
                                          "[ab]", "[^a]", ".", "\\n", "\\w"};
    static const char *const wide_classes[] = {"é", "[^é]", "[é語]", "\\W"};
    static const char *const looks[] = {"^", "$", "(?m:^)", "(?m:$)", "\\b", "\\B", "\\z"};
    static const char *const repeats[] = {"*",     "+",      "?",    "*?", "+?", "??", "{2}",
                                          "{0,2}", "{1,2}?", "{2,}", "*+", "++", "?+", "{1,3}+"};
    for (size_t i = random_between(writer->random, depth == 0, depth == 0 ? 4 : 2); i > 0; i--) {
        const size_t kind = random_below(writer->random, 16);
        if (kind == 0 || (kind == 1 && may_keep)) {
            put(writer, kind == 0 ? looks[random_below(writer->random, COUNT_OF(looks))] : "\\K");
            continue;
        }
        if (kind < 9 && depth < MOST_DEPTH) {
            write_group(writer, depth, may_keep);
        } else if (kind < 11 && writer->is_wide) {
            PUT_ANY(writer, wide_classes);
        } else {
            PUT_ANY(writer, classes);
        }
        if (random_below(writer->random, 5) < 2) {
            PUT_ANY(writer, repeats);
        }
    }
}

static size_t write_text(struct writer writer) {
    static const char *const units[] = {"a", "a", "a", "b",  "b",    "c",   "\n",
                                        " ", "é", "é", "語", "\xA9", "\xC3"};
    const size_t kinds = writer.is_wide ? COUNT_OF(units) : random_between(writer.random, 4, 8);
    while (writer.length < writer.capacity) {
        put(&writer, units[random_below(writer.random, kinds)]);
    }
    return writer.length;
}

struct trial dense_trial_new(struct random *random, struct dense_style style) {
    const size_t count = random_between(random, 1, style.most_patterns);
    const trawl_mode mode =
        random_below(random, 2) == 0 ? TRAWL_LEFTMOST_FIRST : (trawl_mode)random_below(random, 3);
    struct trial trial = {
        .patterns = must_allocate(count, sizeof *trial.patterns),
        .pattern_bytes = must_allocate(count, MOST_PATTERN_BYTES),
        .text = must_allocate(style.most_text_length, 1),
    };
    for (size_t i = 0; i < count; i++) {
        struct writer writer = {.random = random,
                                .out = trial.pattern_bytes + i * MOST_PATTERN_BYTES,
                                .capacity = MOST_PATTERN_BYTES};
        writer.is_wide = style.is_wide && random_below(random, 4) > 0;
        writer.is_perl = random_below(random, 4) > 0;
        write_sequence(&writer, random_below(random, 2), mode == TRAWL_LEFTMOST_FIRST);
        trial.patterns[i] =
            (struct pattern){.bytes = writer.out,
                             .length = writer.length,
                             .flags = TRAWL_REGEX | (writer.is_wide ? TRAWL_UTF8 : 0U) |
                                      (writer.is_perl ? IN_PERL : 0U) | random_regex_flags(random)};
    }
    trial.query = (struct query){.patterns = trial.patterns, .count = count, .mode = mode};
    trial.length =
        write_text((struct writer){.random = random,
                                   .out = trial.text,
                                   .capacity = random_below(random, style.most_text_length + 1),
                                   .is_wide = style.is_wide});
    return trial;
}

// NOLINTEND(misc-no-recursion)
