/* A text, and the patterns to find in it. Workloads last as long as the program. */
#ifndef TRAWL_PERF_HARNESS_WORKLOAD_H
#define TRAWL_PERF_HARNESS_WORKLOAD_H

#include "base/buffer.h"
#include "base/patterns.h"
#include "support/random.h"

enum { MOST_WORKLOADS = 256, NAME_BYTES = 64 };

struct workload {
    char name[NAME_BYTES];
    struct buffer text;
    struct buffer lines; /* the patterns, each before a newline */
    unsigned flags, errors;
    trawl_mode mode;
    size_t piece_bytes; /* for regimes that cut the text into equal pieces */
    /* Fills in the rest on first use, for those that are costly to make. */
    void (*make)(struct workload *self);
    struct workload *source; /* that `make` draws on */
    struct workload *tenth;  /* the same at a tenth of the size, for tables of growth */
    struct random chance;    /* its own, so that it is the same whichever others are made */
};

/* Ends the program with status 2. */
__attribute__((format(printf, 1, 2))) _Noreturn void give_up(const char *format, ...);

void *allocate(size_t count, size_t size);
void deallocate(void *array);
void append(struct buffer *buffer, const void *bytes, size_t length);
__attribute__((format(printf, 2, 3))) void append_format(struct buffer *buffer, const char *format,
                                                         ...);

struct workload *workload_new(const char *name);

/* Runs `make`, once. */
struct workload *workload_ready(struct workload *workload);

/* Steps `pattern` to the next one; start it zeroed. Returns false after the last. */
bool next_pattern(const struct workload *workload, struct pattern *pattern);

size_t pattern_count(const struct workload *workload);

/* The alternation of all the patterns. */
struct buffer as_one_regex(const struct workload *workload);

struct workloads {
    struct workload *items[MOST_WORKLOADS];
    size_t count;
};

struct workload *workloads_add(struct workloads *list, const char *name);

enum kind { KIND_LITERAL, KIND_REGEX, KIND_FUZZY };

const struct workloads *workloads_of_kind(const struct workloads *list, enum kind kind);

/* NULL if there is none. */
struct workload *workloads_find(const struct workloads *list, const char *name);

#endif
