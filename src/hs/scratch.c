#include "hs/scratch.h"

enum { FIRST_CAPACITY = 8 };

/* The database's place in the table, or else a free one. */
static struct binding *place_of(const hs_scratch_t *scratch, const hs_database_t *db) {
    size_t at = (size_t)((uintptr_t)db * UINT64_C(0x9e3779b97f4a7c15) >> 32);
    for (;; at++) {
        struct binding *binding = &scratch->table[at & (scratch->capacity - 1)];
        if (binding->db == db || binding->db == NULL) {
            return binding;
        }
    }
}

/* Keeps the table at most half full, and drops the bindings of freed databases on the way. */
static bool make_room(hs_scratch_t *scratch) {
    if (2 * (scratch->count + 1) <= scratch->capacity) {
        return true;
    }
    struct binding *old = scratch->table;
    const size_t old_capacity = scratch->capacity;
    size_t capacity = FIRST_CAPACITY;
    for (size_t i = 0, alive = 0; i < old_capacity; i++) {
        alive += old[i].db != NULL && program_of(old[i].handle) != NULL;
        capacity *= 4 * alive > capacity ? 2 : 1;
    }
    struct binding *table = calloc(capacity, sizeof *table);
    if (table == NULL) {
        return false;
    }
    scratch->table = table;
    scratch->capacity = capacity;
    scratch->count = 0;
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i].db != NULL && program_of(old[i].handle) != NULL) {
            *place_of(scratch, old[i].db) = old[i];
            scratch->count++;
        } else {
            handle_release(old[i].handle);
        }
    }
    free(old);
    return true;
}

static bool fit_to(hs_scratch_t *scratch, const struct program *program) {
    const size_t combinations = program->combinations.count;
    return array_reserve(&scratch->marks, mark_words(program), sizeof(uint64_t)) &&
           array_reserve(&scratch->slot_times, program->has_shared_slots ? program->slot_count : 0,
                         sizeof(uint64_t)) &&
           array_reserve(&scratch->combination_times, combinations, sizeof(uint64_t)) &&
           array_reserve(&scratch->due, combinations, sizeof(uint32_t)) &&
           array_reserve(&scratch->stack, program->steps.count, sizeof(bool));
}

hs_error_t scratch_bind(hs_scratch_t *scratch, const hs_database_t *db) {
    scratch->last = (struct binding){0};
    scratch->direct.scan = NULL;
    struct binding *binding = scratch->capacity > 0 ? place_of(scratch, db) : NULL;
    if (binding == NULL || !is_bound_to(binding, db)) {
        struct handle *handle = NULL;
        const hs_error_t error = make_room(scratch) ? registry_find(db, &handle) : HS_NOMEM;
        if (error != HS_SUCCESS || !fit_to(scratch, program_of(handle))) {
            handle_release(handle);
            return error != HS_SUCCESS ? error : HS_NOMEM;
        }
        binding = place_of(scratch, db);
        scratch->count += binding->db == NULL;
        handle_release(binding->handle);
        *binding =
            (struct binding){.db = db, .checksum = load_64(db, AT_CHECKSUM), .handle = handle};
    }
    scratch->last = *binding;
    const struct program *program = program_of(binding->handle);
    if (program->is_direct_in_blocks) {
        scratch->direct =
            (struct direct_scan){.scan = scan_for(&program->parts[0]),
                                 .matcher = program->parts[0].matcher,
                                 .ids = program->parts[0].ids,
                                 .start_mask = program->gives_starts ? UINT64_MAX : 0};
    }
    return HS_SUCCESS;
}

static hs_error_t new_scratch(hs_scratch_t **scratch) {
    void *block;
    const hs_error_t error = allocate_for(FOR_SCRATCH, sizeof **scratch, &block);
    *scratch = block;
    if (error == HS_SUCCESS) {
        (*scratch)->magic = SCRATCH_MAGIC;
    }
    return error;
}

hs_error_t hs_alloc_scratch(const hs_database_t *db, hs_scratch_t **scratch) {
    hs_error_t error = scratch != NULL ? check_database(db) : HS_INVALID;
    if (error != HS_SUCCESS) {
        return error;
    }
    const bool is_new = *scratch == NULL;
    error = is_new ? new_scratch(scratch) : HS_SUCCESS;
    error = error == HS_SUCCESS ? scratch_enter(*scratch, db) : error;
    if (error == HS_SUCCESS) {
        (*scratch)->is_in_use = false;
    } else if (is_new) {
        hs_free_scratch(*scratch);
        *scratch = NULL;
    }
    return error;
}

static bool copy_into(hs_scratch_t *copy, const hs_scratch_t *model) {
    copy->table = calloc(model->capacity, sizeof *copy->table);
    if (copy->table == NULL) {
        return false;
    }
    copy->count = model->count;
    copy->capacity = model->capacity;
    for (size_t i = 0; i < model->capacity; i++) {
        copy->table[i] = model->table[i];
        if (model->table[i].db != NULL) {
            handle_hold(model->table[i].handle);
        }
    }
    return array_reserve(&copy->marks, model->marks.capacity, sizeof(uint64_t)) &&
           array_reserve(&copy->slot_times, model->slot_times.capacity, sizeof(uint64_t)) &&
           array_reserve(&copy->combination_times, model->combination_times.capacity,
                         sizeof(uint64_t)) &&
           array_reserve(&copy->due, model->due.capacity, sizeof(uint32_t)) &&
           array_reserve(&copy->stack, model->stack.capacity, sizeof(bool));
}

hs_error_t hs_clone_scratch(const hs_scratch_t *src, hs_scratch_t **dest) {
    if (dest == NULL || !is_scratch(src)) {
        return HS_INVALID;
    }
    const hs_error_t error = new_scratch(dest);
    if (error == HS_SUCCESS && !copy_into(*dest, src)) {
        hs_free_scratch(*dest);
        *dest = NULL;
        return HS_NOMEM;
    }
    return error;
}

hs_error_t hs_scratch_size(const hs_scratch_t *scratch, size_t *scratch_size) {
    if (scratch_size == NULL || !is_scratch(scratch)) {
        return HS_INVALID;
    }
    *scratch_size = sizeof *scratch;
    return HS_SUCCESS;
}

hs_error_t hs_free_scratch(hs_scratch_t *scratch) {
    if (!is_scratch(scratch)) {
        return scratch == NULL ? HS_SUCCESS : HS_INVALID;
    }
    if (scratch->is_in_use) {
        return HS_SCRATCH_IN_USE;
    }
    for (size_t i = 0; i < scratch->capacity; i++) {
        handle_release(scratch->table[i].handle);
    }
    free(scratch->table);
    free(scratch->marks.data);
    free(scratch->slot_times.data);
    free(scratch->combination_times.data);
    free(scratch->due.data);
    free(scratch->stack.data);
    free(scratch->gathered.data);
    free(scratch->joined_text.data);
    scratch->magic = 0;
    release_for(FOR_SCRATCH, scratch);
    return HS_SUCCESS;
}
