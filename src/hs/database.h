/* The bytes of a database, which are the same in memory and serialized. docs/embedding.md describes
 * them. They hold only the expressions; registry.h finds what is built from those. */
#ifndef TRAWL_HS_DATABASE_H
#define TRAWL_HS_DATABASE_H

#include "hs/expression.h"

enum {
    /* Where the header's fields are. */
    AT_MAGIC = 0,
    AT_VERSION = 4,
    AT_LENGTH = 8,
    AT_TAG = 12,
    AT_CHECKSUM = 20,
    AT_FORMAT = 28,
    AT_MODE = 32,
    AT_COUNT = 36,
    HEADER_BYTES = 40,
};

#define DATABASE_MAGIC UINT32_C(0xdbdbdbdb)
#define DATABASE_VERSION UINT32_C(0x05040000)
#define DATABASE_TAG "TrawlDB" /* with its NUL; Hyperscan has its platform there */

static inline uint32_t load_32(const void *bytes, size_t at) {
    uint32_t word;
    memcpy(&word, (const char *)bytes + at, sizeof word);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap32(word) : word;
}

static inline uint64_t load_64(const void *bytes, size_t at) {
    uint64_t word;
    memcpy(&word, (const char *)bytes + at, sizeof word);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

/* Returns the place after the number. */
static inline char *store(char *place, uint64_t number, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        place[i] = (char)(number >> 8 * i);
    }
    return place + bytes;
}

/* FNV-1a. */
uint64_t checksum_of(const void *bytes, size_t length);

/* What every call checks of a database in memory. */
static inline hs_error_t check_database(const hs_database_t *db) {
    return db == NULL || load_32(db, AT_MAGIC) != DATABASE_MAGIC ? HS_INVALID
           : load_32(db, AT_VERSION) != DATABASE_VERSION         ? HS_DB_VERSION_ERROR
           : memcmp((const char *)db + AT_TAG, DATABASE_TAG, sizeof DATABASE_TAG) != 0
               ? HS_DB_PLATFORM_ERROR
               : HS_SUCCESS;
}

/* The same for a call that only one mode has. */
static inline hs_error_t check_database_for(const hs_database_t *db, unsigned mode) {
    const hs_error_t error = check_database(db);
    return error == HS_SUCCESS && !(load_32(db, AT_MODE) & mode) ? HS_DB_MODE_ERROR : error;
}

/* The first looks only at the header. */
hs_error_t check_header(const void *bytes, size_t length);
hs_error_t check_whole(const void *bytes, size_t length);

/* Stores one from the database allocator. */
hs_error_t database_new(const struct expression *expressions, size_t count, unsigned mode,
                        hs_database_t **db);

/* Of one that has passed check_whole. They point into it, and the caller frees the array. */
hs_error_t database_expressions(const hs_database_t *db, struct expression **expressions);

#endif
