#include "support/edits.h"

#include "base/utf8.h"
#include "support/texts.h"

#include <stdlib.h>
#include <string.h>

static unsigned with_edits(struct random *random, unsigned flags, size_t most_errors) {
    size_t costs = random_below(random, 2) == 0 ? LEVENSHTEIN : random_below(random, COSTS_COUNT);
    costs = costs == MATRIX && (flags & TRAWL_UTF8) ? HAMMING : costs;
    return flags | EDITS(random_between(random, 1, most_errors), costs);
}

/* Some letters stand for characters past ASCII, of every length and of both cases. */
static size_t spell(uint8_t letter, bool is_wide, uint8_t *out) {
    static const char stand_ins[] = "cdefgh";
    static const uint32_t codes[] = {0x436, 0x416, 0x212A, 0x4E2D, 0x1F600, 'k'};
    const char *found = is_wide ? strchr(stand_ins, letter) : NULL;
    return utf8_encode(found != NULL ? codes[found - stand_ins] : letter, out);
}

static size_t write_with_edits(struct random *random, const uint8_t *letters, size_t length,
                               size_t edits, struct edit_style style, uint8_t *out) {
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        const size_t edit = random_below(random, length) < edits ? random_below(random, 3) : 3;
        if (edit <= 1) {
            uint8_t other;
            fill_random(random, &other, 1, "abcdefgAB \n\xD0\xB6");
            out[used] = other;
            used += other <= 127 ? spell(other, style.is_wide, out + used) : 1;
        }
        used += edit % 2 == 1 ? spell(letters[i], style.is_wide, out + used) : 0;
    }
    return used;
}

static struct trial edit_trial_new(struct random *random, struct edit_style style) {
    static const char *const alphabets[] = {"ab", "ACGT", "abcdefgh", "abijlmnopqrstuvwxyzch_ 01"};
    static const unsigned extras[] = {
        0, 0, 0, 0, 0, TRAWL_CASELESS, TRAWL_WHOLE_WORD, TRAWL_WHOLE_LINE, TRAWL_WHOLE_TEXT};
    const char *alphabet = alphabets[random_below(random, COUNT_OF(alphabets))];
    const size_t count = random_between(random, 1, style.most_patterns);
    const size_t room = 2 * LONGEST_CHARACTER * style.most_pattern_length;
    struct trial trial = {.patterns = must_allocate(count, sizeof *trial.patterns),
                          .pattern_bytes = must_allocate(count, room),
                          .text = must_allocate(style.most_text_length + room, 1)};
    trial.query = (struct query){trial.patterns, count, (trawl_mode)random_below(random, 3)};
    uint8_t *letters = must_allocate(count + 1, style.most_pattern_length);
    size_t *lengths = must_allocate(count + 1, sizeof *lengths);
    for (size_t i = 0; i < count; i++) {
        uint8_t *own = letters + i * style.most_pattern_length;
        lengths[i] = random_between(random, 1, style.most_pattern_length);
        fill_random(random, own, lengths[i], alphabet);
        const unsigned flags =
            extras[random_below(random, COUNT_OF(extras))] |
            (random_below(random, 4) < (style.is_wide ? 3U : 1U) ? TRAWL_UTF8 : 0U);
        trial.patterns[i] = (struct pattern){
            trial.pattern_bytes + i * room,
            write_with_edits(random, own, lengths[i], 0, style, trial.pattern_bytes + i * room),
            i > 0 && random_below(random, 6) == 0 ? flags
                                                  : with_edits(random, flags, style.most_errors)};
    }
    const size_t length = random_below(random, style.most_text_length + 1);
    const size_t filler = (size_t)1 << random_below(random, 7);
    while (trial.length < length) {
        const size_t id =
            random_below(random, filler + 1) == 0 ? random_below(random, count) : count;
        uint8_t *own = letters + id * style.most_pattern_length;
        if (id == count) {
            lengths[id] = random_below(random, style.most_pattern_length);
            fill_random(random, own, lengths[id],
                        random_below(random, 8) == 0 ? "ab \n" : alphabet);
        }
        trial.length += write_with_edits(
            random, own, lengths[id], id < count ? random_below(random, style.most_errors + 2) : 0,
            style, trial.text + trial.length);
    }
    free(letters);
    free(lengths);
    return trial;
}

bool edit_trials_agree(uint64_t first_seed, size_t count, struct edit_style style) {
    bool agree = true;
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count) && agree; seed++) {
        struct random random = {seed};
        agree = trial_agrees(edit_trial_new(&random, style), seed, &random);
    }
    return agree;
}

bool approximate_regex_trials_agree(uint64_t first_seed, size_t count, struct regex_style style) {
    bool agree = true;
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count) && agree; seed++) {
        struct random random = {seed};
        struct trial trial = regex_trial_new(&random, style);
        for (size_t i = 0; i < trial.query.count; i++) {
            struct pattern *pattern = &trial.patterns[i];
            const bool sets_u = memmem(pattern->bytes, pattern->length, "u:", 2) != NULL;
            if (!sets_u && (i == 0 || random_below(&random, 2) == 0)) {
                pattern->flags = with_edits(&random, pattern->flags, 3);
            }
        }
        agree = trial_agrees(trial, seed, &random);
    }
    return agree;
}
