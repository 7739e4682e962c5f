/* For each 8-bit mask, the numbers of its set bits, one to a byte, lowest first. With it a shuffle
 * does the work of a compress instruction. */
#ifndef TRAWL_KERNELS_VECTOR_KEPT_LANES_H
#define TRAWL_KERNELS_VECTOR_KEPT_LANES_H

#include <stdint.h>

/* KEPT_n lists the entries for every choice of the lowest n lanes, given the `later` ones. */
#define KEPT_1(later) (later), (later) << 8
#define KEPT_2(later) KEPT_1(later), KEPT_1((later) << 8 | 1)
#define KEPT_3(later) KEPT_2(later), KEPT_2((later) << 8 | 2)
#define KEPT_4(later) KEPT_3(later), KEPT_3((later) << 8 | 3)
#define KEPT_5(later) KEPT_4(later), KEPT_4((later) << 8 | 4)
#define KEPT_6(later) KEPT_5(later), KEPT_5((later) << 8 | 5)
#define KEPT_7(later) KEPT_6(later), KEPT_6((later) << 8 | 6)

static const uint64_t kept_lanes[256] = {KEPT_7(UINT64_C(0)), KEPT_7(UINT64_C(7))};

#endif
