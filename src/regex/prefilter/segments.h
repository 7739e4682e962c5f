/* Steps a DFA over eight segments of a span at once.
 *
 * One run is a chain of dependent loads, which leaves most of the CPU idle. A segment starts with
 * no threads, and so misses the matches that began before it. To find those, the run from the
 * segment before goes on into it until both are in one state, which for most texts takes a few
 * bytes. */
#ifndef TRAWL_REGEX_PREFILTER_SEGMENTS_H
#define TRAWL_REGEX_PREFILTER_SEGMENTS_H

#include "regex/automata/walk.h"

enum { SEGMENTS_SPAN = 4096 };

/* Sets a bit in `ends` for each position of the span where a match ends. The span lies in the text,
 * and has no byte that must be decoded. `*state` is that at its start, or 0 for no threads, and
 * becomes that at its end. Returns false, with nothing learnt, if the cache was cleared. */
bool mark_ends_in_segments(struct dfa *dfa, struct text text, size_t from, bool by_lines,
                           uint32_t *state, uint64_t *ends);

#endif
