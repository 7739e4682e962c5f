/* Finds a database's program, which the database cannot point to.
 *
 * One that this library allocated is known by its address, and its program lasts until it is freed.
 * Any other, such as one in a mapped file, is known by its checksum. Its program is built on first
 * use, and lasts for as long as some scratch or stream holds it. Each scratch remembers what it has
 * been told, so that a scan takes no lock. */
#ifndef TRAWL_HS_REGISTRY_H
#define TRAWL_HS_REGISTRY_H

#include "hs/database.h"
#include "hs/program.h"

#include <stdatomic.h>

struct handle {
    _Atomic(struct program *) program; /* NULL once its database is freed */
    const hs_database_t *owner;        /* or NULL if it is known by its checksum */
    uint64_t checksum;
    atomic_size_t holders;
    struct handle *next;
};

static inline struct program *program_of(const struct handle *handle) {
    return atomic_load_explicit(&handle->program, memory_order_relaxed);
}

/* Checks a database's bytes, and builds its program. */
hs_error_t program_from(const hs_database_t *db, struct program **program);

/* Takes over the program of a database that was just allocated, and frees it on failure. */
hs_error_t registry_add(const hs_database_t *db, struct program *program);

/* For a database that is about to be freed. */
void registry_remove(const hs_database_t *db);

/* Stores a handle for the caller to release. */
hs_error_t registry_find(const hs_database_t *db, struct handle **handle);

/* The caller holds it already. */
static inline struct handle *handle_hold(struct handle *handle) {
    atomic_fetch_add_explicit(&handle->holders, 1, memory_order_relaxed);
    return handle;
}

/* NULL is ignored. */
void handle_release(struct handle *handle);

#endif
