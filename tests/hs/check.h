/* Checks for the programs that run on either libhs. A failed one is printed, and the rest go on. */
#ifndef TRAWL_TESTS_HS_CHECK_H
#define TRAWL_TESTS_HS_CHECK_H

#include <hs.h>
#include <stdbool.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define EXPECT(got, wanted)                                                                        \
    expect_equal((long long)(got), (long long)(wanted), #got, __FILE__, __LINE__)
#define MUST(call) must_succeed(call, #call, __FILE__, __LINE__)
#define EXPECT_EVENTS(events, wanted) expect_events(events, wanted, __FILE__, __LINE__)

void expect_equal(long long got, long long wanted, const char *what, const char *file, int line);

/* Ends the program on an error, since what follows needs the call's result. */
void must_succeed(hs_error_t status, const char *what, const char *file, int line);

int exit_status(void);

/* Whether the library that was loaded is ours and not Hyperscan. */
bool is_trawl(void);

/* Matches as "id:from-to id:from-to". */
struct events {
    char text[1024];
};

/* Callbacks whose context is a `struct events`. */
int record(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
           void *events);
int record_and_stop(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *events);

/* Also empties `events`. */
void expect_events(struct events *events, const char *wanted, const char *file, int line);

hs_database_t *compiled(const char *expression, unsigned flags, unsigned mode);
hs_scratch_t *scratch_for(const hs_database_t *database);
hs_stream_t *opened(const hs_database_t *database);

#endif
