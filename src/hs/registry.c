#include "hs/registry.h"

#include <pthread.h>

enum { BUCKETS = 1024 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct handle *buckets[BUCKETS]; /* by checksum */

static void take_lock(void) {
    pthread_mutex_lock(&lock);
}

static void drop_lock(void) {
    pthread_mutex_unlock(&lock);
}

/* Or a child could inherit the lock from a thread that it lacks. */
__attribute__((constructor)) static void prepare_for_fork(void) {
    pthread_atfork(take_lock, drop_lock, drop_lock);
}

hs_error_t program_from(const hs_database_t *db, struct program **program) {
    struct expression *expressions = NULL;
    hs_error_t error = check_whole(db, load_32(db, AT_LENGTH));
    error = error == HS_SUCCESS ? database_expressions(db, &expressions) : error;
    if (error == HS_SUCCESS) {
        struct refusal refusal = {0};
        *program = program_new(expressions, load_32(db, AT_COUNT), load_32(db, AT_MODE), &refusal);
        error = *program != NULL ? HS_SUCCESS : refusal.is_for_memory ? HS_NOMEM : HS_INVALID;
    }
    free(expressions);
    return error;
}

/* With the lock held. Returns the link that leads to the handle, or else the NULL at the end. */
static struct handle **link_to(const hs_database_t *owner, uint64_t checksum) {
    struct handle **link = &buckets[checksum % BUCKETS];
    while (*link != NULL && ((*link)->owner != owner || (*link)->checksum != checksum)) {
        link = &(*link)->next;
    }
    return link;
}

/* Takes over the program. Returns the handle that is there afterwards, held, or NULL. */
static struct handle *insert(const hs_database_t *owner, uint64_t checksum,
                             struct program *program) {
    struct handle *fresh = calloc(1, sizeof *fresh);
    take_lock();
    struct handle **link = link_to(owner, checksum);
    if (*link == NULL && fresh != NULL) {
        atomic_init(&fresh->program, program);
        fresh->owner = owner;
        fresh->checksum = checksum;
        *link = fresh;
        fresh = NULL;
        program = NULL;
    }
    /* A caller may have freed a database without telling us, and now have its twin at the same
     * address. The twin then inherits the handle, with the hold that the first had. */
    const bool inherits = owner != NULL && program != NULL;
    struct handle *handle = *link == NULL || inherits ? *link : handle_hold(*link);
    drop_lock();
    program_free(program);
    free(fresh);
    return handle;
}

hs_error_t registry_add(const hs_database_t *db, struct program *program) {
    return insert(db, load_64(db, AT_CHECKSUM), program) != NULL ? HS_SUCCESS : HS_NOMEM;
}

void registry_remove(const hs_database_t *db) {
    take_lock();
    struct handle **link = link_to(db, load_64(db, AT_CHECKSUM));
    struct handle *handle = *link;
    if (handle != NULL) {
        *link = handle->next;
    }
    drop_lock();
    if (handle != NULL) {
        program_free(atomic_exchange(&handle->program, NULL));
        handle_release(handle);
    }
}

hs_error_t registry_find(const hs_database_t *db, struct handle **handle) {
    const uint64_t checksum = load_64(db, AT_CHECKSUM);
    take_lock();
    *handle = *link_to(db, checksum);
    *handle = *handle != NULL ? *handle : *link_to(NULL, checksum);
    if (*handle != NULL) {
        handle_hold(*handle);
    }
    drop_lock();
    if (*handle != NULL) {
        return HS_SUCCESS;
    }
    struct program *program = NULL;
    const hs_error_t error = program_from(db, &program);
    if (error != HS_SUCCESS) {
        return error;
    }
    *handle = insert(NULL, checksum, program);
    return *handle != NULL ? HS_SUCCESS : HS_NOMEM;
}

/* The last holder takes the lock, so that nobody finds the handle while it goes. */
void handle_release(struct handle *handle) {
    if (handle == NULL) {
        return;
    }
    for (size_t holders = atomic_load(&handle->holders); holders > 1;) {
        if (atomic_compare_exchange_weak(&handle->holders, &holders, holders - 1)) {
            return;
        }
    }
    take_lock();
    const bool is_last = atomic_fetch_sub(&handle->holders, 1) == 1;
    if (is_last && handle->owner == NULL) {
        *link_to(NULL, handle->checksum) = handle->next;
    }
    drop_lock();
    if (is_last) {
        program_free(program_of(handle));
        free(handle);
    }
}
