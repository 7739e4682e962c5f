#include "hs/misuse/misuse.h"

#include <string.h>

enum { NO_EXPRESSION = -1 };

static hs_database_t *database;
static hs_compile_error_t *error;

#define EXPECT_REFUSED(call, expression) expect_refused(call, expression, __LINE__)
#define EXPECT_ACCEPTED(call) expect_accepted(call, __LINE__)

static void expect_refused(hs_error_t status, int expression, int line) {
    expect_equal(status, HS_COMPILER_ERROR, "the status", __FILE__, line);
    if (status == HS_COMPILER_ERROR) {
        expect_equal(error->expression, expression, "error->expression", __FILE__, line);
        expect_equal(strlen(error->message) > 0, true, "a message", __FILE__, line);
        expect_equal(database == NULL, true, "a null database", __FILE__, line);
        EXPECT(hs_free_compile_error(error), HS_SUCCESS);
    } else {
        hs_free_database(database);
    }
    database = NULL;
}

static void expect_accepted(hs_error_t status, int line) {
    expect_equal(status, HS_SUCCESS, "the status", __FILE__, line);
    expect_equal(error == NULL, true, "a null error", __FILE__, line);
    hs_free_database(database);
    database = NULL;
}

static void null_arguments(void) {
    const char *const two[] = {"a", "b"};
    const char *const with_null[] = {"a", NULL};
    const size_t lengths[] = {1, 1};
    const unsigned mode = HS_MODE_BLOCK;
    EXPECT_REFUSED(hs_compile(NULL, 0, mode, NULL, &database, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile("a", 0, mode, NULL, NULL, &error), NO_EXPRESSION);
    EXPECT(hs_compile("a", 0, mode, NULL, &database, NULL), HS_COMPILER_ERROR);
    EXPECT_REFUSED(hs_compile_multi(NULL, NULL, NULL, 2, mode, NULL, &database, &error),
                   NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_multi(two, NULL, NULL, 0, mode, NULL, &database, &error),
                   NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_multi(two, NULL, NULL, 2, mode, NULL, NULL, &error), NO_EXPRESSION);
    EXPECT(hs_compile_multi(two, NULL, NULL, 2, mode, NULL, &database, NULL), HS_COMPILER_ERROR);
    EXPECT_ACCEPTED(hs_compile_multi(two, NULL, NULL, 2, mode, NULL, &database, &error));
    EXPECT_REFUSED(hs_compile_ext_multi(NULL, NULL, NULL, NULL, 2, mode, NULL, &database, &error),
                   NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_ext_multi(two, NULL, NULL, NULL, 0, mode, NULL, &database, &error),
                   NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_ext_multi(two, NULL, NULL, NULL, 2, mode, NULL, NULL, &error),
                   NO_EXPRESSION);
    EXPECT(hs_compile_ext_multi(two, NULL, NULL, NULL, 2, mode, NULL, &database, NULL),
           HS_COMPILER_ERROR);
    EXPECT_ACCEPTED(hs_compile_ext_multi(two, NULL, NULL, NULL, 2, mode, NULL, &database, &error));
    EXPECT_REFUSED(hs_compile_lit(NULL, 0, 1, mode, NULL, &database, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_lit("a", 0, 1, mode, NULL, NULL, &error), NO_EXPRESSION);
    EXPECT(hs_compile_lit("a", 0, 1, mode, NULL, &database, NULL), HS_COMPILER_ERROR);
    EXPECT_REFUSED(
        hs_compile_lit_multi(NULL, NULL, NULL, lengths, 2, mode, NULL, &database, &error),
        NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_lit_multi(two, NULL, NULL, NULL, 2, mode, NULL, &database, &error),
                   NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_lit_multi(two, NULL, NULL, lengths, 0, mode, NULL, &database, &error),
                   NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_lit_multi(two, NULL, NULL, lengths, 2, mode, NULL, NULL, &error),
                   NO_EXPRESSION);
    EXPECT(hs_compile_lit_multi(two, NULL, NULL, lengths, 2, mode, NULL, &database, NULL),
           HS_COMPILER_ERROR);
    EXPECT_ACCEPTED(
        hs_compile_lit_multi(two, NULL, NULL, lengths, 2, mode, NULL, &database, &error));
    if (is_trawl()) {
        EXPECT_REFUSED(hs_compile_multi(with_null, NULL, NULL, 2, mode, NULL, &database, &error),
                       1);
        EXPECT_REFUSED(
            hs_compile_lit_multi(with_null, NULL, NULL, lengths, 2, mode, NULL, &database, &error),
            1);
        EXPECT_REFUSED(hs_compile_lit("", 0, 0, mode, NULL, &database, &error), 0);
    }
    EXPECT(hs_free_compile_error(NULL), HS_SUCCESS);
}

static void bad_modes(void) {
    static const unsigned modes[] = {
        0,
        8,
        HS_MODE_BLOCK | HS_MODE_STREAM,
        HS_MODE_STREAM | HS_MODE_VECTORED,
        HS_MODE_BLOCK | 1U << 27,
        HS_MODE_SOM_HORIZON_LARGE,
        HS_MODE_BLOCK | HS_MODE_SOM_HORIZON_LARGE,
        HS_MODE_VECTORED | HS_MODE_SOM_HORIZON_SMALL,
        HS_MODE_STREAM | HS_MODE_SOM_HORIZON_SMALL | HS_MODE_SOM_HORIZON_MEDIUM,
    };
    for (size_t index = 0; index < COUNT_OF(modes); index++) {
        EXPECT_REFUSED(hs_compile("a", 0, modes[index], NULL, &database, &error), NO_EXPRESSION);
        EXPECT_REFUSED(hs_compile_lit("a", 0, 1, modes[index], NULL, &database, &error),
                       NO_EXPRESSION);
    }
    EXPECT_REFUSED(hs_compile("a", HS_FLAG_SOM_LEFTMOST, HS_MODE_STREAM, NULL, &database, &error),
                   0);
    EXPECT_ACCEPTED(
        hs_compile("a", HS_FLAG_SOM_LEFTMOST, HS_MODE_VECTORED, NULL, &database, &error));
    EXPECT_ACCEPTED(
        hs_compile_lit("a", HS_FLAG_SOM_LEFTMOST, 1, HS_MODE_STREAM, NULL, &database, &error));
    EXPECT_ACCEPTED(
        hs_compile("a", 0, HS_MODE_STREAM | HS_MODE_SOM_HORIZON_SMALL, NULL, &database, &error));
}

static void bad_platforms(void) {
    hs_platform_info_t platform;
    memset(&platform, 0xff, sizeof platform);
    EXPECT(hs_valid_platform(), HS_SUCCESS);
    EXPECT(hs_populate_platform(NULL), HS_INVALID);
    MUST(hs_populate_platform(&platform));
    EXPECT(platform.reserved1 | platform.reserved2, 0);
    EXPECT_ACCEPTED(hs_compile("a", 0, HS_MODE_BLOCK, &platform, &database, &error));
    platform = (hs_platform_info_t){.tune = HS_TUNE_FAMILY_ICX,
                                    .cpu_features = HS_CPU_FEATURES_AVX2 | HS_CPU_FEATURES_AVX512 |
                                                    HS_CPU_FEATURES_AVX512VBMI};
    EXPECT_ACCEPTED(hs_compile("a", 0, HS_MODE_BLOCK, &platform, &database, &error));
    platform = (hs_platform_info_t){.tune = HS_TUNE_FAMILY_ICX + 1};
    EXPECT_REFUSED(hs_compile("a", 0, HS_MODE_BLOCK, &platform, &database, &error), NO_EXPRESSION);
    platform = (hs_platform_info_t){.cpu_features = 1};
    EXPECT_REFUSED(hs_compile("a", 0, HS_MODE_BLOCK, &platform, &database, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_compile_lit("a", 0, 1, HS_MODE_BLOCK, &platform, &database, &error),
                   NO_EXPRESSION);
}

/* Compiles it with id 3, after good patterns with ids 1 and 2 and before one with id 4. */
static hs_error_t compile_third(const char *expression, unsigned flags, hs_expr_ext_t ext) {
    const char *const expressions[] = {"one", "two", expression, "four"};
    const hs_expr_ext_t *const exts[] = {NULL, NULL, &ext, NULL};
    return hs_compile_ext_multi(expressions, (const unsigned[]){0, 0, flags, 0},
                                (const unsigned[]){1, 2, 3, 4}, exts, 4, HS_MODE_BLOCK, NULL,
                                &database, &error);
}

static void bad_expressions(void) {
    static const char *const regexes[] = {"(",      "a)",     "[a",       "*a",   "a\\",
                                          "[b-a]",  "a{2,1}", "[[:no:]]", "(?z)", "\\p{Nothing}",
                                          "(a)\\1", "",       "a*",       "a|",   "\\x{100}"};
    static const char *const formulas[] = {"1&", "&1", "(1|2", "1|2)", "1 2", "1&x"};
    const hs_expr_ext_t none = {0};
    for (size_t index = 0; index < COUNT_OF(regexes); index++) {
        EXPECT_REFUSED(compile_third(regexes[index], 0, none), 2);
    }
    EXPECT_REFUSED(compile_third("a\xff", HS_FLAG_UTF8, none), 2);
    EXPECT_ACCEPTED(compile_third("a\xff", 0, none));
    EXPECT_ACCEPTED(compile_third("(a)\\1", HS_FLAG_PREFILTER, none));
    EXPECT_ACCEPTED(compile_third("", HS_FLAG_ALLOWEMPTY, none));
    for (size_t index = 0; index < COUNT_OF(formulas); index++) {
        EXPECT_REFUSED(compile_third(formulas[index], HS_FLAG_COMBINATION, none), 2);
    }
    EXPECT_ACCEPTED(compile_third("1&!4", HS_FLAG_COMBINATION, none));
}

static void bad_parameters(void) {
    static const hs_expr_ext_t exts[] = {
        {.flags = 32},
        {.flags = HS_EXT_FLAG_MIN_OFFSET | HS_EXT_FLAG_MAX_OFFSET,
         .min_offset = 9,
         .max_offset = 8},
        {.flags = HS_EXT_FLAG_MIN_LENGTH | HS_EXT_FLAG_MAX_OFFSET,
         .min_length = 9,
         .max_offset = 8},
        {.flags = HS_EXT_FLAG_MAX_OFFSET, .max_offset = 2},
        {.flags = HS_EXT_FLAG_MIN_LENGTH, .min_length = 4},
        {.flags = HS_EXT_FLAG_EDIT_DISTANCE | HS_EXT_FLAG_HAMMING_DISTANCE,
         .edit_distance = 1,
         .hamming_distance = 1},
        {.flags = HS_EXT_FLAG_EDIT_DISTANCE, .edit_distance = 3},
    };
    for (size_t index = 0; index < COUNT_OF(exts); index++) {
        EXPECT_REFUSED(compile_third("abc", 0, exts[index]), 2);
    }
    EXPECT_ACCEPTED(compile_third(
        "abc", 0, (hs_expr_ext_t){.min_offset = 9, .max_offset = 1, .edit_distance = 9}));
    EXPECT_REFUSED(compile_third("1&2", HS_FLAG_COMBINATION,
                                 (hs_expr_ext_t){.flags = HS_EXT_FLAG_MIN_LENGTH, .min_length = 1}),
                   2);
    EXPECT_REFUSED(
        compile_third("1&2", HS_FLAG_COMBINATION,
                      (hs_expr_ext_t){.flags = HS_EXT_FLAG_EDIT_DISTANCE, .edit_distance = 1}),
        2);
}

static void one_id_with_two_kinds_of_report(void) {
    const char *const expressions[] = {"a", "b", "c"};
    const unsigned flags[] = {0, 0, HS_FLAG_SINGLEMATCH};
    const unsigned ids[] = {5, 6, 5};
    const size_t lengths[] = {1, 1, 1};
    EXPECT_REFUSED(
        hs_compile_multi(expressions, flags, ids, 3, HS_MODE_BLOCK, NULL, &database, &error), 2);
    EXPECT_REFUSED(hs_compile_lit_multi(expressions, flags, ids, lengths, 3, HS_MODE_BLOCK, NULL,
                                        &database, &error),
                   2);
}

static void bad_questions(void) {
    hs_expr_info_t *info = NULL;
    const hs_expr_ext_t unknown = {.flags = 32};
    EXPECT_REFUSED(hs_expression_info(NULL, 0, &info, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_expression_info("a", 0, NULL, &error), NO_EXPRESSION);
    EXPECT(hs_expression_info("a", 0, &info, NULL), HS_COMPILER_ERROR);
    EXPECT_REFUSED(hs_expression_info("(", 0, &info, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_expression_info("a", 1U << 11, &info, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_expression_ext_info(NULL, 0, NULL, &info, &error), NO_EXPRESSION);
    EXPECT_REFUSED(hs_expression_ext_info("a", 0, NULL, NULL, &error), NO_EXPRESSION);
    EXPECT(hs_expression_ext_info("a", 0, NULL, &info, NULL), HS_COMPILER_ERROR);
    EXPECT_REFUSED(hs_expression_ext_info("a", 0, &unknown, &info, &error), NO_EXPRESSION);
    EXPECT(info == NULL, true);
}

void misuse_compilers(void) {
    null_arguments();
    bad_modes();
    bad_platforms();
    bad_expressions();
    bad_parameters();
    one_id_with_two_kinds_of_report();
    bad_questions();
}
