/* Each rule is offered its rarest literals and its rarest run. Those that are rare are taken. The
 * middling are taken only if all of them together are still rare, since a DFA reads any number of
 * rules for one price. */
#include "plan/rule_triggers.h"

#include "plan/parts.h"
#include "plan/rule_thresholds.h"
#include "regex/prefilter/word_list.h"
#include "regex/rules/required_run.h"
#include "regex/rules/shape.h"

struct offer {
    double rate;
    size_t first_word, end_word; /* of its literals */
    struct required_run run;     /* if it has no literals */
};

struct chooser {
    struct rule_set *set;
    const struct plan_request *request;
    struct forest forest;
    struct arena passing;
    struct needle_options options;
    struct offer *offers;
    struct word_list words; /* of all the offers */
    struct buffer needles;  /* the needle that each of those comes from, for its tail */
};

/* A long lead costs every span of a search for ends, unless a newline stops it. One that none stops
 * also holds back the set's leftmost matches. */
static struct needles best_literals(struct chooser *chooser, struct arena *arena,
                                    const struct node *root) {
    const struct tree tree = {.root = root};
    const bool is_for_ends = chooser->request->goal == GOAL_ALL;
    struct needle_options options = chooser->options;
    const struct needles best = find_needles(&chooser->forest, arena, &tree, 1, options);
    const bool crosses_lines = best.rate < 1 && may_hold_newline(best.through_needles[0].root);
    if (best.rate >= 1 || best.most_lead <= LONGEST_SHORT_LEAD || !(crosses_lines || is_for_ends)) {
        return best;
    }
    options.lead_limit = LONGEST_SHORT_LEAD + 1;
    const struct needles near = find_needles(&chooser->forest, arena, &tree, 1, options);
    return near.rate + near.sharing_rate <= RATE_WORTH_A_SHORT_LEAD ||
                   (is_for_ends && crosses_lines)
               ? near
               : best;
}

static void offer_literals(struct chooser *chooser, uint32_t id, const struct node *relaxed) {
    struct set_rule *rule = &chooser->set->rules[id];
    struct offer *offer = &chooser->offers[id];
    struct arena own = {.heap = chooser->passing.heap};
    const struct needles needles = best_literals(chooser, &own, relaxed);
    if (needles.rate < 1) {
        const bool is_crowded = needles.sharing_rate >= MOST_SHARING_RATE;
        *offer = (struct offer){.rate = needles.rate + (is_crowded ? needles.sharing_rate : 0),
                                .first_word = chooser->words.list.patterns.count};
        word_list_add_needles(&chooser->words, &needles);
        offer->end_word = chooser->words.list.patterns.count;
        size_t longest = 0;
        for (size_t i = 0; i < needles.count; i++) {
            longest = max_size(longest, needles.items[i].length);
        }
        chooser->forest.has_failed |=
            !buffer_append(&chooser->needles, &chooser->passing, needles.items,
                           needles.count * sizeof *needles.items);
        rule->least_lead = needles.least_lead;
        rule->most_lead = needles.most_lead;
        rule->most_reach = bounded((uint64_t)needles.most_lead + longest);
        rule->lead = lead_of(&chooser->forest, needles.through_needles[0].root);
    }
    arena_free(&own);
}

static void offer_run(struct chooser *chooser, uint32_t id, const struct node *relaxed) {
    struct set_rule *rule = &chooser->set->rules[id];
    const struct required_run run = required_run_of(relaxed);
    const bool is_endless = chooser->request->goal == GOAL_ALL &&
                            run.most_lead > LONGEST_SHORT_LEAD && may_hold_newline(relaxed);
    if (run.rate + RUN_PASS_RATE < chooser->offers[id].rate && !is_endless) {
        chooser->offers[id] = (struct offer){.rate = run.rate, .run = run};
        rule->least_lead = run.least_lead;
        rule->most_lead = run.most_lead;
        rule->most_reach = bounded((uint64_t)run.most_lead + run.length);
        rule->lead = lead_of(&chooser->forest, relaxed);
    }
}

/* Whether an anchored rule spells a word before it has a gap, so that most texts soon end it. Such
 * rules cost one DFA nothing together. */
static bool dies_early(const struct node *root) {
    const struct items items = items_of(&root);
    for (size_t i = 0, letters = 0; i < items.count && letters < LETTERS_THAT_TELL; i++) {
        const struct node *item = items.nodes[i];
        if (shape_of(item).has_gap) {
            return false;
        }
        letters += item->kind == NODE_BYTE
                       ? item->byte != ' '
                       : item->kind == NODE_SET && byte_set_size(&item->set->bytes) <= 2;
    }
    return true;
}

static void make_offer(struct chooser *chooser, uint32_t id) {
    const struct regex *regex = chooser->set->regex;
    struct set_rule *rule = &chooser->set->rules[id];
    const struct node *exact = regex->exact_trees[id].root;
    const struct node *relaxed = regex->automata.trees[id].root;
    const bool is_irregular = has_trait(exact, IS_IRREGULAR);
    struct lead_stretch taken;
    const struct node *rest = !is_irregular && chooser->request->goal != GOAL_ALL
                                  ? after_loose_anchor(&chooser->forest, relaxed, &taken)
                                  : NULL;
    const struct core core = is_irregular
                                 ? (struct core){.root = relaxed}
                                 : core_of(&chooser->forest, rest != NULL ? rest : relaxed);
    *rule = (struct set_rule){
        .core = is_irregular ? exact : core.root,
        .is_loose = rest != NULL,
        .slack = rest != NULL
                     ? taken
                     : (struct lead_stretch){byte_set_minus(ALL_BYTES, core.dropped), core.slack},
        .is_anchored = has_trait(relaxed, STARTS_AT_TEXT_START),
        .is_irregular = is_irregular,
        .has_steps = regex->captures.backtracks &&
                     regex->captures.trees[id].root->facts.depth <= MOST_DEPTH_BUILT_LAZILY};
    if (!chooser->request->omits_starts || chooser->request->goal != GOAL_ALL) {
        rule->whole = lead_of(&chooser->forest, relaxed);
    }
    chooser->offers[id].rate = 1;
    if (core.root->facts.shortest == 0 || core.root->facts.depth > MOST_DEPTH_BUILT_LAZILY ||
        (rule->is_anchored && !(chooser->request->without & FEATURE_THRESHOLDS) &&
         dies_early(relaxed))) {
        return;
    }
    if (!(chooser->request->without & FEATURE_LITERALS)) {
        offer_literals(chooser, id, core.root);
    }
    if (chooser->offers[id].rate > RUN_PASS_RATE) {
        offer_run(chooser, id, core.root);
    }
}

/* To a group's DFA, the whole match is the lead. */
static void put_in_group(struct rule_set *set, uint32_t id) {
    struct set_rule *rule = &set->rules[id];
    const struct node *whole = set->regex->automata.trees[id].root;
    rule->is_grouped = true;
    rule->least_lead = whole->facts.shortest;
    rule->most_lead = rule->most_reach = whole->facts.longest;
    rule->core = set->regex->exact_trees[id].root;
    rule->is_loose = false;
    rule->slack.longest = 0;
}

/* Returns the run's number, or MOST_RUN_TRIGGERS if there is no room. */
static size_t share_run(struct rule_set *set, const struct required_run *run) {
    size_t index = 0;
    while (index < set->run_count && (set->runs[index].length != run->length ||
                                      !byte_sets_equal(&set->runs[index].members, &run->members))) {
        index++;
    }
    if (index == set->run_count && index < MOST_RUN_TRIGGERS) {
        set->runs[set->run_count++] = (struct run_trigger){run->members, run->length};
    }
    return index;
}

static void take_offers(const struct chooser *chooser) {
    struct rule_set *set = chooser->set;
    double middling = 0;
    for (size_t id = 0; id < set->count; id++) {
        const double rate = chooser->offers[id].rate;
        middling += rate > MOST_RARE_TRIGGER_RATE && rate <= MOST_TRIGGER_RATE ? rate : 0;
    }
    const double most = chooser->request->without & FEATURE_THRESHOLDS ? 0.99
                        : middling <= MOST_TRIGGER_RATE                ? MOST_TRIGGER_RATE
                                                                       : MOST_RARE_TRIGGER_RATE;
    bool has_floating = false;
    for (uint32_t id = 0; id < set->count; id++) {
        has_floating |= chooser->offers[id].rate > most && !set->rules[id].is_anchored;
    }
    /* A run's pass is wasted if a DFA reads every byte anyway. */
    const bool takes_runs = !has_floating || (chooser->request->without & FEATURE_THRESHOLDS);
    for (uint32_t id = 0; id < set->count; id++) {
        const struct offer *offer = &chooser->offers[id];
        if (offer->rate > most ||
            (offer->run.length > 0 &&
             (!takes_runs || share_run(set, &offer->run) == MOST_RUN_TRIGGERS))) {
            put_in_group(set, id);
        }
    }
}

/* Each literal once, however many rules have it. */
struct literal_table {
    struct pattern_list list;
    uint32_t *slots; /* by hash: one more than a literal's number, or 0 */
    size_t slot_mask;
};

/* Returns the literal's number, or SIZE_MAX when out of memory. */
static size_t intern(struct literal_table *table, struct arena *arena, struct pattern word) {
    word.flags &= TRAWL_CASELESS;
    uint64_t hash = word.flags;
    for (size_t i = 0; i < word.length; i++) {
        hash = (hash + word.bytes[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    size_t slot = (size_t)(hash >> 32) & table->slot_mask;
    for (; table->list.patterns.count > 0 && table->slots[slot] != 0;
         slot = (slot + 1) & table->slot_mask) {
        const struct pattern known = pattern_at(&table->list.patterns, table->slots[slot] - 1);
        if (known.length == word.length && (known.flags & TRAWL_CASELESS) == word.flags &&
            memcmp(known.bytes, word.bytes, word.length) == 0) {
            return table->slots[slot] - 1;
        }
    }
    if (!pattern_list_add(&table->list, arena, word)) {
        return SIZE_MAX;
    }
    table->slots[slot] = (uint32_t)table->list.patterns.count;
    return table->slots[slot] - 1;
}

/* A trigger, and the literal or run that it waits for. The runs are numbered last. */
struct listing {
    struct trigger trigger;
    size_t source;
    bool is_run;
};

/* Returns how many there are, or SIZE_MAX when out of memory. */
static size_t list_triggers(const struct chooser *chooser, struct literal_table *table,
                            struct listing *listings) {
    struct rule_set *set = chooser->set;
    size_t count = 0;
    for (uint32_t id = 0; id < set->count; id++) {
        const struct offer *offer = &chooser->offers[id];
        if (!set->rules[id].is_grouped && offer->run.length > 0) {
            listings[count++] = (struct listing){
                .trigger = {id, NO_TAIL}, .source = share_run(set, &offer->run), .is_run = true};
        }
        for (size_t i = offer->first_word; i < offer->end_word && !set->rules[id].is_grouped; i++) {
            listings[count] =
                (struct listing){.trigger = {id, set->rules[id].has_steps ? (uint32_t)i : NO_TAIL},
                                 .source = intern(table, chooser->forest.arena,
                                                  pattern_at(&chooser->words.list.patterns, i))};
            if (listings[count++].source == SIZE_MAX) {
                return SIZE_MAX;
            }
        }
    }
    return count;
}

/* A counting sort, which keeps each source's rules in order. */
static bool sort_triggers(struct rule_set *set, struct arena *arena, struct listing *listings,
                          size_t count) {
    const size_t sources = set->literal_count + set->run_count;
    struct trigger *triggers = arena_allocate(arena, count, sizeof *triggers);
    uint32_t *firsts = arena_allocate(arena, sources + 2, sizeof *firsts);
    if (triggers == NULL || firsts == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        listings[i].source += listings[i].is_run ? set->literal_count : 0;
        firsts[listings[i].source + 2]++;
    }
    for (size_t source = 0; source < sources; source++) {
        firsts[source + 2] += firsts[source + 1];
    }
    for (size_t i = 0; i < count; i++) {
        triggers[firsts[listings[i].source + 1]++] = listings[i].trigger;
    }
    set->triggers = triggers;
    set->first_triggers = firsts;
    return true;
}

static bool build_triggers(struct chooser *chooser, struct plan *literals) {
    struct rule_set *set = chooser->set;
    struct arena *arena = chooser->forest.arena;
    const size_t words = chooser->words.list.patterns.count;
    const size_t slot_count = (size_t)2 << bits_to_index(words + 1);
    struct literal_table table = {
        .slots = arena_allocate(&chooser->passing, slot_count, sizeof *table.slots),
        .slot_mask = slot_count - 1};
    struct listing *listings =
        arena_allocate(&chooser->passing, words + set->count, sizeof *listings);
    struct patterns *patterns = arena_carve(arena, sizeof *patterns);
    const size_t count = table.slots != NULL && listings != NULL && patterns != NULL
                             ? list_triggers(chooser, &table, listings)
                             : SIZE_MAX;
    set->literal_count = table.list.patterns.count;
    if (count == SIZE_MAX || !sort_triggers(set, arena, listings, count) ||
        !tails_init(&set->tails, arena, set->regex->tier,
                    &(struct needles){.items = chooser->needles.data, .count = words})) {
        return false;
    }
    *patterns = table.list.patterns;
    const struct plan_request request = {.patterns = patterns,
                                         .seed = chooser->request->seed,
                                         .tier = set->regex->tier,
                                         .goal = GOAL_ALL,
                                         .forced = &automatic_engine,
                                         .are_triggers = true};
    const bool is_built = patterns->count == 0 || plan_literals(literals, arena, &request);
    set->literals = literals->engine;
    return is_built;
}

bool plan_triggers(struct rule_set *set, struct plan *literals, struct arena *arena,
                   const struct plan_request *request) {
    struct shared_grams shared;
    struct chooser chooser = {
        .set = set,
        .request = request,
        .forest.arena = arena,
        .passing.heap = arena->heap,
        .options = {.most_per_pattern = LITERALS_PER_PATTERN,
                    .most_rate = request->without & FEATURE_THRESHOLDS ? 1 : MOST_TRIGGER_RATE,
                    .wants_literals = true,
                    .shared = &shared}};
    chooser.words.arena = &chooser.passing;
    chooser.offers = arena_allocate(&chooser.passing, set->count, sizeof *chooser.offers);
    bool is_built =
        chooser.offers != NULL &&
        shared_grams_count(&shared, &chooser.passing, request->patterns->trees, set->count);
    for (uint32_t id = 0; id < set->count && is_built; id++) {
        make_offer(&chooser, id);
        is_built = !chooser.forest.has_failed && !chooser.words.has_failed;
    }
    if (is_built) {
        take_offers(&chooser);
        is_built = build_triggers(&chooser, literals);
    }
    buffer_release(&chooser.forest.stack, arena);
    arena_free(&chooser.passing);
    return is_built;
}
