/* The rules without triggers are read in groups, each with its own DFA in the one cache. Those tied
 * to the text's start are kept apart, since most texts soon end their DFA.
 *
 * One group is fastest while its states fit. But each rule with a `.*` or a `.{0,50}` multiplies
 * the states of the rest, and how much depends on the text. So there is one of each kind at first,
 * and a group that keeps making states is split in two. */
#include "base/sort.h"
#include "regex/rules/follow.h"

/* Making a state costs as much as reading so many bytes. */
enum { BYTES_PER_STATE = 512, FREE_STATES = 2048, MOST_GROUPS = 256 };

struct group {
    struct rule_list list;
    uint32_t owner; /* of its threads in a carry */
    size_t debt;    /* in bytes: what its new states have cost, less what it has read since */
    /* Most texts are one span, and so its state at a text's start is remembered. */
    uint32_t start;
    const struct dfa *start_dfa;
    size_t start_clearings;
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
        uint32_t *places = scan->places.data;
        for (size_t i = 0; i < record->count; i++) {
            const uint32_t pc = record->places[i] % (1U << WAIT_SHIFT);
            places[scan->places.length / sizeof pc] = record->places[i];
            scan->places.length += pc >= first && pc < end ? sizeof pc : 0;
        }
    }
    return true;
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
    const struct shortlist shortlist = shortlist_of(group->list.rules, group->list.count);
    const size_t count = sort_distinct(scan->places.data, scan->places.length / sizeof(uint32_t));
    each_walk_enter(each, dfa_resume(dfa, scan->view.text, scan->view.length, at,
                                     group->owner == OF_FLOATING || at == 0 ? &shortlist : NULL,
                                     scan->places.data, count));
    if (at == 0 && !dfa->has_failed) {
        group->start = (uint32_t)each->walk.state;
        group->start_dfa = dfa;
        group->start_clearings = dfa->clearings;
    }
    return dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

static trawl_status follow_group(struct rule_scan *scan, struct each_walk *each,
                                 struct group *group, size_t to) {
    const size_t from = each->walk.at;
    const size_t made = each->dfa->states_made;
    trawl_status status = enter_group(scan, each, group);
    if (status == TRAWL_OK && from == 0 && group->owner == OF_ANCHORED) {
        status = each_walk_to(scan, each, 1);
        status = status == TRAWL_OK && !walk_is_over(&each->walk) ? each_walk_close(each) : status;
    }
    status = status == TRAWL_OK ? each_walk_to(scan, each, to) : status;
    group->debt =
        excess(group->debt + BYTES_PER_STATE * (each->dfa->states_made - made), to - from);
    return status == TRAWL_OK ? each_walk_carry(scan, each, group->owner) : status;
}

static bool is_costly(const struct group *group) {
    return group->debt > (size_t)BYTES_PER_STATE * FREE_STATES && group->list.count > 1;
}

/* Without the memory for it, the groups stay as they are. */
static void split_costly_groups(struct rule_scan *scan) {
    for (size_t i = group_count(scan); i-- > 0 && group_count(scan) < MOST_GROUPS;) {
        const struct group old = ((struct group *)scan->groups.data)[i];
        const size_t half = old.list.count / 2;
        const struct group second = {.list = {old.list.rules + half, old.list.count - half},
                                     .owner = old.owner};
        if (is_costly(&old) && buffer_append(&scan->groups, scan->arena, &second, sizeof second)) {
            ((struct group *)scan->groups.data)[i] =
                (struct group){.list = {old.list.rules, half}, .owner = old.owner};
        }
    }
}

static bool add_first_groups(struct rule_scan *scan) {
    const struct rule_set *set = scan->set;
    const struct group first[] = {{.list = set->anchored, .owner = OF_ANCHORED},
                                  {.list = set->floating, .owner = OF_FLOATING}};
    const size_t count = (size_t)(set->anchored.count > 0) + (set->floating.count > 0);
    return buffer_append(&scan->groups, scan->arena, first + (set->anchored.count == 0),
                         count * sizeof *first);
}

trawl_status follow_groups(struct rule_scan *scan, struct group_reading *reading) {
    const struct span span = reading->span;
    const bool may_be_anchored = span.from == 0 || scan->carry.length > 0;
    const size_t earliest = reading->earliest;
    reading->earliest = span.to;
    if (scan->set->floating.count == 0 && (scan->set->anchored.count == 0 || !may_be_anchored)) {
        return TRAWL_OK;
    }
    struct dfa *dfa = borrow_dfa(scan);
    if (dfa == NULL || (group_count(scan) == 0 && !add_first_groups(scan))) {
        return TRAWL_ERROR_MEMORY;
    }
    dfa_begin_visit(dfa);
    trawl_status status = TRAWL_OK;
    bool has_costly = false;
    for (size_t i = 0; i < group_count(scan) && status == TRAWL_OK; i++) {
        struct group *group = (struct group *)scan->groups.data + i;
        struct each_walk each = {
            .dfa = dfa,
            .walk = {.at = span.from, .state = DFA_STOPS, .fresh_at = earliest},
            .enough_touched = reading->wants_each ? 0 : scan->touched_count + group->list.count,
            .take = reading->take};
        if (group->owner == OF_FLOATING || may_be_anchored) {
            status = follow_group(scan, &each, group, span.to);
        }
        if (!walk_is_over(&each.walk)) {
            reading->earliest = min_size(reading->earliest, each.walk.fresh_at);
        }
        has_costly |= is_costly(group);
    }
    if (has_costly) {
        split_costly_groups(scan);
    }
    return status;
}
