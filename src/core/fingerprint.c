#include "core/fingerprint.h"

#include "regex/rules/rule_set.h"

/* Each step can be undone, so a change within one word always changes the hash. */
static uint64_t add_number(uint64_t hash, uint64_t number) {
    hash = (hash ^ number) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32) * UINT64_C(0xBF58476D1CE4E5B9);
    return hash ^ hash >> 29;
}

static uint64_t add_bytes(uint64_t hash, const uint8_t *bytes, size_t length) {
    hash = add_number(hash, length);
    for (size_t at = 0; at < length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, min_size(length - at, sizeof word));
        hash = add_number(hash, word);
    }
    return hash;
}

static uint64_t add_name(uint64_t hash, const char *name) {
    return add_bytes(hash, (const uint8_t *)name, strlen(name));
}

static uint64_t add_patterns(uint64_t hash, const struct patterns *patterns) {
    hash = add_number(hash, patterns->count);
    for (size_t id = 0; id < patterns->count; id++) {
        const struct pattern pattern = pattern_at(patterns, id);
        hash = add_bytes(add_number(hash, pattern.flags), pattern.bytes, pattern.length);
    }
    uint64_t matrix_hash = 0;
    for (size_t i = 0; i < patterns->tolerance_count; i++) {
        const struct tolerance *own = &patterns->tolerances[i];
        if (i == 0 || own->matrix != own[-1].matrix) {
            matrix_hash = add_bytes(0, (const uint8_t *)own->matrix,
                                    own->matrix != NULL ? sizeof *own->matrix : 0);
        }
        hash = add_number(hash, (uint64_t)own->most_errors << 32 | own->substitution);
        hash = add_number(hash, (uint64_t)own->insertion << 32 | own->deletion);
        hash = add_number(hash, matrix_hash);
    }
    return hash;
}

/* What a rule's threads mean depends on its automaton, and when they start on its trigger. */
static uint64_t add_rules(uint64_t hash, const struct rule_set *set) {
    hash = add_number(add_number(hash, set->history), set->literal_count);
    for (size_t id = 0; id < set->count; id++) {
        const struct set_rule *rule = &set->rules[id];
        hash = add_number(hash, (uint64_t)rule->least_lead << 32 | rule->most_reach);
        hash = add_number(hash, 2U * rule->is_grouped + rule->fits_bit_nfa);
    }
    return hash;
}

static uint64_t fingerprint_of(const trawl_matcher *matcher) {
    uint64_t hash = add_name(add_name(0, trawl_version()), matcher->request.forced->name);
    hash = add_number(add_number(hash, matcher->goal), matcher->scan_need);
    hash = add_number(add_number(hash, matcher->reference != NULL), matcher->request.without);
    hash = add_patterns(hash, &matcher->patterns);
    return matcher->rules != NULL && matcher->rules->takes[matcher->goal]
               ? add_rules(hash, matcher->rules)
               : hash;
}

/* Threads that race each work out the same fingerprint. */
uint64_t checksum_for(const trawl_matcher *matcher, const uint8_t *bytes, size_t length) {
    size_t fingerprint = atomic_load_explicit(matcher->fingerprint, memory_order_relaxed);
    if (fingerprint == 0) {
        fingerprint = (size_t)fingerprint_of(matcher) | 1;
        atomic_store_explicit(matcher->fingerprint, fingerprint, memory_order_relaxed);
    }
    return add_bytes(fingerprint, bytes, length);
}
