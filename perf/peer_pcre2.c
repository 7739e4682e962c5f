/* PCRE2 with its JIT, through the fast call that skips all checks. */
#define PCRE2_CODE_UNIT_WIDTH 8

#include "base/lines.h"
#include "contender.h"

#include <pcre2.h>

struct pcre2 {
    pcre2_code *code;
    pcre2_match_data *data;
};

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    struct buffer regex = as_one_regex(workload);
    int error;
    size_t offset;
    pcre2_code *code = pcre2_compile(regex.data, regex.length, 0, &error, &offset, NULL);
    if (code == NULL || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0) {
        pcre2_code_free(code);
        return NULL;
    }
    struct pcre2 *pcre2 = allocate(1, sizeof *pcre2);
    *pcre2 = (struct pcre2){code, pcre2_match_data_create_from_pattern(code, NULL)};
    return pcre2;
}

static const size_t *find(const struct pcre2 *pcre2, const uint8_t *text, size_t length,
                          size_t at) {
    return pcre2_jit_match(pcre2->code, text, length, at, 0, pcre2->data, NULL) > 0
               ? pcre2_get_ovector_pointer(pcre2->data)
               : NULL;
}

static size_t count_lines(void *pcre2, const uint8_t *text, size_t length) {
    size_t lines = 0;
    const size_t *match;
    for (size_t at = 0; at < length && (match = find(pcre2, text, length, at)) != NULL; lines++) {
        at = line_end(text, match[1], length) + 1;
    }
    return lines;
}

static size_t sum_fields(void *pcre2, const uint8_t *text, size_t length) {
    const size_t *offsets = find(pcre2, text, length, 0);
    size_t sum = 0;
    for (size_t i = 1; offsets != NULL && i < FIELD_GROUPS; i++) {
        sum += offsets[2 * i + 1] - offsets[2 * i];
    }
    return sum;
}

static void release(void *state) {
    struct pcre2 *pcre2 = state;
    pcre2_match_data_free(pcre2->data);
    pcre2_code_free(pcre2->code);
}

const struct contender pcre2_contender = {.name = "pcre2-jit",
                                          .build = build,
                                          .count_lines = count_lines,
                                          .extract = sum_fields,
                                          .release = release};
