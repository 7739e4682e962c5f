/* The calls that store, load, describe and free databases. */
#include "hs/registry.h"

#include <stdio.h>

hs_error_t hs_free_database(hs_database_t *db) {
    if (db == NULL) {
        return HS_SUCCESS;
    }
    if (load_32(db, AT_MAGIC) != DATABASE_MAGIC) {
        return HS_INVALID;
    }
    registry_remove(db);
    release_for(FOR_DATABASE, db);
    return HS_SUCCESS;
}

static hs_error_t copy_for(enum purpose purpose, const void *bytes, size_t length, void **copy) {
    const hs_error_t error = allocate_for(purpose, length, copy);
    if (error == HS_SUCCESS) {
        memcpy(*copy, bytes, length);
    }
    return error;
}

hs_error_t hs_serialize_database(const hs_database_t *db, char **bytes, size_t *length) {
    if (db == NULL || bytes == NULL || length == NULL) {
        return HS_INVALID;
    }
    void *copy = NULL;
    hs_error_t error = is_aligned(db) ? check_database(db) : HS_BAD_ALIGN;
    error = error == HS_SUCCESS ? copy_for(FOR_MISC, db, load_32(db, AT_LENGTH), &copy) : error;
    if (error == HS_SUCCESS) {
        *bytes = copy;
        *length = load_32(db, AT_LENGTH);
    }
    return error;
}

hs_error_t hs_deserialize_database(const char *bytes, size_t length, hs_database_t **db) {
    if (bytes == NULL || db == NULL) {
        return HS_INVALID;
    }
    *db = NULL;
    struct program *program = NULL;
    hs_error_t error = check_header(bytes, length);
    error = error == HS_SUCCESS ? program_from((const void *)bytes, &program) : error;
    void *copy = NULL;
    error = error == HS_SUCCESS ? copy_for(FOR_DATABASE, bytes, length, &copy) : error;
    if (error != HS_SUCCESS) {
        program_free(program);
        return error;
    }
    error = registry_add(copy, program);
    if (error == HS_SUCCESS) {
        *db = copy;
    } else {
        release_for(FOR_DATABASE, copy);
    }
    return error;
}

hs_error_t hs_deserialize_database_at(const char *bytes, size_t length, hs_database_t *db) {
    const hs_error_t error = bytes == NULL || db == NULL ? HS_INVALID
                             : !is_aligned(db)           ? HS_BAD_ALIGN
                                                         : check_whole(bytes, length);
    if (error == HS_SUCCESS) {
        memmove(db, bytes, length);
    }
    return error;
}

hs_error_t hs_database_size(const hs_database_t *database, size_t *database_size) {
    const hs_error_t error = database_size != NULL ? check_database(database) : HS_INVALID;
    if (error == HS_SUCCESS) {
        *database_size = load_32(database, AT_LENGTH);
    }
    return error;
}

hs_error_t hs_serialized_database_size(const char *bytes, size_t length,
                                       size_t *deserialized_size) {
    const hs_error_t error =
        bytes != NULL && deserialized_size != NULL ? check_header(bytes, length) : HS_INVALID;
    if (error == HS_SUCCESS) {
        *deserialized_size = length;
    }
    return error;
}

/* Programs parse this line, so it has Hyperscan's form. No feature of the CPU is needed. */
static hs_error_t describe(const void *bytes, char **info) {
    const uint32_t mode = load_32(bytes, AT_MODE);
    char line[64];
    const int length = snprintf(line, sizeof line, "Version: %d.%d.%d Features:  Mode: %s",
                                HS_MAJOR, HS_MINOR, HS_PATCH,
                                mode & HS_MODE_STREAM     ? "STREAM"
                                : mode & HS_MODE_VECTORED ? "VECTORED"
                                                          : "BLOCK");
    void *copy;
    const hs_error_t error = copy_for(FOR_MISC, line, (size_t)length + 1, &copy);
    *info = copy;
    return error;
}

hs_error_t hs_database_info(const hs_database_t *database, char **info) {
    if (info == NULL) {
        return HS_INVALID;
    }
    *info = NULL;
    return is_aligned(database) && check_database(database) == HS_SUCCESS ? describe(database, info)
                                                                          : HS_INVALID;
}

hs_error_t hs_serialized_database_info(const char *bytes, size_t length, char **info) {
    if (info == NULL) {
        return HS_INVALID;
    }
    *info = NULL;
    const hs_error_t error = bytes != NULL ? check_header(bytes, length) : HS_INVALID;
    return error == HS_SUCCESS ? describe(bytes, info) : error;
}

const char *hs_version(void) {
    return "5.4.0 Trawl " TRAWL_VERSION_STRING;
}

hs_error_t hs_valid_platform(void) {
    return HS_SUCCESS;
}
