/* A child of fork has only the thread that forked, so it must never wait for another. */
#include "support/expect.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LINES = 200, PATIENCE_SECONDS = 100 };

struct scanner {
    const trawl_matcher *matcher;
    const char *text;
    pthread_barrier_t barrier;
    size_t count;
};

/* Waits at its first match, with the matcher's scratch on loan, until the child has ended. */
static int pause_once(const trawl_match *match, void *user) {
    struct scanner *scanner = user;
    if (scanner->count == 0) {
        pthread_barrier_wait(&scanner->barrier);
        pthread_barrier_wait(&scanner->barrier);
    }
    return count_match(match, &scanner->count);
}

static void *scan_with_a_pause(void *user) {
    struct scanner *scanner = user;
    trawl_scan(scanner->matcher, scanner->text, strlen(scanner->text), pause_once, scanner);
    return NULL;
}

/* Lines and groups need automata that the parent has not built. */
static bool answers_rightly(const trawl_matcher *matcher, const char *text) {
    const size_t length = strlen(text);
    uint64_t count = 0;
    size_t lines = 0;
    trawl_span groups[2];
    return trawl_count(matcher, text, length, &count) == TRAWL_OK && count == LINES &&
           trawl_scan_lines(matcher, text, length, count_match, &lines) == TRAWL_OK &&
           lines == LINES &&
           trawl_find(matcher, text, length, &(trawl_match){0}, groups, 2) == TRAWL_OK &&
           groups[0].start == 5 && groups[0].end == 15;
}

Test(forking, leaves_a_child_that_goes_on_scanning_though_another_thread_was_amid_a_scan) {
    static const struct pattern kinds[] = {PATTERN("disk error", 0),
                                           PATTERN("(\\w+) err(?:or)+", TRAWL_REGEX),
                                           PATTERN("dusk error", EDITS(1, LEVENSHTEIN))};
    char *text = repeated("", "sdb: disk error 5\n", LINES, "");
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        trawl_matcher *matcher = matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, kinds[i]), NULL, NULL);
        struct scanner scanner = {.matcher = matcher, .text = text};
        pthread_t thread;
        pthread_barrier_init(&scanner.barrier, NULL, 2);
        cr_assert_eq(pthread_create(&thread, NULL, scan_with_a_pause, &scanner), 0);
        pthread_barrier_wait(&scanner.barrier);
        const pid_t child = fork();
        if (child == 0) {
            alarm(PATIENCE_SECONDS);
            _exit(answers_rightly(matcher, text) ? 0 : 1);
        }
        int status = -1;
        cr_expect(child > 0 && waitpid(child, &status, 0) == child && status == 0, "status %d",
                  status);
        pthread_barrier_wait(&scanner.barrier);
        pthread_join(thread, NULL);
        cr_expect_eq(scanner.count, LINES);
        pthread_barrier_destroy(&scanner.barrier);
        trawl_matcher_free(matcher);
    }
    free(text);
}
