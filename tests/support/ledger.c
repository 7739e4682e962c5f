#include "support/ledger.h"

#include "support/texts.h"

#include <stdlib.h>
#include <string.h>

static void *allocate(size_t size, void *user) {
    struct ledger *ledger = user;
    if (++ledger->calls == ledger->fails_at ||
        (ledger->keeps_failing && ledger->calls > ledger->fails_at)) {
        return NULL;
    }
    ledger->bytes += size;
    ledger->peak = ledger->bytes > ledger->peak ? ledger->bytes : ledger->peak;
    return memset(must_allocate(size, 1), 0xA5, size < 4096 ? size : 4096);
}

static void release(void *block, size_t size, void *user) {
    ((struct ledger *)user)->bytes -= size;
    free(block);
}

trawl_allocator ledger_allocator(struct ledger *ledger) {
    return (trawl_allocator){.allocate = allocate, .release = release, .user = ledger};
}
