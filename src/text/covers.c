/* The cover array of Li and Smyth: O(n).
 *
 * A prefix is live while it could still cover some extension of the text so far. The longest cover
 * is the longest live one among the longest border and that border's own covers. */
#include "base/prefixes.h"
#include "text/call.h"

struct prefix {
    uint32_t cover;
    uint32_t longest_live; /* of itself and its covers, when that was last asked */
    uint32_t live_children;
    bool is_dead;
};

/* A prefix shorter than the period lives only through those that it covers. */
static void retire(struct prefix *prefixes, size_t length) {
    while (length > 0 && !prefixes[length].is_dead && prefixes[length].live_children == 0) {
        prefixes[length].is_dead = true;
        length = prefixes[length].cover;
        prefixes[length].live_children--;
    }
}

trawl_status trawl_text_covers(const void *text, size_t length, uint32_t *covers) {
    const trawl_status status = trawl_text_borders(text, length, covers);
    if (status != TRAWL_OK) {
        return status;
    }
    struct arena arena = {0};
    struct prefix *prefixes = arena_allocate(&arena, length + 1, sizeof *prefixes);
    for (uint32_t i = 1, period = 1; i <= length && prefixes != NULL; i++) {
        const uint32_t border_length = covers[i - 1];
        struct prefix *border = &prefixes[border_length];
        if (border->is_dead) {
            border->longest_live = prefixes[border->cover].longest_live;
        }
        prefixes[i] = (struct prefix){border->longest_live, i, 0, false};
        covers[i - 1] = prefixes[i].cover;
        prefixes[prefixes[i].cover].live_children++;
        for (uint32_t shorter = i - border_length; shorter-- > period;) {
            retire(prefixes, shorter);
        }
        period = i - border_length;
    }
    return finish(&arena, prefixes != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY);
}
