#include "support/samples.h"

#include "support/texts.h"
#include "support/trees.h"

#include <stdlib.h>

enum {
    PAST_A_VECTOR = 70,
    MOST_RANGES_SAMPLED = 4, /* more come from Unicode's tables, whose versions differ */
};

struct sampler {
    struct random *random;
    struct sample_style style;
    uint8_t *out;
    size_t length;
    bool is_wide;
    bool may_slip; /* the sample under way is to be a near miss, and has no flaw yet */
};

static bool one_in(struct sampler *sampler, size_t odds) {
    return random_below(sampler->random, odds) == 0;
}

static bool slips(struct sampler *sampler) {
    const bool does = sampler->may_slip && one_in(sampler, 5);
    sampler->may_slip &= !does;
    return does;
}

/* Once something does not fit, nothing more does. */
static void put(struct sampler *sampler, const void *bytes, size_t length) {
    if (length > sampler->style.most_length - sampler->length) {
        sampler->style.most_length = sampler->length;
        return;
    }
    memcpy(sampler->out + sampler->length, bytes, length);
    sampler->length += length;
}

static void put_code(struct sampler *sampler, uint32_t code) {
    uint8_t bytes[LONGEST_CHARACTER];
    put(sampler, bytes, utf8_encode(code, bytes));
}

static uint32_t any_wide_code(struct sampler *sampler) {
    static const uint32_t codes[] = {U'é', U'я', U'ж', U'Ш', U'ſ', U'٣', U'語', U'—', U'😀'};
    return codes[random_below(sampler->random, COUNT_OF(codes))];
}

/* Half are from a few, which the tests' regexes are made of. */
static uint8_t any_ascii(struct sampler *sampler) {
    static const char few[] = "aabbc0 _\n";
    return one_in(sampler, 2) ? (uint8_t)few[random_below(sampler->random, sizeof few - 1)]
                              : (uint8_t)random_between(sampler->random, ' ', '~');
}

static void put_anything(struct sampler *sampler) {
    static const char *const strays[] = {"\xFF", "\x8F", "\xD1", "\xE8\xAA", "\xF0\x9F\x98"};
    if (sampler->style.has_stray_bytes && one_in(sampler, 2)) {
        const char *stray = strays[random_below(sampler->random, COUNT_OF(strays))];
        put(sampler, stray, strlen(stray));
    } else {
        put_code(sampler, sampler->is_wide && one_in(sampler, 3) ? any_wide_code(sampler)
                                                                 : any_ascii(sampler));
    }
}

static uint32_t wide_member(struct sampler *sampler, const struct character_set *set) {
    for (size_t tries = set->range_count > MOST_RANGES_SAMPLED ? 100 : 2; tries > 0; tries--) {
        const uint32_t code = any_wide_code(sampler);
        if (set_has_wide(set, code)) {
            return code;
        }
    }
    const struct code_range range = set->ranges[random_below(sampler->random, set->range_count)];
    return one_in(sampler, 2) ? range.first : range.last;
}

static void put_member(struct sampler *sampler, const struct character_set *set) {
    if (is_wide_set(set) && (byte_set_is_empty(set->bytes) || one_in(sampler, 3))) {
        put_code(sampler, wide_member(sampler, set));
        return;
    }
    uint8_t byte = any_ascii(sampler);
    for (size_t tries = 0; tries < 30 && !set->has_byte[byte]; tries++) {
        byte = any_ascii(sampler);
    }
    /* Engines differ on whether \s has the vertical tab. */
    for (size_t tries = 0; tries < 256 && (!set->has_byte[byte] || byte == '\v'); tries++) {
        byte = (uint8_t)(byte + 37); /* odd, so that it visits every byte */
    }
    put(sampler, &byte, 1);
}

/* Mostly a bound or near one; and for a near miss, just outside. */
static size_t some_count(struct sampler *sampler, const struct node *node) {
    const size_t least = node->repeat.least;
    const size_t most = node->repeat.most;
    if (slips(sampler)) {
        return most != UNBOUNDED && one_in(sampler, 2) ? most + 1 : excess(least, 1);
    }
    if (most != UNBOUNDED && one_in(sampler, 4)) {
        return most;
    }
    const size_t spread = is_class(node->children[0]) && one_in(sampler, 12) ? PAST_A_VECTOR : 3;
    return random_between(sampler->random, least, min_size(most, least + spread));
}

/* A flaw amid the bytes of one character would make a stray byte. */
static bool may_be_flawed(const struct sampler *sampler, const struct node *leaf) {
    return sampler->style.has_stray_bytes || leaf->kind != NODE_BYTE || leaf->byte <= LAST_ASCII;
}

// NOLINTNEXTLINE(misc-no-recursion)
static void put_sample(struct sampler *sampler, const struct node *node) {
    if (is_class(node) && may_be_flawed(sampler, node) && slips(sampler)) {
        for (size_t i = random_below(sampler->random, 3); i > 0; i--) {
            put_anything(sampler);
        }
    } else if (node->kind == NODE_BYTE) {
        put(sampler, &node->byte, 1);
    } else if (node->kind == NODE_SET) {
        put_member(sampler, node->set);
    } else if (node->kind == NODE_ALTERNATION) {
        put_sample(sampler, node->children[random_below(sampler->random, node->child_count)]);
    } else if (node->kind == NODE_REPEAT) {
        for (size_t i = some_count(sampler, node); i > 0; i--) {
            put_sample(sampler, node->children[0]);
        }
    } else {
        for (size_t i = 0; i < node->child_count; i++) {
            put_sample(sampler, node->children[i]);
        }
    }
}

/* Few regexes match the filler, so that filters have something to pass over. */
static void put_gap(struct sampler *sampler) {
    static const char filler[] = ",,,,,,;;;;;;  yy\n";
    const size_t length = one_in(sampler, 3)
                              ? random_below(sampler->random, 2)
                              : random_below(sampler->random, sampler->style.most_gap + 1);
    for (size_t i = 0; i < length; i++) {
        if (i + 1 == length && one_in(sampler, 2)) {
            put_anything(sampler);
        } else {
            put(sampler, &filler[random_below(sampler->random, sizeof filler - 1)], 1);
        }
    }
    put(sampler, "\n", one_in(sampler, 3));
}

size_t write_samples(struct random *random, struct query query, struct sample_style style,
                     uint8_t *out) {
    struct arena arena = {0};
    struct sampler sampler = {.random = random, .style = style, .out = out};
    struct tree *trees = must_allocate(query.count, sizeof *trees);
    for (size_t id = 0; id < query.count; id++) {
        trees[id].root = parsed(&arena, query.patterns[id]);
        sampler.is_wide |= (query.patterns[id].flags & TRAWL_UTF8) != 0;
    }
    /* It stops early enough for the last sample to fit, as a rule. */
    for (bool goes_on = true; goes_on;) {
        sampler.may_slip = one_in(&sampler, 2);
        put_sample(&sampler, trees[random_below(random, query.count)].root);
        goes_on = style.most_gap > 0 && sampler.length < sampler.style.most_length / 4 * 3;
        if (goes_on || one_in(&sampler, 5)) {
            put_gap(&sampler);
        }
    }
    free(trees);
    arena_free(&arena);
    return style.has_stray_bytes ? sampler.length : utf8_settled_length(out, sampler.length);
}
