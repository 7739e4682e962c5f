#include "base/sort.h"

#include <stdbool.h>

/* Puts `value` in the max-heap at `hole` or below it. */
static void sift_down(uint32_t *heap, size_t count, size_t hole, uint32_t value) {
    for (size_t child = 2 * hole + 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && heap[child + 1] > heap[child];
        if (heap[child] <= value) {
            break;
        }
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = value;
}

/* Most lists are short, or nearly in order. Returns false once it has moved too many. */
static bool sort_by_insertion(uint32_t *values, size_t count) {
    enum { MOVES_PER_VALUE = 8 };
    size_t moves = 0;
    for (size_t i = 1; i < count && moves <= MOVES_PER_VALUE * count; i++) {
        const uint32_t value = values[i];
        size_t hole = i;
        for (; hole > 0 && values[hole - 1] > value; hole--) {
            values[hole] = values[hole - 1];
        }
        values[hole] = value;
        moves += i - hole;
    }
    return moves <= MOVES_PER_VALUE * count;
}

void sort_ascending(uint32_t *values, size_t count) {
    if (sort_by_insertion(values, count)) {
        return;
    }
    for (size_t i = count / 2; i > 0; i--) {
        sift_down(values, count, i - 1, values[i - 1]);
    }
    for (; count > 1; count--) {
        uint32_t last = values[count - 1];
        values[count - 1] = values[0];
        sift_down(values, count - 1, 0, last);
    }
}

size_t sort_distinct(uint32_t *values, size_t count) {
    size_t kept = 0;
    sort_ascending(values, count);
    for (size_t i = 0; i < count; i++) {
        values[kept] = values[i];
        kept += kept == 0 || values[kept - 1] != values[kept];
    }
    return kept;
}

static size_t end_of_run(const uint64_t *keys, size_t from, size_t count) {
    size_t end = from + (from < count);
    while (end < count && keys[end - 1] <= keys[end]) {
        end++;
    }
    return end;
}

uint64_t *merge_runs_of_keys(uint64_t *keys, uint64_t *spare, size_t count) {
    while (end_of_run(keys, 0, count) < count) {
        for (size_t out = 0; out < count;) {
            const size_t middle = end_of_run(keys, out, count);
            const size_t end = end_of_run(keys, middle, count);
            for (size_t left = out, right = middle; out < end; out++) {
                const bool takes_left =
                    right == end || (left < middle && keys[left] <= keys[right]);
                spare[out] = keys[takes_left ? left++ : right++];
            }
        }
        uint64_t *merged = spare;
        spare = keys;
        keys = merged;
    }
    return keys;
}
