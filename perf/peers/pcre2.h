/* A regex compiled by PCRE2's JIT, with room for one match. The tables and the rebar cases both
 * search with it. */
#ifndef TRAWL_PERF_PEERS_PCRE2_H
#define TRAWL_PERF_PEERS_PCRE2_H

#define PCRE2_CODE_UNIT_WIDTH 8

#include <pcre2.h>

struct jit_regex {
    pcre2_code *code;
    pcre2_match_data *data;
    const size_t *offsets; /* in `data`: the start and end of each group of the last match */
};

/* NULL if PCRE2 or its JIT refuses the pattern. */
struct jit_regex *jit_compile(const void *pattern, size_t length, uint32_t options);
void jit_free(void *state);

#endif
