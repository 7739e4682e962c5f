/* What one scan at a time works in, and the programs of the databases that it has served. */
#ifndef TRAWL_HS_SCRATCH_H
#define TRAWL_HS_SCRATCH_H

#include "hs/registry.h"

#define SCRATCH_MAGIC UINT32_C(0x5c4a7c11)

struct binding {
    const hs_database_t *db; /* NULL in a free place */
    uint64_t checksum;
    struct handle *handle;
};

typedef trawl_status block_scan(const trawl_matcher *matcher, const void *text, size_t length,
                                trawl_on_match on_match, void *user);

static inline block_scan *scan_for(const struct part *part) {
    return part->wants_first_ends ? trawl_scan_first_ends : trawl_scan;
}

/* For a program whose matches in a block are events as they stand. A short text leaves no time to
 * follow pointers to the matcher, so all that its scan needs is at hand. */
struct direct_scan {
    block_scan *scan; /* NULL for any other program */
    const trawl_matcher *matcher;
    const uint32_t *ids;
    uint64_t start_mask;
    match_event_handler on_event;
    void *context;
};

struct hs_scratch {
    uint32_t magic;
    bool is_in_use;
    struct binding last;       /* a copy of the one that was used last */
    struct direct_scan direct; /* of that one */
    struct binding *table;     /* open addressing, by the database's address */
    size_t count, capacity;    /* which is 0 or a power of two */
    /* See events.h. They have room for every program that it has served. */
    uint64_t clock;
    struct array marks, slot_times, combination_times, due, stack;
    struct array gathered, joined_text;
};

static inline bool is_scratch(const hs_scratch_t *scratch) {
    return scratch != NULL && is_aligned(scratch) && scratch->magic == SCRATCH_MAGIC;
}

/* Makes the database's binding the last. */
hs_error_t scratch_bind(hs_scratch_t *scratch, const hs_database_t *db);

static inline bool is_bound_to(const struct binding *binding, const hs_database_t *db) {
    return binding->db == db && binding->checksum == load_64(db, AT_CHECKSUM) &&
           program_of(binding->handle) != NULL;
}

/* Readies it for a scan with a database that has been checked, until `is_in_use` is cleared. */
static inline hs_error_t scratch_enter(hs_scratch_t *scratch, const hs_database_t *db) {
    if (!is_scratch(scratch)) {
        return HS_INVALID;
    }
    if (scratch->is_in_use) {
        return HS_SCRATCH_IN_USE;
    }
    const hs_error_t error =
        is_bound_to(&scratch->last, db) ? HS_SUCCESS : scratch_bind(scratch, db);
    scratch->is_in_use = error == HS_SUCCESS;
    return error;
}

#endif
