#include "cli/scanner/follow/coroutine.h"

#include "cli/common/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

/* The sanitizers must be told of each change of stack. */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define WITH_ASAN(call) call
#else
#define WITH_ASAN(call)
#endif
#if defined(__SANITIZE_THREAD__) || __has_feature(thread_sanitizer)
#include <sanitizer/tsan_interface.h>
#define WITH_TSAN(call) call
#else
#define WITH_TSAN(call)
#endif

enum { STACK_BYTES = 1 << 20 }; /* of addresses: only the pages that are touched take memory */

struct context {
    ucontext_t registers;
    const void *stack;
    size_t stack_bytes;
    void *asan_frames, *tsan_fiber;
};

struct coroutine {
    struct context context;
    char *stack;
    void (*run)(void *argument);
    void *argument;
    bool has_ended;
};

static struct context thread;
static struct coroutine *running;
static size_t coroutine_count;

static size_t page_bytes(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

/* In place of swapcontext, which draws a warning from AddressSanitizer. */
static void jump(struct context *from, const struct context *to) {
    volatile bool has_left = false;
    getcontext(&from->registers);
    if (!has_left) {
        has_left = true;
        WITH_ASAN(__sanitizer_start_switch_fiber(running->has_ended ? NULL : &from->asan_frames,
                                                 to->stack, to->stack_bytes));
        WITH_TSAN(__tsan_switch_to_fiber(to->tsan_fiber, 0));
        setcontext(&to->registers);
    }
    WITH_ASAN(__sanitizer_finish_switch_fiber(from->asan_frames, NULL, NULL));
}

static void enter(void) {
    WITH_ASAN(__sanitizer_finish_switch_fiber(NULL, &thread.stack, &thread.stack_bytes));
    running->run(running->argument);
    running->has_ended = true;
    coroutine_pause();
}

static void prepare(ucontext_t *registers, char *stack) {
    getcontext(registers);
    registers->uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_BYTES};
    makecontext(registers, enter, 0);
}

struct coroutine *coroutine_new(void (*run)(void *argument), void *argument) {
    char *stack = mmap(NULL, STACK_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    needed(stack != MAP_FAILED ? stack : NULL);
    /* A guard against overflow. Each splits a mapping, and a process may have some 65,000. */
    enum { MOST_GUARDS = 16000 };
    if (coroutine_count++ < MOST_GUARDS) {
        mprotect(stack, page_bytes(), PROT_NONE);
    }
    struct coroutine *coroutine = allocate(1, sizeof *coroutine);
    *coroutine = (struct coroutine){.context = {.stack = stack, .stack_bytes = STACK_BYTES},
                                    .stack = stack,
                                    .run = run,
                                    .argument = argument};
    prepare(&coroutine->context.registers, stack);
    WITH_TSAN(coroutine->context.tsan_fiber = __tsan_create_fiber(0));
    return coroutine;
}

bool coroutine_resume(struct coroutine *coroutine) {
    WITH_TSAN(thread.tsan_fiber = __tsan_get_current_fiber());
    running = coroutine;
    jump(&thread, &coroutine->context);
    running = NULL;
    if (!coroutine->has_ended) {
        return true;
    }
    WITH_TSAN(__tsan_destroy_fiber(coroutine->context.tsan_fiber));
    WITH_ASAN(__asan_unpoison_memory_region(coroutine->stack, STACK_BYTES));
    munmap(coroutine->stack, STACK_BYTES);
    free(coroutine);
    coroutine_count--;
    return false;
}

void coroutine_pause(void) {
    jump(&running->context, &thread);
}

void coroutine_trim_stack(void) {
    enum { FOR_THIS_CALL = 1024 };
    const char *frame = __builtin_frame_address(0);
    release_pages(running->stack, (size_t)(frame - running->stack) - FOR_THIS_CALL);
}

void release_pages(char *bytes, size_t length) {
    const size_t page = page_bytes();
    const size_t skipped = (page - (uintptr_t)bytes % page) % page;
    if (length >= skipped + page) {
        madvise(bytes + skipped, (length - skipped) / page * page, MADV_DONTNEED);
    }
}
