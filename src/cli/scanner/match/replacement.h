/* The text of --replace, with its references to groups, as ripgrep reads it: $1, $name or ${name},
 * and $$ for a dollar. A group that is missing, or took no part, gives nothing. */
#ifndef TRAWL_CLI_SCANNER_MATCH_REPLACEMENT_H
#define TRAWL_CLI_SCANNER_MATCH_REPLACEMENT_H

#include "cli/common/memory.h"

#include <trawl/trawl.h>

struct replacement {
    const trawl_matcher *matcher;
    struct bytes parts;
    size_t group_count; /* that it needs of a match */
};

/* The text and the matcher must outlive it. It hints at a reference that no pattern can fill. */
struct replacement replacement_new(const char *text, const trawl_matcher *matcher,
                                   size_t pattern_count);
void replacement_free(struct replacement *replacement);

typedef void piece_taker(const char *piece, size_t length, void *user);

struct replaced_match {
    const char *text;
    uint32_t pattern;
    const trawl_span *groups;
};

/* Gives what stands for the match, in pieces. */
void replacement_spell(const struct replacement *replacement, struct replaced_match match,
                       piece_taker *take, void *user);

#endif
