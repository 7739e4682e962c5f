/* Tries one pattern at one start by backtracking, with whole runs of bytes and of a class as single
 * steps. For the patterns and lines of real logs that beats any automaton; on others it runs out of
 * budget, and the caller turns to one. */
#ifndef TRAWL_REGEX_BACKTRACK_H
#define TRAWL_REGEX_BACKTRACK_H

#include "dispatch/tier.h"
#include "syntax/program.h"

#include <trawl/trawl.h>

#define ANY_END SIZE_MAX

/* A step costs about as much as passing so many bytes of a run. A suspect gets so many steps. */
enum { BYTES_PER_STEP = 16, STEPS_PER_BACKTRACK = 256 };

struct backtracker {
    const struct program *program;
    find_outsider_kernel *find_outsider;
    const uint8_t *bytes;             /* by instruction: each OP_BYTE's byte */
    const uint8_t *hints;             /* by instruction: see backtrack.c */
    const struct byte_map *outsiders; /* by set */
};

struct attempt {
    const uint8_t *text;
    size_t length;
    bool by_lines;      /* each line is alone, and any end will do */
    size_t end;         /* that the match must have, or ANY_END; then the end that it has */
    trawl_span *groups; /* unset before, and again after a failure */
    size_t group_count;
    size_t budget;   /* steps left */
    bool had_choice; /* so another way may match too */
};

enum verdict { ATTEMPT_FAILED, ATTEMPT_MATCHED, ATTEMPT_GAVE_UP };

bool backtracker_build(struct backtracker *backtracker, struct arena *arena,
                       const struct program *program, const struct tier *tier);

enum verdict backtrack(const struct backtracker *backtracker, struct attempt *attempt,
                       size_t pattern, size_t start);

/* The same, at the first of the starts from `*start` up to `to` where it does not fail. */
enum verdict backtrack_among(const struct backtracker *backtracker, struct attempt *attempt,
                             size_t pattern, size_t *start, size_t to);

static inline uint64_t *slot_at(trawl_span *groups, size_t slot) {
    _Static_assert(sizeof *groups == 2 * sizeof groups->start, "slots lie side by side");
    return (uint64_t *)(void *)((char *)groups + slot * sizeof groups->start);
}

#endif
