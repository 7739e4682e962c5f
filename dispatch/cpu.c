#include "dispatch/cpu.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

#if defined(HAVE_X86_TIERS)
#include <cpuid.h>

/* The register files that the operating system saves, as bits of XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };

struct cpuid_leaf {
    unsigned eax, ebx, ecx, edx;
};

static struct cpuid_leaf read_leaf(unsigned number) {
    struct cpuid_leaf leaf = {0}; /* stays zero if the CPU has no such leaf */
    __get_cpuid_count(number, 0, &leaf.eax, &leaf.ebx, &leaf.ecx, &leaf.edx);
    return leaf;
}

static unsigned saved_registers(void) {
    unsigned low;
    unsigned high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

static bool has_all(unsigned bits, unsigned wanted) {
    return (bits & wanted) == wanted;
}

static unsigned detect(void) {
    struct cpuid_leaf basic = read_leaf(1);
    struct cpuid_leaf extended = read_leaf(7);
    if (!has_all(basic.ecx, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT)) {
        return 0;
    }
    if (!has_all(basic.ecx, bit_OSXSAVE | bit_AVX) || !has_all(saved_registers(), SAVES_YMM) ||
        !has_all(extended.ebx, bit_AVX2 | bit_BMI | bit_BMI2)) {
        return CPU_SSE42;
    }
    if (!has_all(saved_registers(), SAVES_ZMM) || !has_all(extended.ecx, bit_AVX512VBMI) ||
        !has_all(extended.ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512VL)) {
        return CPU_SSE42 | CPU_AVX2;
    }
    return CPU_SSE42 | CPU_AVX2 | CPU_AVX512;
}
#elif defined(HAVE_NEON_TIER)
static unsigned detect(void) {
    return CPU_NEON; /* part of the AArch64 baseline */
}
#else
static unsigned detect(void) {
    return 0;
}
#endif

unsigned cpu_features(void) {
    /* CPUID traps in a virtual machine, so ask once. Threads that race store the same value. */
    enum { DETECTED = 1 << 16 };
    static atomic_uint cache;
    unsigned features = atomic_load_explicit(&cache, memory_order_relaxed);
    if (features == 0) {
        features = detect() | DETECTED;
        atomic_store_explicit(&cache, features, memory_order_relaxed);
    }
    return features & ~(unsigned)DETECTED;
}

/* The C library has asked the CPU already. */
struct cpu_caches cpu_caches(void) {
    enum { USUAL_FIRST = 32 << 10, USUAL_SECOND = 512 << 10, MOST = 16 << 20 };
    static atomic_long known_first;
    static atomic_long known_second;
    long first = atomic_load_explicit(&known_first, memory_order_relaxed);
    long second = atomic_load_explicit(&known_second, memory_order_relaxed);
    if (first == 0 || second == 0) {
#ifdef _SC_LEVEL2_CACHE_SIZE
        first = sysconf(_SC_LEVEL1_DCACHE_SIZE);
        second = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
        first = first > 0 && first <= MOST ? first : USUAL_FIRST;
        second = second > first && second <= MOST ? second : USUAL_SECOND;
        atomic_store_explicit(&known_first, first, memory_order_relaxed);
        atomic_store_explicit(&known_second, second, memory_order_relaxed);
    }
    return (struct cpu_caches){(size_t)first, (size_t)second};
}
