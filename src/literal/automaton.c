#include "literal/automaton.h"

#include "literal/machine.h"

#include <pthread.h>

/* All that ever changes in a matcher's automaton. */
struct built_on_demand {
    pthread_mutex_t building; /* so that threads which need a large machine do not each make one */
    _Atomic(struct machine *) machines[GOAL_LINES + 1];
};

struct automaton {
    struct engine engine;
    const struct tier *tier;
    const struct patterns *patterns;
    size_t most_row_bytes;
    struct built_on_demand *built;
    struct heap *heap;
};

static struct machine *machine_for(const struct automaton *automaton, enum goal goal) {
    struct built_on_demand *built = automaton->built;
    struct machine *machine = atomic_load(&built->machines[goal]);
    if (machine != NULL) {
        return machine;
    }
    pthread_mutex_lock(&built->building);
    machine = atomic_load(&built->machines[goal]);
    if (machine == NULL) {
        machine = machine_build(automaton->heap, automaton->tier, automaton->patterns, goal,
                                automaton->most_row_bytes);
        atomic_store(&built->machines[goal], machine);
    }
    pthread_mutex_unlock(&built->building);
    return machine;
}

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    struct machine *machine = machine_for((const struct automaton *)engine, search->goal);
    return machine == NULL ? TRAWL_ERROR_MEMORY : machine_scan(machine, search, to);
}

static void release(struct engine *engine) {
    struct built_on_demand *built = ((struct automaton *)engine)->built;
    for (size_t goal = 0; goal <= GOAL_LINES; goal++) {
        machine_free(atomic_load(&built->machines[goal]));
    }
    pthread_mutex_destroy(&built->building);
}

struct engine *automaton_build(struct arena *arena, const struct tier *tier,
                               const struct patterns *patterns, size_t most_row_bytes) {
    struct automaton *automaton = arena_allocate(arena, 1, sizeof *automaton);
    struct built_on_demand *built = arena_allocate(arena, 1, sizeof *built);
    if (automaton == NULL || built == NULL || pthread_mutex_init(&built->building, NULL) != 0) {
        return NULL;
    }
    *automaton = (struct automaton){
        {.scan = scan, .release = release}, tier, patterns, most_row_bytes, built, arena->heap};
    return &automaton->engine;
}

bool automaton_prepare(struct engine *engine, enum goal goal) {
    return machine_for((const struct automaton *)engine, goal) != NULL;
}
