/* Hyperscan in block mode, asked only for the ends of matches, which is its fastest way. */
#include "peers/hyperscan.h"

#include "harness/contender.h"
#include "kernels/lines.h"

#include <dlfcn.h>
#include <limits.h>

void hyperscan_free(void *state) {
    struct hyperscan *hyperscan = state;
    hyperscan->library->free_scratch(hyperscan->scratch);
    hyperscan->library->free_database(hyperscan->database);
    deallocate(hyperscan);
}

struct hyperscan *hyperscan_adopt(const struct hs_library *library, hs_database_t *database) {
    struct hyperscan *hyperscan = allocate(1, sizeof *hyperscan);
    hyperscan->database = database;
    hyperscan->library = library;
    hyperscan->scan = library->scan;
    if (library->alloc_scratch(database, &hyperscan->scratch) != HS_SUCCESS) {
        hyperscan_free(hyperscan);
        return NULL;
    }
    return hyperscan;
}

/* \b means the same as TRAWL_WHOLE_WORD for a pattern with a word character at each end. */
static const char *as_regex(struct pattern pattern) {
    const char *edge = pattern.flags & TRAWL_WHOLE_WORD ? "\\b" : "";
    struct buffer regex = {0};
    append_format(&regex, "%s", edge);
    for (size_t i = 0; i < pattern.length; i++) {
        append_format(&regex, pattern.flags & TRAWL_REGEX ? "%c" : "\\x%02x", pattern.bytes[i]);
    }
    append(&regex, edge, strlen(edge) + 1);
    return regex.data;
}

/* hs_scan picks AVX-512 by itself. A build for several CPUs, as Debian's is, also exports the code
 * for each. NULL unless the contender is held to AVX2, and can be. */
static void *scan_for_avx2(const struct contender *self) {
    return self->isa != NULL && strcmp(self->isa, "avx2") == 0 ? dlsym(RTLD_DEFAULT, "avx2_hs_scan")
                                                               : NULL;
}

static void *build(const struct contender *self, const struct workload *workload) {
    if (workload->text.length > UINT_MAX) {
        return NULL;
    }
    const struct hs_usage usage = self->detail != NULL
                                      ? *(const struct hs_usage *)self->detail
                                      : (struct hs_usage){.library = system_hyperscan};
    const struct hs_library *library = usage.library();
    const size_t count = pattern_count(workload);
    const bool is_regex = usage.escapes_literals ||
                          (workload->flags & (TRAWL_WHOLE_WORD | TRAWL_REGEX)) ||
                          workload->errors > 0;
    const hs_expr_ext_t tolerance = {.flags = HS_EXT_FLAG_EDIT_DISTANCE,
                                     .edit_distance = workload->errors};
    const hs_expr_ext_t **extras = allocate(count, sizeof(const hs_expr_ext_t *));
    const char **expressions = allocate(count, sizeof *expressions);
    size_t *lengths = allocate(count, sizeof *lengths);
    unsigned *flags = allocate(count, sizeof *flags);
    unsigned *ids = allocate(count, sizeof *ids);
    unsigned id = 0;
    for (struct pattern pattern = {0}; next_pattern(workload, &pattern); id++) {
        expressions[id] = is_regex ? as_regex(pattern) : (const char *)pattern.bytes;
        lengths[id] = pattern.length;
        flags[id] = usage.flags | (pattern.flags & TRAWL_CASELESS ? HS_FLAG_CASELESS : 0);
        ids[id] = id;
        flags[id] |= workload->errors > 0 ? HS_FLAG_DOTALL : 0;
        extras[id] = workload->errors > 0 ? &tolerance : NULL;
    }
    static const hs_platform_info_t avx2 = {.cpu_features = HS_CPU_FEATURES_AVX2};
    void *const held_scan = scan_for_avx2(self);
    const hs_platform_info_t *platform = held_scan != NULL ? &avx2 : NULL;
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    hs_error_t status =
        is_regex ? library->compile_ext_multi(expressions, flags, ids, extras, id, HS_MODE_BLOCK,
                                              platform, &database, &error)
                 : library->compile_lit_multi(expressions, flags, ids, lengths, id, HS_MODE_BLOCK,
                                              platform, &database, &error);
    if (status != HS_SUCCESS && library != system_hyperscan()) {
        give_up("%s: %s: %s", workload->name, self->name,
                error != NULL ? error->message : "failed");
    }
    library->free_compile_error(error);
    struct hyperscan *hyperscan = status == HS_SUCCESS ? hyperscan_adopt(library, database) : NULL;
    if (hyperscan != NULL && held_scan != NULL) {
        memcpy(&hyperscan->scan, &held_scan, sizeof held_scan);
    }
    return hyperscan;
}

int hyperscan_add_one(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                      void *matches) {
    (void)id;
    (void)from;
    (void)to;
    (void)flags;
    ++*(size_t *)matches;
    return 0;
}

size_t hyperscan_count(void *hyperscan, const uint8_t *text, size_t length) {
    size_t matches = 0;
    hyperscan_scan(hyperscan, text, length, hyperscan_add_one, &matches);
    return matches;
}

struct line_count {
    const uint8_t *text;
    size_t length, lines, counted_to;
};

static int on_match_in_line(unsigned id, unsigned long long from, unsigned long long to,
                            unsigned flags, void *user) {
    struct line_count *count = user;
    if (to > count->counted_to) {
        count->counted_to = line_end(count->text, to, count->length);
        return hyperscan_add_one(id, from, to, flags, &count->lines);
    }
    return 0;
}

static size_t count_lines(void *hyperscan, const uint8_t *text, size_t length) {
    struct line_count count = {.text = text, .length = length};
    hyperscan_scan(hyperscan, text, length, on_match_in_line, &count);
    return count.lines;
}

static size_t memory(const void *state) {
    size_t bytes = 0;
    const struct hyperscan *hyperscan = state;
    hyperscan->library->database_size(hyperscan->database, &bytes);
    return bytes;
}

const struct contender hyperscan_contender = {.name = "hyperscan",
                                              .build = build,
                                              .count = hyperscan_count,
                                              .count_lines = count_lines,
                                              .release = hyperscan_free,
                                              .memory = memory};
