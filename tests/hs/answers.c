/* Prints a libhs's answers to questions about patterns, as "question<TAB>answer". They are too many
 * to write out, so answers_test.py compares them with Hyperscan's. */
#include "hs/check.h"

#include <stdio.h>

static void print_verdict(hs_error_t status, hs_database_t *database, hs_compile_error_t *error) {
    if (status == HS_SUCCESS) {
        puts("\taccepted");
    } else {
        printf("\t%d at %d\n", status, error->expression);
    }
    hs_free_database(database);
    hs_free_compile_error(error);
}

static void print_flags(unsigned flags) {
    const char *const expressions[] = {"a", "1|1"}; /* the second is also a combination */
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    printf("flags %u", flags);
    hs_error_t status =
        hs_compile_multi(expressions, (const unsigned[]){0, flags}, (const unsigned[]){1, 2}, 2,
                         HS_MODE_BLOCK, NULL, &database, &error);
    print_verdict(status, database, error);
    printf("literal's flags %u", flags);
    status = hs_compile_lit("a", flags, 1, HS_MODE_BLOCK, NULL, &database, &error);
    print_verdict(status, database, error);
}

static void print_combination(const char *formula, unsigned flags, unsigned id) {
    const char *const expressions[] = {"a", "b", "1|2", formula, "c"};
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    printf("combination %s, id %u, operand's flags %u", formula, id, flags);
    const hs_error_t status = hs_compile_multi(
        expressions, (const unsigned[]){0, 0, HS_FLAG_COMBINATION, HS_FLAG_COMBINATION, flags},
        (const unsigned[]){1, 2, 3, id, 5}, 5, HS_MODE_BLOCK, NULL, &database, &error);
    print_verdict(status, database, error);
}

static void print_info(const char *expression, unsigned flags, const hs_expr_ext_t *ext) {
    hs_expr_info_t *info = NULL;
    hs_compile_error_t *error = NULL;
    printf("info /%s/ %u", expression, flags);
    if (ext != NULL) {
        printf(" ext %llu", ext->flags);
    }
    const hs_error_t status = ext != NULL
                                  ? hs_expression_ext_info(expression, flags, ext, &info, &error)
                                  : hs_expression_info(expression, flags, &info, &error);
    if (status != HS_SUCCESS) {
        print_verdict(status, NULL, error);
        return;
    }
    printf("\twidth %u to %u, unordered %d, at the end %d, only there %d\n", info->min_width,
           info->max_width, info->unordered_matches, info->matches_at_eod,
           info->matches_only_at_eod);
    free(info);
}

static void print_infos(void) {
    static const char *const expressions[] = {
        "abc",    "a.c",      "ab?c",        "a+",     "a*",      "a{2,5}",  "a{3,}",
        "a{,2}",  "a|bcd",    "(ab|c){2}d?", "^abc",   "^abc.*d", "\\Aa",    "abc$",
        "abc\\z", "abc\\Z",   "^abc$",       "$",      "a$|bc",   "a\\z|bc", "a\\z|b\\z",
        "a(b|$)", "a(b|\\z)", "a\\z|b$",     "abc\\b", "\\babc",  "abc\\B",  "a \\b",
        "a \\B",  "a\\b c",   "[aé中]",      "\\w",    "[^a]{2}", "(?m)a$",  "(?-m)a$",
        "a\\$",   "a[$]",     "k",
    };
    static const unsigned flags[] = {0, HS_FLAG_MULTILINE, HS_FLAG_UTF8,
                                     HS_FLAG_UTF8 | HS_FLAG_CASELESS};
    static const hs_expr_ext_t exts[] = {
        {.flags = 0, .min_length = 5},
        {.flags = HS_EXT_FLAG_MIN_OFFSET, .min_offset = 5},
        {.flags = HS_EXT_FLAG_MAX_OFFSET, .max_offset = 6},
        {.flags = HS_EXT_FLAG_MIN_LENGTH, .min_length = 5},
        {.flags = HS_EXT_FLAG_EDIT_DISTANCE, .edit_distance = 1},
        {.flags = HS_EXT_FLAG_HAMMING_DISTANCE, .hamming_distance = 1},
    };
    static const char *const extended[] = {"abcde", "abc+", "ab.{1,9}c", "^abc+", "abc"};
    for (size_t index = 0; index < COUNT_OF(expressions) * COUNT_OF(flags); index++) {
        print_info(expressions[index / COUNT_OF(flags)], flags[index % COUNT_OF(flags)], NULL);
    }
    for (size_t index = 0; index < COUNT_OF(extended) * COUNT_OF(exts); index++) {
        print_info(extended[index / COUNT_OF(exts)], 0, &exts[index % COUNT_OF(exts)]);
    }
    /* Under UTF-8, Hyperscan gives these a width of up to three bytes. */
    print_info("", 0, NULL);
    print_info("\\b", 0, NULL);
    /* With the other flags, our answers for these are less exact. */
    print_info("^$", 0, NULL);
    print_info("é", HS_FLAG_UTF8, NULL);
    print_info("(a)\\1", 0, NULL);
    print_info("1&2", HS_FLAG_COMBINATION, NULL);
    print_info("a", HS_FLAG_SOM_LEFTMOST, NULL);
    print_info("a", HS_FLAG_SOM_LEFTMOST | HS_FLAG_SINGLEMATCH, NULL);
}

int main(void) {
    static const char *const formulas[] = {"1",    "!1",    "1!",  "1!2", "(1)(2)", "01&2",
                                           "1&&2", " 1 ",   "1&9", "1&3", "1&4",    "1&99999999999",
                                           "()",   "((1))", "1&5"};
    static const unsigned operand_flags[] = {HS_FLAG_PREFILTER, HS_FLAG_SOM_LEFTMOST,
                                             HS_FLAG_QUIET};
    enum { FLAG_BITS = 12 }; /* one more than there are flags */
    printf("library\t%s\n", is_trawl() ? "Trawl" : "Hyperscan");
    for (unsigned first = 0; first < FLAG_BITS; first++) {
        for (unsigned second = first; second < FLAG_BITS; second++) {
            print_flags(1U << first | 1U << second);
        }
    }
    for (size_t index = 0; index < COUNT_OF(formulas); index++) {
        print_combination(formulas[index], 0, 4);
    }
    for (size_t index = 0; index < COUNT_OF(operand_flags); index++) {
        print_combination("1&5", operand_flags[index], 4);
    }
    for (unsigned id = 1; id <= 5; id++) {
        print_combination("1&2", 0, id);
    }
    print_infos();
    return exit_status();
}
