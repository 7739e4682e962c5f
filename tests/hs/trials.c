#include "hs/trials.h"

#include "hs/check.h"

#include <stdio.h>
#include <string.h>

#define ONE_OF(random, array) ((array)[random_below(random, COUNT_OF(array))])

static const char *const LETTERS[] = {"a", "a", "a", "b", "b", "c", "A", "B", "1", " ", "\n", "-"};
static const char *const WIDE_LETTERS[] = {"é", "É", "ж", "Ж", "中", "😀"};
static const char *const CLASSES[] = {".",           ".",     "[ab]",   "[^a]", "[a-c1]",
                                      "\\w",         "\\W",   "\\d",    "\\s",  "\\S",
                                      "[[:upper:]]", "\\x61", "[^\\n]", "\\h"};
static const char *const REPEATS[] = {"+", "+", "+?", "{2}", "{1,3}", "{2,}"};
static const char *const OPTIONAL_REPEATS[] = {"*", "*", "?", "*?", "{0,2}", "{0,20}"};

static bool one_in(struct random *random, size_t odds) {
    return random_below(random, odds) == 0;
}

static unsigned sometimes(struct random *random, size_t odds, unsigned flag) {
    return one_in(random, odds) ? flag : 0;
}

static void append_bytes(struct string *string, const char *bytes, size_t length) {
    if (length <= MOST_STRING_BYTES - string->length) {
        memcpy(string->bytes + string->length, bytes, length);
        string->length += length;
    }
}

static void append(struct string *string, const char *text) {
    append_bytes(string, text, strlen(text));
}

static const char *letter(struct random *random, bool is_utf8) {
    return is_utf8 && one_in(random, 3) ? ONE_OF(random, WIDE_LETTERS) : ONE_OF(random, LETTERS);
}

struct shape {
    bool is_utf8, has_boundaries;
    int depth;
};

/* One of its parts is not optional, because Hyperscan refuses most of what matches nothing. */
// NOLINTNEXTLINE(misc-no-recursion): the depth is at most two
static void append_sequence(struct random *random, struct string *out, struct shape shape) {
    static const char *const groups[] = {"(", "(?:", "(?:", "(?i:", "(?s:", "(?-i:"};
    const size_t count = random_between(random, 1, 2 + (size_t)shape.depth);
    const size_t needed = random_below(random, count);
    for (size_t part = 0; part < count; part++) {
        if (shape.depth > 0 && one_in(random, 6)) {
            struct shape inner = shape;
            inner.depth--;
            append(out, ONE_OF(random, groups));
            for (size_t left = random_between(random, 1, 3); left > 0; left--) {
                append_sequence(random, out, inner);
                append(out, left > 1 ? "|" : ")");
            }
        } else {
            append(out,
                   one_in(random, 3) ? ONE_OF(random, CLASSES) : letter(random, shape.is_utf8));
        }
        if (one_in(random, 5)) {
            append(out, ONE_OF(random, REPEATS));
        } else if (part != needed && one_in(random, 3)) {
            append(out, ONE_OF(random, OPTIONAL_REPEATS));
        }
        if (shape.has_boundaries && one_in(random, 20)) {
            append(out, one_in(random, 3) ? "\\B" : "\\b");
        }
    }
}

static void draw_regex(struct random *random, struct pattern *pattern) {
    static const char *const heads[] = {"^", "^", "\\A", "(?:^|b)", "\\b"};
    static const char *const tails[] = {"$", "$", "\\z", "\\Z", "(?:$|b)", "\\b"};
    struct string *out = &pattern->expression;
    const struct shape shape = {.is_utf8 = pattern->flags & HS_FLAG_UTF8,
                                .has_boundaries = !(pattern->flags & HS_FLAG_UCP),
                                .depth = 2};
    const size_t left_out = shape.has_boundaries ? 0 : 1;
    const bool may_be_empty = pattern->flags & HS_FLAG_ALLOWEMPTY;
    append(out, one_in(random, 6) ? heads[random_below(random, COUNT_OF(heads) - left_out)] : "");
    append(out, may_be_empty ? "(?:" : "");
    append_sequence(random, out, shape);
    append(out, may_be_empty ? ")?" : "");
    append(out, one_in(random, 5) ? tails[random_below(random, COUNT_OF(tails) - left_out)] : "");
}

/* What only a prefilter may hold, beside a plain regex with the same ends. */
static void draw_irregular(struct random *random, struct pattern *pattern) {
    static const char *const pairs[][2] = {
        {"([1-])(?:\\1)", "(?:11|--)"},
        {"(?<x>1| )a?\\k<x>", "(?:1a?1| a? )"},
        {"(?=a)[ab]c", "ac"},
        {"(?!a)[ab]+", "b[ab]*"},
        {"[ab](?<!b)b", "ab"},
        {"a++b", "a+b"},
        {"(?>a+)c", "a+c"},
        {"(a)?(?(1)b|c)", "(?:ab|c)"},
    };
    const char *const *pair = ONE_OF(random, pairs);
    const char *tail = one_in(random, 2) ? letter(random, false) : "";
    append(&pattern->expression, pair[0]);
    append(&pattern->expression, tail);
    append(&pattern->exact_expression, pair[1]);
    append(&pattern->exact_expression, tail);
}

/* Left out, because Hyperscan is wrong: a multiline ^, which it edits as if it were a newline, and
 * a repeat under Hamming distance, in whose later turns it substitutes nothing. */
static void draw_approximate(struct random *random, struct pattern *pattern) {
    const unsigned distance = (unsigned)random_between(random, 1, 2);
    /* With edits, our start is that of the closest match, and Hyperscan's the leftmost. */
    const bool has_edits = !(pattern->flags & HS_FLAG_SOM_LEFTMOST) && !one_in(random, 3);
    append(&pattern->expression,
           !(pattern->flags & HS_FLAG_MULTILINE) && one_in(random, 6) ? "^" : "");
    for (size_t left = distance + random_between(random, 1, 3); left > 0; left--) {
        append(&pattern->expression,
               one_in(random, 6) ? ONE_OF(random, CLASSES) : letter(random, false));
        append(&pattern->expression, has_edits && one_in(random, 10) ? "+" : "");
    }
    pattern->ext.flags |= has_edits ? HS_EXT_FLAG_EDIT_DISTANCE : HS_EXT_FLAG_HAMMING_DISTANCE;
    *(has_edits ? &pattern->ext.edit_distance : &pattern->ext.hamming_distance) = distance;
}

static void draw_offsets(struct random *random, hs_expr_ext_t *ext) {
    if (one_in(random, 8)) {
        ext->flags |= HS_EXT_FLAG_MIN_OFFSET;
        ext->min_offset = random_below(random, 12);
    }
    if (one_in(random, 8)) {
        ext->flags |= HS_EXT_FLAG_MAX_OFFSET;
        ext->max_offset = random_between(random, 12, 40);
    }
}

static void draw_expression(struct random *random, struct pattern *pattern, bool is_utf8) {
    pattern->flags |= sometimes(random, 3, HS_FLAG_DOTALL);
    pattern->flags |= sometimes(random, 3, HS_FLAG_MULTILINE);
    draw_offsets(random, &pattern->ext);
    if ((pattern->flags & HS_FLAG_PREFILTER) && one_in(random, 2)) {
        draw_irregular(random, pattern);
    } else if (one_in(random, 8)) {
        draw_approximate(random, pattern);
    } else {
        pattern->flags |= is_utf8 && !one_in(random, 4) ? HS_FLAG_UTF8 : 0;
        pattern->flags |= pattern->flags & HS_FLAG_UTF8 ? sometimes(random, 8, HS_FLAG_UCP) : 0;
        pattern->flags |=
            pattern->flags & HS_FLAG_SOM_LEFTMOST ? 0 : sometimes(random, 12, HS_FLAG_ALLOWEMPTY);
        draw_regex(random, pattern);
        if (strpbrk(pattern->expression.bytes, "+*") != NULL && one_in(random, 6)) {
            pattern->ext.flags |= HS_EXT_FLAG_MIN_LENGTH;
            pattern->ext.min_length = random_between(random, 1, 6);
        }
    }
}

static void draw_literal(struct random *random, struct pattern *pattern) {
    static const char odd_bytes[] = {'\0', '.', '\\', '(', '\xe9', '\xc9'};
    append(&pattern->expression, letter(random, false));
    for (size_t left = random_below(random, one_in(random, 8) ? 40 : 4); left > 0; left--) {
        append_bytes(&pattern->expression,
                     one_in(random, 6) ? &ONE_OF(random, odd_bytes) : letter(random, false), 1);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is at most two
static void append_formula(struct random *random, struct string *out, const struct trial *trial,
                           unsigned operands, int depth) {
    static const char *const operators[] = {"&", "|", " & ", " | "};
    for (size_t left = random_between(random, 2, 3); left > 0; left--) {
        append(out, one_in(random, 4) ? "!" : "");
        if (depth > 0 && one_in(random, 4)) {
            append(out, "(");
            append_formula(random, out, trial, operands, depth - 1);
            append(out, ")");
        } else {
            char id[16];
            (void)snprintf(id, sizeof id, "%u", trial->patterns[random_below(random, operands)].id);
            append(out, id);
        }
        append(out, left > 1 ? ONE_OF(random, operators) : "");
    }
}

/* Hyperscan's block scan forgets the combinations when it gives up early: on a text that is shorter
 * than every pattern, or once every single match is spent. One more pattern keeps it going. */
static void add_combinations(struct random *random, struct trial *trial) {
    const unsigned operands = trial->count;
    trial->patterns[trial->count++] =
        (struct pattern){.id = 99, .expression = {"-", 1}, .exact_expression = {"-", 1}};
    for (size_t index = 0; index < TRIAL_TEXTS; index++) {
        append(&trial->texts[index], letter(random, false));
    }
    for (size_t left = random_between(random, 1, 2); left > 0; left--) {
        struct pattern *pattern = &trial->patterns[trial->count];
        pattern->id = 100 + trial->count++;
        pattern->exact_flags = HS_FLAG_COMBINATION;
        pattern->flags = HS_FLAG_COMBINATION | sometimes(random, 4, HS_FLAG_SINGLEMATCH);
        append_formula(random, &pattern->expression, trial, operands, 1);
        pattern->exact_expression = pattern->expression;
        draw_offsets(random, &pattern->ext);
    }
}

static void draw_text(struct random *random, const struct trial *trial, struct string *text,
                      size_t most_pieces) {
    for (size_t left = random_below(random, most_pieces + 1); left > 0; left--) {
        if (trial->is_literal && one_in(random, 6)) {
            const struct string *literal =
                &trial->patterns[random_below(random, trial->count)].expression;
            append_bytes(text, literal->bytes, literal->length);
        } else {
            append(text,
                   !trial->is_utf8 && one_in(random, 30) ? "\xe9" : letter(random, trial->is_utf8));
        }
    }
    append(text, one_in(random, 4) ? "\n" : "");
}

void draw_trial(struct random *random, struct trial *trial) {
    static const size_t text_pieces[TRIAL_TEXTS] = {2, 8, 20, 40, 40, 200};
    /* Hyperscan takes one of these at a time, and wants patterns of one id to agree on them. */
    static const unsigned reports[] = {0,
                                       0,
                                       0,
                                       HS_FLAG_SOM_LEFTMOST,
                                       HS_FLAG_SINGLEMATCH,
                                       HS_FLAG_PREFILTER,
                                       HS_FLAG_PREFILTER | HS_FLAG_SINGLEMATCH};
    const unsigned report_flags = HS_FLAG_SOM_LEFTMOST | HS_FLAG_SINGLEMATCH | HS_FLAG_PREFILTER;
    memset(trial, 0, sizeof *trial);
    trial->is_literal = one_in(random, 6);
    trial->is_utf8 = !trial->is_literal && one_in(random, 4);
    const bool is_combined = !trial->is_literal && one_in(random, 5);
    trial->count = (unsigned)random_between(random, 1, trial->is_literal ? MOST_PATTERNS : 4);
    for (unsigned index = 0; index < trial->count; index++) {
        struct pattern *pattern = &trial->patterns[index];
        pattern->id = one_in(random, 10) && !is_combined ? 4000000000U + index : index * 7;
        pattern->flags = ONE_OF(random, reports);
        if (is_combined) {
            pattern->flags &= HS_FLAG_SINGLEMATCH;
            pattern->flags |= sometimes(random, 2, HS_FLAG_QUIET);
        } else if (index > 0 && one_in(random, 4)) {
            pattern->id = pattern[-1].id;
            pattern->flags = pattern[-1].flags & report_flags;
        }
        pattern->flags |= sometimes(random, 4, HS_FLAG_CASELESS);
        if (trial->is_literal) {
            pattern->flags &= ~(unsigned)HS_FLAG_PREFILTER;
            draw_literal(random, pattern);
        } else {
            draw_expression(random, pattern, trial->is_utf8);
        }
        if (pattern->exact_expression.length == 0) {
            pattern->exact_expression = pattern->expression;
        }
        /* A combination is judged where its operands match, so theirs must stay as they are. */
        pattern->exact_flags =
            is_combined ? pattern->flags
                        : pattern->flags & ~(unsigned)(HS_FLAG_PREFILTER | HS_FLAG_SINGLEMATCH);
    }
    if (is_combined) {
        add_combinations(random, trial);
    }
    for (size_t index = 0; index < TRIAL_TEXTS; index++) {
        draw_text(random, trial, &trial->texts[index], text_pieces[index]);
    }
}
