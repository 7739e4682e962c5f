/* The automata that find every literal of a matcher for one goal, in linear time.
 *
 * Patterns that differ in case or boundary get separate automata, because then a state alone says
 * which patterns match. The leftmost goals read backward: that tells what starts at each position,
 * where reading forward would have to go back after every match. */
#ifndef TRAWL_LITERAL_MACHINE_H
#define TRAWL_LITERAL_MACHINE_H

#include "base/pool.h"
#include "literal/aho_corasick.h"

/* Exact, caseless or empty, times no boundary, word or line. */
enum { MAX_AUTOMATA = 9 };

struct machine {
    struct arena arena; /* owns the machine too */
    struct pool scratch;
    const struct patterns *patterns;
    size_t window; /* anchors to take at once */
    size_t automaton_count;
    struct aho_corasick automata[MAX_AUTOMATA];
};

/* NULL when out of memory. */
struct machine *machine_build(struct heap *heap, const struct tier *tier,
                              const struct patterns *patterns, enum goal goal,
                              size_t most_row_bytes);

/* As an engine's scan. */
trawl_status machine_scan(struct machine *machine, struct search *search, size_t to);

/* NULL is ignored. */
void machine_free(struct machine *machine);

#endif
