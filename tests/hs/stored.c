/* Databases in files, for stored_test.py.
 * usage: hs-stored write|write-image|scan|open|open-image FILE
 *
 * An image is a database as it lies in memory, which rspamd keeps beside the serialized ones. */
#include "hs/check.h"

#include <stdio.h>
#include <string.h>

enum { MOST_FILE_BYTES = 1 << 20 };

/* Every flag and every extended parameter. database_v1.bin was made from these. */
static const struct {
    const char *expression;
    unsigned id, flags;
    hs_expr_ext_t ext;
} PATTERNS[] = {
    {.id = 1, .expression = "case", .flags = HS_FLAG_CASELESS},
    {.id = 2, .expression = "d.t", .flags = HS_FLAG_DOTALL},
    {.id = 3, .expression = "^line$", .flags = HS_FLAG_MULTILINE},
    {.id = 4, .expression = "once", .flags = HS_FLAG_SINGLEMATCH},
    {.id = 5, .expression = "^z?", .flags = HS_FLAG_ALLOWEMPTY},
    {.id = 6, .expression = "<.>", .flags = HS_FLAG_UTF8},
    {.id = 7, .expression = "\\w>", .flags = HS_FLAG_UTF8 | HS_FLAG_UCP},
    {.id = 8, .expression = "(q)\\1!", .flags = HS_FLAG_PREFILTER},
    {.id = 9, .expression = "s+tart", .flags = HS_FLAG_SOM_LEFTMOST},
    {.id = 10, .expression = "hush", .flags = HS_FLAG_QUIET},
    {.id = 11, .expression = "10 & !12", .flags = HS_FLAG_COMBINATION},
    {.id = 12, .expression = "veto"},
    {.id = 13,
     .expression = "#",
     .ext = {.flags = HS_EXT_FLAG_MIN_OFFSET | HS_EXT_FLAG_MAX_OFFSET,
             .min_offset = 2,
             .max_offset = 3}},
    {.id = 14, .expression = "x+y", .ext = {.flags = HS_EXT_FLAG_MIN_LENGTH, .min_length = 3}},
    {.id = 15,
     .expression = "kitten",
     .ext = {.flags = HS_EXT_FLAG_EDIT_DISTANCE, .edit_distance = 1}},
    {.id = 16,
     .expression = "morse",
     .ext = {.flags = HS_EXT_FLAG_HAMMING_DISTANCE, .hamming_distance = 1}},
    {.id = 4000000000, .expression = "shared"},
    {.id = 4000000000, .expression = "id\\z"},
};

static const char TEXT[] = "#### CASE d\nt\nline\nonce once <ж> qq! sstart hush veto hush xy xxy "
                           "kiten horse mose shared id";

static void write_file(const char *path, bool is_image) {
    enum { COUNT = COUNT_OF(PATTERNS) };
    const char *expressions[COUNT];
    const hs_expr_ext_t *exts[COUNT];
    unsigned flags[COUNT];
    unsigned ids[COUNT];
    for (size_t index = 0; index < COUNT; index++) {
        expressions[index] = PATTERNS[index].expression;
        exts[index] = &PATTERNS[index].ext;
        flags[index] = PATTERNS[index].flags;
        ids[index] = PATTERNS[index].id;
    }
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    char *bytes = NULL;
    size_t length = 0;
    MUST(hs_compile_ext_multi(expressions, flags, ids, exts, COUNT,
                              HS_MODE_STREAM | HS_MODE_SOM_HORIZON_LARGE, NULL, &database, &error));
    MUST(is_image ? hs_database_size(database, &length)
                  : hs_serialize_database(database, &bytes, &length));
    FILE *file = fopen(path, "wb");
    EXPECT(file != NULL && fwrite(is_image ? (void *)database : bytes, length, 1, file) == 1 &&
               fclose(file) == 0,
           true);
    free(bytes);
    MUST(hs_free_database(database));
}

static void print_events(const char *bytes, size_t length) {
    hs_database_t *database = NULL;
    struct events events = {0};
    MUST(hs_deserialize_database(bytes, length, &database));
    hs_scratch_t *scratch = scratch_for(database);
    hs_stream_t *stream = opened(database);
    MUST(hs_scan_stream(stream, TEXT, sizeof TEXT - 1, 0, scratch, record, &events));
    MUST(hs_close_stream(stream, scratch, record, &events));
    puts(events.text);
    MUST(hs_free_scratch(scratch));
    MUST(hs_free_database(database));
}

static void print_codes(const char *bytes, size_t length) {
    static _Alignas(64) char room[MOST_FILE_BYTES];
    hs_database_t *database = NULL;
    size_t size = 0;
    printf("%d %d %d\n", hs_deserialize_database(bytes, length, &database),
           hs_deserialize_database_at(bytes, length, (hs_database_t *)room),
           hs_serialized_database_size(bytes, length, &size));
}

static void print_image_codes(const hs_database_t *database) {
    hs_scratch_t *scratch = NULL;
    hs_stream_t *stream = NULL;
    size_t size = 0;
    printf("%d %d %d\n", hs_alloc_scratch(database, &scratch), hs_open_stream(database, 0, &stream),
           hs_database_size(database, &size));
}

int main(int count, char **arguments) {
    static _Alignas(64) char bytes[MOST_FILE_BYTES];
    if (count != 3) {
        return EXIT_FAILURE;
    }
    const char *action = arguments[1];
    const bool is_image = strstr(action, "-image") != NULL;
    if (strncmp(action, "write", strlen("write")) == 0) {
        write_file(arguments[2], is_image);
        return exit_status();
    }
    FILE *file = fopen(arguments[2], "rb");
    if (file == NULL) {
        perror(arguments[2]);
        return EXIT_FAILURE;
    }
    const size_t length = fread(bytes, 1, sizeof bytes, file);
    EXPECT(fclose(file), 0);
    if (strcmp(action, "scan") == 0) {
        print_events(bytes, length);
    } else if (is_image) {
        print_image_codes((const hs_database_t *)bytes);
    } else {
        print_codes(bytes, length);
    }
    return exit_status();
}
