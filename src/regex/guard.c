/* A cut is an instruction that no branch jumps over, so that every match passes it. Each pattern
 * takes the cut with the rarest atoms, or failing that the rarest sequences. */
#include "regex/guard.h"

#include "base/pattern_list.h"
#include "literal/buckets.h"
#include "regex/atoms.h"
#include "regex/sequences.h"

enum {
    USUAL_ATOMS = 16, /* and a few more for each alternative */
    ATOMS_PER_ALTERNATIVE = 4,
    LEAST_BUDGET = 4096,
    BUDGET_PER_INSTRUCTION = 64,
    MOST_CUTS_FOR_SEQUENCES = 64,
    POPULARITY_SLOTS = 1 << 12,
};

/* An atom of several patterns makes a suspect of each at every hit. */
#define RATE_OF_SHARING 2e-6

struct builder {
    struct guard *guard;
    struct arena *arena;
    const struct program *program;
    struct guard_policy policy;
    struct atom_finder finder;
    struct buffer best_atoms;
    struct pattern_list atoms;
    struct buffer owners;
    struct lead *leads;
    size_t buckets_used;
    uint16_t popularity[POPULARITY_SLOTS];
};

struct cuts {
    uint32_t pc, end;
    uint32_t jumped_to; /* the furthest target of the code before `pc` */
    struct lead lead;
    bool has_begun, extends_last; /* the last cut's atoms hold this one's */
};

static void add_to_lead(struct lead *lead, const struct program *program,
                        struct instruction instruction, bool is_required) {
    struct byte_set bytes = narrow_bytes(program, instruction);
    size_t longest = 1;
    if (is_wide_set(program, instruction)) {
        const struct character_set *set = set_of(program, instruction);
        longest = utf8_length(ranges_of(program, set)[set->range_count - 1].last);
        bytes.words[2] = bytes.words[3] = UINT64_MAX;
    }
    byte_set_join(&lead->bytes, &bytes);
    lead->least += is_required;
    lead->most = lead->most + longest > LONGEST_LEAD ? FAR_LEAD : lead->most + (uint32_t)longest;
}

static bool next_cut(struct cuts *cuts, const struct program *program) {
    if (!cuts->has_begun) {
        return cuts->has_begun = true;
    }
    do {
        const struct instruction instruction = program_code(program)[cuts->pc];
        const bool is_cut = cuts->jumped_to <= cuts->pc;
        cuts->extends_last = is_cut && (instruction.op == OP_LOOK || instruction.op == OP_SAVE ||
                                        extends_atom(program, instruction));
        if (takes_input(instruction)) {
            add_to_lead(&cuts->lead, program, instruction, is_cut);
        } else if (has_target(instruction) && instruction.argument < 0) {
            cuts->lead.most = FAR_LEAD;
        } else if (has_target(instruction)) {
            cuts->jumped_to = (uint32_t)max_size(cuts->jumped_to, target_of(cuts->pc, instruction));
        }
    } while (++cuts->pc < cuts->jumped_to);
    return cuts->pc < cuts->end;
}

/* A long lead takes time to walk back over, and one that may hold a newline is of use in lines
 * only. */
static double burdened(double rate, const struct lead *lead) {
    rate = lead->most == FAR_LEAD ? 2 * rate + 1e-6 : rate;
    return byte_set_has(&lead->bytes, '\n') ? 10 * rate + 1e-5 : rate;
}

static uint16_t *popularity_of(struct builder *builder, const struct buffer *atoms) {
    const struct atom *first = atoms->data;
    uint32_t hash = 0;
    for (size_t i = 0; i < first->length; i++) {
        hash = (hash + first->bytes[i]) * UINT32_C(0x9E3779B1);
    }
    return &builder->popularity[(hash >> 16) % POPULARITY_SLOTS];
}

struct option {
    double rate, cost;
    struct lead lead;
};

static bool is_better(struct option *best, double rate, double surcharge, const struct lead *lead) {
    const double cost = burdened(rate + surcharge, lead);
    if (cost >= best->cost) {
        return false;
    }
    *best = (struct option){rate, cost, *lead};
    return true;
}

static struct option choose_atoms(struct builder *builder, const struct rule *rule, size_t id) {
    struct atom_finder *finder = &builder->finder;
    finder->budget = LEAST_BUDGET + (size_t)BUDGET_PER_INSTRUCTION * (rule->end - rule->entry);
    finder->most_atoms = USUAL_ATOMS;
    for (size_t pc = rule->entry; pc < rule->end; pc++) {
        finder->most_atoms +=
            program_code(builder->program)[pc].op == OP_JUMP ? ATOMS_PER_ALTERNATIVE : 0;
    }
    struct option best = {.rate = 1, .cost = 100};
    for (struct cuts cuts = {.pc = rule->entry, .end = rule->end};
         next_cut(&cuts, builder->program);) {
        double rate = cuts.extends_last ? 1 : atoms_find(finder, cuts.pc);
        if (rate >= 1 || finder->has_failed) {
            continue;
        }
        size_t by_chance = 2 * id / POPULARITY_SLOTS;
        size_t sharers = excess(*popularity_of(builder, &finder->found), by_chance);
        if (is_better(&best, rate, (double)sharers * RATE_OF_SHARING, &cuts.lead)) {
            struct buffer beaten = builder->best_atoms;
            builder->best_atoms = finder->found;
            finder->found = beaten;
        }
    }
    return best;
}

static struct option choose_sequences(const struct builder *builder, const struct rule *rule,
                                      struct sequences *chosen) {
    struct option best = {.rate = 1, .cost = 100};
    struct cuts cuts = {.pc = rule->entry, .end = rule->end};
    for (size_t i = 0; i < MOST_CUTS_FOR_SEQUENCES && next_cut(&cuts, builder->program); i++) {
        struct sequences found;
        if (is_better(&best, sequences_find(&found, builder->program, cuts.pc), 0, &cuts.lead)) {
            *chosen = found;
        }
    }
    return best;
}

static bool join(struct builder *builder, enum group group, uint32_t id) {
    return buffer_append(&builder->guard->groups.members[group], builder->arena, &id, sizeof id);
}

static bool use_lead(struct builder *builder, uint32_t id, struct lead lead, size_t guard_length) {
    const bool crosses = byte_set_has(&lead.bytes, '\n');
    lead.bytes.words[0] &= ~(UINT64_C(1) << '\n');
    builder->leads[id] = lead;
    builder->guard->reach =
        max_size(builder->guard->reach, (lead.most == FAR_LEAD ? 0 : lead.most) + guard_length);
    return crosses ? join(builder, GROUP_CROSSING, id)
                   : lead.most != FAR_LEAD || join(builder, GROUP_FAR, id);
}

static bool use_atoms(struct builder *builder, uint32_t id, struct lead lead) {
    const struct atom *atoms = builder->best_atoms.data;
    size_t longest = 0;
    for (size_t i = 0; i < builder->best_atoms.length / sizeof *atoms; i++) {
        struct pattern atom = {atoms[i].bytes, atoms[i].length,
                               atoms[i].is_caseless ? TRAWL_CASELESS : 0};
        longest = max_size(longest, atom.length);
        if (!pattern_list_add(&builder->atoms, builder->arena, atom) ||
            !buffer_append(&builder->owners, builder->arena, &id, sizeof id)) {
            return false;
        }
    }
    uint16_t *popularity = popularity_of(builder, &builder->best_atoms);
    *popularity = (uint16_t)min_size(*popularity + 1U, UINT16_MAX);
    return use_lead(builder, id, lead, longest);
}

static bool use_sequences(struct builder *builder, uint32_t id, struct lead lead,
                          const struct sequences *sequences) {
    struct guard *guard = builder->guard;
    if (guard->classes == NULL) {
        guard->classes = arena_allocate(builder->arena, 1, sizeof *guard->classes);
        if (guard->classes == NULL) {
            return false;
        }
        guard->classes->width = MAX_BUCKET_WIDTH;
        for (size_t byte = 0; byte < 256; byte++) {
            guard->classes->ruled_out[byte] = first_bytes(MAX_BUCKET_WIDTH);
        }
        guard->class_lead.least = lead.least;
    }
    for (size_t i = 0; i < sequences->count; i++) {
        sequence_put(guard->classes, builder->buckets_used++ % BUCKET_COUNT, &sequences->items[i]);
    }
    guard->classes->passes_high_bytes |= sequences->omits_wide;
    guard->class_lead.least = (uint32_t)min_size(guard->class_lead.least, lead.least);
    guard->class_lead.most = (uint32_t)max_size(guard->class_lead.most, lead.most);
    bool is_used =
        use_lead(builder, id, lead, MAX_BUCKET_WIDTH) && join(builder, GROUP_CLASSES, id);
    byte_set_join(&guard->class_lead.bytes, &builder->leads[id].bytes);
    return is_used;
}

static bool guard_pattern(struct builder *builder, uint32_t id) {
    const struct rule *rule = rule_at(builder->program, id);
    if (builder->policy.most_rate == 0) {
        return join(builder, GROUP_UNGUARDED, id);
    }
    const struct option by_atoms = choose_atoms(builder, rule, id);
    if (builder->finder.has_failed) {
        return false;
    }
    if (by_atoms.rate > builder->policy.good_rate) {
        struct sequences sequences;
        struct option by_sequences = choose_sequences(builder, rule, &sequences);
        /* Sequences are dearer to look for, and their hits make suspects of a whole group. */
        if (by_sequences.rate <= builder->policy.most_rate &&
            (4 + (double)builder->buckets_used) * by_sequences.cost < by_atoms.cost) {
            return use_sequences(builder, id, by_sequences.lead, &sequences);
        }
    }
    return by_atoms.rate <= builder->policy.most_rate ? use_atoms(builder, id, by_atoms.lead)
                                                      : join(builder, GROUP_UNGUARDED, id);
}

bool guard_build(struct guard *guard, struct arena *arena, const struct program *program,
                 const struct patterns *patterns, struct guard_policy policy) {
    struct arena passing = {.heap = arena->heap};
    struct builder builder = {
        .guard = guard,
        .arena = arena,
        .program = program,
        .policy = policy,
        .finder = {.program = program, .arena = &passing},
        .leads = arena_allocate(arena, patterns->count, sizeof *builder.leads),
    };
    builder.finder.marks = arena_allocate(&passing, program_length(program), sizeof(uint32_t));
    bool is_built = builder.leads != NULL && builder.finder.marks != NULL;
    for (uint32_t id = 0; id < patterns->count && is_built; id++) {
        is_built = (patterns->flags[id] & IS_APPROXIMATE) ||
                   (join(&builder, GROUP_EVERY, id) && guard_pattern(&builder, id));
    }
    arena_free(&passing);
    if (guard->classes != NULL) {
        buckets_order(guard->classes);
    }
    guard->atoms = builder.atoms.patterns;
    guard->owners = builder.owners.data;
    guard->leads = builder.leads;
    return is_built;
}
