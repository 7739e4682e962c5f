/* Tries each place at which a regex can be cut, and keeps the one whose prefixes are rarest. */
#include "regex/prefilter/needles.h"

#include "regex/prefilter/prefixes.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

enum {
    LITERALS_PER_ALTERNATIVE = 4,
    USUAL_NEEDLES = 8, /* for one alternative */
    MOST_COMPARED = 8, /* of the needles before one, to see if it is needed */
    LONGEST_TAIL = 64, /* in items of one sequence */
    LEAST_WORK = 1 << 14,
    WORK_PER_INSTRUCTION = 32,
    LONGEST_UNCUT = 16, /* of a straight stretch, so that its end too gets into some needle */
};

/* A class this common is not worth starting a needle with. */
#define BROAD_SHARE 0.25F
/* A class this common is not worth checking at a needle's end. */
#define IDLE_SHARE 0.6F
/* What each needle costs to look for, and an unknown lead to walk back over, as rates. */
#define NEEDLE_COST 2e-7
#define LEAD_COST 1e-6
/* A literal that n rules spell is about n times as likely, and each hit has n rules to check. */
#define SHARED_RATE 3e-7
#define MOST_SHARED_RATE 0.01

/* The needles on top of the stack, and where in a regex they lie. */
struct cut {
    double cost; /* 1 or more if there are none */
    uint32_t least_lead, most_lead;
    const struct node *lead; /* with the part that the needles cover */
};

static struct cut push_best(struct extractor *extractor, const struct node *node, size_t most);

static bool are_exact(const struct extractor *extractor, size_t base) {
    bool are = top(extractor) > base;
    for (size_t i = base; i < top(extractor); i++) {
        are &= needle_at(extractor, i)->is_whole && needle_at(extractor, i)->is_exact;
    }
    return are;
}

static double sharing_rate_from(const struct extractor *extractor, size_t base) {
    const struct byte_class *classes = extractor->speller.classes.data;
    double rate = 0;
    for (size_t i = base; i < top(extractor) && extractor->options.shared != NULL; i++) {
        const struct needle *needle = needle_at(extractor, i);
        uint8_t literal[LONGEST_NEEDLE];
        for (size_t k = 0; k < needle->length; k++) {
            const uint16_t id = needle->classes[k];
            literal[k] = id < FIRST_CLASS_ID ? (uint8_t)id : classes[id - FIRST_CLASS_ID].some_byte;
        }
        const size_t others =
            rules_spelling(extractor->options.shared, literal, needle->length) - 1;
        rate += SHARED_RATE * (double)others * (double)others;
    }
    return rate < MOST_SHARED_RATE ? rate : MOST_SHARED_RATE;
}

static double cost_from(const struct extractor *extractor, size_t base, struct cut cut) {
    const double rate = rate_from(extractor, base);
    const double cost =
        rate + sharing_rate_from(extractor, base) + NEEDLE_COST * (double)(top(extractor) - base);
    return rate >= 1 || cut.least_lead == cut.most_lead ? cost : 1.5 * cost + LEAD_COST;
}

/* The best cut within each alternative, all together. */
static struct cut push_best_of_each(struct extractor *extractor, const struct node *node,
                                    size_t most) {
    struct forest *forest = extractor->forest;
    const size_t base = top(extractor);
    const size_t height = forest_height(forest);
    struct cut all = {.least_lead = UNBOUNDED};
    for (size_t i = 0; i < node->child_count && all.cost < 1; i++) {
        const uint64_t own = node->children[i]->facts.forks + UINT64_C(1);
        const size_t share = (size_t)(most * own / (node->facts.forks + UINT64_C(1)));
        const struct cut cut = push_best(extractor, node->children[i], max_size(share, 1));
        all.cost += cut.cost < 1 && all.cost < 2 * extractor->options.most_rate ? cut.cost : 1;
        all.least_lead = (uint32_t)min_size(all.least_lead, cut.least_lead);
        all.most_lead = (uint32_t)max_size(all.most_lead, cut.most_lead);
        forest_push(forest, cut.lead);
    }
    all.lead = forest_join(forest, NODE_ALTERNATION, height);
    all.cost = all.cost < 1 ? cost_from(extractor, base, all) : 1;
    return all;
}

/* The choice among the cuts of one sequence. The best one's needles lie from `base` on. */
struct choice {
    size_t base;
    struct cut best;
    size_t item;                /* the one that it lies before or in */
    size_t kept;                /* the items that its lead keeps as they are */
    uint32_t shortest, longest; /* of the items before the one in hand */
};

/* The cut's needles lie from `first` on, and its leads count from the item in hand. */
static void consider(struct extractor *extractor, struct choice *choice, size_t first,
                     struct cut cut, size_t item, size_t kept) {
    cut.least_lead = bounded((uint64_t)cut.least_lead + choice->shortest);
    cut.most_lead = bounded((uint64_t)cut.most_lead + choice->longest);
    const uint32_t limit = extractor->options.lead_limit;
    cut.cost = cut.cost < 1 && (limit == 0 || cut.most_lead < limit)
                   ? cost_from(extractor, first, cut)
                   : 1;
    if (cut.cost < choice->best.cost) {
        choice->best = cut;
        choice->item = item;
        choice->kept = kept;
        lower(extractor, choice->base, first);
    } else {
        drop(extractor, first);
    }
}

static bool is_broad(const struct extractor *extractor, const struct spelling *spelling) {
    return spelling->length == 0 ||
           share_of(extractor->speller.classes.data, spelling->classes[0]) > BROAD_SHARE;
}

/* As much of a node as a needle that ends in it can cover. A lead's every instruction is a thread.
 */
static const struct node *within_reach(struct extractor *extractor, const struct node *node) {
    if (node->kind != NODE_REPEAT || node->children[0]->facts.shortest == 0 ||
        node->facts.instructions <= LONGEST_NEEDLE) {
        return node;
    }
    const uint32_t least = (uint32_t)min_size(node->repeat.least, LONGEST_NEEDLE);
    const struct node *shorter = new_repeat(extractor->forest, node->children[0],
                                            (struct repeat){.least = least, .most = least + 1});
    return shorter->facts.instructions < node->facts.instructions ? shorter : node;
}

/* Gives the chosen needles their tails, or adds the rest of the sequence to those that they have. A
 * needle is from here on whole if its tail reaches the sequence's end. */
static void add_tails(struct extractor *extractor, const struct choice *choice,
                      struct items items) {
    struct forest *forest = extractor->forest;
    const bool is_direct = choice->best.lead == &empty_node;
    const bool is_in_loop = !is_direct && items.nodes[choice->item]->kind == NODE_REPEAT;
    const struct node *inner = NULL;
    const struct node *longer = NULL;
    for (size_t i = choice->base; i < top(extractor); i++) {
        struct needle *needle = needle_at(extractor, i);
        needle->is_whole = is_direct || (needle->is_whole && !is_in_loop);
        if (needle->is_whole && (longer == NULL || (!is_direct && needle->tail != inner))) {
            const size_t height = forest_height(forest);
            forest_push(forest, is_direct ? items.nodes[choice->item] : (inner = needle->tail));
            for (size_t k = choice->item + 1;
                 k < min_size(items.count, choice->item + LONGEST_TAIL); k++) {
                forest_push(forest, items.nodes[k]);
            }
            longer = forest_join(forest, NODE_SEQUENCE, height);
        }
        needle->tail = needle->is_whole ? longer : needle->tail;
        needle->is_whole &= items.count <= choice->item + LONGEST_TAIL;
    }
}

/* A cut within a straight stretch is passed over, since the cut at its start sees the same. */
static struct cut push_best(struct extractor *extractor, const struct node *node, size_t most) {
    const struct items items = items_of(&node);
    struct choice choice = {.base = top(extractor), .best = {.cost = 1}};
    const size_t usual = min_size(most, USUAL_NEEDLES * (node->facts.forks + (size_t)1));
    for (size_t i = 0, uncut = LONGEST_UNCUT; i < items.count && extractor->work > 0; i++) {
        const struct node *item = items.nodes[i];
        struct spelling spelling;
        const bool is_simple = is_straight(extractor, item, &spelling);
        size_t first = top(extractor);
        /* The cuts within a last alternation are at least as good as the one before it. */
        const bool is_worth_cutting =
            is_simple ? !is_broad(extractor, &spelling)
                      : item->kind != NODE_ALTERNATION || i + 1 < items.count ||
                            item->child_count > usual || item->child_count <= USUAL_NEEDLES;
        if (uncut >= LONGEST_UNCUT && is_worth_cutting) {
            const struct items rest = {items.nodes + i, items.count - i};
            const size_t taken = push_sequence_prefixes(extractor, rest, usual);
            consider(extractor, &choice, first, (struct cut){.lead = &empty_node}, i, i + taken);
            uncut = 0;
        }
        uncut = is_simple && spelling.is_whole ? uncut + 1 : LONGEST_UNCUT;
        first = top(extractor);
        if (item->kind == NODE_ALTERNATION && item->child_count <= usual) {
            consider(extractor, &choice, first, push_best_of_each(extractor, item, usual), i, i);
        } else if (item->kind == NODE_REPEAT && item->repeat.least > 0 &&
                   !is_class(item->children[0])) {
            consider(extractor, &choice, first, push_best(extractor, item->children[0], usual), i,
                     i);
        }
        choice.shortest = bounded((uint64_t)choice.shortest + item->facts.shortest);
        choice.longest = bounded((uint64_t)choice.longest + item->facts.longest);
    }
    if (extractor->options.wants_literals && choice.best.cost < 1) {
        add_tails(extractor, &choice, items);
    }
    const size_t height = forest_height(extractor->forest);
    for (size_t i = 0; i < choice.kept; i++) {
        const bool ends_needles = i + 1 == choice.kept && choice.best.lead == &empty_node;
        forest_push(extractor->forest,
                    ends_needles ? within_reach(extractor, items.nodes[i]) : items.nodes[i]);
    }
    if (choice.best.cost < 1 && choice.best.lead != &empty_node) {
        forest_push(extractor->forest, choice.best.lead);
    }
    choice.best.lead = forest_join(extractor->forest, NODE_SEQUENCE, height);
    return choice.best;
}

/* If the regex is no more than a few needles, those are best, however common: they need no check.
 */
static bool push_whole(struct extractor *extractor, const struct node *root, size_t most) {
    if (extractor->options.wants_literals || has_trait(root, HAS_LOOKS) ||
        root->facts.longest > LONGEST_NEEDLE || root->facts.forks >= most) {
        return false;
    }
    extractor->wants_whole = true;
    push_prefixes(extractor, root, most);
    extractor->wants_whole = false;
    const bool is_whole = are_exact(extractor, 0);
    drop(extractor, is_whole ? top(extractor) : 0);
    return is_whole;
}

static bool starts_with(const struct needle *needle, const struct needle *prefix) {
    return needle->length >= prefix->length && needle->tail == prefix->tail &&
           memcmp(needle->classes, prefix->classes, prefix->length * sizeof *prefix->classes) == 0;
}

/* Takes common classes off the needles' ends, and then drops each that starts with another. */
static void tidy(struct extractor *extractor, size_t base) {
    size_t kept = base;
    for (size_t i = base; i < top(extractor); i++) {
        struct needle needle = *needle_at(extractor, i);
        while (needle.length > 1 && share_of(extractor->speller.classes.data,
                                             needle.classes[needle.length - 1]) > IDLE_SHARE) {
            needle.length--;
        }
        bool is_covered = false;
        const size_t end = kept;
        kept = max_size(excess(end, MOST_COMPARED), base);
        for (size_t k = kept; k < end; k++) {
            const struct needle *other = needle_at(extractor, k);
            is_covered |= starts_with(&needle, other);
            if (is_covered || !starts_with(other, &needle)) {
                *needle_at(extractor, kept++) = *other;
            }
        }
        if (!is_covered) {
            *needle_at(extractor, kept++) = needle;
        }
    }
    drop(extractor, kept);
}

struct needles find_needles(struct forest *forest, struct arena *passing, const struct tree *trees,
                            size_t count, struct needle_options options) {
    struct extractor extractor = {
        .forest = forest,
        .speller = {.arena = passing, .wants_literals = options.wants_literals},
        .options = options};
    struct tree *cut_off = arena_carve(forest->arena, count * sizeof *cut_off);
    struct needles needles = {.least_lead = UNBOUNDED, .through_needles = cut_off};
    bool has_all =
        cut_off != NULL && buffer_reserve(&extractor.stack, passing, 8 * sizeof(struct needle));
    forest->has_failed |= !has_all;
    for (size_t id = 0; id < count && has_all; id++) {
        const struct node *root = trees[id].root;
        if (root == NULL) {
            continue;
        }
        const size_t base = top(&extractor);
        const size_t most =
            options.most_per_pattern +
            (options.wants_literals ? LITERALS_PER_ALTERNATIVE * (size_t)root->facts.forks : 0);
        extractor.work =
            LEAST_WORK + WORK_PER_INSTRUCTION * min_size(root->facts.instructions, 1 << 24);
        needles.are_exact =
            count == 1 && root->facts.shortest > 0 && push_whole(&extractor, root, most);
        const struct cut cut =
            needles.are_exact ? (struct cut){.lead = root} : push_best(&extractor, root, most);
        if (!needles.are_exact) {
            tidy(&extractor, base);
        }
        for (size_t i = base; i < top(&extractor); i++) {
            needle_at(&extractor, i)->pattern = (uint32_t)id;
        }
        has_all = cut.cost < 1;
        cut_off[id].root = cut.lead;
        needles.least_lead = (uint32_t)min_size(needles.least_lead, cut.least_lead);
        needles.most_lead = (uint32_t)max_size(needles.most_lead, cut.most_lead);
    }
    forest->has_failed |= extractor.speller.has_failed;
    if (!has_all || forest->has_failed) {
        return (struct needles){.rate = 1};
    }
    needles.items = extractor.stack.data;
    needles.count = top(&extractor);
    needles.classes = extractor.speller.classes.data;
    needles.rate = rate_from(&extractor, 0);
    needles.sharing_rate = sharing_rate_from(&extractor, 0);
    return needles;
}

struct byte_class needle_class(const struct needles *needles, const struct needle *needle,
                               size_t offset) {
    if (offset >= needle->length) {
        return (struct byte_class){.bytes = ALL_BYTES, .share = 1};
    }
    const uint16_t id = needle->classes[offset];
    return id < FIRST_CLASS_ID
               ? (struct byte_class){.bytes = byte_set_of(id), .share = share_of(NULL, id)}
               : needles->classes[id - FIRST_CLASS_ID];
}

float needle_share(const struct needles *needles, const struct needle *needle, size_t offset) {
    return offset < needle->length ? share_of(needles->classes, needle->classes[offset]) : 1;
}

// NOLINTEND(misc-no-recursion)
