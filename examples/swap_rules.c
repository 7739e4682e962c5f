/* Threads share a matcher while the rules are swapped. A scan holds a reference, so it never waits
 * for a build, and the last to leave an old matcher frees it. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/trawl.h>

enum { THREADS = 4, SCANS = 20000, SWAPS = 200 };

struct rules {
    trawl_matcher *matcher;
    int references;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct rules *current;

static struct rules *take_rules(void) {
    pthread_mutex_lock(&lock);
    struct rules *rules = current;
    rules->references++;
    pthread_mutex_unlock(&lock);
    return rules;
}

static void drop_rules(struct rules *rules) {
    pthread_mutex_lock(&lock);
    const int is_last = rules != NULL && --rules->references == 0;
    pthread_mutex_unlock(&lock);
    if (is_last) {
        trawl_matcher_free(rules->matcher);
        free(rules);
    }
}

/* Rules that fail to build leave the old ones in place. */
static int swap_in(const char *regex) {
    trawl_builder *builder = trawl_builder_new();
    struct rules *rules = calloc(1, sizeof *rules);
    const int is_built =
        rules != NULL &&
        trawl_builder_add(builder, regex, strlen(regex), TRAWL_REGEX) == TRAWL_OK &&
        trawl_builder_build(builder, &rules->matcher) == TRAWL_OK;
    trawl_builder_free(builder);
    if (!is_built) {
        free(rules);
        return 0;
    }
    rules->references = 1;
    pthread_mutex_lock(&lock);
    struct rules *old = current;
    current = rules;
    pthread_mutex_unlock(&lock);
    drop_rules(old);
    return 1;
}

static int count_match(const trawl_match *match, void *count) {
    (void)match;
    ++*(long *)count;
    return 0;
}

static void *scan_often(void *count) {
    const char *line = "disk error: timeout after 30ms";
    trawl_status status = TRAWL_OK;
    for (int i = 0; i < SCANS && status == TRAWL_OK; i++) {
        struct rules *rules = take_rules();
        status = trawl_scan(rules->matcher, line, strlen(line), count_match, count);
        drop_rules(rules);
    }
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    long counts[THREADS] = {0};
    int started = 0;
    int is_sound = swap_in("error|fatal");
    while (is_sound && started < THREADS) {
        is_sound = pthread_create(&threads[started], NULL, scan_often, &counts[started]) == 0;
        started += is_sound;
    }
    for (int i = 0; i < SWAPS && is_sound; i++) {
        is_sound = swap_in(i % 2 == 0 ? "[0-9]+ms" : "error|fatal");
    }
    long total = 0;
    while (started-- > 0) {
        pthread_join(threads[started], NULL);
        total += counts[started];
    }
    drop_rules(current);
    printf("%ld matches in %d scans\n", total, THREADS * SCANS);
    return !is_sound;
}
