#include "cli/scanner/follow/text_search.h"

#include "cli/common/report.h"
#include "cli/scanner/follow/tasks.h"
#include "cli/scanner/output/progress.h"
#include "cli/scanner/run/file_search.h"

/* So that a file that is binary throughout does not flood the terminal. */
#define SECONDS_BETWEEN_BINARY_MESSAGES 1.0

void followed_tell(struct followed *followed, struct notes notes) {
    listing_take(&followed->listing, &(struct findings){.notes = notes});
}

void followed_end(struct followed *followed) {
    listing_end(&followed->listing);
    --*followed->unfinished;
}

struct text_search {
    struct followed *followed;
    struct listing listing;
    double tells_of_binary_at;
    bool has_begun, is_skipped;
};

static bool goes_on(const struct text_search *search) {
    return is_wanted(search->followed) && !search->is_skipped;
}

static void print_findings(struct text_search *search, struct findings *findings) {
    struct listing *sum = &search->followed->listing;
    struct listing *listing = &search->listing;
    const bool may_end_listing = findings->is_binary || findings->notes.error != NULL;
    sum->bytes += findings->bytes;
    listing->selected = sum->selected;
    listing->has_warned = sum->has_warned;
    listing_take(listing, findings);
    if (listing->hides_a_line && seconds_elapsed() >= search->tells_of_binary_at) {
        complain("%s: binary file matches", listing->entry->name);
        search->tells_of_binary_at = seconds_elapsed() + SECONDS_BETWEEN_BINARY_MESSAGES;
    }
    if (may_end_listing) {
        /* With nothing to take, it is over only if enough was selected. */
        listing->is_binary = listing->hides_a_line = listing->is_over = false;
        listing_take(listing, findings);
    }
    sum->selected = listing->selected;
    sum->has_warned = listing->has_warned;
    sum->is_over = listing->is_over;
}

/* Returns whether it is binary. */
static bool search_part(struct text_search *search, struct block block, size_t from, size_t to,
                        struct findings *findings) {
    struct searcher *searcher = search->followed->searcher;
    searcher->selector.origin = (struct origin){shown_name(search->listing.entry), UNKNOWN_LINES};
    search_block(searcher, (struct block){block.text + from, to - from, block.offset + from},
                 findings);
    return findings->is_binary;
}

/* Searches and prints up to the end of the last line that has a NUL, and returns that place. */
static size_t search_through_nuls(struct text_search *search, struct block block,
                                  struct findings *findings) {
    size_t at = 0;
    for (const char *nul;
         goes_on(search) && (nul = memchr(block.text + at, '\0', block.length - at)) != NULL;) {
        const char *before = memrchr(block.text + at, '\n', (size_t)(nul - block.text) - at);
        const char *after = memchr(nul, '\n', block.length - (size_t)(nul - block.text));
        if (before != NULL) {
            const size_t start = (size_t)(before - block.text) + 1;
            search_part(search, block, at, start, findings);
            at = start;
        } else {
            const size_t end = after != NULL ? (size_t)(after - block.text) + 1 : block.length;
            if (search_part(search, block, at, end, findings)) {
                /* The searcher took each NUL for the end of a line. */
                findings->lines = after != NULL;
                findings->selected = findings->selected > 0;
            }
            at = end;
        }
        print_findings(search, findings);
    }
    return at;
}

static void search_next_block(struct text_search *search, struct file *file) {
    const struct options *options = options_of(search->followed);
    const bool nuls_are_text =
        options->binary_files == BINARY_AS_TEXT || file->reader.ends_lines_at_nul;
    /* -I is for files that are binary from their start, and leaves out the whole of one. */
    const bool may_be_skipped = !search->has_begun && options->binary_files == BINARY_SKIPPED;
    struct findings findings = {0};
    const struct block block = read_block(file, search->followed->searcher, &findings);
    search->has_begun = true;
    const struct notes notes = findings.notes; /* which come after all of the block's lines */
    findings.notes = (struct notes){0};
    const size_t at =
        nuls_are_text || may_be_skipped ? 0 : search_through_nuls(search, block, &findings);
    findings.notes = notes;
    if (goes_on(search)) {
        search->is_skipped =
            search_part(search, block, at, block.length, &findings) && may_be_skipped;
        print_findings(search, &findings);
    }
    findings_clear(&findings);
    bytes_free(&findings.records);
}

static void search_segment(struct text_search *search, struct file *file) {
    struct bytes *room = &search->followed->searcher->room;
    while (goes_on(search) && !file_has_ended(file)) {
        search_next_block(search, file);
        if (room->capacity > 2 * BLOCK_BYTES) {
            bytes_free(room); /* or the next task to sleep would keep all that a long line took */
        }
        task_give_way(NULL, 0);
    }
    file_close(file);
}

static void number_lines(struct listing *listing, const struct segments *segments) {
    if (segments->has_restarted) {
        listing->lines = listing->last_printed = listing->waiting.length = 0;
    }
    listing->lines += segments->lines_passed;
}

bool search_text(struct followed *followed, struct file *file, struct source *source,
                 const struct restarts *restarts) {
    static const struct restarts never;
    const struct options *options = options_of(followed);
    struct text_search search = {.followed = followed,
                                 .listing = {.query = followed->listing.query,
                                             .totals = followed->listing.totals,
                                             .entry = &followed->entry}};
    *file = (struct file){.descriptor = -1};
    file_attach(file, options, source);
    struct segments segments =
        segments_of(&file->reader, restarts != NULL ? restarts : &never, &followed->searcher->room);
    for (;;) {
        segments_feed(&segments, &file->reader);
        number_lines(&search.listing, &segments);
        search_segment(&search, file);
        if (segments.has_ended || !goes_on(&search)) {
            break;
        }
        *file = (struct file){.descriptor = -1};
        file_attach(file, options, source_of_text("", 0, 1, &file->notes));
    }
    const bool is_read_through = source->has_ended;
    source_free(segments.text);
    listing_free(&search.listing);
    return is_read_through;
}
