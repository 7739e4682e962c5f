/* Sim, Iliopoulos, Park and Smyth: approximate periods.
 *
 * From each place where a block can start, a table against the generator prices every block, and
 * the best split follows. That is O(nmk) for one generator, and O(n^4 k) at worst for all
 * substrings. */
#include "text/call.h"

enum { LONGEST_TO_SEARCH = 512, MOST_EDITS = 16, MOST_CELLS = 32 };

struct splitter {
    struct string text;
    uint32_t *costs; /* of the best split of each prefix, or NONE */
    uint32_t *column;
    size_t k;
    bool adds; /* the blocks' edits, where otherwise it takes the greatest */
};

static void offer(const struct splitter *splitter, size_t start, size_t end, size_t edits) {
    const size_t cost =
        splitter->adds ? splitter->costs[start] + edits : max_size(splitter->costs[start], edits);
    if (edits <= splitter->k && cost < splitter->costs[end]) {
        splitter->costs[end] = (uint32_t)cost;
    }
}

/* Only the cells within k of the diagonal matter. Those outside keep values that are above k. */
static void offer_blocks(const struct splitter *splitter, struct string generator, size_t start) {
    uint32_t *column = splitter->column;
    const size_t k = splitter->k;
    const size_t m = generator.length;
    size_t least = 0;
    for (size_t row = 0; row <= min_size(k, m); row++) {
        column[row] = (uint32_t)row;
    }
    for (size_t taken = 1; start + taken <= splitter->text.length && taken <= m + k && least <= k;
         taken++) {
        const size_t first = max_size(excess(taken, k), 1);
        size_t diagonal = column[first - 1];
        column[first - 1] = (uint32_t)taken;
        least = SIZE_MAX;
        for (size_t row = first; row <= min_size(taken + k, m); row++) {
            const size_t before = row < taken + k ? column[row] : k + 1;
            column[row] = (uint32_t)min_size(
                diagonal + (generator.bytes[row - 1] != splitter->text.bytes[start + taken - 1]),
                min_size(before, first > 1 && row == first ? k : column[row - 1]) + 1);
            diagonal = before;
            least = min_size(least, column[row]);
        }
        if (start + taken == splitter->text.length) {
            offer(splitter, start, start + taken, least);
        } else if (taken + k >= m) {
            offer(splitter, start, start + taken, column[m]);
        }
    }
}

/* NONE if no split costs `most` or less. */
static uint32_t best_split(const struct splitter *splitter, struct string generator, size_t most) {
    memset(splitter->costs, 0xFF, (splitter->text.length + 1) * sizeof *splitter->costs);
    splitter->costs[0] = 0;
    for (size_t start = 0; start < splitter->text.length; start++) {
        if (splitter->costs[start] <= most) {
            offer_blocks(splitter, generator, start);
        }
    }
    return splitter->costs[splitter->text.length] <= most ? splitter->costs[splitter->text.length]
                                                          : NONE;
}

trawl_status trawl_text_generator_errors(const void *text, size_t length, const void *generator,
                                         size_t generator_length, size_t *k) {
    const trawl_status status =
        check_text(text, length, LONGEST_TEXT, k != NULL && generator != NULL);
    if (status != TRAWL_OK || generator_length == 0) {
        return status != TRAWL_OK ? status : refuse(TRAWL_ERROR_ARGUMENT, "the generator is empty");
    }
    if (generator_length >> MOST_CELLS / 2 != 0 ||
        (uint64_t)length * generator_length * generator_length >> MOST_CELLS != 0) {
        return refuse(
            TRAWL_ERROR_LIMIT,
            "the text's length times the square of the generator's is over the limit of 2^%d",
            MOST_CELLS);
    }
    /* A block of one byte is never further from the generator than that is long. */
    struct arena arena = {0};
    const struct splitter splitter = {string_of(text, length), new_numbers(&arena, length + 1),
                                      new_numbers(&arena, generator_length + 1), generator_length,
                                      false};
    if (splitter.costs == NULL || splitter.column == NULL) {
        return finish(&arena, TRAWL_ERROR_MEMORY);
    }
    *k = best_split(&splitter, string_of(generator, generator_length), generator_length);
    return finish(&arena, TRAWL_OK);
}

trawl_status trawl_text_approximate_period(const void *text, size_t length, unsigned k,
                                           trawl_text_record *generator) {
    const trawl_status status =
        k <= MOST_EDITS ? check_text(text, length, LONGEST_TO_SEARCH, generator != NULL)
                        : refuse(TRAWL_ERROR_LIMIT, "k is over the limit of %d", MOST_EDITS);
    if (status != TRAWL_OK) {
        return status;
    }
    uint32_t costs[LONGEST_TO_SEARCH + 1];
    uint32_t column[LONGEST_TO_SEARCH + 1] = {0};
    const struct splitter splitter = {string_of(text, length), costs, column, k, true};
    *generator = (trawl_text_record){0};
    for (size_t m = 1, best = length; m <= best; m++) {
        for (size_t start = 0; start + m <= length; start++) {
            const struct string candidate = substring(splitter.text, start, start + m);
            const uint32_t edits = memmem(text, length, candidate.bytes, m) == candidate.bytes
                                       ? best_split(&splitter, candidate, best - m)
                                       : NONE;
            if (edits != NONE && (m + edits < best || m > generator->length)) {
                best = m + edits;
                *generator = (trawl_text_record){
                    .start = start, .length = m, .period = m, .distance = edits};
            }
        }
    }
    return TRAWL_OK;
}
