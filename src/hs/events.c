#include "hs/events.h"

struct gathered {
    uint64_t start, end;
    const struct report *report;
};

int ignore_event(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                 void *context) {
    (void)id, (void)from, (void)to, (void)flags, (void)context;
    return 0;
}

static inline int emit(struct events *events, uint32_t id, uint64_t start, uint64_t end) {
    if (events->on_event(id, start, end, 0, events->context) != 0) {
        events->error = HS_SCAN_TERMINATED;
        return 1;
    }
    return 0;
}

static int take_direct(const trawl_match *match, void *user) {
    struct events *events = user;
    const struct program *program = events->program;
    return emit(events, program->parts[0].ids[match->pattern],
                program->gives_starts ? match->start : 0, match->end);
}

static void make_users_due(struct events *events, uint32_t slot) {
    const struct program *program = events->program;
    hs_scratch_t *scratch = events->scratch;
    uint64_t *times = scratch->combination_times.data;
    for (size_t i = program->first_users[slot]; i < program->first_users[slot + 1]; i++) {
        const uint32_t user = program->users[i];
        if (times[user] != scratch->clock) {
            times[user] = scratch->clock;
            ((uint32_t *)scratch->due.data)[scratch->due.count++] = user;
        }
    }
}

/* The match is at the present end. */
static inline void report_match(struct events *events, const struct report *report,
                                uint64_t start) {
    const uint64_t end = events->end;
    if (report->is_bounded && (end < report->min_offset || end > report->max_offset ||
                               (report->min_length > 0 && end - start < report->min_length))) {
        return;
    }
    if (report->is_single || report->is_operand) {
        const bool was_marked = is_marked(events->marks, report->slot);
        if (was_marked && report->is_single) {
            return;
        }
        events->marks[report->slot / 64] |= UINT64_C(1) << report->slot % 64;
        events->marked_count += !was_marked;
    }
    if (report->is_operand) {
        make_users_due(events, report->slot);
    }
    if (report->is_quiet) {
        return;
    }
    if (report->is_shared) {
        uint64_t *time = (uint64_t *)events->scratch->slot_times.data + report->slot;
        if (*time == events->scratch->clock) {
            return;
        }
        *time = events->scratch->clock;
    }
    emit(events, report->id, report->gives_start ? start : 0, end);
}

static void judge(struct events *events, const struct combination *combination) {
    const struct step *steps = events->program->steps.data;
    if (events->error == HS_SUCCESS &&
        formula_holds(steps + combination->first_step, combination->step_count, events->marks,
                      events->scratch->stack.data)) {
        report_match(events, &combination->report, 0);
    }
}

static void judge_due(struct events *events) {
    const struct combination *combinations = events->program->combinations.data;
    struct array *due = &events->scratch->due;
    for (size_t i = 0; i < due->count; i++) {
        judge(events, &combinations[((const uint32_t *)due->data)[i]]);
    }
    due->count = 0;
}

static inline void move_to(struct events *events, uint64_t end) {
    if (end != events->end) {
        if (events->scratch->due.count > 0) {
            judge_due(events);
        }
        events->end = end;
        events->scratch->clock++;
    }
}

static inline void take(struct events *events, const struct report *report, uint64_t start,
                        uint64_t end) {
    move_to(events, end);
    if (events->error == HS_SUCCESS) {
        report_match(events, report, start);
    }
}

static void take_gathered_up_to(struct events *events, uint64_t end) {
    const struct array *gathered = &events->scratch->gathered;
    for (; events->next_gathered < gathered->count && events->error == HS_SUCCESS;
         events->next_gathered++) {
        const struct gathered *match =
            (const struct gathered *)gathered->data + events->next_gathered;
        if (match->end > end) {
            break;
        }
        take(events, match->report, match->start, match->end);
    }
}

static int take_as_it_comes(const trawl_match *match, void *user) {
    struct events *events = user;
    const struct program *program = events->program;
    if (events->scratch->gathered.count > 0) {
        take_gathered_up_to(events, match->end);
    }
    take(events, (const struct report *)program->parts[0].reports.data + match->pattern,
         match->start, match->end);
    return events->error != HS_SUCCESS || is_exhausted(program, events->marked_count);
}

static int gather(struct events *events, size_t part, const trawl_match *match) {
    const struct report *report =
        (const struct report *)events->program->parts[part].reports.data + match->pattern;
    if (report->is_single && is_marked(events->marks, report->slot)) {
        return 0;
    }
    struct gathered *place = array_push(&events->scratch->gathered, sizeof *place);
    if (place == NULL) {
        events->error = HS_NOMEM;
        return 1;
    }
    *place = (struct gathered){.start = match->start, .end = match->end, .report = report};
    return 0;
}

static int gather_first(const trawl_match *match, void *events) {
    return gather(events, 0, match);
}

static int gather_second(const trawl_match *match, void *events) {
    return gather(events, 1, match);
}

static int gather_third(const trawl_match *match, void *events) {
    return gather(events, 2, match);
}

trawl_on_match taker_for(const struct program *program, size_t part) {
    static const trawl_on_match gatherers[MOST_PARTS] = {gather_first, gather_second, gather_third};
    return program->is_direct               ? take_direct
           : part < program->first_gathered ? take_as_it_comes
                                            : gatherers[part];
}

static int compare_gathered(const void *first, const void *second) {
    const struct gathered *a = first;
    const struct gathered *b = second;
    const uint64_t left[] = {a->end, a->start, a->report->slot};
    const uint64_t right[] = {b->end, b->start, b->report->slot};
    const size_t at = left[0] != right[0] ? 0 : left[1] != right[1] ? 1 : 2;
    return (left[at] > right[at]) - (left[at] < right[at]);
}

void events_sort_gathered(struct events *events) {
    struct array *gathered = &events->scratch->gathered;
    if (gathered->count > 1) {
        qsort(gathered->data, gathered->count, sizeof(struct gathered), compare_gathered);
    }
}

void events_flush(struct events *events) {
    if (events->program->first_gathered == 0) {
        events_sort_gathered(events);
    }
    take_gathered_up_to(events, UINT64_MAX);
    events->scratch->gathered.count = events->next_gathered = 0;
    judge_due(events);
}

void events_end_text(struct events *events, uint64_t length) {
    const struct program *program = events->program;
    const struct combination *combinations = program->combinations.data;
    move_to(events, length);
    for (size_t i = 0; i < program->combinations.count; i++) {
        const struct step *steps =
            (const struct step *)program->steps.data + combinations[i].first_step;
        bool has_matched = false;
        for (size_t step = 0; step < combinations[i].step_count && !has_matched; step++) {
            has_matched = steps[step].symbol == 0 && is_marked(events->marks, steps[step].operand);
        }
        if (!has_matched) {
            judge(events, &combinations[i]);
        }
    }
}
