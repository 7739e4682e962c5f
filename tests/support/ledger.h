/* An allocator that keeps count, and can be made to fail. */
#ifndef TRAWL_TESTS_LEDGER_H
#define TRAWL_TESTS_LEDGER_H

#include <stdbool.h>
#include <trawl/trawl.h>

struct ledger {
    size_t calls, bytes;
    size_t peak;     /* the most that `bytes` has been */
    size_t fails_at; /* a call's number, from 1 */
    bool keeps_failing;
};

trawl_allocator ledger_allocator(struct ledger *ledger);

#endif
