/* RE2, for C: a peer in the benchmark, and an outside witness in the tests. */
#ifndef TRAWL_PERF_RE2_WRAPPER_H
#define TRAWL_PERF_RE2_WRAPPER_H

#include <stdbool.h>
#include <trawl/trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NULL if RE2 refuses it. */
void *re2_compile(const char *pattern, size_t length, bool is_utf8, bool is_longest);

/* The first match from `from` on. With no groups it only tells whether there is one. */
bool re2_find(void *regex, const uint8_t *text, size_t length, size_t from, trawl_span *groups,
              size_t count);

void re2_free(void *regex);

#ifdef __cplusplus
}
#endif

#endif
