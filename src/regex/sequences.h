/* Sequences of classes of which one must follow a given instruction. They guard the patterns that
 * hold no good literal, as buckets of the shift-or kernel. A newline can only end a sequence. */
#ifndef TRAWL_REGEX_SEQUENCES_H
#define TRAWL_REGEX_SEQUENCES_H

#include "kernels/kernels.h"
#include "regex/lead.h"

struct sequence {
    struct byte_set classes[MAX_BUCKET_WIDTH];
    size_t length;
};

struct sequences {
    struct sequence items[BUCKET_COUNT];
    size_t count;
    bool omits_wide; /* a match may have a character past ASCII there instead */
};

/* Returns the share of positions at which some sequence is expected; 1 or more if there are none.
 */
double sequences_find(struct sequences *found, const struct program *program, uint32_t pc);

/* Adds a sequence to a bucket of tables that have the greatest width. */
void sequence_put(struct bucket_tables *tables, size_t bucket, const struct sequence *sequence);

#endif
