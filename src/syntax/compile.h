/* Compiles patterns, literal or regex, onto the end of a program. */
#ifndef TRAWL_SYNTAX_COMPILE_H
#define TRAWL_SYNTAX_COMPILE_H

#include "base/patterns.h"
#include "syntax/program.h"

struct compiler {
    struct arena *arena;
    struct program *program;
    uint64_t most_nesting, most_repeats;
    uint64_t most_bytes;   /* of the whole program */
    struct buffer members; /* code ranges, of the class being built */
    /* After a failure, where in the pattern it was, and the reason or the limit. */
    trawl_status status;
    size_t error_offset;
    const char *why;
    trawl_limit limit;
    bool may_be_empty; /* the last pattern can match no bytes */
};

/* After a failure the program is of no use. */
trawl_status compile_pattern(struct compiler *compiler, struct pattern pattern);

/* A group's name, which may be "". Groups are numbered from 1. */
const char *group_name(const struct program *program, const struct rule *rule, size_t group);

/* 0 if there is no such group. */
size_t group_number(const struct program *program, const struct rule *rule, const char *name,
                    size_t length);

#endif
