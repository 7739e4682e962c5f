/* Myers' bit-vector algorithm as a wavefront: each lane has 32 rows, and is one column behind the
 * lane above, whose letter and carry it takes over.
 *
 * A lane keeps its rows' letters as eight planes of bits, so it needs no table to compare them. */
#include "kernels/text/strip.h"

#include "kernels/vector/vector.h"

enum { MOST_VECTORS = 2, LANE_ROWS = 32, LANES = MOST_VECTORS * VEC_WORDS, PLANES = 8 };

struct front {
    vec rises, falls;
    vec letters;    /* bit 31 once one has arrived, and its bits just below */
    vec rose, fell; /* in the last step, by row */
};

static void fill_planes(const uint8_t *rows, size_t count, uint32_t planes[PLANES][LANES]) {
    memset(planes, 0, PLANES * sizeof *planes);
    for (size_t at = 0; at < count; at += 8) {
        const uint64_t letters = load64_clamped(rows, count, at);
        for (size_t plane = 0; plane < PLANES; plane++) {
            /* The product gathers one bit of each byte into the top byte. */
            const uint64_t bits =
                (letters >> (7 - plane) & EVERY_BYTE) * UINT64_C(0x0102040810204080) >> 56;
            planes[plane][at / LANE_ROWS] |= (uint32_t)bits << at % LANE_ROWS;
        }
    }
}

/* Until its first letter, a lane matches nothing and has no carry, which leaves it as it is. */
static ALWAYS_INLINE void step(struct front *own, const struct front *above,
                               uint32_t planes[PLANES][LANES], size_t first_lane,
                               bool substitutes) {
    const vec ones = vec_splat(0xFF);
    vec letters = own->letters = vec_move_words_up(own->letters, above->letters);
    vec matches = vec_spread_signs(letters);
    UNROLLED
    for (size_t plane = 0; plane < PLANES; plane++) {
        letters = vec_add_words(letters, letters);
        matches = vec_and_not(
            matches, vec_xor(vec_spread_signs(letters), vec_load(planes[plane] + first_lane)));
    }
    const vec rises = own->rises;
    const vec fell_above = vec_shift_words_right(vec_move_words_up(own->fell, above->fell), 31);
    if (!substitutes) {
        const vec taken = vec_and(rises, matches);
        const vec sum = vec_add_words(vec_add_words(rises, taken), fell_above);
        own->fell = vec_or(taken, vec_and_not(rises, sum));
        own->rose = vec_xor(own->fell, ones);
        own->rises = vec_or(sum, vec_and_not(rises, matches));
        return;
    }
    const vec rose_above = vec_shift_words_right(vec_move_words_up(own->rose, above->rose), 31);
    const vec level_down = vec_or(matches, own->falls);
    matches = vec_or(matches, fell_above);
    const vec level_across =
        vec_or(vec_xor(vec_add_words(vec_and(matches, rises), rises), rises), matches);
    own->rose = vec_or(own->falls, vec_xor(vec_or(level_across, rises), ones));
    own->fell = vec_and(rises, level_across);
    const vec rose_before = vec_or(vec_add_words(own->rose, own->rose), rose_above);
    own->rises = vec_or(vec_or(vec_add_words(own->fell, own->fell), fell_above),
                        vec_xor(vec_or(level_down, rose_before), ones));
    own->falls = vec_and(rose_before, level_down);
}

static ALWAYS_INLINE void run(const uint8_t *rows, size_t row_count, const uint8_t *columns,
                              size_t column_count, int8_t *changes, bool substitutes,
                              size_t vectors) {
    uint32_t planes[PLANES][LANES];
    fill_planes(rows, row_count, planes);
    const size_t last_lane = (row_count - 1) / LANE_ROWS;
    const size_t last_bit = (row_count - 1) % LANE_ROWS;
    struct front first = {.rises = vec_splat(0xFF)};
    struct front second = first;
    for (size_t at = 0; at < column_count + last_lane; at++) {
        const size_t column = min_size(at, column_count - 1);
        const struct front above = {.letters = vec_splat_word((256U | columns[column]) << 23),
                                    .rose = vec_splat_word((uint32_t)-changes[column]),
                                    .fell = vec_splat_word((uint32_t)changes[column])};
        if (vectors > 1) {
            step(&second, &first, planes, VEC_WORDS, substitutes);
        }
        step(&first, &above, planes, 0, substitutes);
        uint32_t rose[VEC_WORDS];
        uint32_t fell[VEC_WORDS];
        vec_store(rose, vectors > 1 ? second.rose : first.rose);
        vec_store(fell, vectors > 1 ? second.fell : first.fell);
        if (at >= last_lane) {
            changes[at - last_lane] = (int8_t)((int)(rose[last_lane % VEC_WORDS] >> last_bit & 1) -
                                               (int)(fell[last_lane % VEC_WORDS] >> last_bit & 1));
        }
    }
}

void KERNEL(advance_strip)(const uint8_t *rows, size_t row_count, const uint8_t *columns,
                           size_t column_count, int8_t *changes, bool substitutes) {
    for (size_t first = 0; first < row_count && column_count > 0; first += LANES * LANE_ROWS) {
        const size_t count = min_size(row_count - first, LANES * LANE_ROWS);
        if (count > VEC_WORDS * LANE_ROWS && substitutes) {
            run(rows + first, count, columns, column_count, changes, true, MOST_VECTORS);
        } else if (substitutes) {
            run(rows + first, count, columns, column_count, changes, true, 1);
        } else if (count > VEC_WORDS * LANE_ROWS) {
            run(rows + first, count, columns, column_count, changes, false, MOST_VECTORS);
        } else {
            run(rows + first, count, columns, column_count, changes, false, 1);
        }
    }
}
