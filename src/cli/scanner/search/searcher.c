/* Deals with a block's NULs, which are holes or make it binary, and passes on the text between. */
#include "cli/scanner/search/searcher.h"

#include "cli/common/spelling.h"

/* As in grep, a NUL this early makes the whole file binary, and a later one the rest of it. */
enum { EARLY_BYTES = 32 << 10 };

struct searcher searcher_new(const struct query *query) {
    return (struct searcher){.selector = selector_new(query)};
}

void searcher_free(struct searcher *searcher) {
    selector_free(&searcher->selector);
    bytes_free(&searcher->room);
}

static struct block part_of(struct block block, size_t from, size_t to) {
    return (struct block){block.text + from, to - from, block.offset + from};
}

static void search_part(struct searcher *searcher, struct block part, struct findings *findings) {
    select_lines(&searcher->selector, part, selector_survey(&searcher->selector, part), findings);
}

/* As grep does, takes each NUL of a binary file as the end of a line. */
static void search_binary(struct searcher *searcher, struct block block, size_t nul,
                          struct findings *findings) {
    if (block.offset + nul < EARLY_BYTES) {
        nul = 0;
    }
    const char *newline = memrchr(block.text, '\n', nul);
    const size_t start = newline != NULL ? (size_t)(newline - block.text) + 1 : 0;
    search_part(searcher, part_of(block, 0, start), findings);
    findings->selected_as_text =
        findings->is_binary ? findings->selected_as_text : findings->selected;
    findings->is_binary = true;
    for (size_t i = start; i < block.length; i++) {
        block.text[i] = (char)(block.text[i] == '\0' ? '\n' : block.text[i]);
    }
    if (searcher->selector.query->options->binary_files != BINARY_SKIPPED) {
        search_part(searcher, part_of(block, start, block.length), findings);
    }
}

static size_t end_of_nuls(struct block block, size_t at) {
    static const char nuls[4 * LEAST_HOLE];
    while (block.length - at >= sizeof nuls && memcmp(block.text + at, nuls, sizeof nuls) == 0) {
        at += sizeof nuls;
    }
    while (at < block.length && block.text[at] == '\0') {
        at++;
    }
    return at;
}

/* The first NUL that is part of no hole, or the block's length. */
static size_t find_stray_nul(const struct options *options, struct block block, bool *has_holes) {
    for (size_t at = 0; options->binary_files != BINARY_AS_TEXT;) {
        const char *nul = memchr(block.text + at, '\0', block.length - at);
        if (nul == NULL) {
            break;
        }
        const size_t start = (size_t)(nul - block.text);
        at = end_of_nuls(block, start);
        const bool is_hole = skips_holes(options) && at - start >= LEAST_HOLE;
        *has_holes |= is_hole;
        /* JSON can carry any byte. */
        if (!is_hole &&
            (options->output != OUTPUT_JSON || options->binary_files == BINARY_SKIPPED)) {
            return start;
        }
    }
    return block.length;
}

static void count_block(const struct query *query, struct block block, bool may_have_high_byte,
                        struct findings *findings) {
    findings->bytes += block.length;
    findings->is_not_utf8 |= query->traits.is_past_ascii && !query->options->raw_bytes &&
                             may_have_high_byte && !is_utf8(block.text, block.length);
}

/* Only a file's first block can tell, by being all of it. */
static bool has_only_returns(const struct options *options, struct block block) {
    return block.offset <= strlen("\xEF\xBB\xBF") && hides_returns(options) &&
           memchr(block.text, '\n', block.length) == NULL &&
           memchr(block.text, '\r', block.length - 1) != NULL;
}

bool search_unless_binary(struct searcher *searcher, struct block block,
                          struct findings *findings) {
    const struct query *query = searcher->selector.query;
    const struct survey survey = selector_survey(&searcher->selector, block);
    if (survey.has_nul && query->options->binary_files != BINARY_AS_TEXT) {
        return false;
    }
    count_block(query, block, survey.has_high_byte, findings);
    findings->has_only_returns |= survey.has_return && !survey.has_nul &&
                                  findings->bytes == block.length &&
                                  has_only_returns(query->options, block);
    select_lines(&searcher->selector, block, survey, findings);
    return true;
}

static void search_around_nuls(struct searcher *searcher, struct block block,
                               struct findings *findings) {
    static const char hole[LEAST_HOLE];
    bool has_holes = false;
    const size_t stray = find_stray_nul(searcher->selector.query->options, block, &has_holes);
    count_block(searcher->selector.query, block, true, findings);
    size_t at = 0;
    has_holes &= stray == block.length || block.offset + stray >= EARLY_BYTES;
    for (const char *found;
         has_holes && (found = memmem(block.text + at, stray - at, hole, sizeof hole)) != NULL;) {
        search_part(searcher, part_of(block, at, (size_t)(found - block.text)), findings);
        at = end_of_nuls(block, (size_t)(found - block.text));
    }
    if (stray < block.length) {
        search_binary(searcher, part_of(block, at, block.length), stray - at, findings);
    } else {
        search_part(searcher, part_of(block, at, block.length), findings);
    }
}

void search_block(struct searcher *searcher, struct block block, struct findings *findings) {
    /* Following prints a block in parts, and so needs it for longer than any findings last. */
    searcher->selector.may_lend =
        findings->block.data == NULL && !searcher->selector.query->options->follows;
    if (!search_unless_binary(searcher, block, findings)) {
        search_around_nuls(searcher, block, findings);
    }
    if (searcher->selector.may_lend && findings->wants_block) {
        findings->block = searcher->room;
        searcher->room = (struct bytes){0};
    }
    searcher->selector.may_lend = false;
}
