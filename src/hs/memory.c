#include "hs/memory.h"

/* NULL is the C library's. */
static struct {
    hs_alloc_t allocate;
    hs_free_t release;
} allocators[PURPOSE_COUNT];

hs_error_t allocate_for(enum purpose purpose, size_t size, void **block) {
    *block = (allocators[purpose].allocate != NULL ? allocators[purpose].allocate : malloc)(size);
    if (*block == NULL) {
        return HS_NOMEM;
    }
    if (!is_aligned(*block)) {
        release_for(purpose, *block);
        *block = NULL;
        return HS_BAD_ALLOC;
    }
    memset(*block, 0, size);
    return HS_SUCCESS;
}

void release_for(enum purpose purpose, void *block) {
    (allocators[purpose].release != NULL ? allocators[purpose].release : free)(block);
}

bool array_reserve(struct array *array, size_t count, size_t item_size) {
    if (count <= array->capacity) {
        return true;
    }
    const size_t capacity = count > 2 * array->capacity ? count : 2 * array->capacity;
    char *data =
        capacity <= SIZE_MAX / item_size ? realloc(array->data, capacity * item_size) : NULL;
    if (data == NULL) {
        return false;
    }
    memset(data + array->capacity * item_size, 0, (capacity - array->capacity) * item_size);
    array->data = data;
    array->capacity = capacity;
    return true;
}

static hs_error_t set_allocator(enum purpose purpose, hs_alloc_t allocate, hs_free_t release) {
    allocators[purpose].allocate = allocate;
    allocators[purpose].release = release;
    return HS_SUCCESS;
}

hs_error_t hs_set_allocator(hs_alloc_t alloc_func, hs_free_t free_func) {
    for (int purpose = 0; purpose < PURPOSE_COUNT; purpose++) {
        set_allocator((enum purpose)purpose, alloc_func, free_func);
    }
    return HS_SUCCESS;
}

hs_error_t hs_set_database_allocator(hs_alloc_t alloc_func, hs_free_t free_func) {
    return set_allocator(FOR_DATABASE, alloc_func, free_func);
}

hs_error_t hs_set_misc_allocator(hs_alloc_t alloc_func, hs_free_t free_func) {
    return set_allocator(FOR_MISC, alloc_func, free_func);
}

hs_error_t hs_set_scratch_allocator(hs_alloc_t alloc_func, hs_free_t free_func) {
    return set_allocator(FOR_SCRATCH, alloc_func, free_func);
}

hs_error_t hs_set_stream_allocator(hs_alloc_t alloc_func, hs_free_t free_func) {
    return set_allocator(FOR_STREAM, alloc_func, free_func);
}
