/* The rules without triggers are read in groups, each with its own DFA in the one cache. Those tied
 * to the text's start are kept apart, since most texts soon end their DFA.
 *
 * One group is fastest while its states fit the CPU's cache. But each rule with a `.*` or a
 * `.{0,50}` multiplies the states of the rest, and how much depends on the text. So there is one of
 * each kind at first, and a group that has made too many states is split in two. Anchored rules
 * have most of theirs where one of them is left alone, so first that rule is left to its steps. */
#include "base/sort.h"
#include "regex/rules/follow.h"

enum { MOST_GROUPS = 256 };

/* Making a state costs as much as reading so many bytes. A group that makes them more slowly than
 * that is let be, as when the others keep clearing the cache. */
enum { BYTES_PER_STATE = 512 };

struct group {
    struct rule_list list;
    uint32_t owner;     /* of its threads in a carry */
    size_t excess_work; /* in bytes: what its new states have cost, less what it has read since */
    bool stops_at_one_rule;
    /* Most texts are one span, and so its state at a text's start is remembered. */
    uint32_t start;
    const struct dfa *start_dfa;
    size_t start_clearings;
    /* So is the state in which its last span ended, since the next mostly goes on from there. */
    struct last_state {
        const struct dfa *dfa;
        size_t clearings;
        uint32_t id;
        neighbour behind;
    } last;
};

static size_t group_count(const struct rule_scan *scan) {
    return scan->groups.length / sizeof(struct group);
}

/* Gathers the carried threads of some rules, which ascend. */
static bool gather_places(struct rule_scan *scan, const struct program *program, uint32_t owner,
                          struct rule_list list) {
    const uint32_t first = program->rules[list.rules[0]].entry;
    const uint32_t end = program->rules[list.rules[list.count - 1]].end;
    const struct record *record = NULL;
    scan->places.length = 0;
    for (size_t at = 0; (record = record_at(&scan->carry, at)) != NULL;
         at += record_bytes(record)) {
        if (record->owner != owner) {
            continue;
        }
        if (!buffer_reserve(&scan->places, scan->arena, record_bytes(record))) {
            return false;
        }
        if (record->places[0] >= first && record->places[record->count - 1] < end) {
            buffer_append(&scan->places, scan->arena, record->places,
                          record->count * sizeof *record->places);
            continue;
        }
        uint32_t *places = scan->places.data;
        for (size_t i = 0; i < record->count; i++) {
            const uint32_t pc = record->places[i] % (1U << WAIT_SHIFT);
            places[scan->places.length / sizeof pc] = record->places[i];
            scan->places.length += pc >= first && pc < end ? sizeof pc : 0;
        }
    }
    return true;
}

static neighbour usual_behind(const struct rule_scan *scan, const struct each_walk *each) {
    const struct program *program = each->dfa->forward->program;
    return program->has_looks ? usual_neighbour(&each->dfa->alphabet, program,
                                                neighbour_before(scan->view.text, scan->view.length,
                                                                 each->walk.at))
                              : SIDE_OTHER;
}

/* Whether it is the state of the gathered places, which spares sorting and hashing them. */
static bool is_resumed(const struct last_state *last, const struct rule_scan *scan,
                       const struct each_walk *each) {
    if (last->dfa != each->dfa || last->clearings != each->dfa->clearings || each->walk.at == 0) {
        return false;
    }
    const struct state *state = dfa_state(each->dfa, last->id);
    const size_t bytes = scan->places.length;
    return state->place_count * sizeof *state->places == bytes &&
           (bytes == 0 || memcmp(state->places, scan->places.data, bytes) == 0) &&
           last->behind == usual_behind(scan, each);
}

static trawl_status enter_group(struct rule_scan *scan, struct each_walk *each,
                                struct group *group) {
    struct dfa *dfa = each->dfa;
    const size_t at = each->walk.at;
    if (at == 0 && group->start_dfa == dfa && group->start_clearings == dfa->clearings) {
        each->walk.state = group->start;
        return TRAWL_OK;
    }
    if (!gather_places(scan, dfa->forward->program, group->owner, group->list)) {
        return TRAWL_ERROR_MEMORY;
    }
    if (is_resumed(&group->last, scan, each)) {
        each->walk.state = group->last.id;
        return TRAWL_OK;
    }
    const struct shortlist shortlist = shortlist_of(group->list.rules, group->list.count);
    const size_t count = sort_distinct(scan->places.data, scan->places.length / sizeof(uint32_t));
    each_walk_enter(each, dfa_resume(dfa, scan->view.text, scan->view.length, at,
                                     group->owner != OF_ANCHORED || at == 0 ? &shortlist : NULL,
                                     scan->places.data, count));
    if (at == 0 && !dfa->has_failed) {
        group->start = (uint32_t)each->walk.state;
        group->start_dfa = dfa;
        group->start_clearings = dfa->clearings;
    }
    return dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

/* The rule that has all the walk's threads, or NO_PATTERN. They ascend, as the rules' code does. */
static uint32_t find_only_rule(const struct each_walk *each, struct rule_list list) {
    const struct state *state = dfa_state(each->dfa, (uint32_t)each->walk.state);
    const struct rule *rules = each->dfa->forward->program->rules;
    while (list.count > 1) {
        const size_t half = list.count / 2;
        list.rules += rules[list.rules[half]].entry <= state->places[0] ? half : 0;
        list.count -= half;
    }
    return state->places[state->place_count - 1] < rules[list.rules[0]].end ? list.rules[0]
                                                                            : NO_PATTERN;
}

/* The header keeps it, plus 2 so that neither it nor NO_PATTERN is 0. */
static uint32_t only_rule(const struct each_walk *each, struct rule_list list) {
    uint32_t *kept = &dfa_header(each->dfa, (uint32_t)each->walk.state)->only_rule;
    *kept = *kept != 0 ? *kept : find_only_rule(each, list) + 2;
    return *kept - 2;
}

static trawl_status read_to_one_rule(struct rule_scan *scan, struct each_walk *each,
                                     const struct group *group,
                                     const struct group_reading *reading) {
    enum { BYTES_BETWEEN_LOOKS = 12 };
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && !walk_is_over(&each->walk) && each->walk.at < reading->span.to) {
        const uint32_t rule = only_rule(each, group->list);
        if (rule != NO_PATTERN) {
            reading->take_candidate(scan, rule);
            each->walk.state = DFA_STOPS;
        }
        status = each_walk_to(scan, each,
                              min_size(each->walk.at + BYTES_BETWEEN_LOOKS, reading->span.to));
    }
    return status;
}

/* Takes a walk that has been entered to the span's end. */
static trawl_status finish_group(struct rule_scan *scan, struct each_walk *each,
                                 struct group *group, struct group_reading *reading) {
    const struct span span = reading->span;
    const size_t made = each->dfa->states_made;
    trawl_status status = TRAWL_OK;
    each->enough_touched =
        reading->take_candidate != NULL ? scan->touched_count + group->list.count : 0;
    if (span.from == 0 && group->owner == OF_ANCHORED) {
        status = each_walk_to(scan, each, 1);
        status = status == TRAWL_OK && !walk_is_over(&each->walk) ? each_walk_close(each) : status;
    }
    if (status == TRAWL_OK) {
        status = group->stops_at_one_rule && reading->take_candidate != NULL
                     ? read_to_one_rule(scan, each, group, reading)
                     : each_walk_to(scan, each, span.to);
    }
    group->excess_work =
        excess(group->excess_work + BYTES_PER_STATE * (each->dfa->states_made - made),
               span.to - span.from);
    if (status != TRAWL_OK || walk_is_over(&each->walk)) {
        return status;
    }
    reading->earliest = min_size(reading->earliest, each->walk.fresh_at);
    if (each->walk.at <= scan->view.length) {
        group->last = (struct last_state){.dfa = each->dfa,
                                          .clearings = each->dfa->clearings,
                                          .id = (uint32_t)each->walk.state,
                                          .behind = usual_behind(scan, each)};
    }
    return each_walk_carry(scan, each, group->owner);
}

/* Follows a few groups, side by side while that can be. If the cache is cleared meanwhile, those
 * that have yet to finish have lost their states, and begin again. */
static trawl_status follow_lanes(struct rule_scan *scan, const struct each_walk *begun,
                                 struct group *groups, size_t count,
                                 struct group_reading *reading) {
    struct each_walk walks[MOST_LANES];
    const size_t clearings = begun->dfa->clearings;
    trawl_status status = TRAWL_OK;
    for (size_t k = 0; k < count && status == TRAWL_OK; k++) {
        walks[k] = *begun;
        status = enter_group(scan, &walks[k], &groups[k]);
    }
    if (status == TRAWL_OK && count > 1 && begun->dfa->clearings == clearings) {
        status = each_walk_together(scan, walks, count, reading->span.to);
    }
    for (size_t k = 0; k < count && status == TRAWL_OK; k++) {
        if (count > 1 && begun->dfa->clearings != clearings) {
            walks[k] = *begun;
            status = enter_group(scan, &walks[k], &groups[k]);
        }
        status = status == TRAWL_OK ? finish_group(scan, &walks[k], &groups[k], reading) : status;
    }
    return status;
}

static bool is_costly(const struct rule_scan *scan, const struct group *group) {
    return group->excess_work > BYTES_PER_STATE * scan->set->most_group_states &&
           group->list.count > 1;
}

/* Without the memory for its second half, a group stays whole. */
static void relieve_costly_groups(struct rule_scan *scan) {
    for (size_t i = group_count(scan); i-- > 0 && group_count(scan) < MOST_GROUPS;) {
        const struct group old = ((struct group *)scan->groups.data)[i];
        const size_t half = old.list.count / 2;
        struct group first = {
            .list = old.list, .owner = old.owner, .stops_at_one_rule = old.owner == OF_ANCHORED};
        struct group second = first;
        second.list = (struct rule_list){old.list.rules + half, old.list.count - half};
        if (!is_costly(scan, &old)) {
            continue;
        }
        if (old.stops_at_one_rule == first.stops_at_one_rule &&
            buffer_append(&scan->groups, scan->arena, &second, sizeof second)) {
            first.list.count = half;
        }
        ((struct group *)scan->groups.data)[i] = first;
    }
}

static bool add_first_groups(struct rule_scan *scan) {
    const struct rule_set *set = scan->set;
    const struct group first[] = {{.list = set->anchored, .owner = OF_ANCHORED},
                                  {.list = set->short_floating, .owner = OF_SHORT},
                                  {.list = set->floating, .owner = OF_FLOATING}};
    if (!buffer_reserve(&scan->groups, scan->arena, sizeof first)) {
        return false;
    }
    for (size_t i = 0; i < sizeof first / sizeof *first; i++) {
        buffer_append(&scan->groups, scan->arena, &first[i],
                      first[i].list.count > 0 ? sizeof *first : 0);
    }
    return true;
}

trawl_status follow_groups(struct rule_scan *scan, struct group_reading *reading) {
    const bool may_be_anchored = reading->span.from == 0 || scan->carry.length > 0;
    const size_t earliest = reading->earliest;
    reading->earliest = reading->span.to;
    if (!has_floating_rules(scan->set) && (scan->set->anchored.count == 0 || !may_be_anchored)) {
        return TRAWL_OK;
    }
    const struct each_walk begun = {.dfa = borrow_dfa(scan),
                                    .walk = {.at = reading->span.from, .fresh_at = earliest},
                                    .enough_touched = SIZE_MAX,
                                    .take = reading->take};
    if (begun.dfa == NULL || (group_count(scan) == 0 && !add_first_groups(scan))) {
        return TRAWL_ERROR_MEMORY;
    }
    const size_t made = begun.dfa->states_made;
    const size_t most_lanes = reading->take_candidate != NULL ? MOST_LANES : 1;
    struct group *groups = scan->groups.data;
    trawl_status status = TRAWL_OK;
    dfa_begin_visit(begun.dfa);
    for (size_t i = 0, lanes = 0; i < group_count(scan) && status == TRAWL_OK; i += lanes) {
        for (lanes = 1; lanes < most_lanes && i + lanes < group_count(scan) &&
                        groups[i].owner != OF_ANCHORED && groups[i + lanes].owner != OF_ANCHORED;) {
            lanes++;
        }
        if (groups[i].owner != OF_ANCHORED || may_be_anchored) {
            status = follow_lanes(scan, &begun, groups + i, lanes, reading);
        }
    }
    if (begun.dfa->states_made != made) {
        relieve_costly_groups(scan);
    }
    return status;
}
