#include "syntax/set_table.h"

enum { FIRST_CHAINS = 16, CHAIN_GROWTH = 8, RECENT_SPELLINGS = 53, COUNTED_BYTES_PER_SET = 268 };

struct set_entry {
    struct node node;
    struct character_set set;
    uint64_t hash;
    struct set_entry *next;
};

struct spelling {
    uint32_t key;
    const struct node *node;
};

static uint64_t hash_of(const struct class *class) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    const struct code_range *ranges = class->ranges.data;
    uint64_t sum = 0;
    for (size_t i = 0; i < class_range_count(class); i++) {
        sum += (uint64_t)ranges[i].first * ranges[i].last;
    }
    for (size_t i = 0; i < BYTE_SET_WORDS; i++) {
        sum = ((sum ^ sum >> 32) + class->bytes.words[i]) * odd;
    }
    return (sum ^ sum >> 32) * odd >> 32;
}

static void link_entry(struct set_table *table, struct set_entry *entry) {
    struct set_entry **chain = &table->chains[entry->hash & (table->chain_count - 1)];
    entry->next = *chain;
    *chain = entry;
}

static bool grow(struct set_table *table) {
    struct set_entry **old = table->chains;
    const size_t old_count = table->chain_count;
    const size_t count = max_size(CHAIN_GROWTH * old_count, FIRST_CHAINS);
    struct set_entry **chains = arena_carve(table->arena, count * sizeof(struct set_entry *));
    if (chains == NULL) {
        return false;
    }
    table->chains = chains;
    table->chain_count = count;
    for (size_t i = 0; i < old_count; i++) {
        for (struct set_entry *entry = old[i], *next = NULL; entry != NULL; entry = next) {
            next = entry->next;
            link_entry(table, entry);
        }
    }
    return true;
}

/* The least character that starts with this byte, or with a later one. */
static uint32_t least_code_with_lead(unsigned lead) {
    return lead < 0xE0   ? (lead - 0xC0) << 6
           : lead < 0xF0 ? (uint32_t)max_size((lead - 0xE0) << 12, 0x800)
                         : (uint32_t)max_size((lead - 0xF0) << 18, 0x10000);
}

static void fill_set(struct character_set *set) {
    const struct byte_set bytes = set->first_bytes = set->bytes;
    for (size_t high = 0; high < 16; high++) {
        const uint8_t bit = (uint8_t)(1U << high % 8);
        for (size_t low = 0; low < 16; low++) {
            set->has_byte[16 * high + low] = (bytes.rows[high / 8 * 16 + low] & bit) != 0;
        }
    }
    if (has_stray_bytes(set)) {
        set->first_bytes = byte_set_or(bytes, HIGH_BYTES);
        return;
    }
    const struct code_range *range = set->ranges;
    for (unsigned lead = 0xC2; lead <= 0xF4 && is_wide_set(set); lead++) {
        const uint32_t least = least_code_with_lead(lead);
        while (range->last < least) {
            if (++range == set->ranges + set->range_count) {
                return;
            }
        }
        if (range->first < least_code_with_lead(lead + 1)) {
            byte_set_add(&set->first_bytes, lead);
        }
    }
}

static const struct node *add_entry(struct set_table *table, const struct class *class,
                                    uint64_t hash) {
    const size_t range_bytes = class->ranges.length;
    struct set_entry *entry = table->set_count < table->chain_count || grow(table)
                                  ? arena_carve(table->arena, sizeof *entry + range_bytes)
                                  : NULL;
    if (entry == NULL) {
        class->forest->has_failed = true;
        return &empty_node;
    }
    entry->set.bytes = class->bytes;
    entry->set.range_count = (uint32_t)class_range_count(class);
    entry->set.ranges = range_bytes > 0 ? memcpy(entry + 1, class->ranges.data, range_bytes) : NULL;
    entry->hash = hash;
    fill_set(&entry->set);
    init_set_node(&entry->node, &entry->set);
    link_entry(table, entry);
    table->set_count++;
    table->bytes += COUNTED_BYTES_PER_SET + range_bytes;
    return &entry->node;
}

const struct node *set_table_finish(struct set_table *table, struct class *class) {
    class_tidy(class);
    const uint64_t hash = hash_of(class);
    const size_t range_count = class_range_count(class);
    for (const struct set_entry *entry =
             table->set_count > 0 ? table->chains[hash & (table->chain_count - 1)] : NULL;
         entry != NULL; entry = entry->next) {
        const struct character_set *set = &entry->set;
        if (entry->hash == hash && set->range_count == range_count &&
            byte_sets_equal(&set->bytes, &class->bytes) &&
            (range_count == 0 ||
             memcmp(set->ranges, class->ranges.data, class->ranges.length) == 0)) {
            return &entry->node;
        }
    }
    return add_entry(table, class, hash);
}

const struct node *set_table_recall(const struct set_table *table, uint32_t key) {
    return table->recent != NULL && table->recent[key % RECENT_SPELLINGS].key == key
               ? table->recent[key % RECENT_SPELLINGS].node
               : NULL;
}

void set_table_remember(struct set_table *table, uint32_t key, const struct node *node) {
    if (table->recent == NULL) {
        table->recent = arena_carve(table->arena, RECENT_SPELLINGS * sizeof *table->recent);
    }
    if (table->recent != NULL) {
        table->recent[key % RECENT_SPELLINGS] = (struct spelling){key, node};
    }
}
