/* The calls for distances, and the choice of an algorithm. */
#include "dispatch/text/strips.h"
#include "text/distance/distance.h"
#include <stdlib.h>

enum algorithm { FASTEST, WAGNER_FISCHER, HIRSCHBERG, HUNT_SZYMANSKI, UKKONEN_MYERS, MYERS };

static const char *const names[] = {
    "auto", "wagner-fischer", "hirschberg", "hunt-szymanski", "ukkonen-myers", "myers", NULL};
static const trawl_text_costs levenshtein = {1, 1, 1, NULL};
static const trawl_text_costs indel = {1, 1, TRAWL_FORBIDDEN, NULL};

enum {
    /* Limits on the product of the lengths, as powers of two. */
    CELLS_IN_A_TABLE = 28,
    CELLS_IN_ROWS = 32,
    CELLS_IN_BITS = 44,
    /* Limits on the edits for ukkonen-myers. */
    MOST_EDITS = 1 << 15,
    MOST_EDITS_TO_ALIGN = 1 << 13,
    /* It beats the kernel while the square of the edits is below this many times the length. */
    DIAGONAL_ADVANTAGE = 4,
    LEAST_EDITS_TRIED = 24,
};

static trawl_status check_cells(const struct comparison *comparison, int most,
                                enum algorithm algorithm) {
    return (uint64_t)comparison->a.length * comparison->b.length <= UINT64_C(1) << most
               ? TRAWL_OK
               : refuse(TRAWL_ERROR_LIMIT, "%s has a limit of 2^%d on the product of the lengths",
                        names[algorithm], most);
}

static trawl_status by_plain_table(const struct comparison *comparison, enum algorithm algorithm,
                                   uint64_t *distance, struct script *script) {
    const bool splits = script != NULL && algorithm != WAGNER_FISCHER;
    trawl_status status =
        check_cells(comparison, script != NULL && !splits ? CELLS_IN_A_TABLE : CELLS_IN_ROWS,
                    splits ? HIRSCHBERG : WAGNER_FISCHER);
    status =
        status == TRAWL_OK ? wagner_fischer(comparison, distance, splits ? NULL : script) : status;
    return status == TRAWL_OK && splits && *distance != NO_WAY
               ? hirschberg(comparison, wagner_fischer_row, *distance, script)
               : status;
}

static trawl_status by_bits(struct comparison comparison, uint64_t *distance,
                            struct script *script) {
    comparison.advance_strip = strip_kernel_named(getenv("TRAWL_ISA"));
    if (comparison.advance_strip == NULL) {
        return refuse(TRAWL_ERROR_UNSUPPORTED, "TRAWL_ISA names no tier that this CPU can run");
    }
    trawl_status status = check_cells(&comparison, CELLS_IN_BITS, MYERS);
    status = status == TRAWL_OK ? myers(&comparison, distance) : status;
    return status == TRAWL_OK && script != NULL
               ? hirschberg(&comparison, myers_row, *distance, script)
               : status;
}

/* What the strings share at each end is part of some cheapest way. */
static trawl_status by_the_fastest(struct comparison comparison, uint64_t *distance,
                                   struct script *script) {
    struct string *a = &comparison.a;
    struct string *b = &comparison.b;
    const size_t shorter = min_size(a->length, b->length);
    const size_t head = agreement(a->bytes, b->bytes, shorter);
    size_t tail = 0;
    while (head + tail < shorter &&
           a->bytes[a->length - 1 - tail] == b->bytes[b->length - 1 - tail]) {
        tail++;
    }
    *a = substring(*a, head, a->length - tail);
    *b = substring(*b, head, b->length - tail);
    size_t most = LEAST_EDITS_TRIED;
    while (most * most < DIAGONAL_ADVANTAGE * a->length && most < MOST_EDITS_TO_ALIGN / 2) {
        most += most / 4;
    }
    script_add(script, '=', head);
    trawl_status status = ukkonen_myers(
        &comparison, most, (uint64_t)a->length * b->length >> CELLS_IN_BITS == 0, distance, script);
    status =
        status == TRAWL_OK && *distance == NO_WAY ? by_bits(comparison, distance, script) : status;
    script_add(script, '=', status == TRAWL_OK ? tail : 0);
    return status;
}

static trawl_status by_counting(struct comparison comparison, enum algorithm algorithm,
                                uint64_t *distance, struct script *script) {
    if (algorithm != UKKONEN_MYERS) {
        return algorithm == HUNT_SZYMANSKI
                   ? hunt_szymanski(&comparison, distance, script)
                   : (algorithm == MYERS ? by_bits : by_the_fastest)(comparison, distance, script);
    }
    const size_t most = script != NULL ? MOST_EDITS_TO_ALIGN : MOST_EDITS;
    const trawl_status status = ukkonen_myers(&comparison, most, false, distance, script);
    return status == TRAWL_OK && *distance == NO_WAY
               ? refuse(TRAWL_ERROR_LIMIT, "ukkonen-myers has a limit of %zu edits", most)
               : status;
}

static uint64_t hamming(const struct comparison *comparison, struct script *script) {
    uint64_t mismatches = 0;
    for (size_t i = 0; i < comparison->a.length && comparison->a.length == comparison->b.length;
         i++) {
        mismatches += comparison->a.bytes[i] != comparison->b.bytes[i];
        script_add(script, comparison->a.bytes[i] != comparison->b.bytes[i] ? 'X' : '=', 1);
    }
    return comparison->a.length != comparison->b.length ||
                   (mismatches > 0 && !substitutes(comparison))
               ? NO_WAY
               : mismatches * comparison->costs->substitution;
}

static trawl_status compare(struct comparison comparison, enum algorithm algorithm,
                            uint64_t *distance, struct script *script) {
    const trawl_text_costs costs = *comparison.costs;
    const bool has_even_gaps = costs.matrix == NULL && costs.insertion == costs.deletion;
    if (algorithm == FASTEST && has_even_gaps && costs.insertion == TRAWL_FORBIDDEN) {
        *distance = hamming(&comparison, script);
        return TRAWL_OK;
    }
    const bool is_indel =
        costs.substitution == TRAWL_FORBIDDEN || costs.substitution / 2 >= costs.insertion;
    const bool is_countable =
        has_even_gaps && costs.insertion != TRAWL_FORBIDDEN &&
        (is_indel || (costs.substitution == costs.insertion && algorithm != HUNT_SZYMANSKI));
    if (algorithm == WAGNER_FISCHER || algorithm == HIRSCHBERG ||
        (algorithm == FASTEST && !is_countable)) {
        return by_plain_table(&comparison, algorithm, distance, script);
    }
    if (!is_countable) {
        return refuse(TRAWL_ERROR_UNSUPPORTED, "%s takes only indel%s", names[algorithm],
                      algorithm == HUNT_SZYMANSKI ? "" : " and Levenshtein");
    }
    comparison.costs = is_indel ? &indel : &levenshtein;
    const trawl_status status = by_counting(comparison, algorithm, distance, script);
    *distance *= status == TRAWL_OK ? costs.insertion : 1;
    return status;
}

static trawl_status measure(const void *a, size_t a_length, const void *b, size_t b_length,
                            const trawl_text_costs *costs, const char *algorithm,
                            uint64_t *distance, struct script *script) {
    size_t choice;
    trawl_status status = check_text(a, a_length, LONGEST_TEXT,
                                     distance != NULL && (script == NULL || script->end != NULL));
    status =
        check_algorithm(status == TRAWL_OK ? check_text(b, b_length, LONGEST_TEXT, true) : status,
                        algorithm, names, &choice);
    if (status != TRAWL_OK) {
        return status;
    }
    struct arena arena = {0};
    *distance = 0;
    status = compare((struct comparison){string_of(a, a_length), string_of(b, b_length),
                                         costs != NULL ? costs : &levenshtein, NULL, &arena},
                     (enum algorithm)choice, distance, script);
    if (status == TRAWL_OK && *distance == NO_WAY) {
        status = refuse(TRAWL_ERROR_ARGUMENT,
                        "the edits that are allowed cannot turn %zu bytes into these %zu", a_length,
                        b_length);
    }
    return finish(&arena, status);
}

trawl_status trawl_text_distance(const void *a, size_t a_length, const void *b, size_t b_length,
                                 const trawl_text_costs *costs, const char *algorithm,
                                 uint64_t *distance) {
    return measure(a, a_length, b, b_length, costs, algorithm, distance, NULL);
}

trawl_status trawl_text_align(const void *a, size_t a_length, const void *b, size_t b_length,
                              const trawl_text_costs *costs, const char *algorithm,
                              uint64_t *distance, char *script) {
    struct script steps = {script};
    const trawl_status status =
        measure(a, a_length, b, b_length, costs, algorithm, distance, &steps);
    if (script != NULL) {
        *(status == TRAWL_OK ? steps.end : script) = '\0';
    }
    return status;
}

trawl_status trawl_text_lcs(const void *a, size_t a_length, const void *b, size_t b_length,
                            const char *algorithm, void *common, size_t *common_length) {
    trawl_status status =
        check_text(a, max_size(a_length, a != NULL ? b_length : 0), LONGEST_TEXT,
                   common_length != NULL && (common != NULL || a_length == 0 || b_length == 0));
    if (status != TRAWL_OK) {
        return status;
    }
    struct arena arena = {0};
    char *script = arena_allocate(&arena, a_length + b_length + 1, 1);
    status = script != NULL ? trawl_text_align(a, a_length, b, b_length, &indel, algorithm,
                                               &(uint64_t){0}, script)
                            : TRAWL_ERROR_MEMORY;
    *common_length = 0;
    for (size_t i = 0; status == TRAWL_OK && i < a_length && common != NULL;
         i += *script++ != 'I') {
        if (*script == '=') {
            ((uint8_t *)common)[(*common_length)++] = ((const uint8_t *)a)[i];
        }
    }
    return finish(&arena, status);
}
