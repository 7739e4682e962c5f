#include "cli/input/mapping.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>

enum {
    HUGE_PAGE = 2 << 20,
    WINDOW_BYTES = 8 * HUGE_PAGE,
    MOST_PAUSE = 256 << 20,
};

static sigjmp_buf escape;
static const struct mapping *volatile attempted;

static void on_bus_error(int number, siginfo_t *about, void *context) {
    (void)context;
    const struct mapping *mapping = attempted;
    if (mapping != NULL && (uintptr_t)about->si_addr - (uintptr_t)mapping->window < WINDOW_BYTES) {
        siglongjmp(escape, 1);
    }
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static bool catch_bus_errors(void) {
    static bool is_caught;
    const struct sigaction action = {.sa_sigaction = on_bus_error,
                                     .sa_flags = SA_SIGINFO | SA_NODEFER};
    sigset_t blocked; /* as a parent may have left it, which would make the fault fatal */
    is_caught =
        is_caught || (sigprocmask(SIG_BLOCK, NULL, &blocked) == 0 &&
                      !sigismember(&blocked, SIGBUS) && sigaction(SIGBUS, &action, NULL) == 0);
    return is_caught;
}

static long page_faults(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? usage.ru_minflt + usage.ru_majflt : -1;
}

/* No call tells, but a fault brings in all of a large page, and only FAULT_AROUND of small ones. */
static bool starts_with_large_pages(char *window) {
    enum { FAULT_AROUND = 64 << 10, SAMPLES = 4, SPACING = HUGE_PAGE / SAMPLES };
    unsigned char is_cached = 0;
    if (mincore(window, 1, &is_cached) != 0 || !(is_cached & 1)) {
        return false;
    }
    const volatile char *bytes = window;
    for (size_t i = 0; i < SAMPLES; i++) {
        (void)bytes[i * SPACING];
    }
    const long faults = page_faults();
    for (size_t i = 0; i < SAMPLES; i++) {
        (void)bytes[i * SPACING + 3 * (size_t)FAULT_AROUND];
    }
    return faults >= 0 && page_faults() - faults <= SAMPLES / 2;
}

void mapping_close(struct mapping *mapping) {
    if (mapping->window != NULL) {
        munmap(mapping->window, (size_t)(mapping->to - mapping->from));
        mapping->window = NULL;
    }
}

/* Returns false, and pauses for ever longer, where mapping fails or would not pay. */
static bool slide_to(struct mapping *mapping, uint64_t offset) {
    mapping_close(mapping);
    mapping->from = offset / HUGE_PAGE * HUGE_PAGE;
    const uint64_t left = mapping->size - mapping->from;
    mapping->to = mapping->from + (left < WINDOW_BYTES ? left : WINDOW_BYTES);
    void *window = (mapping->is_forced || left >= HUGE_PAGE) && catch_bus_errors()
                       ? mmap(NULL, (size_t)(mapping->to - mapping->from), PROT_READ, MAP_SHARED,
                              mapping->descriptor, (off_t)mapping->from)
                       : MAP_FAILED;
    mapping->window = window != MAP_FAILED ? window : NULL;
    if (mapping->window != NULL && (mapping->is_forced || starts_with_large_pages(window))) {
        mapping->pause = 0;
        return true;
    }
    mapping_close(mapping);
    mapping->pause = least_of(2 * (size_t)mapping->pause + HUGE_PAGE, MOST_PAUSE);
    mapping->next_try = mapping->from + mapping->pause + 1;
    return false;
}

/* Just past the first newline from the byte before `offset` on. Returns 0 if a block's length holds
 * none: long lines are left to the reader, which knows their limit. */
static uint64_t next_line(const struct mapping *mapping, uint64_t offset) {
    const char *before = mapping->window + (offset - 1 - mapping->from);
    const char *newline =
        memchr(before, '\n', least_of((size_t)(mapping->to - (offset - 1)), BLOCK_BYTES));
    return newline != NULL ? offset + (uint64_t)(newline - before) : 0;
}

static bool use_lines(struct mapping *mapping, uint64_t from, uint64_t to, block_user *use,
                      void *user) {
    const bool is_shown = mapping->window != NULL && from > mapping->from &&
                          (to + BLOCK_BYTES <= mapping->to || mapping->to == mapping->size);
    if (!is_shown && !slide_to(mapping, from - 1)) {
        return false;
    }
    const uint64_t start = next_line(mapping, from);
    const uint64_t end = next_line(mapping, to);
    /* A cut within a page leaves zeros after it, and no fault. */
    struct stat status;
    return start > 0 && end >= start &&
           use((struct block){.text = mapping->window + (start - mapping->from),
                              .length = (size_t)(end - start),
                              .offset = start},
               user) &&
           fstat(mapping->descriptor, &status) == 0 && (uint64_t)status.st_size >= end;
}

bool mapping_attempt(struct mapping *mapping, uint64_t from, uint64_t to, block_user *use,
                     void *user) {
    if (from < mapping->next_try) {
        return false;
    }
    if (sigsetjmp(escape, 0) != 0) {
        attempted = NULL;
        mapping_close(mapping);
        mapping->next_try = UINT64_MAX;
        return false;
    }
    attempted = mapping;
    const bool is_done = use_lines(mapping, from, to, use, user);
    attempted = NULL;
    return is_done;
}
