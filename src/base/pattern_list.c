#include "base/pattern_list.h"

#include "base/ascii.h"

bool pattern_list_add(struct pattern_list *list, struct arena *arena, struct pattern pattern) {
    struct patterns *patterns = &list->patterns;
    bool has_room = list->bytes.length + pattern.length <= INT32_MAX &&
                    buffer_reserve(&list->starts, arena, 2 * sizeof(uint32_t)) &&
                    buffer_reserve(&list->flags, arena, sizeof(uint32_t)) &&
                    buffer_reserve(&list->bytes, arena, pattern.length + PATTERN_PADDING);
    patterns->bytes = list->bytes.data;
    patterns->starts = list->starts.data;
    patterns->flags = list->flags.data;
    if (!has_room) {
        return false;
    }
    uint8_t *bytes = (uint8_t *)list->bytes.data + list->bytes.length;
    buffer_append(&list->bytes, arena, pattern.bytes, pattern.length);
    if ((pattern.flags & (TRAWL_CASELESS | TRAWL_REGEX)) == TRAWL_CASELESS) {
        for (size_t i = 0; i < pattern.length; i++) {
            bytes[i] = to_lower(bytes[i]);
        }
    }
    const uint32_t flags =
        pattern.flags | (memchr(bytes, '\n', pattern.length) != NULL ? HOLDS_NEWLINE : 0);
    const uint32_t end = (uint32_t)list->bytes.length;
    list->starts.length = (patterns->count + 1) * sizeof end; /* the first start is a fresh zero */
    buffer_append(&list->starts, arena, &end, sizeof end);
    buffer_append(&list->flags, arena, &flags, sizeof flags);
    patterns->shortest =
        patterns->count++ == 0 ? pattern.length : min_size(patterns->shortest, pattern.length);
    patterns->longest = max_size(patterns->longest, pattern.length);
    patterns->any_flags |= flags;
    return true;
}
