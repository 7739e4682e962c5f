/* Builds a trie level by level, as a radix sort of the patterns. Each node owns the range of ids
 * whose patterns pass through it, and sorting that range by the next byte yields its children. */
#include "literal/trie.h"

#include "literal/confirm.h"

enum { MOST_SORTED_BY_INSERTION = 32, PATTERN_ENDS = 0 };

struct id_range {
    uint32_t first, end;
};

struct trie_builder {
    struct trie *trie;
    const struct trie_source *source;
    struct id_range *level, *next_level; /* no level has more nodes than there are patterns */
    uint32_t *sorted;
    size_t output_count;
    size_t depth;
};

static uint8_t byte_at(const struct trie_source *source, uint32_t id, size_t depth) {
    struct pattern pattern = pattern_at(source->patterns, id);
    return pattern.bytes[source->reversed ? pattern.length - 1 - depth : depth];
}

/* PATTERN_ENDS, or one more than the class of the pattern's next byte. */
static size_t sort_key(const struct trie_builder *builder, uint32_t id) {
    if (pattern_length(builder->source->patterns, id) == builder->depth) {
        return PATTERN_ENDS;
    }
    return 1U + builder->trie->classes[byte_at(builder->source, id, builder->depth)];
}

/* Stable, so that equal patterns stay in the order of their ids. */
static void sort_ids(const struct trie_builder *builder, uint32_t *ids, size_t count) {
    if (count <= MOST_SORTED_BY_INSERTION) {
        for (size_t i = 1; i < count; i++) {
            uint32_t id = ids[i];
            size_t at = i;
            for (size_t key = sort_key(builder, id); at > 0 && sort_key(builder, ids[at - 1]) > key;
                 at--) {
                ids[at] = ids[at - 1];
            }
            ids[at] = id;
        }
        return;
    }
    uint32_t starts[256 + 2] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[sort_key(builder, ids[i]) + 1]++;
    }
    for (size_t key = 1; key <= builder->trie->class_count; key++) {
        starts[key] += starts[key - 1];
    }
    for (size_t i = 0; i < count; i++) {
        builder->sorted[starts[sort_key(builder, ids[i])]++] = ids[i];
    }
    memcpy(ids, builder->sorted, count * sizeof *ids);
}

static uint32_t add_output(struct trie_builder *builder, struct id_range range, uint32_t suffix) {
    struct output *outputs = builder->trie->outputs;
    const uint32_t *ids = builder->trie->ids;
    /* What lies before a suffix is part of this string, so its boundary is known already. */
    if (suffix != 0) {
        uint8_t before =
            byte_at(builder->source, ids[range.first], builder->depth - outputs[suffix].length - 1);
        suffix = is_boundary(builder->source->flags, before) ? suffix : outputs[suffix].shorter;
    }
    uint32_t added = (uint32_t)++builder->output_count;
    uint32_t in_suffix = outputs[suffix].earliest;
    bool is_earliest = in_suffix == 0 || ids[range.first] < ids[outputs[in_suffix].first_id];
    outputs[added] = (struct output){(uint32_t)builder->depth, range.first, range.end - range.first,
                                     suffix, is_earliest ? added : in_suffix};
    return added;
}

static void fill_row(struct trie *trie, uint32_t node) {
    uint32_t *row = trie->rows + node * trie->row_length;
    if (node != 0) {
        memcpy(row, trie->rows + trie->nodes[node].fail * trie->row_length,
               trie->class_count * sizeof *row);
    }
    for (uint32_t child = trie->nodes[node].first_child; child < trie->node_count; child++) {
        row[trie->labels[child]] = child;
    }
}

/* A failure link leads to a shallower node, which is therefore complete by now. */
static void expand(struct trie_builder *builder, uint32_t node, struct id_range range,
                   size_t next_level_start) {
    struct trie *trie = builder->trie;
    struct trie_node *own = &trie->nodes[node];
    own->first_child = (uint32_t)trie->node_count;
    own->output = trie->nodes[own->fail].output;
    sort_ids(builder, trie->ids + range.first, range.end - range.first);
    while (range.first < range.end) {
        size_t key = sort_key(builder, trie->ids[range.first]);
        struct id_range same = {range.first, range.first + 1};
        while (same.end < range.end && sort_key(builder, trie->ids[same.end]) == key) {
            same.end++;
        }
        range.first = same.end;
        if (key == PATTERN_ENDS) {
            own->output = add_output(builder, same, own->output);
            continue;
        }
        size_t child = trie->node_count++;
        trie->labels[child] = (uint8_t)(key - 1);
        trie->nodes[child].fail = node == 0 ? 0 : trie_next(trie, own->fail, trie->labels[child]);
        builder->next_level[child - next_level_start] = same;
    }
    if (node < trie->dense_count) {
        fill_row(trie, node);
    }
}

/* Bytes in no pattern share the last class. Returns the patterns' total length. */
static size_t assign_classes(struct trie *trie, const struct trie_source *source) {
    bool used[256] = {false};
    size_t total = 0;
    for (size_t i = 0; i < source->count; i++) {
        struct pattern pattern = pattern_at(source->patterns, source->ids[i]);
        for (size_t at = 0; at < pattern.length; at++) {
            used[pattern.bytes[at]] = true;
        }
        total += pattern.length;
        trie->longest = max_size(trie->longest, pattern.length);
    }
    size_t count = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        trie->classes[byte] = (uint8_t)count;
        count += used[byte];
    }
    for (unsigned byte = 0; byte < 256; byte++) {
        uint8_t read_as = source->flags & TRAWL_CASELESS ? to_lower((uint8_t)byte) : (uint8_t)byte;
        trie->classes[byte] = used[read_as] ? trie->classes[read_as] : (uint8_t)count;
    }
    trie->class_count = min_size(count + 1, 256);
    trie->row_length = (trie->class_count + 3) & ~(size_t)1;
    return total;
}

bool trie_build(struct trie *trie, struct arena *arena, const struct trie_source *source) {
    *trie = (struct trie){.ids = source->ids, .node_count = 1};
    const size_t most_nodes = assign_classes(trie, source) + 1;
    size_t row_bytes = trie->row_length * sizeof *trie->rows;
    trie->dense_count = min_size(most_nodes, max_size(source->most_row_bytes / row_bytes, 1));
    trie->nodes = arena_allocate(arena, most_nodes + 1, sizeof *trie->nodes);
    trie->labels = arena_allocate(arena, most_nodes, sizeof *trie->labels);
    trie->outputs = arena_allocate(arena, source->count + 1, sizeof *trie->outputs);
    trie->rows = arena_allocate(arena, trie->dense_count, row_bytes);
    struct trie_builder builder = {.trie = trie, .source = source};
    builder.level = arena_allocate(arena, source->count, sizeof *builder.level);
    builder.next_level = arena_allocate(arena, source->count, sizeof *builder.level);
    builder.sorted = arena_allocate(arena, source->count, sizeof *builder.sorted);
    if (!trie->nodes || !trie->labels || !trie->outputs || !trie->rows || !builder.level ||
        !builder.next_level || !builder.sorted) {
        return false;
    }
    builder.level[0] = (struct id_range){0, (uint32_t)source->count};
    for (size_t start = 0; start < trie->node_count; builder.depth++) {
        size_t end = trie->node_count;
        for (size_t node = start; node < end; node++) {
            expand(&builder, (uint32_t)node, builder.level[node - start], end);
        }
        struct id_range *finished = builder.level;
        builder.level = builder.next_level;
        builder.next_level = finished;
        start = end;
    }
    trie->nodes[trie->node_count].first_child = (uint32_t)trie->node_count;
    arena_release(arena, builder.level);
    arena_release(arena, builder.next_level);
    arena_release(arena, builder.sorted);
    return true;
}
