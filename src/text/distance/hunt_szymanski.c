/* Hunt and Szymanski, for indel: O((n + r) log n) for r pairs of equal letters.
 *
 * Threshold k is the least prefix of b that has a common subsequence of k + 1 letters with a so
 * far. */
#include "text/distance/distance.h"

enum { MOST_PAIRS = 1 << 27 };

struct link {
    uint32_t i, j;
    uint32_t before; /* or NONE */
};

static void write_script(const struct comparison *comparison, const struct link *links,
                         uint32_t last, struct script *script) {
    char *start = script->end;
    size_t i = comparison->a.length;
    size_t j = comparison->b.length;
    for (; last != NONE; last = links[last].before) {
        script_add(script, 'I', j - links[last].j - 1);
        script_add(script, 'D', i - links[last].i - 1);
        script_add(script, '=', 1);
        i = links[last].i;
        j = links[last].j;
    }
    script_add(script, 'I', j);
    script_add(script, 'D', i);
    script_reverse(script, start);
}

static size_t first_not_below(const uint32_t *thresholds, size_t count, uint32_t place) {
    size_t low = 0;
    while (low < count) {
        const size_t middle = (low + count) / 2;
        *(thresholds[middle] < place ? &low : &count) = middle + (thresholds[middle] < place);
    }
    return low;
}

static uint64_t count_pairs(struct string a, struct string b) {
    size_t in_b[256] = {0};
    uint64_t pairs = 0;
    for (size_t j = 0; j < b.length; j++) {
        in_b[b.bytes[j]]++;
    }
    for (size_t i = 0; i < a.length; i++) {
        pairs += in_b[a.bytes[i]];
    }
    return pairs;
}

trawl_status hunt_szymanski(const struct comparison *comparison, uint64_t *distance,
                            struct script *script) {
    const struct string a = comparison->a;
    const struct string b = comparison->b;
    if (count_pairs(a, b) > MOST_PAIRS) {
        return refuse(TRAWL_ERROR_LIMIT, "hunt-szymanski has a limit of %d pairs of equal letters",
                      MOST_PAIRS);
    }
    uint32_t *earlier =
        new_numbers(comparison->arena, b.length); /* the place before of the same letter */
    uint32_t *thresholds = new_numbers(comparison->arena, b.length);
    uint32_t *last_links = new_numbers(comparison->arena, b.length + 1);
    if (earlier == NULL || thresholds == NULL || last_links == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    uint32_t latest[256];
    memset(latest, 0xFF, sizeof latest);
    for (uint32_t j = 0; j < b.length; j++) {
        earlier[j] = latest[b.bytes[j]];
        latest[b.bytes[j]] = j;
    }
    struct buffer links = {0};
    size_t longest = 0;
    last_links[0] = NONE;
    for (uint32_t i = 0; i < a.length; i++) {
        for (uint32_t j = latest[a.bytes[i]]; j != NONE; j = earlier[j]) {
            const size_t k = first_not_below(thresholds, longest, j);
            if (k == longest || j < thresholds[k]) {
                longest += k == longest;
                thresholds[k] = j;
                last_links[k + 1] = (uint32_t)(links.length / sizeof(struct link));
                if (script != NULL &&
                    !buffer_append(&links, comparison->arena, &(struct link){i, j, last_links[k]},
                                   sizeof(struct link))) {
                    return TRAWL_ERROR_MEMORY;
                }
            }
        }
    }
    *distance = a.length + b.length - 2 * longest;
    if (script != NULL) {
        write_script(comparison, links.data, links.data != NULL ? last_links[longest] : NONE,
                     script);
    }
    return TRAWL_OK;
}
