#include "regex/rules/scan.h"
#include "regex/strategy/strategies.h"

struct rule_scan *rule_scan_new(const struct rule_set *set, struct pool_item *item) {
    struct arena *arena = &item->arena;
    struct rule_scan *scan = arena_allocate(arena, 1, sizeof *scan);
    struct progress *progress = arena_allocate(arena, set->count, sizeof *progress);
    uint32_t *lists = arena_allocate(arena, 3 * set->count + 1, sizeof *lists);
    struct extent *found = arena_allocate(arena, set->count + 1, sizeof *found);
    if (scan == NULL || progress == NULL || lists == NULL || found == NULL) {
        arena_release(arena, found);
        arena_release(arena, scan);
        arena_release(arena, progress);
        arena_release(arena, lists);
        pool_return(item);
        return NULL;
    }
    *scan = (struct rule_scan){.set = set,
                               .item = item,
                               .arena = arena,
                               .view.goal = GOAL_ALL,
                               .progress = progress,
                               .touched = lists,
                               .excess_tail_work = lists + set->count,
                               .matched = lists + 2 * set->count,
                               .found = found};
    return item->contents = scan;
}

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct rule_set *set = (const struct rule_set *)engine;
    if (set->ends_strategy != NULL && search->goal == GOAL_ALL && search->position == 0 &&
        (search->need == NEED_ENDS || search->need == NEED_COUNT)) {
        return set->ends_strategy(set->regex, search, to);
    }
    if (search->need == NEED_ANY ? !set->takes_any : !set->takes[search->goal]) {
        return set->regex->engine.scan(&set->regex->engine, search, to);
    }
    return search->need == NEED_ANY     ? rules_find_any(set, search, to)
           : search->goal == GOAL_LINES ? rules_scan_lines(set, search, to)
           : search->goal == GOAL_ALL   ? rules_scan_ends(set, search, to)
                                        : rules_scan_leftmost(set, search, to);
}

static trawl_status write_by_regex(const struct engine *engine, struct search *search,
                                   struct carry *carry) {
    const struct engine *own = &((const struct rule_set *)engine)->regex->engine;
    return own->write(own, search, carry);
}

static void release_rules(const struct rule_set *set) {
    for (size_t id = 0; id < set->count; id++) {
        lazy_free(&set->rules[id].core_steps);
        lazy_free(&set->rules[id].whole_steps);
        lazy_free(&set->rules[id].stem_steps);
        lazy_free(&set->rules[id].bit_nfa);
    }
    engine_release(set->literals);
    tails_release(&set->tails);
    pool_free(set->scans);
}

static void release(struct engine *engine) {
    const struct rule_set *set = (const struct rule_set *)engine;
    if (set->for_which != set) {
        release_rules(set->for_which);
    }
    release_rules(set);
    engine_release(&set->regex->engine);
}

void rule_set_finish(struct rule_set *set, enum goal goal) {
    const bool has_own_streams = set->omits_starts && set->takes[GOAL_ALL];
    const bool holds_spans = !has_own_streams && set->takes[goal];
    set->engine = (struct engine){.scan = scan,
                                  .write = has_own_streams ? rules_write_ends
                                           : holds_spans   ? rules_write_spans
                                                           : write_by_regex,
                                  .transfer = has_own_streams ? rules_transfer_ends
                                              : holds_spans   ? rules_transfer_spans
                                                              : regex_transfer,
                                  .decided = holds_spans ? rules_spans_decided : NULL,
                                  .release = release,
                                  .keeps_own_text = has_own_streams,
                                  .shortest = set->regex->engine.shortest};
    if (set->ends_strategy != NULL) {
        set->engine.screen = set->regex->engine.screen;
        set->engine.screen_tables = set->regex->engine.screen_tables;
        set->engine.screened_below = set->regex->engine.screened_below;
    }
}
