#include "base/seed.h"

#include <stdatomic.h>
#include <time.h>
#ifdef __linux__
#include <sys/random.h>
#endif

/* Where the system gives nothing, the clock and the addresses of this run must do. */
static size_t draw_secret(void) {
    size_t secret = 0;
#ifdef __linux__
    if (getrandom(&secret, sizeof secret, GRND_NONBLOCK) != sizeof secret) {
        secret = 0;
    }
#endif
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    return (secret ^ (size_t)now.tv_nsec ^ (size_t)(uintptr_t)&now << 16) | 1;
}

uint64_t fresh_seed(void) {
    static atomic_size_t secret; /* threads that race each draw one, and any will do */
    static atomic_size_t calls;
    size_t own = atomic_load_explicit(&secret, memory_order_relaxed);
    if (own == 0) {
        own = draw_secret();
        atomic_store_explicit(&secret, own, memory_order_relaxed);
    }
    uint64_t seed = own + 2 * atomic_fetch_add_explicit(&calls, 1, memory_order_relaxed);
    return next_factor(&seed);
}
