/* Checks matches and groups against RE2, which shares no code with us: not even the parser. */
#include "core/matcher.h"
#include "perf/re2_wrapper.h"
#include "support/regexes.h"

#include <stdio.h>

enum { TRIALS = 20000, GROUPS = 8 };

/* Engines disagree on the preferred way round a loop that can take nothing, but not on the longest.
 */
static bool has_empty_loop(struct query query) {
    trawl_matcher *matcher = matcher_for(query, NULL, NULL);
    const struct tree *trees = matcher->patterns.trees;
    const bool has_one = trees != NULL && has_trait(trees[0].root, HAS_EMPTY_LOOP);
    trawl_matcher_free(matcher);
    return has_one;
}

/* Returns the number of matches, or SIZE_MAX on a difference. */
static size_t compare(const struct trial *trial, const trawl_matcher *matcher, void *peer) {
    struct matches found = {0};
    trawl_scan(matcher, trial->text, trial->length, collect, &found);
    const size_t count = trial->query.mode == TRAWL_LEFTMOST_FIRST
                             ? min_size(trawl_group_count(matcher, 0), GROUPS)
                             : 1;
    trawl_span theirs[GROUPS];
    trawl_span ours[GROUPS];
    size_t seen = 0;
    bool agrees = true;
    uint64_t last_end = TRAWL_UNSET;
    for (size_t at = 0; agrees && at <= trial->length &&
                        re2_find(peer, trial->text, trial->length, at, theirs, count);) {
        bool splits = (trial->patterns[0].flags & TRAWL_UTF8) &&
                      symbol_at(trial->text, trial->length, theirs[0].end, false).index > 0;
        if (theirs[0].end != last_end && !splits) {
            agrees = seen < found.count &&
                     trawl_captures(matcher, trial->text, trial->length, &found.items[seen++], ours,
                                    count) == TRAWL_OK &&
                     memcmp(ours, theirs, count * sizeof *ours) == 0;
        }
        last_end = theirs[0].end;
        at = last_end + (theirs[0].start == last_end);
    }
    agrees &= seen == found.count;
    matches_free(&found);
    return agrees ? seen : SIZE_MAX;
}

int main(void) {
    size_t compared = 0;
    size_t failed = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        struct random random = {seed};
        const bool is_wide = seed % 3 == 0;
        struct trial trial =
            regex_trial_new(&random, (struct regex_style){1, 5, 150, is_wide, true});
        const struct pattern pattern = trial.patterns[0];
        const bool is_longest = seed % 2 == 0 || has_empty_loop(trial.query);
        trial.query.mode = is_longest ? TRAWL_LEFTMOST_LONGEST : TRAWL_LEFTMOST_FIRST;
        void *peer = re2_compile((const char *)pattern.bytes, pattern.length, is_wide, is_longest);
        trawl_matcher *matcher = matcher_for(trial.query, NULL, NULL);
        size_t count = peer != NULL ? compare(&trial, matcher, peer) : SIZE_MAX;
        if (count == SIZE_MAX) {
            printf("FAILED: seed %d, %.*s\n", (int)seed, (int)pattern.length, pattern.bytes);
            failed++;
        } else {
            compared += count;
        }
        trawl_matcher_free(matcher);
        re2_free(peer);
        trial_free(trial);
    }
    printf("%zu matches agree; %zu of %d trials failed\n", compared, failed, TRIALS);
    return failed > 0 || compared == 0;
}
