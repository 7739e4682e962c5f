/* What the two users of Hyperscan share: the tables and the rebar cases compile with different
 * flags, and then scan in the same way. */
#ifndef TRAWL_PERF_PEERS_HYPERSCAN_H
#define TRAWL_PERF_PEERS_HYPERSCAN_H

#include "peers/hs_library.h"

#include <stdbool.h>
#include <stdint.h>

/* The `detail` of a contender. Without one it is the system's Hyperscan, used plainly. */
struct hs_usage {
    const struct hs_library *(*library)(void);
    unsigned flags;        /* for every pattern */
    bool escapes_literals; /* and compiles them as regexes */
};

struct hyperscan {
    const struct hs_library *library;
    hs_database_t *database;
    hs_scratch_t *scratch;
    __typeof__(hs_scan) *scan;
};

/* Takes over a database, even when it fails and returns NULL. */
struct hyperscan *hyperscan_adopt(const struct hs_library *library, hs_database_t *database);
void hyperscan_free(void *state);

/* The length must fit in 32 bits. */
static inline void hyperscan_scan(const struct hyperscan *hyperscan, const uint8_t *text,
                                  size_t length, match_event_handler on_match, void *user) {
    hyperscan->scan(hyperscan->database, (const char *)text, (unsigned)length, 0,
                    hyperscan->scratch, on_match, user);
}

/* A callback, with a size_t as `matches`. */
int hyperscan_add_one(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                      void *matches);

/* Counts the ends of matches, overlapping ones too. */
size_t hyperscan_count(void *hyperscan, const uint8_t *text, size_t length);

#endif
