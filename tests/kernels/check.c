/* Runs every kernel of every tier against its definition, and then the engines over them against
 * the reference. It needs no test framework, so that it also runs cross-compiled under an emulator.
 *
 * usage: kernel-check [--only TIER] [--best TIER]
 *
 * --best names the tier that dispatch must pick on this CPU. */
#include "sample.h"
#include "support/edits.h"

#include <stdio.h>

enum { LONG_TEXTS = 40, ENGINE_TRIALS = 40 };

static const struct kernel {
    const char *name;
    kernel_check *check;
} kernels[] = {
    {"find_probes and its screen", check_probes},
    {"find_triple", check_triple},
    {"find_buckets and its screen", check_buckets},
    {"find_pairs", check_pairs},
    {"find_member and find_last_member", check_find_member},
    {"find_run", check_find_run},
    {"find_line", check_find_line},
    {"mask_members", check_mask_members},
    {"find_teddy and its screen", check_teddy},
    {"run_streams", check_streams},
    {"find_grams", check_grams},
    {"run_packed", check_packed},
    {"run_table", check_table},
    {"select_states", check_selection},
    {"mark_edits", check_edits},
    {"mark_mismatches", check_mismatches},
    {"advance_strip", check_strip},
};

/* Every short length against each guard and at some alignment between, then some long texts. */
static bool passes(const struct tier *tier, const struct kernel *kernel, struct guarded guarded) {
    for (size_t round = 0; round < 3 * (size_t)(EVERY_LENGTH_UP_TO + LONG_TEXTS); round++) {
        struct random random = {round};
        size_t length =
            round / 3 <= EVERY_LENGTH_UP_TO ? round / 3 : random_below(&random, LONGEST_TEXT);
        uint8_t *const places[] = {guarded.start, guarded.end - length,
                                   guarded.start + round / 3 % WIDEST_VECTOR};
        struct sample sample = {tier, &random, random_alphabet(&random), places[round % 3], length};
        fill_random(&random, places[round % 3], length, sample.alphabet);
        if (!kernel->check(&sample)) {
            printf("FAILED: %s on %s, in round %zu\n", kernel->name, tier->name, round);
            return false;
        }
    }
    return true;
}

static const char *option(int argc, char **argv, const char *name) {
    for (int i = 1; i + 1 < argc; i += 2) {
        if (strcmp(argv[i], name) == 0) {
            return argv[i + 1];
        }
    }
    return NULL;
}

static bool picks(const char *best) {
    const struct pattern pattern = PATTERN("needle", 0);
    trawl_matcher *matcher =
        matcher_for((struct query){&pattern, 1, TRAWL_LEFTMOST_FIRST}, NULL, NULL);
    printf("dispatch picks %s\n", trawl_matcher_isa(matcher));
    bool is_right = best == NULL || strcmp(trawl_matcher_isa(matcher), best) == 0;
    trawl_matcher_free(matcher);
    return is_right;
}

int main(int argc, char **argv) {
    const char *only = option(argc, argv, "--only");
    struct guarded guarded = guarded_new(LONGEST_TEXT + WIDEST_VECTOR);
    size_t results[2] = {0, 0};
    for (size_t i = 0; tier_at(i) != NULL; i++) {
        for (size_t k = 0; k < COUNT_OF(kernels); k++) {
            if (only == NULL || strcmp(only, tier_at(i)->name) == 0) {
                results[passes(tier_at(i), &kernels[k], guarded)]++;
            }
        }
    }
    guarded_free(guarded);
    if (results[false] + results[true] == 0) {
        printf("FAILED: no kernel ran\n");
        return 1;
    }
    results[picks(option(argc, argv, "--best"))]++;
    results[trials_agree(1, ENGINE_TRIALS, (struct trial_size){1, 40, 2000})]++;
    results[trials_agree(1, ENGINE_TRIALS, (struct trial_size){40, 20, 2000})]++;
    results[regex_trials_agree(1, ENGINE_TRIALS,
                               (struct regex_style){3, 5, 3000, .is_wide = true})]++;
    results[edit_trials_agree(1, ENGINE_TRIALS, (struct edit_style){2, 30, 4, 1500, true})]++;
    printf("%zu passed, %zu failed\n", results[true], results[false]);
    return results[false] != 0;
}
