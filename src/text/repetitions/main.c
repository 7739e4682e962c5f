/* Main's leftmost runs: O(n) past the s-factorization.
 *
 * A run strictly inside a factor is a copy of an earlier one, so a leftmost run touches a factor's
 * end. */
#include "text/repetitions/runs.h"

static int keep_factor(const trawl_text_record *factor, void *factors) {
    runs_add(factors, factor->start, factor->length, factor->start - factor->other);
    return 0;
}

/* A run's last period has occurred before, so it cannot hold a factor and the letter after it. That
 * bounds the period, and how far back the run starts, by the last three factors. */
void find_at_factor_ends(struct runs *runs, struct runs *factors) {
    *factors = (struct runs){.arena = runs->arena, .text = runs->text};
    runs->has_failed |=
        trawl_text_lz(runs->text.bytes, runs->text.length, keep_factor, factors) != TRAWL_OK ||
        factors->has_failed;
    for (size_t i = 1; i <= runs_count(factors) && !runs->has_failed; i++) {
        const size_t middle = runs_at(factors, i - 1)->start + runs_at(factors, i - 1)->length;
        const size_t to = middle + (i < runs_count(factors) ? runs_at(factors, i)->length : 0);
        const size_t far = runs_at(factors, excess(i, 2))->start;
        runs_add_touching(runs, excess(far, to - far), middle, to);
    }
    runs_sort(runs);
}

/* A run is spelled by its length and its first period. */
static bool spell_alike(const struct runs *runs, const struct run *a, const struct run *b) {
    return a->length == b->length && a->period == b->period &&
           memcmp(runs->text.bytes + a->start, runs->text.bytes + b->start, a->period) == 0;
}

void find_leftmost_by_main(struct runs *runs) {
    struct runs factors;
    find_at_factor_ends(runs, &factors);
    const size_t slot_count = 2 * runs_count(runs) + 1;
    uint32_t *slots = new_numbers(runs->arena, slot_count); /* one more than a kept run's index */
    trawl_text_hashes *hashes = NULL;
    runs->has_failed |= slots == NULL || trawl_text_hashes_new(runs->text.bytes, runs->text.length,
                                                               &hashes) != TRAWL_OK;
    uint32_t kept = 0;
    for (size_t i = 0; i < runs_count(runs) && !runs->has_failed && slots != NULL; i++) {
        const struct run *run = runs_at(runs, i);
        size_t slot = (size_t)(trawl_text_hash(hashes, run->start, run->length) % slot_count);
        while (slots[slot] != 0 && !spell_alike(runs, run, runs_at(runs, slots[slot] - 1))) {
            slot = (slot + 1) % slot_count;
        }
        if (slots[slot] == 0) {
            *runs_at(runs, kept) = *run;
            slots[slot] = ++kept;
        }
    }
    runs->items.length = kept * sizeof(struct run);
    trawl_text_hashes_free(hashes);
}
