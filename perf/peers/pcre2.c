/* PCRE2 with its JIT, through the fast call that skips all checks. */
#include "peers/pcre2.h"

#include "harness/contender.h"
#include "kernels/lines.h"

struct jit_regex *jit_compile(const void *pattern, size_t length, uint32_t options) {
    int error;
    size_t offset;
    pcre2_code *code = pcre2_compile(pattern, length, options, &error, &offset, NULL);
    if (code == NULL || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0) {
        pcre2_code_free(code);
        return NULL;
    }
    pcre2_match_data *data = pcre2_match_data_create_from_pattern(code, NULL);
    if (data == NULL) {
        give_up("out of memory");
    }
    struct jit_regex *regex = allocate(1, sizeof *regex);
    *regex =
        (struct jit_regex){.code = code, .data = data, .offsets = pcre2_get_ovector_pointer(data)};
    return regex;
}

void jit_free(void *state) {
    struct jit_regex *regex = state;
    pcre2_match_data_free(regex->data);
    pcre2_code_free(regex->code);
    deallocate(regex);
}

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    struct buffer regex = as_one_regex(workload);
    return jit_compile(regex.data, regex.length, 0);
}

static const size_t *find(const struct jit_regex *regex, const uint8_t *text, size_t length,
                          size_t at) {
    return pcre2_jit_match(regex->code, text, length, at, 0, regex->data, NULL) > 0 ? regex->offsets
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

const struct contender pcre2_contender = {.name = "pcre2-jit",
                                          .build = build,
                                          .count_lines = count_lines,
                                          .extract = sum_fields,
                                          .release = jit_free};
