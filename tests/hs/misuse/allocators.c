#include "hs/misuse/misuse.h"

static int held;

static void *counting_allocate(size_t size) {
    held++;
    return malloc(size);
}

static void counting_free(void *memory) {
    held -= memory != NULL;
    free(memory);
}

static void *failing_allocate(size_t size) {
    (void)size;
    return NULL;
}

static void *misaligned_allocate(size_t size) {
    return (char *)counting_allocate(size + 1) + 1;
}

static void misaligned_free(void *memory) {
    counting_free(memory != NULL ? (char *)memory - 1 : NULL);
}

/* Made with the usual allocator. */
struct objects {
    hs_database_t *database;
    hs_scratch_t *scratch;
    hs_stream_t *stream;
    char *bytes, saved[4096];
    size_t length, saved_size;
};

static void expect_compiler_error(hs_error_t status, hs_compile_error_t **error) {
    EXPECT(status, HS_COMPILER_ERROR);
    EXPECT(*error != NULL && (*error)->message[0] != '\0', true);
    EXPECT(hs_free_compile_error(*error), HS_SUCCESS);
    *error = NULL;
}

static void bad_allocator(const struct objects *objects, hs_alloc_t allocate, hs_free_t release,
                          hs_error_t status) {
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    hs_expr_info_t *info = NULL;
    hs_scratch_t *scratch = NULL;
    char *text = NULL;
    size_t size = 0;
    MUST(hs_set_database_allocator(allocate, release));
    expect_compiler_error(hs_compile("a", 0, HS_MODE_BLOCK, NULL, &database, &error), &error);
    expect_compiler_error(hs_compile_lit("a", 0, 1, HS_MODE_BLOCK, NULL, &database, &error),
                          &error);
    EXPECT(hs_deserialize_database(objects->bytes, objects->length, &database), status);
    MUST(hs_set_database_allocator(NULL, NULL));

    MUST(hs_set_misc_allocator(allocate, release));
    expect_compiler_error(hs_compile("(", 0, HS_MODE_BLOCK, NULL, &database, &error), &error);
    if (status == HS_NOMEM) {
        expect_compiler_error(hs_expression_info("a", 0, &info, &error), &error);
    }
    EXPECT(hs_serialize_database(objects->database, &text, &size), status);
    EXPECT(hs_database_info(objects->database, &text), status);
    EXPECT(hs_serialized_database_info(objects->bytes, objects->length, &text), status);
    MUST(hs_set_misc_allocator(NULL, NULL));

    MUST(hs_set_scratch_allocator(allocate, release));
    EXPECT(hs_alloc_scratch(objects->database, &scratch), status);
    EXPECT(hs_clone_scratch(objects->scratch, &scratch), status);
    MUST(hs_set_scratch_allocator(NULL, NULL));
    EXPECT(database == NULL && info == NULL && scratch == NULL && text == NULL, true);
    EXPECT(held, 0);
}

static void bad_stream_allocator(const struct objects *objects, hs_alloc_t allocate,
                                 hs_free_t release, hs_error_t status) {
    hs_stream_t *stream = NULL;
    MUST(hs_set_stream_allocator(allocate, release));
    EXPECT(hs_open_stream(objects->database, 0, &stream), status);
    EXPECT(hs_copy_stream(&stream, objects->stream), status);
    EXPECT(hs_expand_stream(objects->database, &stream, objects->saved, objects->saved_size),
           status);
    MUST(hs_set_stream_allocator(NULL, NULL));
    EXPECT(stream == NULL, true);
    EXPECT(held, 0);
}

static void one_allocator_serves_all(void) {
    hs_database_t *none = NULL;
    hs_compile_error_t *error = NULL;
    hs_expr_info_t *info = NULL;
    MUST(hs_set_allocator(counting_allocate, counting_free));
    hs_database_t *database = compiled("ab", 0, HS_MODE_STREAM);
    EXPECT(held, 1);
    hs_stream_t *stream = opened(database);
    EXPECT(held, 2);
    MUST(hs_expression_info("a", 0, &info, &error));
    EXPECT(held, 3);
    hs_scratch_t *scratch = scratch_for(database);
    EXPECT(held > 3, true);
    expect_compiler_error(hs_compile("(", 0, HS_MODE_BLOCK, NULL, &none, &error), &error);
    counting_free(info);
    MUST(hs_close_stream(stream, NULL, NULL, NULL));
    MUST(hs_free_scratch(scratch));
    MUST(hs_free_database(database));
    MUST(hs_set_allocator(NULL, NULL));
    EXPECT(held, 0);
}

void misuse_allocators(void) {
    struct objects objects = {.database = compiled("ab+", 0, HS_MODE_STREAM)};
    objects.scratch = scratch_for(objects.database);
    objects.stream = opened(objects.database);
    MUST(hs_serialize_database(objects.database, &objects.bytes, &objects.length));
    MUST(hs_compress_stream(objects.stream, objects.saved, sizeof objects.saved,
                            &objects.saved_size));
    bad_allocator(&objects, failing_allocate, free, HS_NOMEM);
    bad_allocator(&objects, misaligned_allocate, misaligned_free, HS_BAD_ALLOC);
    bad_stream_allocator(&objects, failing_allocate, free, HS_NOMEM);
    if (is_trawl()) {
        bad_stream_allocator(&objects, misaligned_allocate, misaligned_free, HS_BAD_ALLOC);
    }
    one_allocator_serves_all();
    free(objects.bytes);
    MUST(hs_close_stream(objects.stream, NULL, NULL, NULL));
    MUST(hs_free_scratch(objects.scratch));
    MUST(hs_free_database(objects.database));
}
