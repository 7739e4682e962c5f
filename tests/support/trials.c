#include "support/trials.h"

#include "base/ascii.h"
#include "support/texts.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned random_flags(struct random *random) {
    static const unsigned choices[] = {0,
                                       0,
                                       0,
                                       TRAWL_CASELESS,
                                       TRAWL_CASELESS,
                                       TRAWL_WHOLE_WORD,
                                       TRAWL_WHOLE_LINE,
                                       TRAWL_CASELESS | TRAWL_WHOLE_WORD,
                                       TRAWL_CASELESS | BOUNDARY_FLAGS};
    return choices[random_below(random, COUNT_OF(choices))];
}

/* Some patterns share a piece with an earlier one, so that they nest, overlap and repeat. */
static void make_patterns(struct random *random, struct trial *trial, size_t most_length,
                          const char *alphabet) {
    size_t longest = random_between(random, 1, most_length);
    size_t shortest = random_below(random, 16) == 0 ? 0 : random_between(random, 1, longest);
    unsigned flags = random_flags(random);
    bool mixes_flags = random_below(random, 3) == 0;
    for (size_t i = 0; i < trial->query.count; i++) {
        uint8_t *bytes = trial->pattern_bytes + i * most_length;
        size_t length =
            random_between(random, random_below(random, 50) == 0 ? 1 : shortest, longest);
        fill_random(random, bytes, length, alphabet);
        if (i > 0 && random_below(random, 3) == 0) {
            struct pattern other = trial->patterns[random_below(random, i)];
            size_t shared = min_size(length, other.length);
            memcpy(bytes + random_below(random, length - shared + 1),
                   other.bytes + random_below(random, other.length - shared + 1), shared);
        }
        trial->patterns[i] = (struct pattern){
            .bytes = bytes, .length = length, .flags = mixes_flags ? random_flags(random) : flags};
    }
}

static void plant(struct random *random, struct trial *trial, struct pattern pattern) {
    if (pattern.length == 0 || pattern.length > trial->length) {
        return;
    }
    size_t last = trial->length - pattern.length;
    size_t start = random_below(random, 8) == 0 ? last * random_below(random, 2)
                                                : random_below(random, last + 1);
    memcpy(trial->text + start, pattern.bytes, pattern.length);
    uint8_t *changed = trial->text + start + random_below(random, pattern.length);
    static const uint8_t changes[] = {0, 0, 0, CASE_BIT, CASE_BIT, 0x80, 1};
    *changed ^= changes[random_below(random, sizeof changes)];
    if (start > 0 && start < last && random_below(random, 2) == 0) {
        fill_random(random, trial->text + start - 1, 1, "\n\n _");
        fill_random(random, trial->text + start + pattern.length, 1, "\n\n _");
    }
}

struct trial trial_new(struct random *random, struct trial_size size) {
    size_t count = random_between(random, 1, size.most_patterns);
    struct trial trial = {
        .patterns = must_allocate(count, sizeof *trial.patterns),
        .pattern_bytes = must_allocate(count, size.most_pattern_length),
        .text = must_allocate(size.most_text_length, 1),
        .length = random_below(random, size.most_text_length + 1),
    };
    trial.query = (struct query){
        .patterns = trial.patterns, .count = count, .mode = (trawl_mode)random_below(random, 3)};
    /* Many patterns of one letter would all match at every position. */
    const char *alphabet = random_alphabet(random);
    while (count > 16 && alphabet != NULL && strspn(alphabet, "a") + 1 >= strlen(alphabet) &&
           strlen(alphabet) != 2) {
        alphabet = random_alphabet(random);
    }
    make_patterns(random, &trial, size.most_pattern_length, alphabet);
    fill_random(random, trial.text, trial.length,
                random_below(random, 3) == 0 ? random_alphabet(random) : alphabet);
    for (size_t i = random_below(random, 4 + trial.length / size.most_pattern_length); i > 0; i--) {
        plant(random, &trial, trial.patterns[random_below(random, count)]);
    }
    return trial;
}

void trial_free(struct trial trial) {
    free(trial.patterns);
    free(trial.pattern_bytes);
    free(trial.text);
}

bool trial_agrees(struct trial trial, uint64_t seed, struct random *random) {
    struct guarded guarded = guarded_new(trial.length);
    struct panel panel;
    panel_open(&panel, trial.query);
    bool agrees = all_agree(&panel, guarded_place(guarded, trial.text, trial.length, seed % 2 == 0),
                            trial.length, random);
    if (!agrees) {
        (void)fprintf(stderr, "in the trial with seed %" PRIu64 ", whose first pattern is %.*s\n",
                      seed, (int)trial.patterns[0].length, trial.patterns[0].bytes);
    }
    panel_close(&panel);
    trial_free(trial);
    guarded_free(guarded);
    return agrees;
}

bool trials_agree(uint64_t first_seed, size_t count, struct trial_size size) {
    bool agree = true;
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count) && agree; seed++) {
        struct random random = {seed};
        agree = trial_agrees(trial_new(&random, size), seed, &random);
    }
    return agree;
}
