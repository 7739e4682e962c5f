/* What programs share: a database between mappings, processes and threads, and a scratch between
 * databases. */
#include "hs/check.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DATABASES = 40, THREADS = 4, ROUNDS = 5 };

#define EXPECT_SCAN(database, scratch, text, wanted)                                               \
    expect_scan(database, scratch, text, wanted, __LINE__)

static void expect_scan(const hs_database_t *database, hs_scratch_t *scratch, const char *text,
                        const char *wanted, int line) {
    struct events events = {0};
    expect_equal(hs_scan(database, text, (unsigned)strlen(text), 0, scratch, record, &events),
                 HS_SUCCESS, "the status", __FILE__, line);
    expect_events(&events, wanted, __FILE__, line);
}

/* Compiles into `room`, and returns the database's size. */
static size_t place(const char *expression, unsigned mode, void *room) {
    hs_database_t *database = compiled(expression, 0, mode);
    char *bytes = NULL;
    size_t length = 0;
    size_t size = 0;
    MUST(hs_serialize_database(database, &bytes, &length));
    MUST(hs_free_database(database));
    MUST(hs_serialized_database_size(bytes, length, &size));
    MUST(hs_deserialize_database_at(bytes, length, room));
    free(bytes);
    return size;
}

static void expect_child_passed(pid_t child) {
    int status = -1;
    EXPECT(waitpid(child, &status, 0), child);
    EXPECT(status, 0);
}

/* As rspamd does: one process writes the database, and others map it where they like. */
static void a_database_works_from_a_read_only_mapping(void) {
    static _Alignas(8) char room[4096];
    FILE *file = tmpfile();
    pid_t child = fork();
    if (child == 0) {
        const size_t size = place("ma+p", HS_MODE_BLOCK, room);
        _exit(write(fileno(file), room, size) != (ssize_t)size);
    }
    expect_child_passed(child);
    hs_database_t *database = mmap(NULL, sizeof room, PROT_READ, MAP_SHARED, fileno(file), 0);
    hs_scratch_t *scratch = scratch_for(database);
    EXPECT_SCAN(database, scratch, "a maap", "0:0-6");
    child = fork();
    if (child == 0) {
        EXPECT_SCAN(database, scratch, "map", "0:0-3");
        EXPECT_SCAN(database, scratch_for(database), " map", "0:0-4");
        _exit(exit_status());
    }
    expect_child_passed(child);
    MUST(hs_free_scratch(scratch));
    EXPECT(munmap(database, sizeof room), 0);
    EXPECT(fclose(file), 0);
}

static void a_protected_database_streams(void) {
    enum { SIZE = 4096 };
    struct events events = {0};
    void *page = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    place("ab", HS_MODE_STREAM, page);
    EXPECT(mprotect(page, SIZE, PROT_READ), 0);
    hs_stream_t *stream = opened(page); /* before there is any scratch */
    hs_scratch_t *scratch = scratch_for(page);
    MUST(hs_scan_stream(stream, "a", 1, 0, scratch, record, &events));
    MUST(hs_free_scratch(scratch));
    scratch = scratch_for(page);
    MUST(hs_scan_stream(stream, "b", 1, 0, scratch, record, &events));
    MUST(hs_close_stream(stream, scratch, record, &events));
    EXPECT_EVENTS(&events, "0:0-2");
    MUST(hs_free_scratch(scratch));
    EXPECT(munmap(page, SIZE), 0);
}

static void a_database_is_known_by_its_bytes_and_not_its_address(void) {
    static _Alignas(8) char first[4096];
    static _Alignas(8) char second[4096];
    const size_t size = place("one", HS_MODE_BLOCK, first);
    hs_scratch_t *scratch = scratch_for((hs_database_t *)first);
    EXPECT_SCAN((hs_database_t *)first, scratch, "one two", "0:0-3");
    memcpy(second, first, size);
    place("two", HS_MODE_BLOCK, first);
    EXPECT_SCAN((hs_database_t *)first, scratch, "one two", "0:0-7");
    EXPECT_SCAN((hs_database_t *)second, scratch, "one two", "0:0-3");
    MUST(hs_free_scratch(scratch));
}

static void freeing_one_of_two_equal_databases_leaves_the_other(void) {
    hs_database_t *first = compiled("twin", 0, HS_MODE_BLOCK);
    hs_database_t *second = compiled("twin", 0, HS_MODE_BLOCK);
    hs_scratch_t *scratch = scratch_for(first);
    EXPECT_SCAN(second, scratch, "twin", "0:0-4");
    MUST(hs_free_database(first));
    EXPECT_SCAN(second, scratch, "twin", "0:0-4");
    MUST(hs_free_database(second));
    MUST(hs_free_scratch(scratch));
}

struct worker {
    pthread_t thread;
    hs_database_t *const *databases;
    hs_scratch_t *scratch;
};

static void *scan_with_each(void *context) {
    const struct worker *worker = context;
    for (unsigned round = 0; round < ROUNDS * DATABASES; round++) {
        char text[32];
        (void)snprintf(text, sizeof text, "<%02u> <99>", round % DATABASES);
        EXPECT_SCAN(worker->databases[round % DATABASES], worker->scratch, text, "0:0-4");
    }
    /* Meanwhile the same database comes and goes in every thread. */
    for (unsigned round = 0; round < ROUNDS; round++) {
        hs_database_t *own = compiled("o+wn", 0, HS_MODE_BLOCK);
        hs_scratch_t *scratch = scratch_for(own);
        EXPECT_SCAN(own, scratch, "own", "0:0-3");
        MUST(hs_free_database(own));
        MUST(hs_free_scratch(scratch));
    }
    return NULL;
}

/* As Suricata does. */
static void one_scratch_serves_many_databases_and_its_clones_serve_threads(void) {
    hs_database_t *databases[DATABASES];
    hs_scratch_t *prototype = NULL;
    struct worker workers[THREADS];
    for (unsigned index = 0; index < DATABASES; index++) {
        char expression[32];
        (void)snprintf(expression, sizeof expression, index % 2 ? "<%02u>" : "<+%02u\\W", index);
        databases[index] = compiled(expression, index % 3 ? 0 : HS_FLAG_SINGLEMATCH, HS_MODE_BLOCK);
        MUST(hs_alloc_scratch(databases[index], &prototype));
    }
    for (size_t index = 0; index < THREADS; index++) {
        workers[index].databases = databases;
        MUST(hs_clone_scratch(prototype, &workers[index].scratch));
    }
    MUST(hs_free_scratch(prototype));
    for (size_t index = 0; index < THREADS; index++) {
        EXPECT(pthread_create(&workers[index].thread, NULL, scan_with_each, &workers[index]), 0);
    }
    for (size_t index = 0; index < THREADS; index++) {
        EXPECT(pthread_join(workers[index].thread, NULL), 0);
        MUST(hs_free_scratch(workers[index].scratch));
    }
    for (size_t index = 0; index < DATABASES; index++) {
        MUST(hs_free_database(databases[index]));
    }
}

struct nest {
    const hs_database_t *database;
    hs_scratch_t *scratch;
    struct events events;
};

static int scan_again(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                      void *context) {
    struct nest *nest = context;
    EXPECT_SCAN(nest->database, nest->scratch, "ab", "0:0-2");
    return record(id, from, to, flags, &nest->events);
}

static void a_callback_may_scan_with_another_scratch(unsigned flags, const char *wanted) {
    hs_database_t *database = compiled("a+b", flags, HS_MODE_BLOCK);
    hs_scratch_t *scratch = scratch_for(database);
    struct nest nest = {.database = database, .scratch = scratch_for(database)};
    MUST(hs_scan(database, "aab ab", 6, 0, scratch, scan_again, &nest));
    EXPECT_EVENTS(&nest.events, wanted);
    MUST(hs_free_scratch(nest.scratch));
    MUST(hs_free_scratch(scratch));
    MUST(hs_free_database(database));
}

int main(void) {
    EXPECT(is_trawl(), true);
    a_database_works_from_a_read_only_mapping();
    a_protected_database_streams();
    a_database_is_known_by_its_bytes_and_not_its_address();
    freeing_one_of_two_equal_databases_leaves_the_other();
    one_scratch_serves_many_databases_and_its_clones_serve_threads();
    a_callback_may_scan_with_another_scratch(0, "0:0-3 0:0-6");
    a_callback_may_scan_with_another_scratch(HS_FLAG_SINGLEMATCH, "0:0-3");
    return exit_status();
}
