/* Adds one regex in some syntax, and says in a line what came of it. */
#ifndef TRAWL_TESTS_SYNTAX_TRYING_H
#define TRAWL_TESTS_SYNTAX_TRYING_H

#include "support/matches.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

enum { MOST_TRIED_GROUPS = 40, OUTCOME_BYTES = 1024 };

/* A regex, a text, and the outcome; or a regex and the start of its error. */
typedef const char *const example[3];
typedef const char *const refusal[2];

static inline trawl_builder *builder_in(trawl_syntax syntax) {
    trawl_builder *builder = trawl_builder_new();
    cr_assert_eq(trawl_builder_set_syntax(builder, syntax), TRAWL_OK);
    trawl_builder_set_verify(builder, 1);
    return builder;
}

static inline trawl_status add_regex(trawl_builder *builder, const char *regex, unsigned flags) {
    return trawl_builder_add(builder, regex, strlen(regex), TRAWL_REGEX | flags);
}

/* The first match and each group that took part, as in "<ab> 1=a n:int=b"; or "none". Frees the
 * builder, and reuses the memory of the last call. */
static inline const char *outcome(trawl_builder *builder, const char *regex, unsigned flags,
                                  const char *text) {
    static const char *const types[] = {"", ":int", ":float"};
    static char line[OUTCOME_BYTES];
    cr_assert_eq(add_regex(builder, regex, flags), TRAWL_OK, "%s: %s", regex,
                 trawl_builder_error(builder));
    trawl_matcher *matcher = finish_building(builder);
    trawl_span groups[MOST_TRIED_GROUPS];
    cr_assert_eq(
        trawl_find(matcher, text, strlen(text), &(trawl_match){0}, groups, MOST_TRIED_GROUPS),
        TRAWL_OK, "%s: %s", regex, trawl_matcher_error(matcher));
    FILE *out = fmemopen(line, sizeof line, "w");
    (void)fputs(groups[0].start == TRAWL_UNSET ? "none" : "", out);
    for (size_t i = 0; i < MOST_TRIED_GROUPS; i++) {
        if (groups[i].start == TRAWL_UNSET) {
            continue;
        }
        const char *name = trawl_group_name(matcher, 0, i);
        if (name != NULL) {
            (void)fprintf(out, " %s%s=", name, types[trawl_group_type(matcher, 0, i)]);
        } else if (i > 0) {
            (void)fprintf(out, " %zu=", i);
        }
        (void)fprintf(out, i == 0 ? "<%.*s>" : "%.*s", (int)(groups[i].end - groups[i].start),
                      text + groups[i].start);
    }
    (void)fclose(out);
    trawl_matcher_free(matcher);
    return line;
}

static inline void expect_examples(trawl_syntax syntax, unsigned flags, const example *examples,
                                   size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *found = outcome(builder_in(syntax), examples[i][0], flags, examples[i][1]);
        cr_expect_str_eq(found, examples[i][2], "%s in %s gives %s", examples[i][0], examples[i][1],
                         found);
    }
}

static inline void expect_failure(const trawl_builder *builder, trawl_status status,
                                  trawl_status expected, const char *words) {
    cr_expect(status == expected && strstr(trawl_builder_error(builder), words) != NULL,
              "expected \"%s\", and got %d: %s", words, status, trawl_builder_error(builder));
}

static inline void expect_refusals(trawl_syntax syntax, unsigned flags, const refusal *refusals,
                                   size_t count) {
    for (size_t i = 0; i < count; i++) {
        trawl_builder *builder = builder_in(syntax);
        expect_failure(builder, add_regex(builder, refusals[i][0], flags), TRAWL_ERROR_SYNTAX,
                       refusals[i][1]);
        trawl_builder_free(builder);
    }
}

#endif
