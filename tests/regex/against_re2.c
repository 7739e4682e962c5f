/* Checks matches and groups against RE2, which shares no code with us: not even the parser. */
#include "perf/peers/re2_wrapper.h"
#include "support/aims.h"
#include "support/regexes.h"
#include "support/texts.h"
#include "support/trees.h"

#include <stdio.h>
#include <stdlib.h>

enum { RANDOM_TRIALS = 20000, TRIALS_PER_AIM = 300, MOST_GROUPS = 128 };

struct pairing {
    struct query query;
    trawl_matcher *matcher;
    void *peer; /* has the patterns as alternatives, each in a group of its own */
};

struct tally {
    size_t trials, failures, matches;
};

/* Engines disagree on the preferred way round a loop that can take nothing, but not on the longest.
 */
static bool has_empty_loop(struct query query) {
    struct arena arena = {0};
    bool has_one = false;
    for (size_t id = 0; id < query.count; id++) {
        has_one |= has_trait(parsed(&arena, query.patterns[id]), HAS_EMPTY_LOOP);
    }
    arena_free(&arena);
    return has_one;
}

static bool is_wide(struct query query) {
    return (query.patterns[0].flags & TRAWL_UTF8) != 0;
}

static void *peer_for(struct query query) {
    char *regex = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&regex, &length);
    for (size_t id = 0; id < query.count; id++) {
        (void)fprintf(out, "%s(%.*s)", id > 0 ? "|" : "", (int)query.patterns[id].length,
                      query.patterns[id].bytes);
    }
    (void)fclose(out);
    void *peer = re2_compile(regex, length, is_wide(query), query.mode == TRAWL_LEFTMOST_LONGEST);
    free(regex);
    return peer;
}

static struct pairing pairing_new(struct query query, bool prefers_longest) {
    query.mode =
        prefers_longest || has_empty_loop(query) ? TRAWL_LEFTMOST_LONGEST : TRAWL_LEFTMOST_FIRST;
    return (struct pairing){
        .query = query, .matcher = matcher_for(query, NULL, NULL), .peer = peer_for(query)};
}

/* The group that RE2 has round a pattern is our group 0, so this checks which pattern it is too. */
static bool has_same_groups(const struct pairing *pairing, const struct trial *trial,
                            const trawl_match *match, const trawl_span *theirs) {
    trawl_span ours[MOST_GROUPS];
    const size_t count = trawl_group_count(pairing->matcher, match->pattern);
    size_t first = 1;
    for (uint32_t id = 0; id < match->pattern; id++) {
        first += trawl_group_count(pairing->matcher, id);
    }
    return trawl_captures(pairing->matcher, trial->text, trial->length, match, ours, count) ==
               TRAWL_OK &&
           memcmp(ours, theirs + first, count * sizeof *ours) == 0;
}

static bool agrees(const struct pairing *pairing, const struct trial *trial, struct tally *tally) {
    const bool has_groups = pairing->query.mode == TRAWL_LEFTMOST_FIRST;
    if (pairing->peer == NULL || re2_group_count(pairing->peer) > MOST_GROUPS) {
        return false;
    }
    const size_t count = has_groups ? re2_group_count(pairing->peer) : 1;
    struct matches found = {0};
    trawl_span theirs[MOST_GROUPS];
    size_t seen = 0;
    uint64_t last_end = TRAWL_UNSET;
    bool is_same =
        trawl_scan(pairing->matcher, trial->text, trial->length, collect, &found) == TRAWL_OK;
    for (size_t at = 0; is_same && at <= trial->length &&
                        re2_find(pairing->peer, trial->text, trial->length, at, theirs, count);) {
        const bool splits = is_wide(trial->query) &&
                            symbol_at(trial->text, trial->length, theirs[0].end, false).index > 0;
        if (theirs[0].end != last_end && !splits) {
            const trawl_match *match = seen < found.count ? &found.items[seen++] : NULL;
            is_same = match != NULL && match->start == theirs[0].start &&
                      match->end == theirs[0].end &&
                      (!has_groups || has_same_groups(pairing, trial, match, theirs));
        }
        last_end = theirs[0].end;
        at = last_end + (theirs[0].start == last_end);
    }
    is_same &= seen == found.count;
    tally->matches += seen;
    matches_free(&found);
    return is_same;
}

/* With no aim, the regex is drawn from the whole syntax. */
static void run_trial(const struct aim *aim, uint64_t seed, struct tally *tally) {
    const struct regex_style style = {.most_patterns = 1,
                                      .most_items = 5,
                                      .most_text_length = 150,
                                      .is_wide = seed % 3 == 0,
                                      .is_portable = true};
    struct random random = {seed};
    struct trial trial = aim ? aimed_trial_new(&random, aim) : regex_trial_new(&random, style);
    const struct pairing pairing = pairing_new(trial.query, seed % 2 == 0);
    bool is_same = aim != NULL || agrees(&pairing, &trial, tally);
    for (size_t number = 0; aim != NULL && number < TEXTS_PER_AIMED_TRIAL && is_same; number++) {
        aimed_trial_write_text(&random, &trial, number, false);
        is_same = agrees(&pairing, &trial, tally);
    }
    if (!is_same) {
        printf("FAILED: %s, seed %d, %.*s\n", aim ? aim->name : "any regex", (int)seed,
               (int)trial.patterns[0].length, trial.patterns[0].bytes);
    }
    tally->trials++;
    tally->failures += !is_same;
    trawl_matcher_free(pairing.matcher);
    re2_free(pairing.peer);
    trial_free(trial);
}

int main(void) {
    struct tally tally = {0};
    for (uint64_t seed = 0; seed < RANDOM_TRIALS; seed++) {
        run_trial(NULL, seed, &tally);
    }
    for (size_t i = 0; aim_at(i) != NULL; i++) {
        for (uint64_t seed = i * TRIALS_PER_AIM; seed < (i + 1) * TRIALS_PER_AIM; seed++) {
            run_trial(aim_at(i), seed, &tally);
        }
    }
    printf("%zu matches agree; %zu of %zu trials failed\n", tally.matches, tally.failures,
           tally.trials);
    return tally.failures > 0 || tally.matches == 0;
}
