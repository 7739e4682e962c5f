#include "cli/scanner/search/joined_lines.h"

#include "cli/scanner/search/findings.h"

/* A hole may have cut the block in parts, and a match with it. */
static size_t within(struct block block, uint64_t offset) {
    const uint64_t at = offset > block.offset ? offset - block.offset : 0;
    return at < block.length ? (size_t)at : block.length - 1;
}

/* NULL unless it has a place in the block. */
static const trawl_match *next_match(const struct known_matches *matches, struct block block) {
    if (matches->next == matches->items.length) {
        return NULL;
    }
    const trawl_match *match = (const void *)(matches->items.data + matches->next);
    const bool is_line_open = block.text[block.length - 1] != '\n';
    return match->start < block.offset + block.length + is_line_open ? match : NULL;
}

bool next_joined_lines(const struct query *query, struct known_matches *matches, struct block block,
                       const struct line_index *index, struct joined_lines *lines) {
    const trawl_match *match = next_match(matches, block);
    if (match == NULL) {
        return false;
    }
    const size_t first = within(block, match->start);
    const char *newline = memrchr(block.text, '\n', first);
    *lines =
        (struct joined_lines){.start = newline != NULL ? (size_t)(newline + 1 - block.text) : 0,
                              .end = next_newline(index, first),
                              .matches = (const char *)match};
    /* A match that starts within reach is in the chain. */
    for (size_t reach = lines->end; match != NULL && within(block, match->start) <= reach;
         match = next_match(matches, block)) {
        const size_t last = within(block, match->end - (match->end > match->start));
        lines->end = last > lines->end ? next_newline(index, last) : lines->end;
        const bool joins_next = joins_at_newlines(query->options) && lines->end < block.length &&
                                match->end == block.offset + lines->end + 1;
        reach = joins_next ? next_newline(index, lines->end + 1) : lines->end;
        lines->match_count++;
        matches->next += size_of_match(query->most_groups);
    }
    return true;
}
