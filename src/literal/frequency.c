/* Round figures for machine-written text: letters in their English order, with digits and the
 * punctuation of dates and paths raised. A byte above 127 is rated for the texts in which a pattern
 * would hold it, where UTF-8 lead bytes are far more common than any one continuation byte. */
#include "literal/frequency.h"

// clang-format off
const uint8_t byte_frequency[256] = {
/* NUL                                  \t  \n          \r */
    60,  2,  1,  1,  1,  1,  1,  1,  1,  6, 20,  1,  1,  6,  1,  1,
     1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,
/*       !   "   #   $   %   &   '   (   )   *   +   ,   -   .   / */
   220,  1, 12,  2,  2,  2,  2,  3,  6,  6,  2,  2, 14, 36, 50, 24,
/*   0   1   2   3   4   5   6   7   8   9   :   ;   <   =   >   ? */
    90, 75, 55, 40, 36, 36, 30, 30, 28, 28, 44,  3,  2, 10,  2,  1,
/*   @   A   B   C   D   E   F   G   H   I   J   K   L   M   N   O */
     2,  9,  4,  8,  6,  9,  6,  3,  3, 10,  2,  2,  6,  6, 10,  8,
/*   P   Q   R   S   T   U   V   W   X   Y   Z   [   \   ]   ^   _ */
     6,  1,  9, 10,  9,  3,  2,  3,  1,  1,  1, 10,  2, 10,  1, 12,
/*   `   a   b   c   d   e   f   g   h   i   j   k   l   m   n   o */
     1, 70, 16, 40, 40,110, 20, 18, 26, 60,  3, 10, 38, 26, 60, 66,
/*   p   q   r   s   t   u   v   w   x   y   z   {   |   }   ~     */
    26,  2, 62, 58, 72, 26, 10, 10,  5, 12,  2,  2,  2,  2,  1,  1,
/* continuation bytes */
    24, 24, 24, 12,  8,  8,  8,  8,  8,  8,  8, 10, 10,  8,  8, 10,
     6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,
     6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,  6,
    26, 10, 16, 10, 14, 26,  8, 10, 26,  8, 14, 16, 14, 22, 30, 14,
/* lead bytes */
     1,  1, 40, 60, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40,120,120,
   160,120, 40, 40, 40, 40, 40,120,120,120, 40, 40, 40, 40, 40, 40,
   160, 80, 60,120, 80,120,100, 80, 80, 80, 60, 80, 80, 60, 40, 60,
    40,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1,  1, 30,
};
// clang-format on

/* Laid out so that the compiler sums a row of the table in one vector. */
float share_of_set(struct byte_set set) {
    uint16_t sums[16] = {0};
    for (size_t high = 0; high < 16; high++) {
        const uint8_t bit = (uint8_t)(1U << high % 8);
        for (size_t low = 0; low < 16; low++) {
            const uint8_t mask = set.rows[high / 8 * 16 + low] & bit ? UINT8_MAX : 0;
            sums[low] = (uint16_t)(sums[low] + (byte_frequency[16 * high + low] & mask));
        }
    }
    size_t sum = 0;
    for (size_t low = 0; low < 16; low++) {
        sum += sums[low];
    }
    return (float)min_size(sum, FREQUENCY_SCALE) / FREQUENCY_SCALE;
}
