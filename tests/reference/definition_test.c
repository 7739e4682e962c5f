/* The reference judges everything else, so here it is judged by the definitions themselves. */
#include "support/texts.h"
#include "support/trials.h"

#include <criterion/criterion.h>
#include <ctype.h>
#include <string.h>

static bool is_in_word(uint8_t byte) {
    return isalnum(byte) || byte == '_';
}

static bool occurs(struct pattern pattern, const uint8_t *text, size_t length, size_t start) {
    size_t end = start + pattern.length;
    bool agrees = end <= length;
    for (size_t i = 0; agrees && i < pattern.length; i++) {
        agrees = pattern.flags & TRAWL_CASELESS
                     ? tolower(text[start + i]) == tolower(pattern.bytes[i])
                     : text[start + i] == pattern.bytes[i];
    }
    uint8_t before = agrees && start > 0 ? text[start - 1] : '\n';
    uint8_t after = agrees && end < length ? text[end] : '\n';
    return agrees &&
           !((pattern.flags & TRAWL_WHOLE_WORD) && (is_in_word(before) || is_in_word(after))) &&
           !((pattern.flags & TRAWL_WHOLE_LINE) && (before != '\n' || after != '\n'));
}

static void define_all(struct query query, const uint8_t *text, size_t length,
                       struct matches *out) {
    for (size_t end = 0; end <= length; end++) {
        for (uint32_t id = 0; id < query.count; id++) {
            struct pattern pattern = query.patterns[id];
            if (pattern.length <= end && occurs(pattern, text, length, end - pattern.length)) {
                collect(&(trawl_match){end - pattern.length, end, id, 0}, out);
            }
        }
    }
}

static void define_leftmost(struct query query, const uint8_t *text, size_t length,
                            struct matches *out) {
    for (size_t start = 0; start <= length;) {
        trawl_match best = {start, start, UINT32_MAX, 0};
        for (uint32_t id = 0; id < query.count; id++) {
            size_t end = start + query.patterns[id].length;
            bool would_win = best.pattern == UINT32_MAX ||
                             (query.mode == TRAWL_LEFTMOST_LONGEST && end > best.end);
            if (would_win && occurs(query.patterns[id], text, length, start)) {
                best = (trawl_match){start, end, id, 0};
            }
        }
        bool abuts = out->count > 0 && out->items[out->count - 1].end == best.end;
        if (best.pattern != UINT32_MAX && !abuts) {
            collect(&best, out);
        }
        start = best.end > start ? best.end : start + 1;
    }
}

static void define_lines(struct query query, const uint8_t *text, size_t length,
                         struct matches *out) {
    for (size_t start = 0; start < length;) {
        const uint8_t *newline = memchr(text + start, '\n', length - start);
        size_t end = newline != NULL ? (size_t)(newline - text) : length;
        struct matches in_line = {0};
        define_all(query, text + start, end - start, &in_line);
        if (in_line.count > 0) {
            collect(&(trawl_match){start, end, in_line.items[0].pattern, 0}, out);
        }
        matches_free(&in_line);
        start = end + 1;
    }
}

Test(reference, finds_what_the_definitions_say) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct random random = {seed};
        struct trial trial = trial_new(&random, (struct trial_size){6, 6, 120});
        struct panel panel;
        panel_open(&panel, trial.query);

        struct matches defined = {0};
        (trial.query.mode == TRAWL_ALL_MATCHES ? define_all : define_leftmost)(
            trial.query, trial.text, trial.length, &defined);
        panel_expect(&panel, trial.text, trial.length, false);
        cr_assert(matches_equal(&panel.expected, &defined), "seed %d", (int)seed);

        defined.count = 0;
        define_lines(trial.query, trial.text, trial.length, &defined);
        panel_expect(&panel, trial.text, trial.length, true);
        cr_assert(matches_equal(&panel.expected, &defined), "lines, seed %d", (int)seed);

        matches_free(&defined);
        panel_close(&panel);
        trial_free(trial);
    }
}
