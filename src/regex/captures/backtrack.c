/* Groups by backtracking over runs, not bytes: a greedy run is one choice, and giving back jumps to
 * the last byte that what follows can start with.
 *
 * The stack is a ring that forgets its oldest choices. A match of megabytes seldom goes back far,
 * so it needs no more memory than one of a line. */
#include "regex/captures/fields.h"

enum {
    USUAL_CHOICES = 256,
    MOST_CHOICES = 16384,
    FREE_STEPS = 256,
    STEPS_PER_BYTE = 8,
    STEPS_PER_VISIT = 4,
};

#define OTHER_WAY SIZE_MAX

/* With `floor` as OTHER_WAY, it goes on at the step from `at`. Otherwise the step's run may end
 * anywhere in [floor, at). Without a step, it puts `at` back in slot number `floor`. */
struct choice {
    const struct step *step;
    uint64_t at;
    size_t floor;
};

struct path {
    const struct step *step; /* NULL after a failure */
    size_t at;
    size_t work, most_work;
    struct choice *ring;
    size_t ring_size;   /* a power of two */
    size_t top, bottom; /* the choices below `bottom` are lost */
    uint64_t *visited;  /* a bit for each step at each position; or NULL */
};

static ALWAYS_INLINE void push(struct path *path, struct choice choice) {
    path->bottom += path->top - path->bottom == path->ring_size;
    path->ring[path->top++ & (path->ring_size - 1)] = choice;
}

static ALWAYS_INLINE const struct step *take_field(const struct reader *reader, struct path *path,
                                                   bool has_fixed_end) {
    const struct step *step = path->step;
    const size_t start = path->at;
    reader->slots[step->slot_before] = start;
    if (step->run != RUN_NONE) {
        const struct class_run run = take_run(reader, step, start);
        path->work += run.end - start;
        if (run.count < step->least) {
            return NULL;
        }
        if (step->run == RUN_SEEKING) {
            path->at = run.end - min_size(run.count, step->sought_offset);
            return step->next;
        }
        if (step->run >= (has_fixed_end ? RUN_FINAL : RUN_GREEDY) && run.count > step->least) {
            const size_t floor = run.count == run.end - start || step->least <= 1
                                     ? start + step->least
                                     : measure_run(step->class, reader->block->attempt->tier,
                                                   reader->text, reader->limit, start, step->least)
                                           .end;
            push(path, (struct choice){.step = step, .at = run.end, .floor = floor});
        }
        path->at = run.end;
    }
    return finish_field(reader, step, &path->at) ? step->next : NULL;
}

static ALWAYS_INLINE const struct step *take_split(const struct reader *reader, struct path *path) {
    const struct step *step = path->step;
    if (!may_start(reader, step->next, path->at)) {
        return step->other;
    }
    if (may_start(reader, step->other, path->at)) {
        push(path, (struct choice){.step = step->other, .at = path->at, .floor = OTHER_WAY});
    }
    return step->next;
}

static ALWAYS_INLINE const struct step *take_save(const struct reader *reader, struct path *path) {
    uint64_t *slot = &reader->slots[path->step->slot_before];
    if (path->top > 0) {
        push(path, (struct choice){.at = *slot, .floor = path->step->slot_before});
    }
    *slot = path->at;
    return path->step->next;
}

/* Tries the last choice. The step stays NULL unless that leads on. */
static ALWAYS_INLINE void go_back(const struct reader *reader, struct path *path) {
    struct choice *choice = &path->ring[(path->top - 1) & (path->ring_size - 1)];
    const struct step *step = choice->step;
    if (step == NULL || choice->floor == OTHER_WAY) {
        *(step == NULL ? &reader->slots[choice->floor] : &reader->slots[0]) = choice->at;
        path->step = step;
        path->at = (size_t)choice->at;
        path->top--;
        return;
    }
    const size_t from = choice->floor + step->sought_offset;
    const size_t to =
        max_size(min_size((size_t)choice->at + step->sought_offset, reader->limit), from);
    const size_t after =
        reader->block->attempt->tier->find_last_member(&step->sought, reader->text, from, to);
    path->work += to - after;
    if (after == from) {
        path->top--;
        return;
    }
    choice->at = path->at = after - 1 - step->sought_offset;
    const bool splits_character = step->is_wide && is_continuation(reader->text[path->at]);
    path->step = !splits_character && finish_field(reader, step, &path->at) ? step->next : NULL;
}

static ALWAYS_INLINE bool was_visited(const struct reader *reader, const struct path *path,
                                      size_t start) {
    const size_t bit = (path->at - start) * reader->block->steps->count + path->step->number;
    const bool was = path->visited[bit / 64] >> bit % 64 & 1;
    path->visited[bit / 64] |= UINT64_C(1) << bit % 64;
    return was;
}

static ALWAYS_INLINE enum verdict explore(const struct steps *steps, struct attempt *attempt,
                                          struct path path) {
    struct block block;
    const struct reader reader = reader_for(steps, attempt, &block);
    const size_t end = attempt->end;
    for (;; path.work += STEP_WORK) {
        const struct step *step = path.step;
        if (step == NULL) {
            if (path.top == path.bottom || path.work > path.most_work) {
                attempt->work += path.work;
                return path.top == 0 ? ATTEMPT_FAILED : ATTEMPT_GAVE_UP;
            }
            go_back(&reader, &path);
            // NOLINTNEXTLINE(bugprone-branch-clone): this and the last are different failures
        } else if (path.visited != NULL && was_visited(&reader, &path, attempt->start)) {
            path.step = NULL;
        } else if (step->kind == STEP_FIELD) {
            path.step = take_field(&reader, &path, end != ANY_END);
        } else if (step->kind == STEP_SPLIT) {
            path.step = take_split(&reader, &path);
        } else if (step->kind == STEP_SAVE) {
            path.step = take_save(&reader, &path);
        } else if (step->kind == STEP_LOOK) {
            path.step = look_holds_in_block(step->look, reader.text, reader.length, path.at)
                            ? step->next
                            : NULL;
        } else if (step->kind == STEP_SWITCH) {
            path.step = switch_target(&reader, step, path.at);
        } else if (end == ANY_END || end == path.at) {
            attempt->work += path.work;
            attempt->end = path.at;
            return ATTEMPT_MATCHED;
        } else {
            path.step = NULL;
        }
    }
}

enum verdict backtrack(const struct steps *steps, struct attempt *attempt) {
    struct choice ring[USUAL_CHOICES];
    const size_t bytes = min_size(attempt->end, attempt->length) - attempt->start;
    const size_t usual = STEP_WORK * (FREE_STEPS + steps->count + STEPS_PER_BYTE * bytes);
    return explore(steps, attempt,
                   (struct path){.step = steps->entry,
                                 .at = attempt->start,
                                 .most_work = attempt->most_work > 0
                                                  ? excess(attempt->most_work, attempt->work)
                                                  : usual,
                                 .ring = ring,
                                 .ring_size = USUAL_CHOICES});
}

enum verdict backtrack_once_each(const struct steps *steps, struct attempt *attempt,
                                 struct arena *arena, size_t most_bytes) {
    const size_t positions = attempt->end - attempt->start + 1;
    if (positions / 8 >= most_bytes / 2 / steps->count) {
        return ATTEMPT_GAVE_UP;
    }
    const size_t visits = positions * steps->count;
    const size_t ring_size = (size_t)1
                             << highest_bit(min_size(min_size(2 * visits, MOST_CHOICES),
                                                     most_bytes / 2 / sizeof(struct choice) + 1));
    const struct path path = {.step = steps->entry,
                              .at = attempt->start,
                              .most_work = STEP_WORK * (FREE_STEPS + STEPS_PER_VISIT * visits),
                              .ring = arena_allocate(arena, ring_size, sizeof *path.ring),
                              .ring_size = ring_size,
                              .visited =
                                  arena_allocate(arena, visits / 64 + 1, sizeof *path.visited)};
    return path.ring != NULL && path.visited != NULL ? explore(steps, attempt, path)
                                                     : ATTEMPT_GAVE_UP;
}
