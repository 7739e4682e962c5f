/* A thread that can end there is of three kinds: it is in the carry, or its trigger ends among
 * the unsettled bytes and has opened no window yet, or it starts among them. Mostly there are no
 * such bytes, and no thread of the carry is at its rule's end. */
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

/* These two give the record's threads that may come to a match, and the program that they are of.
 * They leave that NULL when out of memory. A bit NFA's is no larger than that of all the rules. */
static void threads_of_bits(const struct rule_set *set, const struct record *record,
                            struct thread *threads, struct unsettled *unsettled) {
    const struct bit_nfa *nfa =
        lazy_get(&set->rules[record->owner].bit_nfa, set->regex->automata.heap, bit_nfa_build,
                 automaton_root(set, record->owner));
    for (size_t i = 0; i < record->count && nfa != NULL; i++) {
        const uint32_t pc = nfa->pcs[record->places[i]];
        if (unsettled->from < unsettled->text.length || !takes_input(nfa->program->code[pc])) {
            threads[unsettled->thread_count++] = (struct thread){.place = pc};
        }
    }
    unsettled->program = nfa != NULL ? nfa->program : NULL;
    unsettled->first_pattern = record->owner;
}

static void threads_of_places(const struct rule_set *set, const struct record *record,
                              struct thread *threads, struct unsettled *unsettled) {
    const struct forward *forward = automata_forward(&set->regex->automata);
    if (forward == NULL) {
        return;
    }
    const bool has_bytes = unsettled->from < unsettled->text.length;
    const bool *may_end = forward->may_end;
    size_t count = 0;
    for (const uint32_t *place = record->places, *end = place + record->count; place < end;
         place++) {
        if (RARELY(has_bytes || may_end[*place])) {
            threads[count++] = (struct thread){.place = *place};
        }
    }
    unsettled->thread_count = count;
    unsettled->program = forward->program;
}

static bool follow_record(struct rule_scan *scan, const struct record *record,
                          struct unsettled unsettled, struct early *early) {
    const bool has_bits =
        record->owner < OF_FLOATING && scan->set->rules[record->owner].fits_bit_nfa;
    scan->places.length = 0;
    if (!buffer_reserve(&scan->places, scan->arena, record->count * sizeof(struct thread))) {
        return false;
    }
    unsettled.threads = scan->places.data;
    (has_bits ? threads_of_bits : threads_of_places)(scan->set, record, scan->places.data,
                                                     &unsettled);
    return unsettled.program != NULL &&
           (unsettled.thread_count == 0 || list_ends(scan, &unsettled, early));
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
        from < unsettled.text.length
            ? find_hits(scan, unsettled.text, (struct span){from, unsettled.text.length + 1},
                        take_hit)
            : TRAWL_OK;
    scan->task = task;
    return status != TRAWL_OK || (follow_carry(scan, &scan->carry, &unsettled, early) &&
                                  follow_carry(scan, &scan->next_carry, &unsettled, early) &&
                                  start_rules(scan, &unsettled, early))
               ? status
               : TRAWL_ERROR_MEMORY;
}
