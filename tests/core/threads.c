/* Threads race to the first use of dispatch and of one matcher's automata, on small stacks. A plain
 * program, because Criterion does not start under ThreadSanitizer. */
#include "support/matches.h"
#include "support/texts.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 8, ROUNDS = 20, LENGTH = 40000, LONG_PATTERN = 600, STACK_BYTES = 64 << 10 };

static uint8_t text[LENGTH];
static pthread_barrier_t barrier;
static trawl_matcher *matcher;

static bool counts_are_right(void) {
    size_t matches = 0;
    size_t lines = 0;
    trawl_stream *stream;
    trawl_scan(matcher, text, LENGTH, count_match, &matches);
    trawl_scan_lines(matcher, text, LENGTH, count_match, &lines);
    trawl_stream_open(matcher, count_match, &matches, &stream);
    trawl_stream_write(stream, text, LENGTH / 2);
    trawl_stream_write(stream, text + LENGTH / 2, LENGTH / 2);
    trawl_stream_close(stream);
    return matches == 2 * (size_t)(LENGTH - LONG_PATTERN + 1) && lines == 1;
}

static void *work(void *is_right) {
    pthread_barrier_wait(&barrier);
    *(bool *)is_right = trawl_memmem(text, LENGTH, "aa", 2) == text;
    pthread_barrier_wait(&barrier); /* the matcher is built between these two */
    pthread_barrier_wait(&barrier);
    for (size_t i = 0; i < ROUNDS; i++) {
        *(bool *)is_right &= counts_are_right();
    }
    return NULL;
}

int main(void) {
    memset(text, 'a', LENGTH);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    pthread_attr_setstacksize(&attributes, STACK_BYTES); /* refused where the least is larger */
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
    const struct pattern patterns[] = {{text, LONG_PATTERN, 0}, PATTERN("b", 0)};
    matcher = matcher_for((struct query){patterns, 2, TRAWL_ALL_MATCHES}, NULL, "hash");
    pthread_barrier_wait(&barrier);
    size_t passed = 0;
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        passed += is_right[i];
    }
    trawl_matcher_free(matcher);
    printf("%zu passed, %zu failed\n", passed, THREADS - passed);
    return passed != THREADS;
}
