/* Plans a set of regexes as rules: gives each its trigger, or else a group, and chooses the scans
 * that the set takes over from the regex engine. */
#include "plan/parts.h"
#include "plan/rule_thresholds.h"
#include "plan/rule_triggers.h"
#include "regex/rules/bit_nfa.h"
#include "regex/rules/shape.h"
#include "regex/strategy/strategies.h"

static bool suits_bit_nfa(const struct node *core, struct shape shape) {
    const struct facts *facts = &core->facts;
    const bool is_mixed = has_trait(core, KNOWS_CHARACTERS) && has_trait(core, TAKES_HIGH_BYTES);
    return facts->instructions < MOST_NFA_BITS && !is_mixed &&
           (shape.has_counter ? facts->forks <= MOST_FORKS_WITH_COUNTER
                              : !shape.has_open_gap && facts->forks <= MOST_FORKS_IN_PLAIN_NFA);
}

static void note_rule(struct rule_set *set, const struct plan_request *request, uint32_t id) {
    struct set_rule *rule = &set->rules[id];
    const struct shape shape = shape_of(set->regex->automata.trees[id].root);
    set->has_perl_end |= shape.has_perl_end;
    if (rule->is_grouped) {
        return;
    }
    rule->fits_bit_nfa = !rule->is_irregular && !(request->without & FEATURE_BIT_NFA) &&
                         suits_bit_nfa(automaton_root(set, id), shape);
    rule->is_slow_to_fail = shape.has_open_gap || shape.has_counter;
    set->history = max_size(set->history, min_size(rule->most_reach, LONGEST_HISTORY));
}

static bool add_to(struct rule_list *list, struct buffer *buffer, struct arena *arena,
                   uint32_t id) {
    const bool is_added = buffer_append(buffer, arena, &id, sizeof id);
    *list = (struct rule_list){buffer->data, buffer->length / sizeof id};
    return is_added;
}

struct list_room {
    struct arena *arena;
    struct buffer anchored, short_floating, floating, loose, far_reaching, line_crossing,
        long_leads;
};

static bool list_by_reach(struct rule_set *set, struct list_room *room, uint32_t id) {
    const struct set_rule *rule = &set->rules[id];
    const size_t reach = rule->most_reach + (size_t)rule->slack.longest;
    struct byte_set of_core = ALL_BYTES;
    for (size_t i = 0; i < rule->lead.count; i++) {
        of_core = byte_set_and(of_core, rule->lead.stretches[i].barriers);
    }
    const struct byte_set barriers =
        rule->slack.longest > 0 ? byte_set_and(of_core, rule->slack.barriers) : of_core;
    if (reach <= LONGEST_HISTORY) {
        set->near_leads = (struct lead_stretch){byte_set_and(set->near_leads.barriers, barriers),
                                                (uint32_t)max_size(set->near_leads.longest, reach)};
        return true;
    }
    const bool crosses_lines = !byte_set_has(&barriers, '\n');
    if (byte_set_has(&of_core, '\n')) {
        set->far_barriers = byte_set_and(set->far_barriers, crosses_lines ? of_core : barriers);
    }
    return add_to(&set->far_reaching, &room->far_reaching, room->arena, id) &&
           (!crosses_lines || add_to(&set->line_crossing, &room->line_crossing, room->arena, id)) &&
           (rule->most_reach <= LONGEST_HISTORY ||
            add_to(&set->long_leads, &room->long_leads, room->arena, id));
}

static bool list_rules(struct rule_set *set, struct arena *arena) {
    struct list_room room = {.arena = arena};
    bool has_room = true;
    set->near_leads.barriers = set->far_barriers = ALL_BYTES;
    for (uint32_t id = 0; id < set->count && has_room; id++) {
        const struct set_rule *rule = &set->rules[id];
        const bool is_short =
            rule->least_lead <= LONGEST_SHORT_RULE && set->count >= LEAST_RULES_APART;
        set->grouped_count += rule->is_grouped;
        has_room = rule->is_loose      ? add_to(&set->loose, &room.loose, arena, id)
                   : !rule->is_grouped ? list_by_reach(set, &room, id)
                   : rule->is_anchored ? add_to(&set->anchored, &room.anchored, arena, id)
                   : is_short ? add_to(&set->short_floating, &room.short_floating, arena, id)
                              : add_to(&set->floating, &room.floating, arena, id);
    }
    return has_room;
}

/* The regex engine keeps a few rules, lists of words, and lexers, in which some rule matches at
 * nearly every byte. One DFA is the fastest for those. */
static bool beats_one_dfa(const struct rule_set *set) {
    const struct regex *regex = set->regex;
    const bool is_small = regex->facts.instructions <= MOST_INSTRUCTIONS_IN_ONE_DFA;
    const bool has_triggers = set->grouped_count < set->count;
    if (regex->strategies[GOAL_FIRST] == search_literal_set) {
        return false;
    }
    return is_small ? set->count >= LEAST_RULES_APART && has_triggers && regex->facts.shortest > 1
                    : has_triggers || !regex->is_anchored;
}

/* A walk for every end stays open while any thread lives. A gap keeps them alive, and a count in
 * what a core drops multiplies the states; a rule's own automaton has neither cost. */
static bool suits_open_walk(const struct rule_set *set) {
    const struct regex *regex = set->regex;
    bool does = regex->facts.shortest > 0 && regex->strategies[GOAL_FIRST] != search_literal_set &&
                set->anchored.count == 0 && !regex->is_anchored;
    for (size_t id = 0; id < set->count && does; id++) {
        const struct set_rule *rule = &set->rules[id];
        const struct shape shape = shape_of(regex->automata.trees[id].root);
        does =
            (rule->is_grouped && set->count == 1) ||
            !(shape.has_gap || (shape.has_counter && (rule->slack.longest > 0 || set->count > 1)));
    }
    return does;
}

static void choose_scans(struct rule_set *set, const struct plan_request *request) {
    const struct regex *regex = set->regex;
    const bool is_better =
        set->count > 1 && ((request->without & FEATURE_THRESHOLDS) || beats_one_dfa(set));
    bool has_keep = false;
    for (size_t id = 0; id < set->count; id++) {
        has_keep |= has_trait(set->rules[id].core, HAS_KEEP);
    }
    set->takes_any = set->takes[GOAL_LINES] = is_better;
    set->takes[GOAL_FIRST] = set->takes[GOAL_LONGEST] =
        is_better && regex->facts.shortest > 0 && !has_keep;
    set->takes[GOAL_ALL] =
        request->goal == GOAL_ALL && !regex->is_irregular && (is_better || request->omits_starts);
    if (set->takes[GOAL_ALL] && !is_better) {
        set->ends_strategy = regex->strategies[GOAL_ALL] == search_reverse_anchored
                                 ? search_reverse_anchored
                             : suits_open_walk(set) ? search_each_end
                                                    : NULL;
    }
    set->omits_starts = request->omits_starts;
    set->most_group_states = request->without & FEATURE_THRESHOLDS ? 1 : MOST_GROUP_STATES;
}

static void explain_rules(struct plan *plan, const struct rule_set *set, enum goal goal,
                          const char *literals) {
    if (set->takes[goal]) {
        plan->reason[0] = '\0';
    }
    explain(plan,
            "%s: rule set; %zu by %zu literals or %zu runs, %zu in an anchored DFA, %zu in "
            "other DFAs%s%s",
            set->takes[goal] ? "strategy" : "\nfor which and classify",
            set->count - set->grouped_count, set->literal_count, set->run_count,
            set->anchored.count, set->grouped_count - set->anchored.count,
            set->literals != NULL ? "; the literals go to " : "", literals);
}

/* NULL when out of memory. */
static struct rule_set *new_set(struct arena *arena, struct regex *regex, size_t count) {
    struct rule_set *set = arena_allocate(arena, 1, sizeof *set);
    struct set_rule *rules = arena_allocate(arena, count, sizeof *rules);
    struct pool *scans = pool_new(arena);
    if (set == NULL || rules == NULL || scans == NULL) {
        return NULL;
    }
    *set = (struct rule_set){
        .regex = regex, .for_which = set, .rules = rules, .count = count, .scans = scans};
    return set;
}

static bool fill_set(struct rule_set *set, struct plan *literals, struct arena *arena,
                     const struct plan_request *request) {
    if (!plan_triggers(set, literals, arena, request) || !list_rules(set, arena)) {
        return false;
    }
    for (uint32_t id = 0; id < set->count; id++) {
        note_rule(set, request, id);
    }
    choose_scans(set, request);
    return true;
}

/* A search for every end cannot take `^.{0,200}foo` for `foo`, but one for which rules match gains
 * much by that. So a set with such a rule is planned for each. */
static bool plan_for_which(struct rule_set *set, struct arena *arena, struct plan_request request) {
    bool has_loose = false;
    for (size_t id = 0; id < set->count && !has_loose; id++) {
        has_loose = has_loose_anchor(set->regex->automata.trees[id].root);
    }
    if (!has_loose || request.goal != GOAL_ALL || set->count == 1) {
        return true;
    }
    struct rule_set *own = new_set(arena, set->regex, set->count);
    set->for_which = own != NULL ? own : set;
    request.goal = GOAL_FIRST;
    return own != NULL && fill_set(own, &(struct plan){.is_silent = true}, arena, &request);
}

bool plan_rules(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    struct regex *regex = plan->regex;
    const size_t count = request->patterns->count;
    if (request->forced->family != FAMILY_AUTO || (request->without & FEATURE_RULE_SETS) ||
        !regex->uses_dfa || (count < 2 && !(request->omits_starts && request->goal == GOAL_ALL))) {
        return true;
    }
    struct rule_set *set = new_set(arena, regex, count);
    if (set == NULL) {
        return false;
    }
    struct plan literals = {.is_silent = plan->is_silent};
    const bool is_built =
        fill_set(set, &literals, arena, request) && plan_for_which(set, arena, *request);
    if (is_built) {
        explain_rules(plan, set, request->goal, literals.reason);
    }
    rule_set_finish(set, request->goal);
    plan->rules = set;
    plan->engine = set->takes_any || set->takes[GOAL_ALL] ? &set->engine : plan->engine;
    return is_built;
}
