/* Groups by backtracking over runs, not bytes: a greedy run is one choice, and giving back jumps to
 * the last byte that what follows can start with.
 *
 * The stack is a ring that forgets its oldest choices. A match of megabytes seldom goes back far,
 * so it needs no more memory than one of a line.
 *
 * Look-around and atomic groups are scopes. Leaving one drops the choices made in it, so a path is
 * in at most one scope at each depth, and needs just one frame for each. */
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

/* How the path stood when it entered a scope. */
struct frame {
    size_t top, at;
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
    path->ring[path->top++ & (path->ring_size - 1)] = choice;
}

/* Called before the stack shrinks, which spares each push the check. */
static ALWAYS_INLINE void forget_overwritten(struct path *path) {
    path->bottom = max_size(path->bottom, excess(path->top, path->ring_size));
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
        if (step->text_length == 0) {
            reader->slots[step->slot_after] = run.end;
            return step->next;
        }
    }
    return finish_field(reader, step, &path->at) ? step->next : NULL;
}

static ALWAYS_INLINE const struct step *take_split(const struct reader *reader, struct path *path) {
    const struct step *step = path->step;
    if (!may_start(reader, step->next, path->at)) {
        return step->other;
    }
    if (!step->is_exclusive && may_start(reader, step->other, path->at)) {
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

static ALWAYS_INLINE const struct step *take_enter(const struct reader *reader, struct path *path,
                                                   struct frame *frames) {
    const struct step *step = path->step;
    frames[step->depth] = (struct frame){path->top, path->at};
    if (is_negative(step->look)) {
        if (step->look == SCOPE_NOT_AHEAD && !may_start(reader, step->next, path->at)) {
            return step->other;
        }
        push(path, (struct choice){.step = step->other, .at = path->at, .floor = OTHER_WAY});
    }
    const struct step *body = step->next;
    if (is_look_behind(step->look)) {
        const size_t at = path->at;
        path->at = excess(at, body->most);
        if (body->least < body->most) {
            path->at = reader->block->attempt->tier->find_last_member(&body->sought, reader->text,
                                                                      path->at, at);
            path->work += at - path->at;
        }
    }
    return body;
}

/* The earliest start comes first. */
static ALWAYS_INLINE const struct step *
take_start_behind(const struct reader *reader, struct path *path, const struct frame *frames) {
    const struct step *step = path->step;
    const size_t end = frames[step->depth].at;
    if (path->at + step->least > end) {
        return NULL;
    }
    const size_t from = path->at;
    const size_t last = end - step->least;
    if (from < last) {
        path->at =
            reader->block->attempt->tier->find_member(&step->first.bytes, reader->text, from, last);
        path->work += path->at - from;
        push(path, (struct choice){.step = step, .at = path->at + 1, .floor = OTHER_WAY});
    }
    return step->next;
}

/* What the scope has saved may yet have to be undone, so those entries stay. */
static ALWAYS_INLINE const struct step *take_leave(struct path *path, const struct frame *frames) {
    const struct step *step = path->step;
    const struct frame frame = frames[step->depth];
    if (is_look_behind(step->look) && path->at != frame.at) {
        return NULL;
    }
    forget_overwritten(path);
    const size_t top = path->top;
    path->top = max_size(frame.top, path->bottom);
    path->work += top - path->top;
    for (size_t i = path->top; i < top; i++) {
        const struct choice choice = path->ring[i & (path->ring_size - 1)];
        path->ring[path->top & (path->ring_size - 1)] = choice;
        path->top += choice.step == NULL;
    }
    path->at = step->look == SCOPE_ATOMIC ? path->at : frame.at;
    /* Look-ahead can read a text again and again without ever failing. */
    return is_negative(step->look) || path->work > path->most_work ? NULL : step->next;
}

static ALWAYS_INLINE bool passes_precheck(const struct reader *reader, const struct step *step,
                                          size_t at) {
    for (const size_t to = min_size(at + MOST_PRECHECKED_BYTES, reader->length); at < to; at++) {
        if (step->answers[reader->text[at]] != PRECHECK_READS_ON) {
            return step->answers[reader->text[at]] == PRECHECK_PASSES;
        }
    }
    return at < reader->length;
}

static ALWAYS_INLINE const struct step *take_other(const struct reader *reader, struct path *path,
                                                   struct frame *frames) {
    const struct step *step = path->step;
    switch (step->kind) {
    case STEP_SWITCH:
        return switch_target(reader, step, path->at);
    case STEP_PRECHECK:
        return passes_precheck(reader, step, path->at) ? step->next : step->other;
    case STEP_ENTER:
        return take_enter(reader, path, frames);
    case STEP_LEAVE:
        return take_leave(path, frames);
    default:
        return take_start_behind(reader, path, frames);
    }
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
    const bool splits_character =
        step->is_wide && character_start(reader->text, reader->length, path->at) != path->at;
    path->step = !splits_character && finish_field(reader, step, &path->at) ? step->next : NULL;
}

static ALWAYS_INLINE bool was_visited(const struct reader *reader, const struct path *path,
                                      size_t start) {
    const size_t bit = (path->at - start) * reader->block->steps->count + path->step->number;
    const bool was = path->visited[bit / 64] >> bit % 64 & 1;
    path->visited[bit / 64] |= UINT64_C(1) << bit % 64;
    return was;
}

static inline enum verdict matched(struct attempt *attempt, size_t end, size_t work) {
    const uint64_t kept = attempt->slots[KEPT_SLOT];
    attempt->start = kept != TRAWL_UNSET ? (size_t)kept : attempt->start;
    attempt->end = end;
    attempt->work += work;
    return ATTEMPT_MATCHED;
}

static ALWAYS_INLINE enum verdict explore(const struct steps *steps, struct attempt *attempt,
                                          struct path path) {
    struct block block;
    const struct reader reader = reader_for(steps, attempt, &block);
    const size_t end = attempt->end;
    const bool tries_every_end = end != ANY_END || attempt->wants_longest;
    struct frame frames[MOST_SCOPE_DEPTH];
    size_t best = 0; /* one more than the greatest end so far, or than the least */
    reader.slots[KEPT_SLOT] = TRAWL_UNSET;
    for (;; path.work += STEP_WORK) {
        const struct step *step = path.step;
        if (step == NULL) {
            forget_overwritten(&path);
            if (path.top == path.bottom || path.work > path.most_work) {
                break;
            }
            go_back(&reader, &path);
        } else if (path.visited != NULL && was_visited(&reader, &path, attempt->start)) {
            path.step = NULL;
        } else if (step->kind == STEP_FIELD) {
            path.step = take_field(&reader, &path, tries_every_end);
        } else if (step->kind == STEP_SPLIT) {
            path.step = take_split(&reader, &path);
        } else if (step->kind == STEP_SAVE) {
            path.step = take_save(&reader, &path);
        } else if (step->kind == STEP_LOOK) {
            path.step = step_look_holds(&reader, step, path.at) ? step->next : NULL;
        } else if (step->kind != STEP_MATCH) {
            path.step = take_other(&reader, &path, frames);
        } else if (end == ANY_END ? !attempt->wants_longest || path.at == reader.length
                                  : end == path.at && !attempt->wants_shortest) {
            return matched(attempt, path.at, path.work);
        } else {
            best = attempt->wants_longest    ? max_size(best, path.at + 1)
                   : attempt->wants_shortest ? min_size(best - 1, path.at) + 1
                                             : 0;
            path.step = NULL;
        }
    }
    const bool is_unsure = path.top > 0 || (steps->is_irregular && path.work > path.most_work);
    if (best > 0 && !is_unsure) {
        return matched(attempt, best - 1, path.work);
    }
    attempt->work += path.work;
    return is_unsure ? ATTEMPT_GAVE_UP : ATTEMPT_FAILED;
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
