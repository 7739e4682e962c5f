/* The longest palindrome around each centre: O(n) by Manacher, and O(n log n) by hashes.
 *
 * A centre is the sum of a palindrome's start and end. */
#include "text/call.h"

static trawl_status tell_around(struct listener listener, size_t centre, size_t length) {
    return length > 0 ? tell(listener,
                             (trawl_text_record){.start = (centre - length) / 2, .length = length})
                      : TRAWL_OK;
}

/* Within the palindrome that reaches furthest, a centre has at least what its mirror image has. */
static trawl_status by_manacher(struct arena *arena, struct string text, struct listener listener) {
    uint32_t *lengths = new_numbers(arena, 2 * text.length);
    trawl_status status = lengths != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    for (size_t centre = 1, furthest = 0; centre < 2 * text.length && status == TRAWL_OK;
         centre++) {
        const size_t reach = furthest + lengths[furthest];
        size_t length =
            centre < reach ? min_size(lengths[2 * furthest - centre], reach - centre) : centre % 2;
        while (length < centre && centre + length < 2 * text.length &&
               text.bytes[(centre - length) / 2 - 1] == text.bytes[(centre + length) / 2]) {
            length += 2;
        }
        lengths[centre] = (uint32_t)length;
        furthest = centre + length > reach ? centre : furthest;
        status = tell_around(listener, centre, length);
    }
    return status;
}

static trawl_status by_hashes(struct arena *arena, struct string text, struct listener listener) {
    uint8_t *both = arena_allocate(arena, text.length, 2);
    trawl_text_hashes *hashes = NULL;
    for (size_t i = 0; both != NULL && i < text.length; i++) {
        both[i] = both[2 * text.length - 1 - i] = text.bytes[i];
    }
    trawl_status status =
        both != NULL ? trawl_text_hashes_new(both, 2 * text.length, &hashes) : TRAWL_ERROR_MEMORY;
    for (size_t centre = 1; centre < 2 * text.length && status == TRAWL_OK; centre++) {
        const size_t right = (centre + 1) / 2;
        size_t arm = 0;
        for (size_t most = min_size(centre / 2, text.length - right); arm < most;) {
            const size_t tried = min_size(2 * arm + 1, (arm + most + 1) / 2);
            const bool agrees = trawl_text_hash(hashes, right, tried) ==
                                trawl_text_hash(hashes, 2 * text.length - centre / 2, tried);
            *(agrees ? &arm : &most) = tried - !agrees;
        }
        status = tell_around(listener, centre, 2 * arm + centre % 2);
    }
    trawl_text_hashes_free(hashes);
    return status;
}

trawl_status trawl_text_palindromes(const void *text, size_t length, const char *algorithm,
                                    trawl_text_on_record on_record, void *user) {
    static const char *const names[] = {"manacher", "hashes", NULL};
    size_t choice;
    struct arena arena = {0};
    trawl_status status = check_algorithm(TRAWL_OK, algorithm, names, &choice);
    status = status == TRAWL_OK
                 ? check_text(text, length, choice == 0 ? LONGEST_TEXT : LONGEST_FOR_GRAPHS,
                              on_record != NULL)
                 : status;
    return finish(&arena, status == TRAWL_OK ? (choice == 0 ? by_manacher : by_hashes)(
                                                   &arena, string_of(text, length),
                                                   (struct listener){on_record, user})
                                             : status);
}
