/* What libhs reads back: serialized databases and compressed streams. The first byte chooses which,
 * and whether the checksum is repaired, without which damage would get no further than that.
 *
 * For a database, the rest is its bytes. For a stream, it is a text, a NUL, and pairs of an offset
 * and a mask, which damage what a stream was compressed to after that text. */
#include "fuzz/fuzz.h"
#include "hs/database.h"

enum { REPAIRS = 1, IS_STREAM = 2, CUTS = 4, CHECKSUM_BYTES = 8 };

static const char TEXT[] = "a timeout after 12 ms\nab kitten";

static int check_event(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *context) {
    (void)id, (void)context;
    require(from <= to && flags == 0, "a match starts before it ends");
    return 0;
}

static hs_error_t scan(const hs_database_t *database, hs_scratch_t *scratch) {
    const char *const pieces[] = {TEXT, TEXT};
    const unsigned lengths[] = {3, sizeof TEXT - 1};
    const uint32_t mode = load_32(database, AT_MODE);
    if (mode & HS_MODE_BLOCK) {
        return hs_scan(database, TEXT, lengths[1], 0, scratch, check_event, NULL);
    }
    if (mode & HS_MODE_VECTORED) {
        return hs_scan_vector(database, pieces, lengths, 2, 0, scratch, check_event, NULL);
    }
    hs_stream_t *stream = NULL;
    require(hs_open_stream(database, 0, &stream) == HS_SUCCESS, "a database has some mode");
    const hs_error_t error =
        hs_scan_stream(stream, TEXT, lengths[1], 0, scratch, check_event, NULL);
    require(hs_close_stream(stream, scratch, check_event, NULL) == HS_SUCCESS, "a stream closes");
    return error;
}

static void read_database(unsigned choices, const uint8_t *data, size_t length) {
    char *bytes = memcpy(malloc(length + (length == 0)), data, length);
    hs_database_t *placed = malloc(length + (length == 0));
    if ((choices & REPAIRS) && length >= HEADER_BYTES) {
        store(bytes + AT_LENGTH, length, 4);
        store(bytes + AT_CHECKSUM, checksum_of(bytes + AT_FORMAT, length - AT_FORMAT),
              CHECKSUM_BYTES);
    }
    hs_database_t *database = NULL;
    hs_scratch_t *scratch = NULL;
    char *info = NULL;
    const hs_error_t error = hs_deserialize_database(bytes, length, &database);
    require((error == HS_SUCCESS) == (database != NULL), "there is a database or an error");
    require(error == HS_SUCCESS || error == HS_INVALID || error == HS_DB_VERSION_ERROR ||
                error == HS_DB_PLATFORM_ERROR,
            "bad bytes get a code that is meant for them");
    require(hs_serialized_database_info(bytes, length, &info) == HS_SUCCESS || error != HS_SUCCESS,
            "what opens can be described");
    hs_error_t placed_error = hs_deserialize_database_at(bytes, length, placed);
    placed_error = placed_error == HS_SUCCESS ? hs_alloc_scratch(placed, &scratch) : placed_error;
    require(placed_error == error, "both ways to open a database agree");
    require(error != HS_SUCCESS || scan(database, scratch) == HS_SUCCESS, "what opens can scan");
    hs_free_scratch(scratch);
    hs_free_database(database);
    free(info);
    free(placed);
    free(bytes);
}

/* It has marks, a combination, and a part of each kind. */
static hs_database_t *new_stream_database(void) {
    const char *const expressions[] = {"a.*b", "\\d+ ms", "kitten", "out\\b", "1&!3"};
    const unsigned flags[] = {HS_FLAG_SINGLEMATCH, HS_FLAG_SOM_LEFTMOST, 0, 0, HS_FLAG_COMBINATION};
    const unsigned ids[] = {1, 2, 3, 4, 5};
    const hs_expr_ext_t edits = {.flags = HS_EXT_FLAG_EDIT_DISTANCE, .edit_distance = 1};
    const hs_expr_ext_t *const exts[] = {NULL, NULL, &edits, NULL, NULL};
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    require(hs_compile_ext_multi(expressions, flags, ids, exts, sizeof ids / sizeof *ids,
                                 HS_MODE_STREAM | HS_MODE_SOM_HORIZON_LARGE, NULL, &database,
                                 &error) == HS_SUCCESS,
            "the stream's database compiles");
    return database;
}

static void read_stream(unsigned choices, const uint8_t *data, size_t size) {
    static hs_database_t *database;
    static hs_scratch_t *scratch;
    database = database != NULL ? database : new_stream_database();
    const size_t text_length = strnlen((const char *)data, size);
    hs_stream_t *stream = NULL;
    size_t whole = 0;
    require(hs_alloc_scratch(database, &scratch) == HS_SUCCESS &&
                hs_open_stream(database, 0, &stream) == HS_SUCCESS &&
                hs_scan_stream(stream, (const char *)data, (unsigned)text_length, 0, scratch,
                               check_event, NULL) == HS_SUCCESS &&
                hs_compress_stream(stream, NULL, 0, &whole) == HS_INSUFFICIENT_SPACE,
            "a stream is measured");
    char *good = malloc(whole);
    require(hs_compress_stream(stream, good, whole, &whole) == HS_SUCCESS, "a stream compresses");
    const size_t length = choices & CUTS ? 1 + size % whole : whole;
    char *bytes = memcpy(malloc(length), good, length);
    for (size_t at = text_length + 1; at + 1 < size; at += 2) {
        ((uint8_t *)bytes)[data[at] % length] ^= data[at + 1];
    }
    if ((choices & REPAIRS) && length >= CHECKSUM_BYTES) {
        store(bytes, checksum_of(bytes + CHECKSUM_BYTES, length - CHECKSUM_BYTES), CHECKSUM_BYTES);
    }
    const bool is_intact = length == whole && memcmp(bytes, good, whole) == 0;
    const hs_error_t error = hs_reset_and_expand_stream(stream, bytes, length, NULL, NULL, NULL);
    require(error == (is_intact ? HS_SUCCESS : HS_INVALID) ||
                (!is_intact && (choices & REPAIRS) && error == HS_SUCCESS),
            "a stream expands unless it is damaged");
    (void)hs_scan_stream(stream, TEXT, sizeof TEXT - 1, 0, scratch, check_event, NULL);
    require(hs_close_stream(stream, scratch, check_event, NULL) == HS_SUCCESS, "a stream closes");
    free(bytes);
    free(good);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0) {
        (data[0] & IS_STREAM ? read_stream : read_database)(data[0], data + 1, size - 1);
    }
    return 0;
}
