/* Borders, and what follows from them. Each is O(n). */
#include "base/prefixes.h"
#include "text/call.h"

trawl_status trawl_text_borders(const void *text, size_t length, uint32_t *borders) {
    const trawl_status status =
        check_text(text, length, LONGEST_TEXT, borders != NULL || length == 0);
    if (status == TRAWL_OK) {
        fill_borders(text, length, borders);
    }
    return status;
}

trawl_status trawl_text_z(const void *text, size_t length, uint32_t *z) {
    const trawl_status status = check_text(text, length, LONGEST_TEXT, z != NULL || length == 0);
    if (status == TRAWL_OK) {
        fill_z(text, length, z);
    }
    return status;
}

/* Indexed by a prefix's length. */
static trawl_status new_borders(struct arena *arena, const void *text, size_t length,
                                bool has_listener, uint32_t **borders) {
    const trawl_status status = check_text(text, length, LONGEST_TEXT, has_listener);
    *borders = status == TRAWL_OK ? new_numbers(arena, length + 1) : NULL;
    if (*borders == NULL) {
        return status == TRAWL_OK ? TRAWL_ERROR_MEMORY : status;
    }
    fill_borders(text, length, *borders + 1);
    return TRAWL_OK;
}

trawl_status trawl_text_periods(const void *text, size_t length, trawl_text_on_record on_record,
                                void *user) {
    struct arena arena = {0};
    uint32_t *borders;
    trawl_status status = new_borders(&arena, text, length, on_record != NULL, &borders);
    for (size_t border = length; status == TRAWL_OK && border > 0;) {
        border = borders[border];
        status = tell((struct listener){on_record, user},
                      (trawl_text_record){.length = length,
                                          .period = length - border,
                                          .count = length / (length - border)});
    }
    return finish(&arena, status);
}

/* A parent is shorter than its children, so sizes add up in one pass down, and places in one up. */
static trawl_status tell_tree(struct arena *arena, const uint32_t *parents, size_t length,
                              struct listener listener) {
    uint32_t *sizes = new_numbers(arena, length + 1);
    uint32_t *next_places = new_numbers(arena, length + 1);
    uint32_t *preorder = new_numbers(arena, length + 1);
    if (sizes == NULL || next_places == NULL || preorder == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    for (size_t node = length; node > 0; node--) {
        sizes[parents[node]] += ++sizes[node];
    }
    sizes[0]++;
    next_places[0] = 1;
    for (uint32_t node = 1; node <= length; node++) {
        preorder[next_places[parents[node]]] = node;
        next_places[node] = next_places[parents[node]] + 1;
        next_places[parents[node]] += sizes[node];
    }
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i <= length && status == TRAWL_OK; i++) {
        status = tell(listener, (trawl_text_record){.length = preorder[i],
                                                    .count = sizes[preorder[i]],
                                                    .other = parents[preorder[i]]});
    }
    return status;
}

trawl_status trawl_text_border_tree(const void *text, size_t length, trawl_text_on_record on_record,
                                    void *user) {
    struct arena arena = {0};
    uint32_t *borders;
    const trawl_status status = new_borders(&arena, text, length, on_record != NULL, &borders);
    return finish(&arena, status == TRAWL_OK ? tell_tree(&arena, borders, length,
                                                         (struct listener){on_record, user})
                                             : status);
}
