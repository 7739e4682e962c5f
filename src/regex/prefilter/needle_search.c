#include "regex/prefilter/needle_search.h"

enum {
    MOST_WASTED = 16 << 10,
    WASTED_VECTOR_WEIGHT = 6, /* a late pass over a vector, against one more early probe */
    LESSON_BYTES = 1 << 20,   /* how long added probes last: texts change, and each one costs */
};

/* Several needles are told apart better by Teddy than by a fourth comparison. */
static void tune(const struct needle_tables *tables, struct needle_tuning *tuning) {
    const struct needle_tuning teddy = {.probes = tables->first_early_probes,
                                        .uses_teddy = true,
                                        .is_rough = tables->tries_rough_probes &&
                                                    tables->first_early_probes > 1};
    if (tuning->probes == 0 || tuning->age > LESSON_BYTES) {
        *tuning = tables->probes.count > 0 ? (struct needle_tuning){.probes = tables->first_probes}
                                           : teddy;
    } else if (tuning->wasted <= MOST_WASTED) {
        return;
    } else if (tuning->uses_teddy) {
        tuning->is_rough = tables->tries_rough_probes && tuning->probes == 1;
        tuning->probes =
            min_size(tuning->probes + 1, min_size(tables->teddy.count, MOST_EARLY_PROBES));
    } else if (tuning->probes <
               min_size(tables->probes.count, tables->count > 1 ? 3 : MAX_PROBES)) {
        tuning->probes++;
    } else if (tables->count > 1 || tables->needles[0].loose != 0) {
        *tuning = teddy;
    }
    tuning->wasted = 0;
}

size_t needles_list(const struct needle_tables *tables, struct needle_tuning *tuning,
                    const struct tier *tier, const uint8_t *text, size_t length, size_t from,
                    size_t to, struct candidates *out) {
    size_t next = 0;
    tune(tables, tuning);
    if (!tuning->uses_teddy) {
        struct probes probes = tables->probes;
        probes.count = (uint8_t)tuning->probes;
        next = tier->find_probes(&probes, text, length, from, to, out);
    } else {
        struct teddy_load load = {.early_probes = tuning->is_rough ? ROUGH_PROBES : tuning->probes};
        next = tier->find_teddy(&tables->teddy, &load, text, length, from, to, out);
        tuning->wasted += WASTED_VECTOR_WEIGHT * load.wasted_bytes;
    }
    tuning->wasted = excess(tuning->wasted, next - from);
    tuning->age += next - from;
    return next;
}
