#include "hs/database.h"

#include "hs/memory.h"

enum {
    FORMAT = 1,
    ENTRY_BYTES = 16, /* four numbers of 32 bits: id, flags, the flags of the ext, and length */
    EXT_BYTES = 32,
};

#define IS_LITERAL (UINT32_C(1) << 31)

uint64_t checksum_of(const void *bytes, size_t length) {
    uint64_t sum = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < length; i++) {
        sum = (sum ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    }
    return sum;
}

hs_error_t check_header(const void *bytes, size_t length) {
    const hs_error_t error = length >= HEADER_BYTES ? check_database(bytes) : HS_INVALID;
    return error == HS_SUCCESS && load_32(bytes, AT_LENGTH) != length ? HS_INVALID : error;
}

/* Returns where the entry at `at` ends, or 0 if that is past the end. */
static size_t read_entry(const char *bytes, size_t length, size_t at, struct expression *out) {
    if (length - at < ENTRY_BYTES) {
        return 0;
    }
    hs_expr_ext_t ext = {.flags = load_32(bytes, at + 8)};
    *out = (struct expression){.id = load_32(bytes, at),
                               .flags = load_32(bytes, at + 4) & ~IS_LITERAL,
                               .is_literal = (load_32(bytes, at + 4) & IS_LITERAL) != 0,
                               .length = load_32(bytes, at + 12)};
    at += ENTRY_BYTES;
    if (length - at < (ext.flags != 0 ? EXT_BYTES : 0) + (uint64_t)out->length) {
        return 0;
    }
    if (ext.flags != 0) {
        ext.min_offset = load_64(bytes, at);
        ext.max_offset = load_64(bytes, at + 8);
        ext.min_length = load_64(bytes, at + 16);
        ext.edit_distance = load_32(bytes, at + 24);
        ext.hamming_distance = load_32(bytes, at + 28);
        at += EXT_BYTES;
    }
    out->ext = expression_ext(&ext);
    out->text = bytes + at;
    return at + out->length;
}

hs_error_t check_whole(const void *bytes, size_t length) {
    const hs_error_t error = check_header(bytes, length);
    if (error != HS_SUCCESS) {
        return error;
    }
    if (checksum_of((const char *)bytes + AT_FORMAT, length - AT_FORMAT) !=
        load_64(bytes, AT_CHECKSUM)) {
        return HS_INVALID;
    }
    if (load_32(bytes, AT_FORMAT) != FORMAT) {
        return HS_DB_VERSION_ERROR;
    }
    size_t at = HEADER_BYTES;
    for (uint32_t left = load_32(bytes, AT_COUNT); left > 0 && at > 0; left--) {
        at = read_entry(bytes, length, at, &(struct expression){0});
    }
    return at == length && at > HEADER_BYTES ? HS_SUCCESS : HS_INVALID;
}

static char *write_entry(char *place, const struct expression *expression) {
    const hs_expr_ext_t *ext = &expression->ext;
    place = store(place, expression->id, 4);
    place = store(place, expression->flags | (expression->is_literal ? IS_LITERAL : 0), 4);
    place = store(place, ext->flags, 4);
    place = store(place, expression->length, 4);
    if (ext->flags != 0) {
        place = store(place, ext->min_offset, 8);
        place = store(place, ext->max_offset, 8);
        place = store(place, ext->min_length, 8);
        place = store(place, ext->edit_distance, 4);
        place = store(place, ext->hamming_distance, 4);
    }
    return (char *)memcpy(place, expression->text, expression->length) + expression->length;
}

hs_error_t database_new(const struct expression *expressions, size_t count, unsigned mode,
                        hs_database_t **db) {
    uint64_t length = HEADER_BYTES;
    for (size_t i = 0; i < count; i++) {
        length += ENTRY_BYTES + (expressions[i].ext.flags != 0 ? EXT_BYTES : 0U) +
                  (uint64_t)expressions[i].length;
    }
    void *block = NULL;
    const hs_error_t error =
        length <= UINT32_MAX ? allocate_for(FOR_DATABASE, (size_t)length, &block) : HS_NOMEM;
    *db = block;
    if (error != HS_SUCCESS) {
        return error;
    }
    char *bytes = block;
    store(bytes + AT_MAGIC, DATABASE_MAGIC, 4);
    store(bytes + AT_VERSION, DATABASE_VERSION, 4);
    store(bytes + AT_LENGTH, length, 4);
    memcpy(bytes + AT_TAG, DATABASE_TAG, sizeof DATABASE_TAG);
    store(bytes + AT_FORMAT, FORMAT, 4);
    store(bytes + AT_MODE, mode, 4);
    char *place = store(bytes + AT_COUNT, count, 4);
    for (size_t i = 0; i < count; i++) {
        place = write_entry(place, &expressions[i]);
    }
    store(bytes + AT_CHECKSUM, checksum_of(bytes + AT_FORMAT, (size_t)length - AT_FORMAT), 8);
    return HS_SUCCESS;
}

hs_error_t database_expressions(const hs_database_t *db, struct expression **expressions) {
    const size_t count = load_32(db, AT_COUNT);
    *expressions = calloc(count, sizeof **expressions);
    for (size_t i = 0, at = HEADER_BYTES; *expressions != NULL && i < count; i++) {
        at = read_entry((const char *)db, load_32(db, AT_LENGTH), at, &(*expressions)[i]);
    }
    return *expressions != NULL ? HS_SUCCESS : HS_NOMEM;
}
