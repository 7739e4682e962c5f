#include "support/regexes.h"

#include "kernels/bytes.h"
#include "support/texts.h"

#include <stdlib.h>

enum { MOST_PATTERN_BYTES = 2048, MOST_DEPTH = 3 };

struct item {
    const char *syntax, *sample;
};

/* Words give the prefilters something to find; the rest lie before, between and after them. */
static const struct item plain_items[] = {
    {"a", "a"},
    {"b", "b"},
    {"ab", "ab"},
    {"ba", "ba"},
    {"k", "K"},
    {" ", " "},
    {"-", "-"},
    {"error", "error"},
    {"err", "err"},
    {"disk", "disk"},
    {"Q7z", "Q7z"},
    {"7", "7"},
    {"\\.", "."},
    {".", "x"},
    {"[ab]", "b"},
    {"[^a]", "\n"},
    {"[^a]", "b"},
    {"\\n", "\n"},
    {"[0-9]", "3"},
    {"[A-Z]", "Q"},
    {"[a-z]", "e"},
    {"[^ \\n]", "_"},
    {"(?s:.)", "\n"},
    {"^", ""},
    {"$", ""},
    {"(?m:^)", "\n"},
    {"(?m:$)", ""},
    {"(?i:sk)", "Sk"},
    {"[0-9]\\.[0-9]", "1.2"},
};
static const struct item perl_items[] = {
    {"\\w", "w"}, {"\\d", "5"}, {"\\s", "\n"}, {"\\S", "s"},
    {"\\W", "-"}, {"\\b", " "}, {"\\B", ""},   {"\\b", ""},
};
static const struct item wide_items[] = {
    {"я", "я"}, {"(?i:шум)", "ШуМ"}, {"(?i:ß)", "ẞ"},     {"k", "\u212A"}, {"s", "ſ"},
    {".", "😀"}, {"[а-я]", "ж"},      {"(?u:\\pL)", "語"}, {"[^a]", "é"},   {"[0-9]", "٣"},
};
static const struct item own_items[] = {
    {"\\<", " "},         {"\\>", ""},
    {"(?mR:$)", "\r"},    {"(?mR:^)", "\r\n"},
    {"(?-u:.)", "\xD1"},  {"(?u:\\w)", "я"},
    {"(?u:\\b)", ""},     {"(?u:\\d)", "٣"},
    {"(?-u:\\x8F)", "я"}, {"(?u:.)", "\x8F"},
    {"\\S", "\xE8\xAA"},  {"\\W", "\xD1"},
    {"[^я]", "\xFF"},     {"[[:^alpha:]]", "\x8F"},
    {"[[:alpha:]]", "я"}, {"(?u:[^\\x00-\\x{10FFFF}])", "\xF0\x9F\x98"},
};

static const char *const nearby_looks[] = {"(?![0-9])", "(?<![a-z])", "(?=[ \\n])", "(?<=\\S)",
                                           "(?!\\w)",   "(?<!b)",     "\\Z",        "(?=[^x]|$)"};

struct writer {
    struct random *random;
    struct regex_style style;
    uint8_t *out;
    size_t length, capacity;
    bool writes_sample;
    struct random luck; /* for a sample's own choices, so that the shape stays that of the regex */
    bool is_muted;
};

static void put(struct writer *writer, const char *syntax, const char *sample) {
    const char *text = writer->writes_sample ? sample : syntax;
    for (; *text != '\0' && writer->length < writer->capacity && !writer->is_muted; text++) {
        writer->out[writer->length++] = (uint8_t)*text;
    }
}

#define ANY_OF(writer, items) (items)[random_below((writer)->random, COUNT_OF(items))]

static struct item random_item(struct writer *writer) {
    const size_t kind = random_below(writer->random, 12);
    const struct regex_style style = writer->style;
    if (style.looks_around || style.is_perl) {
        const struct item item = kind < 3                    ? ANY_OF(writer, perl_items)
                                 : kind < 5 && style.is_wide ? ANY_OF(writer, wide_items)
                                                             : ANY_OF(writer, plain_items);
        const bool is_unrepeatable = strchr("^$", item.syntax[0]) != NULL ||
                                     strcmp(item.syntax, "\\b") == 0 ||
                                     strcmp(item.syntax, "\\B") == 0;
        return strstr(item.syntax, "?u") != NULL ? (struct item){"\\pL", item.sample}
               : is_unrepeatable                 ? (struct item){item.syntax[0] == '^'   ? "(?:^)"
                                                                 : item.syntax[0] == '$' ? "(?:$)"
                                                                                         : "(?:\\b)",
                                                 item.sample}
                                 : item;
    }
    if (kind < 3 && !(style.is_wide && style.is_portable)) {
        return ANY_OF(writer, perl_items);
    }
    if (kind < 6 && style.is_wide) {
        struct item item = ANY_OF(writer, wide_items);
        return style.is_portable && strstr(item.syntax, "?u") ? (struct item){"\\pL", item.sample}
                                                              : item;
    }
    return kind == 6 && style.is_wide && !style.is_portable ? ANY_OF(writer, own_items)
                                                            : ANY_OF(writer, plain_items);
}

static void write_sequence(struct writer *writer, size_t most_items, size_t depth);

// NOLINTNEXTLINE(misc-no-recursion)
static void write_group(struct writer *writer, size_t depth) {
    const size_t ways = random_between(writer->random, 1, 3);
    const size_t taken = random_below(&writer->luck, ways);
    const bool was_muted = writer->is_muted;
    static const char *const openings[] = {"(", "(?:", "(?>", "(?=", "(?<=", "(?!", "(?<!"};
    put(writer,
        openings[random_below(writer->random, writer->style.looks_around ? COUNT_OF(openings) : 2)],
        "");
    for (size_t i = 0; i < ways; i++) {
        writer->is_muted = was_muted || (writer->writes_sample && i != taken);
        put(writer, i > 0 ? "|" : "", "");
        write_sequence(writer, 3, depth + 1);
    }
    writer->is_muted = was_muted;
    put(writer, ")", "");
}

// NOLINTNEXTLINE(misc-no-recursion)
static void write_sequence(struct writer *writer, size_t most_items, size_t depth) {
    static const char *const repeats[] = {"*",  "+",   "?",     "*?",     "+?",
                                          "??", "{2}", "{0,2}", "{1,3}?", "{2,}"};
    for (size_t i = random_between(writer->random, depth == 0, most_items); i > 0; i--) {
        const char *repeat = random_below(writer->random, 3) == 0 ? ANY_OF(writer, repeats) : "";
        const struct random before = *writer->random;
        const size_t copies =
            writer->writes_sample && *repeat ? random_between(&writer->luck, 1, 2) : 1;
        for (size_t k = 0; k < copies; k++) {
            *writer->random = before;
            if (depth < MOST_DEPTH && random_below(writer->random, 5) == 0) {
                write_group(writer, depth);
            } else {
                struct item item = random_item(writer);
                put(writer, item.syntax, item.sample);
            }
        }
        put(writer, repeat, "");
        if (writer->style.looks_around && random_below(writer->random, 4) == 0) {
            put(writer, ANY_OF(writer, nearby_looks), "");
        }
    }
}

static unsigned random_flags(struct random *random, struct regex_style style) {
    static const unsigned extras[] = {
        0, 0, 0, 0, 0, TRAWL_CASELESS, TRAWL_CASELESS, TRAWL_WHOLE_WORD, TRAWL_WHOLE_LINE};
    if (style.looks_around || style.is_perl) {
        return TRAWL_REGEX | IN_PERL | (style.is_wide ? TRAWL_UTF8 : 0) |
               extras[random_below(random, COUNT_OF(extras))] | random_regex_flags(random);
    }
    if (style.is_portable) {
        return TRAWL_REGEX | (style.is_wide ? TRAWL_UTF8 : 0);
    }
    return (random_below(random, 10) > 0 ? TRAWL_REGEX : 0U) |
           (random_below(random, 4) < (style.is_wide ? 3U : 1U) ? TRAWL_UTF8 : 0U) |
           extras[random_below(random, COUNT_OF(extras))] | random_regex_flags(random);
}

/* Samples of the patterns, some of them cut short, between stray items and filler. */
static void write_text(struct random *random, struct regex_style style, struct trial *trial,
                       const struct random *shapes) {
    struct writer writer = {.style = style,
                            .out = trial->text,
                            .capacity = random_below(random, style.most_text_length + 1),
                            .writes_sample = true};
    writer.luck = *random;
    const size_t most_filler = (size_t)1 << random_below(random, 9);
    const char *filler = random_below(random, 3) == 0 ? "xy," : "xyxyxyxyxyxy,, \n";
    while (writer.length < writer.capacity) {
        struct random shape = shapes[random_below(random, trial->query.count)];
        writer.random = random_below(random, 3) == 0 ? random : &shape;
        write_sequence(&writer, style.most_items, 0);
        writer.length -= writer.length > 0 && !style.is_portable && random_below(random, 8) == 0;
        size_t gap = min_size(random_below(random, most_filler), writer.capacity - writer.length);
        fill_random(random, writer.out + writer.length, gap, filler);
        writer.length += gap;
        put(&writer, "", random_below(random, 4) == 0 ? "\n" : "");
    }
    trial->length = writer.length;
}

struct trial regex_trial_new(struct random *random, struct regex_style style) {
    const size_t count = random_between(random, 1, style.most_patterns);
    struct trial trial = {
        .patterns = must_allocate(count, sizeof *trial.patterns),
        .pattern_bytes = must_allocate(count, MOST_PATTERN_BYTES),
        .text = must_allocate(style.most_text_length, 1),
    };
    struct random *shapes = must_allocate(count, sizeof *shapes);
    for (size_t i = 0; i < count; i++) {
        struct random shape = shapes[i] = (struct random){random_next(random)};
        struct writer writer = {.random = &shape,
                                .style = style,
                                .out = trial.pattern_bytes + i * MOST_PATTERN_BYTES,
                                .capacity = MOST_PATTERN_BYTES,
                                .luck = shape};
        write_sequence(&writer, style.most_items, 0);
        trial.patterns[i] = (struct pattern){
            .bytes = writer.out, .length = writer.length, .flags = random_flags(random, style)};
    }
    trial.query = (struct query){
        .patterns = trial.patterns, .count = count, .mode = (trawl_mode)random_below(random, 3)};
    write_text(random, style, &trial, shapes);
    free(shapes);
    return trial;
}

bool regex_trials_agree(uint64_t first_seed, size_t count, struct regex_style style) {
    bool agree = true;
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count) && agree; seed++) {
        struct random random = {seed};
        agree = trial_agrees(regex_trial_new(&random, style), seed, &random);
    }
    return agree;
}
