#include "hs/misuse/misuse.h"

#include <stdint.h>
#include <string.h>

enum { VERSION_AT = 4, LENGTH_AT = 8 };

static void null_arguments(hs_database_t *database, const char *bytes, size_t length) {
    hs_database_t *opened_database = NULL;
    char *text = NULL;
    size_t size = 0;
    EXPECT(hs_free_database(NULL), HS_SUCCESS);
    EXPECT(hs_serialize_database(NULL, &text, &size), HS_INVALID);
    EXPECT(hs_serialize_database(database, NULL, &size), HS_INVALID);
    EXPECT(hs_serialize_database(database, &text, NULL), HS_INVALID);
    EXPECT(hs_deserialize_database(NULL, length, &opened_database), HS_INVALID);
    EXPECT(hs_deserialize_database(bytes, length, NULL), HS_INVALID);
    EXPECT(hs_deserialize_database_at(NULL, length, database), HS_INVALID);
    EXPECT(hs_deserialize_database_at(bytes, length, NULL), HS_INVALID);
    EXPECT(hs_database_size(NULL, &size), HS_INVALID);
    EXPECT(hs_database_size(database, NULL), HS_INVALID);
    EXPECT(hs_serialized_database_size(NULL, length, &size), HS_INVALID);
    EXPECT(hs_serialized_database_size(bytes, length, NULL), HS_INVALID);
    EXPECT(hs_database_info(NULL, &text), HS_INVALID);
    EXPECT(hs_database_info(database, NULL), HS_INVALID);
    EXPECT(hs_serialized_database_info(NULL, length, &text), HS_INVALID);
    EXPECT(hs_serialized_database_info(bytes, length, NULL), HS_INVALID);
    EXPECT(hs_stream_size(NULL, &size), HS_INVALID);
    EXPECT(hs_stream_size(database, &size), HS_DB_MODE_ERROR);
}

static void expect_unusable(const hs_database_t *database, hs_scratch_t *scratch,
                            hs_error_t status) {
    const char *piece = "a";
    hs_stream_t *stream = NULL;
    hs_scratch_t *other = NULL;
    char *bytes = NULL;
    size_t size = 0;
    EXPECT(hs_database_size(database, &size), status);
    EXPECT(hs_stream_size(database, &size), status);
    EXPECT(hs_serialize_database(database, &bytes, &size), status);
    EXPECT(hs_alloc_scratch(database, &other), status);
    EXPECT(hs_scan(database, "a", 1, 0, scratch, NULL, NULL), status);
    EXPECT(hs_scan_vector(database, &piece, (const unsigned[]){1}, 1, 0, scratch, NULL, NULL),
           status);
    EXPECT(hs_open_stream(database, 0, &stream), status);
    EXPECT(hs_expand_stream(database, &stream, "a", 1), status);
}

static void damage_in_memory(hs_database_t *database) {
    hs_scratch_t *scratch = scratch_for(database);
    char *bytes = (char *)database;
    char *info = NULL;
    bytes[0] ^= 1;
    expect_unusable(database, scratch, HS_INVALID);
    EXPECT(hs_database_info(database, &info), HS_INVALID);
    EXPECT(hs_free_database(database), HS_INVALID);
    bytes[0] ^= 1;
    bytes[VERSION_AT + 2] ^= 1;
    expect_unusable(database, scratch, HS_DB_VERSION_ERROR);
    bytes[VERSION_AT + 2] ^= 1;
    MUST(hs_free_scratch(scratch));
}

/* The bytes are copied, so that a sanitizer sees a read past their end. */
static void expect_unreadable(const char *source, size_t length, void *room, hs_error_t status,
                              bool is_header_bad) {
    char *bytes = malloc(length > 0 ? length : 1);
    memcpy(bytes, source, length);
    hs_database_t *database = NULL;
    EXPECT(hs_deserialize_database(bytes, length, &database), status);
    EXPECT(database == NULL, true);
    EXPECT(hs_deserialize_database_at(bytes, length, room), status);
    if (is_header_bad) {
        size_t size = 0;
        char *info = NULL;
        EXPECT(hs_serialized_database_size(bytes, length, &size), status);
        EXPECT(hs_serialized_database_info(bytes, length, &info), status);
    }
    free(bytes);
}

static void damage_in_bytes(const char *good, size_t length) {
    size_t size = 0;
    MUST(hs_serialized_database_size(good, length, &size));
    char *room = malloc(size + sizeof(uint64_t));
    char *bytes = calloc(length + 1, 1);
    memcpy(bytes, good, length);
    EXPECT(hs_deserialize_database_at(bytes, length, (hs_database_t *)(room + 4)), HS_BAD_ALIGN);
    EXPECT(hs_deserialize_database_at(bytes, length, (hs_database_t *)(room + 8)), HS_SUCCESS);
    for (size_t cut = 0; cut <= length + 1; cut++) {
        if (cut != length) {
            expect_unreadable(bytes, cut, room, HS_INVALID, true);
        }
    }
    for (size_t at = 0; at < length; at++) {
        const bool is_version = at >= VERSION_AT && at < LENGTH_AT;
        bytes[at] ^= 0x10;
        if (at <= LENGTH_AT) {
            expect_unreadable(bytes, length, room, is_version ? HS_DB_VERSION_ERROR : HS_INVALID,
                              true);
        } else if (at == length / 2) {
            expect_unreadable(bytes, length, room, HS_INVALID, false);
        } else if (is_trawl()) { /* Hyperscan has padding that it does not check */
            EXPECT(hs_deserialize_database_at(bytes, length, (hs_database_t *)room) != HS_SUCCESS,
                   true);
        }
        bytes[at] ^= 0x10;
    }
    free(bytes);
    free(room);
}

/* Programs parse this text, and rspamd reads the first two words of a database. */
static void describes_itself(unsigned mode, const char *name) {
    hs_database_t *database = compiled("ab+", 0, mode);
    char *bytes = NULL;
    char *info = NULL;
    char *serialized_info = NULL;
    size_t length = 0;
    size_t size = 0;
    size_t serialized_size = 0;
    uint32_t words[2];
    MUST(hs_serialize_database(database, &bytes, &length));
    MUST(hs_database_info(database, &info));
    MUST(hs_serialized_database_info(bytes, length, &serialized_info));
    EXPECT(strcmp(info, serialized_info), 0);
    EXPECT(strncmp(info, "Version: 5.4.", 13), 0);
    EXPECT(strstr(info, " Features: ") != NULL && strstr(info, name) != NULL, true);
    MUST(hs_database_size(database, &size));
    MUST(hs_serialized_database_size(bytes, length, &serialized_size));
    EXPECT(size, serialized_size);
    memcpy(words, database, sizeof words);
    EXPECT(strncmp(hs_version(), "5.4.", 4), 0);
    EXPECT(words[0], 0xdbdbdbdb);
    EXPECT(words[1], 5U << 24 | 4U << 16 | strtoul(hs_version() + 4, NULL, 10) << 8);
    free(serialized_info);
    free(info);
    free(bytes);
    MUST(hs_free_database(database));
}

void misuse_databases(void) {
    hs_database_t *database = compiled("ab+c", 0, HS_MODE_BLOCK);
    char *bytes = NULL;
    size_t length = 0;
    MUST(hs_serialize_database(database, &bytes, &length));
    null_arguments(database, bytes, length);
    damage_in_memory(database);
    damage_in_bytes(bytes, length);
    free(bytes);
    MUST(hs_free_database(database));
    describes_itself(HS_MODE_BLOCK, " Mode: BLOCK");
    describes_itself(HS_MODE_STREAM, " Mode: STREAM");
    describes_itself(HS_MODE_VECTORED, " Mode: VECTORED");
}
