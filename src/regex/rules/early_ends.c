/* A thread that can end there is of three kinds: it is in the carry, or its trigger is unsettled
 * too and has opened no window yet, or it starts within the unsettled bytes. */
#include "regex/rules/early_ends.h"

#include "regex/automata/sure_ends.h"
#include "regex/rules/bit_nfa_tables.h"
#include "regex/rules/follow.h"
#include "regex/rules/triggers.h"

/* Adds the hit's threads to the next carry. The task is the starts that are still wanted. */
static trawl_status take_hit(struct rule_scan *scan, const struct hit *hit) {
    const struct starts *wanted = scan->task;
    const struct chained_starts window = {core_starts(scan, hit, wanted->from), NO_WINDOW};
    return window.starts.from < min_size(window.starts.to, wanted->to)
               ? follow_rule(scan, &(struct course){.rule = hit->trigger.rule,
                                                    .span = {wanted->to, wanted->to},
                                                    .windows = &window})
               : TRAWL_OK;
}

static bool list_ends(struct rule_scan *scan, struct unsettled *unsettled, struct early *early) {
    if (borrow_dfa(scan) == NULL) {
        return false;
    }
    unsettled->stepper = &scan->scratch->stepper;
    return list_sure_ends(unsettled, early);
}

/* A bit NFA has a program of its own, which is no larger than that of all the rules. */
static bool follow_record(struct rule_scan *scan, const struct record *record,
                          struct unsettled unsettled, struct early *early) {
    const struct rule_set *set = scan->set;
    const uint16_t *pcs = NULL;
    if (record->owner < OF_FLOATING && set->rules[record->owner].fits_bit_nfa) {
        const struct bit_nfa *nfa =
            lazy_get(&set->rules[record->owner].bit_nfa, set->regex->automata.heap, bit_nfa_build,
                     automaton_root(set, record->owner));
        unsettled.program = nfa != NULL ? nfa->program : NULL;
        unsettled.first_pattern = record->owner;
        pcs = nfa != NULL ? nfa->pcs : NULL;
    } else {
        unsettled.program = automata_program(&set->regex->automata, PROGRAM_FORWARD);
    }
    scan->places.length = 0;
    if (unsettled.program == NULL ||
        !buffer_reserve(&scan->places, scan->arena, record->count * sizeof(struct thread))) {
        return false;
    }
    struct thread *threads = scan->places.data;
    for (size_t i = 0; i < record->count; i++) {
        const uint32_t pc = pcs != NULL ? pcs[record->places[i]] : record->places[i];
        if (unsettled.from < unsettled.text.length || !takes_input(unsettled.program->code[pc])) {
            threads[unsettled.thread_count++] = (struct thread){.place = pc};
        }
    }
    unsettled.threads = threads;
    return unsettled.thread_count == 0 || list_ends(scan, &unsettled, early);
}

static bool follow_carry(struct rule_scan *scan, const struct buffer *carry,
                         const struct unsettled *unsettled, struct early *early) {
    const struct record *record = NULL;
    bool has_room = true;
    for (size_t at = 0; has_room && (record = record_at(carry, at)) != NULL;
         at += record_bytes(record)) {
        has_room = follow_record(scan, record, *unsettled, early);
    }
    return has_room;
}

static bool start_rules(struct rule_scan *scan, struct unsettled *unsettled, struct early *early) {
    const struct regex *regex = scan->set->regex;
    if (regex->facts.shortest > unsettled->text.length - unsettled->from) {
        return true;
    }
    unsettled->starters = automata_forward(&regex->automata);
    unsettled->program = unsettled->starters != NULL ? unsettled->starters->program : NULL;
    return unsettled->program != NULL && list_ends(scan, unsettled, early);
}

trawl_status list_early_ends(struct rule_scan *scan, size_t floor, size_t from, uint64_t base,
                             struct early *early) {
    struct unsettled unsettled = {.text = text_of(scan),
                                  .from = from,
                                  .base = base,
                                  .room = &scan->spare,
                                  .arena = scan->arena};
    void *task = scan->task;
    scan->task = &(struct starts){max_size(excess(from, scan->set->history), floor), from};
    scan->next_carry.length = 0;
    const trawl_status status =
        find_hits(scan, unsettled.text, (struct span){from, unsettled.text.length + 1}, take_hit);
    scan->task = task;
    return status != TRAWL_OK || (follow_carry(scan, &scan->carry, &unsettled, early) &&
                                  follow_carry(scan, &scan->next_carry, &unsettled, early) &&
                                  start_rules(scan, &unsettled, early))
               ? status
               : TRAWL_ERROR_MEMORY;
}
