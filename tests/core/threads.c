/* Threads race to the first use of dispatch, and of the pools and automata of each kind of matcher,
 * on small stacks. A plain program, because Criterion does not start under ThreadSanitizer. */
#include "support/matches.h"
#include "support/texts.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum {
    THREADS = 8,
    ROUNDS = 3,
    KINDS = 9,
    LENGTH = 20000,
    LONG_PATTERN = 600,
    STACK_BYTES = 64 << 10
};

static uint8_t text[LENGTH];
static pthread_barrier_t barrier;
static trawl_matcher *matchers[KINDS];
static size_t expected[KINDS];

static size_t count_all_ways(const trawl_matcher *matcher) {
    size_t count = 0;
    trawl_stream *stream;
    trawl_match first;
    trawl_match later;
    trawl_span groups[2];
    trawl_span later_groups[2];
    uint64_t counted = 0;
    int found = 0;
    trawl_is_match(matcher, text, LENGTH, &found);
    trawl_count(matcher, text, LENGTH, &counted);
    trawl_find_from(matcher, text, LENGTH, LENGTH - 100, &later, later_groups, 2);
    trawl_scan(matcher, text, LENGTH, count_match, &count);
    trawl_scan_lines(matcher, text, LENGTH, count_match, &count);
    trawl_find(matcher, text, LENGTH, &first, groups, 2);
    trawl_stream_open(matcher, count_match, &count, &stream);
    trawl_stream_write(stream, text, LENGTH / 2);
    trawl_stream_write(stream, text + LENGTH / 2, LENGTH / 2);
    return trawl_stream_close(stream) == TRAWL_OK && trawl_matcher_memory(matcher) > 0 && found &&
                   strstr(trawl_matcher_explain(matcher), "engine: ") != NULL
               ? count + (size_t)(counted + groups[0].end + later.end + later_groups[1].start)
               : 0;
}

static void *work(void *is_right) {
    pthread_barrier_wait(&barrier);
    *(bool *)is_right = trawl_memmem(text, LENGTH, "aa", 2) == text && trawl_isa_name(0) != NULL;
    pthread_barrier_wait(&barrier); /* the matchers are built between these two */
    pthread_barrier_wait(&barrier);
    for (size_t i = 0; i < ROUNDS * KINDS; i++) {
        *(bool *)is_right &=
            count_all_ways(matchers[i % KINDS]) == expected[i % KINDS] && expected[i % KINDS] > 0;
    }
    return NULL;
}

/* The counts come from other matchers, so that the threads find these cold. */
static void build_matchers(void) {
    const struct pattern patterns[] = {
        {.bytes = text, .length = LONG_PATTERN},
        PATTERN("disk", 0),
        PATTERN("(error|timeout) \\d+", TRAWL_REGEX),
        PATTERN("[a-z]+:", TRAWL_REGEX),
        PATTERN("disk errors", EDITS(2, LEVENSHTEIN)),
        PATTERN("aacaabaacaab", EDITS(4, LEVENSHTEIN)),
    };
    /* Each of these builds something else on first use: steps for groups, a reverse program, bit
     * streams, or the NFA's program for groups. */
    const struct pattern loners[] = {
        PATTERN("^(a+)(.*?):", TRAWL_REGEX),  PATTERN("(\\S+)\\s*$", TRAWL_REGEX),
        PATTERN("\\b(\\w+)\\b", TRAWL_REGEX), PATTERN("([a-z]+) [a-z]+\\b", TRAWL_REGEX),
        PATTERN("(r*|e)+or", TRAWL_REGEX),
    };
    struct query queries[KINDS] = {
        {.patterns = patterns, .count = 2, .mode = TRAWL_ALL_MATCHES},
        {.patterns = patterns + 1, .count = 1},
        {.patterns = patterns + 1, .count = 3},
        {.patterns = patterns + 1, .count = 5, .mode = TRAWL_LEFTMOST_LONGEST}};
    for (size_t i = 0; i < COUNT_OF(loners); i++) {
        queries[KINDS - 1 - i] = (struct query){.patterns = &loners[i], .count = 1};
    }
    for (size_t i = 0; i < KINDS; i++) {
        trawl_matcher *witness = matcher_for(queries[i], "scalar", NULL);
        expected[i] = count_all_ways(witness);
        trawl_matcher_free(witness);
        matchers[i] = matcher_for(queries[i], NULL, i == 0 ? "hash" : NULL);
    }
}

int main(void) {
    static const char line[] = "sdb: disk error 5, timeout 30\n";
    for (size_t i = 0; i < LENGTH; i++) {
        text[i] = i < 3 * LENGTH / 4 ? 'a' : (uint8_t)line[i % (sizeof line - 1)];
    }
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
#ifndef IS_SANITIZED
    pthread_attr_setstacksize(&attributes, STACK_BYTES); /* refused where the least is larger */
    pthread_attr_setguardsize(&attributes, STACK_BYTES); /* so that no large frame jumps it */
#endif
    pthread_barrier_init(&barrier, NULL, THREADS + 1);
    pthread_t threads[THREADS];
    bool is_right[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        if (pthread_create(&threads[i], &attributes, work, &is_right[i]) != 0) {
            return 1;
        }
    }
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    build_matchers();
    pthread_barrier_wait(&barrier);
    size_t passed = 0;
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        passed += is_right[i];
    }
    for (size_t i = 0; i < KINDS; i++) {
        trawl_matcher_free(matchers[i]);
    }
    printf("%zu passed, %zu failed\n", passed, THREADS - passed);
    return passed != THREADS;
}
