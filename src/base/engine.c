#include "base/engine.h"

/* Caps the doubling, so that speed comes back soon after a long hostile stretch ends. */
enum { MOST_HANDOVERS_IN_ONE = 16 };

trawl_status engine_recover(const struct engine *engine, struct search *search, size_t to) {
    size_t stretch = engine->least_handover;
    for (;;) {
        size_t until = search->position + min_size(stretch, to - search->position);
        trawl_status status = engine->fallback->scan(engine->fallback, search, until);
        search->excess_work = 0;
        if (status == TRAWL_OK && search->position < to) {
            status = engine->scan(engine, search, to);
        }
        if (status != TRAWL_OK || search->position >= to) {
            return status;
        }
        bool failed_at_once = search->position - until < stretch;
        stretch = failed_at_once
                      ? min_size(2 * stretch, MOST_HANDOVERS_IN_ONE * engine->least_handover)
                      : engine->least_handover;
    }
}

void engine_release(struct engine *engine) {
    for (; engine != NULL; engine = engine->fallback) {
        if (engine->release != NULL) {
            engine->release(engine);
        }
    }
}
