/* What the two users of Hyperscan share: the tables and the rebar cases compile with different
 * flags, and then scan in the same way. */
#ifndef TRAWL_PERF_PEERS_HYPERSCAN_H
#define TRAWL_PERF_PEERS_HYPERSCAN_H

#include <hs/hs.h>
#include <stdint.h>

struct hyperscan {
    hs_database_t *database;
    hs_scratch_t *scratch;
    __typeof__(hs_scan) *scan;
};

/* Takes over a database, even when it fails and returns NULL. */
struct hyperscan *hyperscan_adopt(hs_database_t *database);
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
