#include "hs/check.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

static atomic_bool has_failed;

void expect_equal(long long got, long long wanted, const char *what, const char *file, int line) {
    if (got != wanted) {
        (void)fprintf(stderr, "%s:%d: %s is %lld, not %lld\n", file, line, what, got, wanted);
        has_failed = true;
    }
}

void must_succeed(hs_error_t status, const char *what, const char *file, int line) {
    expect_equal(status, HS_SUCCESS, what, file, line);
    if (status != HS_SUCCESS) {
        (void)fflush(stdout);
        abort();
    }
}

int exit_status(void) {
    return has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

bool is_trawl(void) {
    return strcasestr(hs_version(), "trawl") != NULL;
}

int record(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
           void *events) {
    char *text = ((struct events *)events)->text;
    const size_t used = strlen(text);
    EXPECT(flags, 0);
    (void)snprintf(text + used, sizeof(struct events) - used, "%s%u:%lld-%llu", used > 0 ? " " : "",
                   id, (long long)from, to);
    return 0;
}

int record_and_stop(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *events) {
    record(id, from, to, flags, events);
    return 1;
}

void expect_events(struct events *events, const char *wanted, const char *file, int line) {
    if (strcmp(events->text, wanted) != 0) {
        (void)fprintf(stderr, "%s:%d: events are '%s', not '%s'\n", file, line, events->text,
                      wanted);
        has_failed = true;
    }
    events->text[0] = '\0';
}

hs_database_t *compiled(const char *expression, unsigned flags, unsigned mode) {
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    MUST(hs_compile(expression, flags, mode, NULL, &database, &error));
    return database;
}

hs_scratch_t *scratch_for(const hs_database_t *database) {
    hs_scratch_t *scratch = NULL;
    MUST(hs_alloc_scratch(database, &scratch));
    return scratch;
}

hs_stream_t *opened(const hs_database_t *database) {
    hs_stream_t *stream = NULL;
    MUST(hs_open_stream(database, 0, &stream));
    return stream;
}
