#include "regex/captures/step_parts.h"

#include "literal/frequency.h"
#include "syntax/compile.h"

struct step *new_step(struct step_compiler *compiler, enum step_kind kind,
                      const struct step *next) {
    struct step *step = arena_carve(compiler->arena, sizeof *step);
    compiler->has_failed |= step == NULL;
    step = step != NULL ? step : &compiler->spare;
    *step = (struct step){.kind = (uint8_t)kind,
                          .next = next,
                          .range_starts = EVERY_BYTE * 0x80,
                          .first = next != NULL ? next->first : (struct lookahead){ALL_BYTES, true},
                          .number = (uint32_t)compiler->steps->count++,
                          .cannot_fail = next == NULL || next->cannot_fail};
    compiler->open = kind == STEP_FIELD ? step : NULL;
    return step;
}

/* A field's parts come in this order. */
enum part { SLOT_BEFORE, RUN, SLOT_AFTER, TEXT };

/* `next` itself if the part can be put at its front, and else a new field before it. */
static struct step *field_for(struct step_compiler *compiler, enum part part,
                              const struct step *next) {
    const bool has_room = next == compiler->open && next->slot_before == 0 &&
                          (part < RUN || next->run == RUN_NONE) &&
                          (part < SLOT_AFTER || next->slot_after == 0) &&
                          (part < TEXT || next->text_length < sizeof next->text);
    return has_room ? compiler->open : new_step(compiler, STEP_FIELD, next);
}

/* One byte of a field's text. */
struct text_byte {
    uint8_t value, mask;
    uint8_t least, most; /* of its low seven bits */
};

static const struct step *add_text(struct step_compiler *compiler, struct text_byte byte,
                                   struct byte_set first, const struct step *next) {
    struct step *step = field_for(compiler, TEXT, next);
    step->text_length++;
    step->text = step->text << 8 | byte.value;
    step->text_mask = step->text_mask << 8 | byte.mask;
    step->range_starts = step->range_starts << 8 | (uint8_t)(0x80 - byte.least);
    step->range_ends = step->range_ends << 8 | (uint8_t)(LAST_ASCII - byte.most);
    step->has_ranges |= byte.least > 0 || byte.most < LAST_ASCII;
    step->first = (struct lookahead){first, false};
    step->cannot_fail = false;
    return step;
}

const struct step *add_byte(struct step_compiler *compiler, uint8_t byte, const struct step *next) {
    return add_text(compiler,
                    (struct text_byte){.value = byte, .mask = UINT8_MAX, .most = LAST_ASCII},
                    byte_set_of(byte), next);
}

/* Returns false unless the class is one byte, a letter in both cases, or a range within ASCII. */
static bool spell_as_text(const struct node *class, struct text_byte *out) {
    struct byte_set bytes = single_bytes(class);
    const size_t size = byte_set_size(&bytes);
    if (is_wide_class(class) || size == 0 || (size > 1 && byte_sets_meet(bytes, HIGH_BYTES))) {
        return false;
    }
    unsigned least = NO_BYTE;
    unsigned most = 0;
    for (unsigned byte; (byte = byte_set_take(&bytes)) != NO_BYTE;) {
        least = byte < least ? byte : least;
        most = byte > most ? byte : most;
    }
    if (size == 1 || (size == 2 && (least ^ most) == CASE_BIT)) {
        *out = (struct text_byte){
            .value = (uint8_t)least, .mask = (uint8_t) ~(least ^ most), .most = LAST_ASCII};
        return true;
    }
    *out = (struct text_byte){.mask = 0x80, .least = (uint8_t)least, .most = (uint8_t)most};
    return size == most - least + 1;
}

/* A save that every match passes need never be undone, since it will be made again. */
const struct step *add_save(struct step_compiler *compiler, uint32_t slot,
                            const struct step *next) {
    struct step *step = compiler->conditions > 0 ? new_step(compiler, STEP_SAVE, next)
                                                 : field_for(compiler, SLOT_BEFORE, next);
    const bool may_close_run =
        step->kind == STEP_FIELD && step->run == RUN_NONE && step->slot_after == 0;
    compiler->steps->sure_slots += step->kind == STEP_FIELD;
    *(may_close_run ? &step->slot_after : &step->slot_before) = slot;
    return step;
}

static struct shared_class *class_for(struct step_compiler *compiler, struct byte_set bytes,
                                      const struct character_set *wide) {
    struct shared_class *shared = compiler->classes;
    while (shared < compiler->classes + compiler->class_count &&
           (shared->class->wide != wide ||
            !byte_sets_equal(&shared->class->sets[MEMBER_BYTES], &bytes))) {
        shared++;
    }
    if (shared == compiler->classes + compiler->class_count) {
        struct run_class *class = arena_carve(compiler->arena, sizeof *class);
        if (class == NULL) {
            compiler->has_failed = true;
            return compiler->classes;
        }
        run_class_init(class, bytes, wide);
        compiler->class_count -= compiler->class_count == MOST_SHARED_CLASSES;
        shared = &compiler->classes[compiler->class_count++];
        *shared = (struct shared_class){class, MOST_MASKED_CLASSES};
    }
    return shared;
}

static void use_class(struct step_compiler *compiler, struct step *step, struct byte_set bytes,
                      const struct character_set *wide) {
    struct steps *steps = compiler->steps;
    struct shared_class *shared = class_for(compiler, bytes, wide);
    if (step->most > MOST_UNMASKED_MEMBERS && shared->mask_index == MOST_MASKED_CLASSES &&
        steps->masked_count < MOST_MASKED_CLASSES) {
        shared->mask_index = (uint8_t)steps->masked_count;
        steps->masked[steps->masked_count++] = bytes;
    }
    step->class = shared->class;
    step->mask_index = shared->mask_index;
}

/* Notes in the step what to look for, to find where `next` may start. */
static void set_sought(struct step *step, const struct step *next) {
    step->sought = next->first.bytes;
    while (next->kind == STEP_SAVE) {
        next = next->next;
    }
    const size_t length = next->kind == STEP_FIELD && next->run == RUN_NONE ? next->text_length : 0;
    for (size_t offset = 0, least = SIZE_MAX; offset < length; offset++) {
        const uint8_t byte = (uint8_t)(next->text >> 8 * offset);
        const uint8_t twin = byte | (uint8_t) ~(next->text_mask >> 8 * offset);
        const size_t frequency =
            (size_t)byte_frequency[byte] + (twin != byte ? byte_frequency[twin] : 0);
        if ((byte ^ twin) <= CASE_BIT && frequency < least) {
            least = frequency;
            step->sought = byte_set_or(byte_set_of(byte), byte_set_of(twin));
            step->sought_offset = (uint8_t)offset;
        }
    }
}

/* A greedy run of these bytes, and of the characters past ASCII of `wide`, which may be NULL. */
static struct step *run_of(struct step_compiler *compiler, struct byte_set bytes,
                           const struct character_set *wide, struct repeat repeat,
                           const struct step *next) {
    const struct byte_set first = wide != NULL ? wide->first_bytes : bytes;
    struct step *step = field_for(compiler, RUN, next);
    const struct byte_set after = step->first.bytes;
    set_sought(step, next);
    step->is_wide = wide != NULL;
    step->least = repeat.least;
    step->most = repeat.most == UNBOUNDED ? ANY_COUNT : repeat.most;
    step->run = repeat.least == 1 && repeat.most == 1                          ? RUN_ONE
                : repeat.least == repeat.most || !byte_sets_meet(first, after) ? RUN_POSSESSIVE
                : step->cannot_fail                                            ? RUN_FINAL
                                                                               : RUN_GREEDY;
    compiler->steps->is_one_pass &= step->run != RUN_GREEDY;
    use_class(compiler, step, bytes, wide);
    step->first.bytes = repeat.least == 0 ? byte_set_or(first, after) : first;
    step->first.has_edge &= repeat.least == 0;
    step->cannot_fail &= repeat.least == 0;
    return step;
}

const struct step *add_run(struct step_compiler *compiler, const struct node *class,
                           struct repeat repeat, const struct step *next) {
    struct text_byte byte;
    if (repeat.least == repeat.most && repeat.most <= sizeof next->text &&
        spell_as_text(class, &byte)) {
        for (size_t i = 0; i < repeat.least; i++) {
            next = add_text(compiler, byte, single_bytes(class), next);
        }
        return next;
    }
    return run_of(compiler, single_bytes(class), is_wide_class(class) ? class->set : NULL, repeat,
                  next);
}

const struct step *add_seeking_run(struct step_compiler *compiler, const struct node *class,
                                   const struct step *split, const struct step *exit) {
    struct step seeking = {0};
    set_sought(&seeking, exit);
    struct step *run = run_of(compiler, byte_set_minus(single_bytes(class), seeking.sought), NULL,
                              (struct repeat){.most = UNBOUNDED}, split);
    run->run = RUN_SEEKING;
    run->sought_offset = seeking.sought_offset;
    compiler->steps->is_one_pass = false;
    return run;
}

/* What may come next where a look holds. */
static struct lookahead allowed_by(const struct node *look) {
    switch (look->look) {
    case LOOK_TEXT_END:
        return (struct lookahead){.has_edge = true};
    case LOOK_LINE_END:
    case LOOK_PERL_END:
        return (struct lookahead){byte_set_of('\n'), true};
    case LOOK_NO_WORD_AFTER:
        return (struct lookahead){byte_set_minus(ALL_BYTES, word_bytes()), true};
    case LOOK_SET:
        return (struct lookahead){look->look_set->first_bytes, false};
    case LOOK_SET | LOOK_SET_NEGATED:
        return (struct lookahead){byte_set_minus(ALL_BYTES, look->look_set->bytes), true};
    default:
        return (struct lookahead){ALL_BYTES, true};
    }
}

const struct step *add_look(struct step_compiler *compiler, const struct node *look,
                            const struct step *next) {
    const struct lookahead allowed = allowed_by(look);
    struct step *step = new_step(compiler, STEP_LOOK, next);
    step->look = look->look;
    if (look->look & LOOK_SET) {
        step->look_set = look->look_set;
    } else if (look->look == LOOK_WORD_EDGE) {
        step->class = class_for(compiler, word_bytes(), NULL)->class;
    }
    step->cannot_fail = false;
    step->first.bytes = byte_set_and(step->first.bytes, allowed.bytes);
    step->first.has_edge &= allowed.has_edge;
    return step;
}

void set_ways(struct step_compiler *compiler, struct step *split, const struct step *preferred,
              const struct step *other) {
    split->next = preferred;
    split->other = other;
    split->first = (struct lookahead){byte_set_or(preferred->first.bytes, other->first.bytes),
                                      preferred->first.has_edge || other->first.has_edge};
    split->cannot_fail = preferred->cannot_fail || other->cannot_fail;
    split->is_exclusive = !byte_sets_meet(preferred->first.bytes, other->first.bytes) &&
                          !(preferred->first.has_edge && other->first.has_edge);
    compiler->steps->is_one_pass &= split->is_exclusive;
    compiler->open = NULL;
}

const struct step *add_split(struct step_compiler *compiler, const struct step *preferred,
                             const struct step *other) {
    struct step *split = new_step(compiler, STEP_SPLIT, other);
    set_ways(compiler, split, preferred, other);
    return split;
}

/* A body must not fit its choices to what follows the scope, so to it the scope's end is the
 * match's. Only a look-behind's can fail, where it is not at the right place. */
const struct step *add_leave(struct step_compiler *compiler, const struct node *scope,
                             const struct step *next) {
    struct step *step = new_step(compiler, STEP_LEAVE, NULL);
    step->next = next;
    step->look = (uint8_t)scope_of(scope);
    step->depth = (uint8_t)compiler->scopes;
    step->cannot_fail = !is_look_behind(step->look);
    compiler->is_too_deep |= compiler->scopes >= MOST_SCOPE_DEPTH;
    return step;
}

const struct step *add_enter(struct step_compiler *compiler, const struct node *scope,
                             const struct step *body, const struct step *next) {
    const struct node *child = scope->children[0];
    const enum scope kind = scope_of(scope);
    if (is_look_behind(kind)) {
        struct step *start = new_step(compiler, STEP_START_BEHIND, body);
        start->depth = (uint8_t)compiler->scopes;
        start->least = child->facts.shortest;
        start->most = child->facts.longest == UNBOUNDED ? ANY_COUNT : child->facts.longest;
        start->sought = byte_set_minus(ALL_BYTES, bytes_of(child));
        body = start;
    }
    struct step *step = new_step(compiler, STEP_ENTER, next);
    step->next = body;
    step->other = next;
    step->look = (uint8_t)kind;
    step->depth = (uint8_t)compiler->scopes;
    step->cannot_fail = false;
    if (kind == SCOPE_ATOMIC) {
        step->first =
            child->facts.shortest > 0
                ? body->first
                : (struct lookahead){byte_set_or(first_bytes_of(child), next->first.bytes),
                                     next->first.has_edge};
    } else if (kind == SCOPE_AHEAD) {
        step->first.bytes = byte_set_and(step->first.bytes, body->first.bytes);
        step->first.has_edge &= body->first.has_edge;
    }
    return step;
}
