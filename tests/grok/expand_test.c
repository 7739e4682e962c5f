/* Definitions, references to them, and the errors of both. */
#include "syntax/trying.h"

#include <stdlib.h>
#include <unistd.h>

static trawl_status define(trawl_builder *builder, const char *definitions) {
    return trawl_builder_define_grok(builder, definitions, strlen(definitions));
}

static trawl_builder *builder_with(const char *definitions) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_GROK);
    cr_assert_eq(define(builder, definitions), TRAWL_OK, "%s", trawl_builder_error(builder));
    return builder;
}

Test(grok, a_reference_is_one_item_and_a_field_is_a_group) {
    static const example examples[] = {
        {"x%{AB}+y", "xa xaby", "<xaby>"},
        {"(x)%{AB:one}(y)", "xby", "<xby> 1=x one=b 3=y"},
        {"%{PAIR:[p][q]}", "a7", "<a7> [p][q]=a7 left=a right:int=7"},
        {"%{INT:a:int} %{NUMBER:b:float} %{INT:c:long}", "1 2.5 3",
         "<1 2.5 3> a:int=1 b:float=2.5 c=3"},
        {"%{AB:@a.b-c}%{AB:d?}%{AB:}", "aba", "<aba> @a.b-c=a d=b"},
        {"%{INT:n}|%{AB:n}", "b", "<b> n=b"},
        {"%{LOUD}a", "AA Aa", "<Aa>"},
        {"\\%{AB}\\Q%{AB}\\E%{2}", "%{AB}%{AB}%%", "<%{AB}%{AB}%%>"},
        {"\\\\%{AB}", "\\a", "<\\a>"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        trawl_builder *builder =
            builder_with("AB (a)|(b)\nPAIR (?<left>%{AB})%{INT:right:int}\nLOUD (?i)a\nBAD (");
        cr_expect_str_eq(outcome(builder, examples[i][0], 0, examples[i][1]), examples[i][2]);
    }
}

Test(grok, a_file_may_have_comments_crlf_tabs_and_a_byte_order_mark) {
    trawl_builder *builder = builder_with("\xEF\xBB\xBF"
                                          "ONE\ta#\r\n\r\n  # TWO x\n \t\n  TWO \t b \r\nLAST c");
    cr_assert_eq(trawl_builder_define_grok(builder, NULL, 0), TRAWL_OK);
    cr_assert_str_eq(outcome(builder, "%{ONE}%{TWO}%{LAST}", 0, "a#b c"), "<a#b c>");
}

Test(grok, a_definition_overrides_those_before_for_the_patterns_after) {
    trawl_builder *builder = builder_with("OWN a\nOWN b");
    cr_assert_eq(add_regex(builder, "%{OWN}%{USER}", 0), TRAWL_OK);
    cr_assert_eq(define(builder, "OWN c\nUSERNAME !"), TRAWL_OK);
    cr_assert_eq(add_regex(builder, "%{OWN}%{USER}", 0), TRAWL_OK);
    trawl_matcher *matcher = finish_building(builder);
    struct matches found = {0};
    cr_assert_eq(trawl_scan(matcher, "ax b! cx bx c!", 14, collect, &found), TRAWL_OK);
    cr_assert_str_eq(matches_text(&found), "0[9,11) 1[12,14)");
    matches_free(&found);
    trawl_matcher_free(matcher);
}

Test(grok, a_bad_file_names_its_line_and_defines_nothing) {
    trawl_builder *builder = builder_with("OWN a");
    expect_failure(builder, define(builder, "OWN b\n\nBARE \r\n"), TRAWL_ERROR_SYNTAX,
                   "line 3: the name has no regex");
    expect_failure(builder, define(builder, "OWN b\nX=y z"), TRAWL_ERROR_SYNTAX,
                   "line 2: a name is");
    expect_failure(builder, trawl_builder_define_grok(builder, NULL, 1), TRAWL_ERROR_ARGUMENT,
                   "NULL");
    cr_assert_eq(trawl_builder_define_grok(NULL, "A a", 3), TRAWL_ERROR_ARGUMENT);
    cr_assert_str_eq(outcome(builder, "%{OWN}", 0, "ba"), "<a>");
}

Test(grok, an_error_gives_the_byte_of_the_pattern_and_names_the_definition) {
    static const refusal refusals[] = {
        {"ab%{NONE}", "pattern 0, byte 2: no grok definition is named NONE"},
        {"%{INT}%{LOST}", "byte 6: in the definition of LOST, byte 1: no grok definition is named"},
        {"%{SELF}", "definition of SELF, byte 1: grok definitions form a cycle through SELF"},
        {"a%{PING}", "byte 1: in the definition of PONG, byte 0: grok definitions form a cycle"},
        {"%{IP:a} %{OUTER:b}", "byte 8: in the definition of RANGE, byte 7: a range goes"},
        {"(%{OPEN})", "byte 1: in the definition of OPEN, byte 1: this group is never closed"},
        {"%{SHUT}", "byte 0: in the definition of SHUT, byte 1: this bracket closes no group"},
        {"%{IP:a} (b", "pattern 0, byte 8: this group is never closed"},
        {"%{IP}\\q%{IP}", "pattern 0, byte 5: unknown escape"},
        {"a%{INT", "byte 1: expected :field, :field:type or } after %{INT"},
        {"%{INT:a %{INT:b}", "byte 0: expected :field"},
        {"%{NEW=a+}", "byte 0: a definition within a reference is not supported: NEW"},
    };
    trawl_builder *builder = builder_with("LOST a%{NONE}\nSELF a%{SELF}?\nPING %{PONG}\n"
                                          "PONG %{PING}\nOUTER x%{RANGE}\nRANGE %{INT}[z-a]\n"
                                          "OPEN a(b\nSHUT a)b");
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        expect_failure(builder, add_regex(builder, refusals[i][0], 0), TRAWL_ERROR_SYNTAX,
                       refusals[i][1]);
    }
    cr_assert_eq(define(builder, "PONG b"), TRAWL_OK);
    cr_assert_str_eq(outcome(builder, "a%{PING}", 0, "ab"), "<ab>");
}

/* L0 is `a`, and each level after it refers so many times to the one before. */
static trawl_builder *builder_with_levels(size_t levels, size_t references) {
    trawl_builder *builder = builder_with("L0 a");
    for (size_t level = 1; level <= levels; level++) {
        char name[32];
        char reference[32];
        (void)snprintf(name, sizeof name, "L%zu ", level);
        (void)snprintf(reference, sizeof reference, "%%{L%zu}", level - 1);
        char *line = repeated(name, reference, references, "");
        cr_assert_eq(define(builder, line), TRAWL_OK);
        free(line);
    }
    return builder;
}

Test(grok, an_expansion_that_explodes_is_refused_before_it_is_written) {
    alarm(30); /* Criterion leaks when tests with unequal timeouts overlap */
    trawl_builder *builder = builder_with_levels(100, 2);
    for (size_t i = 0; i < 1000; i++) {
        expect_failure(builder, add_regex(builder, "%{L100}", 0), TRAWL_ERROR_LIMIT,
                       "TRAWL_LIMIT_PATTERN_BYTES");
    }
    cr_assert_str_eq(outcome(builder, "%{L2}", 0, "aaaaa"), "<aaaa>");
}

Test(grok, a_long_chain_of_definitions_counts_as_nesting) {
    trawl_builder *builder = builder_with_levels(20000, 1);
    expect_failure(builder, add_regex(builder, "%{L20000}", 0), TRAWL_ERROR_LIMIT,
                   "TRAWL_LIMIT_REGEX_NESTING");
    expect_failure(builder, add_regex(builder, "%{L200}%{L400}", 0), TRAWL_ERROR_LIMIT,
                   "byte 7: in the definition of L151");
    cr_assert_str_eq(outcome(builder, "%{L200}", 0, "a"), "<a>");
}

Test(grok, any_other_group_is_text) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_GROK);
    cr_assert_eq(add_regex(builder, "%{INT:n:int}", 0), TRAWL_OK);
    cr_assert_eq(add_regex(builder, "plain", 0), TRAWL_OK);
    trawl_matcher *matcher = finish_building(builder);
    cr_assert_eq(trawl_group_type(matcher, 0, 1), TRAWL_TYPE_INT);
    cr_assert_eq(trawl_group_type(matcher, 0, 0), TRAWL_TYPE_TEXT);
    cr_assert_eq(trawl_group_type(matcher, 0, 2), TRAWL_TYPE_TEXT);
    cr_assert_eq(trawl_group_type(matcher, 1, 1), TRAWL_TYPE_TEXT);
    cr_assert_eq(trawl_group_type(matcher, 2, 1), TRAWL_TYPE_TEXT);
    cr_assert_eq(trawl_group_type(NULL, 0, 1), TRAWL_TYPE_TEXT);
    trawl_matcher_free(matcher);
}

static void *allocate_while_allowed(size_t size, void *allowance) {
    return (*(ptrdiff_t *)allowance)-- > 0 ? malloc(size) : NULL;
}

static void release(void *block, size_t size, void *allowance) {
    (void)size;
    (void)allowance;
    free(block);
}

Test(grok, running_out_of_memory_anywhere_is_reported_and_changes_nothing) {
    static const char regex[] = "%{OWN:n:int} (?<w>[a[b]])\\k<w>\\X %{IP}";
    trawl_status status = TRAWL_ERROR_MEMORY;
    for (ptrdiff_t allowed = 0; status != TRAWL_OK; allowed++) {
        ptrdiff_t allowance = allowed;
        trawl_builder *builder = builder_in(TRAWL_SYNTAX_GROK);
        trawl_builder_set_allocator(
            builder, &(trawl_allocator){allocate_while_allowed, release, &allowance});
        const bool is_defined = (status = define(builder, "OWN %{INT}")) == TRAWL_OK;
        status = is_defined ? add_regex(builder, regex, TRAWL_PREFILTER | TRAWL_UTF8) : status;
        cr_assert(status == TRAWL_OK || status == TRAWL_ERROR_MEMORY);
        allowance = PTRDIFF_MAX;
        cr_assert_eq(add_regex(builder, "x%{OWN}", 0), is_defined ? TRAWL_OK : TRAWL_ERROR_SYNTAX);
        cr_assert_str_eq(outcome(builder, "%{WORD}", 0, "ab"), "<ab>");
    }
}
