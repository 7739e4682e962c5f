/* Searches a text that is still being written, and prints what it finds. What would end the search
 * of a finished file, such as a NUL or a line that is too long, costs just that line. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_TEXT_SEARCH_H
#define TRAWL_CLI_SCANNER_FOLLOW_TEXT_SEARCH_H

#include "cli/scanner/files/file.h"
#include "cli/scanner/follow/segments.h"
#include "cli/scanner/output/listing.h"
#include "cli/scanner/search/searcher.h"

/* A name or a pipe. It must not move. */
struct followed {
    struct entry entry;
    struct searcher *searcher; /* shared by all */
    struct listing listing;    /* the sum of its texts, of which several may be read at once */
    size_t *unfinished;        /* counts those like it */
};

static inline const struct options *options_of(const struct followed *followed) {
    return followed->listing.query->options;
}

static inline bool is_wanted(const struct followed *followed) {
    return !followed->listing.is_over && !followed->listing.totals->is_over;
}

/* Tells of the notes, and takes them over. */
void followed_tell(struct followed *followed, struct notes notes);

/* Prints what ends it. */
void followed_end(struct followed *followed);

/* Frees the source, which has the notes of the file. `restarts` is a tail's, or NULL. Returns false
 * if it left off before the source's end. */
bool search_text(struct followed *followed, struct file *file, struct source *source,
                 const struct restarts *restarts);

#endif
