/* The table of kernels for each tier, and the choice among the tiers. */
#ifndef TRAWL_DISPATCH_TIER_H
#define TRAWL_DISPATCH_TIER_H

#include "kernels/kernels.h"

/* How a tier looks up a byte_map, which decides the bytes that it cannot tell apart. */
enum lookup_form { LOOKUP_EXACT, LOOKUP_NIBBLES, LOOKUP_LOW_SEVEN };

struct tier {
    const char *name;
    unsigned needs; /* a set of cpu_feature */
    enum lookup_form lookup;
    size_t packed_states; /* the most that run_packed takes */
    find_probes_kernel *find_probes;
    find_triple_kernel *find_triple;
    screen_kernel *screen_probes;
    find_buckets_kernel *find_buckets;
    screen_kernel *screen_buckets;
    find_pairs_kernel *find_pairs;
    find_member_kernel *find_member, *find_last_member;
    mask_members_kernel *mask_members;
    find_run_kernel *find_run;
    find_line_kernel *find_line;
    find_teddy_kernel *find_teddy;
    screen_kernel *screen_teddy;
    run_streams_kernel *run_streams;
    find_grams_kernel *find_grams;
    run_automaton_kernel *run_packed;
    select_states_kernel *select_states;
    mark_near_kernel *mark_edits, *mark_mismatches;
};

/* The tiers that this CPU can run, worst first; then NULL. */
const struct tier *tier_at(size_t index);

const struct tier *tier_best(void);

/* The tier of that name, or the best for "auto". NULL if this CPU cannot run it. */
const struct tier *tier_named(const char *name);

/* Whether the name is that of a tier on any architecture. */
bool tier_name_is_known(const char *name);

/* The value of TRAWL_ISA, or NULL if it is unset or empty. */
const char *tier_name_from_environment(void);

#endif
