/* RE2, for C: a peer in the benchmark, and an outside witness in the tests. */
#ifndef TRAWL_PERF_PEERS_RE2_WRAPPER_H
#define TRAWL_PERF_PEERS_RE2_WRAPPER_H

#include <stdbool.h>
#include <trawl/trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

struct re2_flags {
    bool is_utf8, is_longest, is_caseless;
};

/* NULL if RE2 refuses it. */
void *re2_compile(const char *pattern, size_t length, bool is_utf8, bool is_longest);
void *re2_compile_with(const char *pattern, size_t length, struct re2_flags flags);

/* With group 0. */
size_t re2_group_count(const void *regex);

/* The first match from `from` on. With no groups it only tells whether there is one. */
bool re2_find(void *regex, const uint8_t *text, size_t length, size_t from, trawl_span *groups,
              size_t count);

void re2_free(void *regex);

/* A set only tells which of its patterns match. NULL if RE2 refuses one. */
void *re2_set_compile(const char *const *patterns, const size_t *lengths, size_t count,
                      struct re2_flags flags);
bool re2_set_matches(const void *set, const uint8_t *text, size_t length);

/* How many match. If any does, `*first` is the lowest of their numbers. */
size_t re2_set_which(const void *set, const uint8_t *text, size_t length, size_t *first);

void re2_set_free(void *set);

#ifdef __cplusplus
}
#endif

#endif
