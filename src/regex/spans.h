/* Finds matches with their spans, in a block or in a part of a stream. */
#ifndef TRAWL_REGEX_SPANS_H
#define TRAWL_REGEX_SPANS_H

#include "regex/scratch.h"

/* Reads the positions below `to`, where length + 1 stands for the text's end. Matches that are
 * undecided by then live on in `nfa`. */
trawl_status spans_scan(const struct regex *regex, struct scratch *scratch, struct nfa *nfa,
                        struct search *search, size_t to, struct rivals *rivals);

#endif
