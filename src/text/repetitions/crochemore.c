/* Crochemore: O(n log n).
 *
 * At level p, a class is the positions whose next p letters agree. Two neighbours in a class that
 * lie p apart are a square. A level is refined through all parts of each split class but the
 * largest, so a position moves at most log n times. */
#include "text/repetitions/runs.h"

struct position {
    uint32_t class, before, after;  /* in its class, in order */
    uint32_t gap_before, gap_after; /* among those whose next in class is as far on */
};

struct class {
    uint32_t first, last, size;
    uint32_t part, part_of; /* its newest part, and the mover that made it */
    uint32_t next;          /* the part before it, or the next unused class */
};

struct mover {
    uint32_t position, class;
};

struct refiner {
    struct position *positions;
    struct class *classes;
    uint32_t *gaps; /* by distance: the first such position */
    struct mover *movers;
    uint32_t *split;
    size_t mover_count;
    uint32_t unused, class_count;
};

/* Sets the next in its class, and files the position under the new gap. */
static void set_after(struct refiner *refiner, uint32_t at, uint32_t after) {
    struct position *all = refiner->positions;
    struct position *own = &all[at];
    if (own->after != NONE) {
        *(own->gap_before != NONE ? &all[own->gap_before].gap_after
                                  : &refiner->gaps[own->after - at]) = own->gap_after;
        if (own->gap_after != NONE) {
            all[own->gap_after].gap_before = own->gap_before;
        }
    }
    own->after = after;
    if (after != NONE) {
        own->gap_before = NONE;
        own->gap_after = refiner->gaps[after - at];
        refiner->gaps[after - at] = at;
        if (own->gap_after != NONE) {
            all[own->gap_after].gap_before = at;
        }
    }
}

static void append(struct refiner *refiner, uint32_t at, uint32_t id) {
    struct class *class = &refiner->classes[id];
    refiner->positions[at].class = id;
    refiner->positions[at].before = class->size > 0 ? class->last : NONE;
    if (class->size++ > 0) {
        set_after(refiner, class->last, at);
    } else {
        class->first = at;
    }
    class->last = at;
}

static void take_out(struct refiner *refiner, uint32_t at) {
    const struct position own = refiner->positions[at];
    struct class *class = &refiner->classes[own.class];
    class->size--;
    set_after(refiner, at, NONE);
    if (own.before != NONE) {
        set_after(refiner, own.before, own.after);
    } else {
        class->first = own.after;
    }
    *(own.after != NONE ? &refiner->positions[own.after].before : &class->last) = own.before;
}

static void add_movers(struct refiner *refiner, uint32_t id) {
    for (uint32_t at = refiner->classes[id].first; refiner->classes[id].size > 0 && at != NONE;
         at = refiner->positions[at].after) {
        refiner->movers[refiner->mover_count++] = (struct mover){at, id};
    }
}

static void end_split(struct refiner *refiner, uint32_t id) {
    struct class *classes = refiner->classes;
    uint32_t largest = id;
    classes[id].next = classes[id].part;
    for (uint32_t part = id; part != NONE; part = classes[part].next) {
        largest = classes[part].size > classes[largest].size ? part : largest;
    }
    for (uint32_t part = id; part != NONE; part = classes[part].next) {
        if (part != largest) {
            add_movers(refiner, part);
        }
    }
    classes[id].part = classes[id].part_of = NONE;
    if (classes[id].size == 0) {
        classes[id].next = refiner->unused;
        refiner->unused = id;
    }
}

/* The position before each mover goes to a part of its class that is for the mover's class. */
static void refine(struct refiner *refiner) {
    struct class *classes = refiner->classes;
    size_t split_count = 0;
    for (const struct mover *mover = refiner->movers;
         mover < refiner->movers + refiner->mover_count; mover++) {
        if (mover->position == 0) {
            continue;
        }
        const uint32_t id = refiner->positions[mover->position - 1].class;
        if (classes[id].part_of != mover->class) {
            const uint32_t part =
                refiner->unused != NONE ? refiner->unused : refiner->class_count++;
            refiner->unused = refiner->unused != NONE ? classes[part].next : NONE;
            refiner->split[split_count] = id;
            split_count += classes[id].part == NONE;
            classes[part] = (struct class){.part = NONE, .part_of = NONE, .next = classes[id].part};
            classes[id].part = part;
            classes[id].part_of = mover->class;
        }
        take_out(refiner, mover->position - 1);
        append(refiner, mover->position - 1, classes[id].part);
    }
    refiner->mover_count = 0;
    for (size_t i = 0; i < split_count; i++) {
        end_split(refiner, refiner->split[i]);
    }
}

static void add_level(struct runs *runs, const struct refiner *refiner, uint32_t period) {
    const struct position *all = refiner->positions;
    for (uint32_t start = refiner->gaps[period]; start != NONE; start = all[start].gap_after) {
        if (start < period || all[start].before != start - period) {
            uint32_t last = start;
            while (all[last].after == last + period) {
                last += period;
            }
            runs_add(runs, start, last + period - start, period);
        }
    }
}

/* The text's end is a position too, with a letter of its own. */
void find_by_crochemore(struct runs *runs) {
    enum { LETTERS = 257 };
    const size_t count = runs->text.length + 1;
    struct refiner refiner = {
        arena_allocate(runs->arena, count, sizeof *refiner.positions),
        arena_allocate(runs->arena, 2 * count + LETTERS, sizeof *refiner.classes),
        new_numbers(runs->arena, count + 1),
        arena_allocate(runs->arena, count, sizeof *refiner.movers),
        new_numbers(runs->arena, count + 1),
        0,
        NONE,
        LETTERS};
    if (!refiner.positions || !refiner.classes || !refiner.gaps || !refiner.movers ||
        !refiner.split) {
        runs->has_failed = true;
        return;
    }
    memset(refiner.positions, 0xFF, count * sizeof *refiner.positions);
    memset(refiner.gaps, 0xFF, (count + 1) * sizeof *refiner.gaps);
    for (uint32_t at = 0; at < count; at++) {
        append(&refiner, at, at < runs->text.length ? runs->text.bytes[at] : LETTERS - 1);
    }
    for (uint32_t id = 0; id < LETTERS; id++) {
        refiner.classes[id].part = refiner.classes[id].part_of = NONE;
        add_movers(&refiner, id);
    }
    for (uint32_t period = 1; 2 * (size_t)period < count && refiner.mover_count > 0; period++) {
        add_level(runs, &refiner, period);
        refine(&refiner);
    }
}
