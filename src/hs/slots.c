#include "hs/slots.h"

/* As in Hyperscan, matches of one id with starts and without are no repeats of each other. */
struct slot_key {
    uint64_t key; /* the id, and in the lowest bit whether it gives starts */
    uint32_t expression;
};

static int compare_keys(const void *first, const void *second) {
    const struct slot_key *a = first;
    const struct slot_key *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->expression > b->expression) - (a->expression < b->expression);
}

static struct report report_of(const struct expression *expression) {
    const hs_expr_ext_t *ext = &expression->ext;
    return (struct report){.id = expression->id,
                           .is_single = (expression->flags & HS_FLAG_SINGLEMATCH) != 0,
                           .is_quiet = (expression->flags & HS_FLAG_QUIET) != 0,
                           .gives_start = (expression->flags & HS_FLAG_SOM_LEFTMOST) != 0,
                           .min_offset = ext->min_offset,
                           .max_offset = ext->max_offset,
                           .min_length = ext->min_length};
}

bool slots_assign(struct slots *slots, const struct expression *expressions, size_t count,
                  struct refusal *refusal) {
    *slots = (struct slots){.expressions = expressions,
                            .count = count,
                            .reports = calloc(count, sizeof *slots->reports),
                            .keys = calloc(count, sizeof *slots->keys)};
    if (slots->reports == NULL || slots->keys == NULL) {
        return refuse_for_memory(refusal);
    }
    struct slot_key *keys = slots->keys;
    bool is_sorted = true;
    for (uint32_t i = 0; i < count; i++) {
        slots->reports[i] = report_of(&expressions[i]);
        keys[i] =
            (struct slot_key){2 * (uint64_t)expressions[i].id + slots->reports[i].gives_start, i};
        is_sorted &= i == 0 || keys[i - 1].key <= keys[i].key;
    }
    if (!is_sorted) {
        qsort(keys, count, sizeof *keys, compare_keys);
    }
    for (size_t i = 0; i < count; i++) {
        struct report *report = &slots->reports[keys[i].expression];
        struct report *before = i > 0 ? &slots->reports[keys[i - 1].expression] : NULL;
        if (before != NULL && before->id == report->id && before->is_single != report->is_single) {
            const uint32_t other = keys[i - 1].expression;
            refusal->expression = (int)(other > keys[i].expression ? other : keys[i].expression);
            return refuse(refusal, "Only some expressions with id %u have HS_FLAG_SINGLEMATCH.",
                          report->id);
        }
        if (before != NULL && keys[i - 1].key == keys[i].key) {
            before->is_shared = report->is_shared = true;
        } else {
            slots->slot_count++;
        }
        report->slot = (uint32_t)slots->slot_count - 1;
    }
    return true;
}

bool slots_take_operand(struct slots *slots, uint32_t *operand, struct refusal *refusal) {
    const uint32_t id = *operand;
    size_t low = 0;
    for (size_t high = slots->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (slots->keys[middle].key / 2 < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == slots->count || slots->keys[low].key / 2 != id) {
        return refuse(refusal, "A combination has the id %u, which no expression has.", id);
    }
    const bool is_known = slots->reports[slots->keys[low].expression].is_operand;
    *operand = slots->reports[slots->keys[low].expression].slot;
    for (size_t i = low; !is_known && i < slots->count && slots->keys[i].key / 2 == id; i++) {
        if (slots->expressions[slots->keys[i].expression].flags &
            (HS_FLAG_COMBINATION | HS_FLAG_SOM_LEFTMOST | HS_FLAG_PREFILTER)) {
            return refuse(refusal,
                          "The id %u cannot be in a combination: it has HS_FLAG_COMBINATION, "
                          "HS_FLAG_SOM_LEFTMOST or HS_FLAG_PREFILTER.",
                          id);
        }
        slots->reports[slots->keys[i].expression].is_operand = true;
    }
    return true;
}

void slots_free(struct slots *slots) {
    free(slots->reports);
    free(slots->keys);
}
