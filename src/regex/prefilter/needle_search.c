#include "regex/prefilter/needle_search.h"

enum {
    MOST_WASTED = 16 << 10,
    WASTED_VECTOR_WEIGHT = 6, /* a late pass over a vector, against one more early probe */
    LESSON_BYTES = 1 << 20,   /* how long added probes last: texts change, and each one costs */
};

static void tune(const struct needle_tables *tables, struct needle_tuning *tuning) {
    const size_t most = tables->probes.count > 0 ? tables->probes.count
                                                 : min_size(tables->teddy.count, MOST_EARLY_PROBES);
    if (tuning->probes == 0 || tuning->age > LESSON_BYTES) {
        *tuning = (struct needle_tuning){.probes = tables->first_probes};
    } else if (tuning->wasted > MOST_WASTED) {
        tuning->probes = min_size(tuning->probes + 1, most);
        tuning->wasted = 0;
    }
}

size_t needles_list(const struct needle_tables *tables, struct needle_tuning *tuning,
                    const struct tier *tier, const uint8_t *text, size_t length, size_t from,
                    size_t to, struct candidates *out) {
    size_t next = 0;
    tune(tables, tuning);
    if (tables->probes.count > 0) {
        struct probes probes = tables->probes;
        probes.count = (uint8_t)tuning->probes;
        next = tier->find_probes(&probes, text, length, from, to, out);
    } else {
        struct teddy_load load = {.early_probes = tuning->probes};
        next = tier->find_teddy(&tables->teddy, &load, text, length, from, to, out);
        tuning->wasted += WASTED_VECTOR_WEIGHT * load.wasted_bytes;
    }
    tuning->wasted = excess(tuning->wasted, next - from);
    tuning->age += next - from;
    return next;
}
