/* The scalar reference: what a match is, written for plainness. It takes literals a byte at a
 * time. For other patterns it gathers the whole text, and reports at the end. It runs their trees
 * as they were parsed, so that it also catches a wrong rewrite. */
#ifndef TRAWL_REFERENCE_REFERENCE_H
#define TRAWL_REFERENCE_REFERENCE_H

#include "base/patterns.h"
#include "base/transfer.h"

struct reference {
    const struct patterns *patterns;
    const struct finder *finder;   /* NULL if the patterns are more than literals */
    const struct program *program; /* NULL if they are not */
};

struct reference_run;

/* These two return NULL when out of memory. */
const struct reference *reference_build(struct arena *arena, const struct patterns *patterns);
struct reference_run *reference_open(const struct reference *reference, trawl_mode mode,
                                     struct arena *arena, trawl_on_match on_match, void *user);

/* These three return TRAWL_OK, TRAWL_STOPPED or TRAWL_ERROR_MEMORY. */
trawl_status reference_write(struct reference_run *run, const uint8_t *text, size_t length);
trawl_status reference_finish(struct reference_run *run);

/* Saves or restores a run between writes. */
void reference_transfer(struct reference_run *run, struct transfer *transfer);

/* These two are as trawl_scan_from and trawl_scan_lines, on a run that is not otherwise used. */
trawl_status reference_scan_from(struct reference_run *run, const uint8_t *text, size_t length,
                                 size_t from);
trawl_status reference_scan_lines(struct reference_run *run, const uint8_t *text, size_t length);

/* The rest leave their memory in the arena. These are as trawl_find_from, trawl_classify and
 * trawl_captures. */
trawl_status reference_find(const struct reference *reference, trawl_mode mode, struct arena *arena,
                            const uint8_t *text, size_t length, size_t from, trawl_match *match);
trawl_status reference_classify(const struct reference *reference, trawl_mode mode,
                                struct arena *arena, const uint8_t *text, size_t length,
                                trawl_match *match);

/* Under \K, attempts from several starts may give one span. The groups are those of the first from
 * `from` on, which may be AS_IN_A_SCAN. */
trawl_status reference_groups_from(const struct reference *reference, struct arena *arena,
                                   const uint8_t *text, size_t length, size_t from,
                                   const trawl_match *match, trawl_span *groups, size_t count);

/* For a pattern's first match in the text. */
static inline trawl_status reference_groups(const struct reference *reference, struct arena *arena,
                                            const uint8_t *text, size_t length,
                                            const trawl_match *match, trawl_span *groups,
                                            size_t count) {
    return reference_groups_from(reference, arena, text, length, 0, match, groups, count);
}

#endif
