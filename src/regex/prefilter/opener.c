#include "regex/prefilter/opener.h"

#include "literal/needle.h"

/* Of the items at a fixed distance from the end, the longest run of bytes. */
static struct opener longest_before_end(struct items items) {
    struct opener best = {0};
    size_t behind = 0;
    for (size_t i = items.count, run = 0; i-- > 0;) {
        const struct node *item = items.nodes[i];
        if (item->facts.shortest != item->facts.longest) {
            break;
        }
        behind += item->facts.longest;
        run = item->kind == NODE_BYTE ? min_size(run + 1, LONGEST_OPENER) : 0;
        if (run > best.length) {
            best = (struct opener){.length = run, .behind = behind};
            for (size_t at = 0; at < run; at++) {
                best.bytes[at] = items.nodes[i + at]->byte;
            }
        }
    }
    return best;
}

static size_t longest_run(struct items items, size_t from) {
    size_t longest = 0;
    for (size_t i = from, run = 0; i < items.count; i++) {
        run = items.nodes[i]->kind == NODE_BYTE ? run + 1 : 0;
        longest = max_size(longest, run);
    }
    return longest;
}

struct opener opener_of(const struct node *root) {
    const struct items items = items_of(&root);
    struct opener opener = {0};
    size_t at = 0;
    for (; at < items.count && items.nodes[at]->facts.longest == 0 && opener.length == 0; at++) {
        const struct node *item = items.nodes[at];
        if (item->kind == NODE_AROUND && item->around.is_behind && !item->around.is_negated) {
            opener = longest_before_end(items_of(item->children));
        }
    }
    if (opener.length == 0) {
        for (; at < items.count && items.nodes[at]->kind == NODE_BYTE; at++) {
            if (opener.length < LONGEST_OPENER) {
                opener.bytes[opener.length++] = items.nodes[at]->byte;
            }
        }
        opener.length = at < items.count && items.nodes[at]->kind == NODE_KEEP ? opener.length : 0;
    }
    opener.length = opener.length > longest_run(items, at) ? opener.length : 0;
    return opener;
}

size_t next_opening(const struct opener *opener, const struct tier *tier, const uint8_t *text,
                    size_t length, size_t from, size_t to) {
    const size_t first = excess(from, opener->behind);
    const size_t end = min_size(length, excess(to, opener->behind) + opener->length);
    const uint8_t *hit =
        end >= first + opener->length
            ? needle_find(tier, text + first, end - first, opener->bytes, opener->length)
            : NULL;
    return hit != NULL ? min_size((size_t)(hit - text) + opener->behind, to) : to;
}
