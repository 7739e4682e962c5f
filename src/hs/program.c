#include "hs/program.h"

#include "hs/slots.h"

#include <limits.h>

struct building {
    struct program *program;
    struct slots slots;
    trawl_builder *builders[MOST_PARTS];
    struct array members[MOST_PARTS]; /* the numbers of each one's expressions */
    struct array formulas;            /* and of the combinations' */
    struct refusal *refusal;
};

static bool push_number(struct building *building, struct array *numbers, uint32_t number) {
    uint32_t *place = array_push(numbers, sizeof *place);
    if (place == NULL) {
        return refuse_for_memory(building->refusal);
    }
    *place = number;
    return true;
}

static bool add_combination(struct building *building, uint32_t number) {
    struct program *program = building->program;
    const size_t first = program->steps.count;
    if (!formula_parse(&building->slots.expressions[number], &program->steps, building->refusal)) {
        return false;
    }
    struct combination *combination = array_push(&program->combinations, sizeof *combination);
    if (combination == NULL) {
        return refuse_for_memory(building->refusal);
    }
    *combination =
        (struct combination){.first_step = first, .step_count = program->steps.count - first};
    return push_number(building, &building->formulas, number);
}

static bool add_to_part(struct building *building, uint32_t number) {
    const struct expression *expression = &building->slots.expressions[number];
    struct report *report = &building->slots.reports[number];
    /* A prefilter may match more, and its widened matches have other lengths. */
    report->min_length = expression->flags & HS_FLAG_PREFILTER ? 0 : report->min_length;
    const size_t part = errors_allowed(expression) > 0                  ? PART_APPROXIMATE
                        : report->gives_start || report->min_length > 0 ? PART_WITH_STARTS
                                                                        : PART_PLAIN;
    if (building->builders[part] == NULL &&
        (building->builders[part] = new_builder(part == PART_WITH_STARTS)) == NULL) {
        return refuse_for_memory(building->refusal);
    }
    if (report->gives_start || report->min_length > 0) {
        trawl_builder_set_starts(building->builders[part], true);
    }
    trawl_facts facts;
    return add_expression(building->builders[part], expression, &facts, building->refusal) &&
           check_facts(expression, facts, building->refusal) &&
           push_number(building, &building->members[part], number);
}

static bool add_all(struct building *building, unsigned mode) {
    for (uint32_t number = 0; number < building->slots.count; number++) {
        const struct expression *expression = &building->slots.expressions[number];
        building->refusal->expression = (int)number;
        if (!check_options(expression, mode, building->refusal) ||
            !(expression->flags & HS_FLAG_COMBINATION ? add_combination : add_to_part)(building,
                                                                                       number)) {
            return false;
        }
    }
    building->refusal->expression = -1;
    return true;
}

/* A counting sort of the operands by slot. */
static bool list_users(struct building *building) {
    struct program *program = building->program;
    const struct combination *combinations = program->combinations.data;
    const struct step *steps = program->steps.data;
    program->first_users = calloc(program->slot_count + 1, sizeof *program->first_users);
    program->users = calloc(program->steps.count, sizeof *program->users);
    if (program->first_users == NULL || program->users == NULL) {
        return refuse_for_memory(building->refusal);
    }
    for (size_t i = 0; i < program->steps.count; i++) {
        program->first_users[steps[i].operand] += steps[i].symbol == 0;
    }
    for (size_t slot = 0; slot < program->slot_count; slot++) {
        program->first_users[slot + 1] += program->first_users[slot];
    }
    for (uint32_t user = (uint32_t)program->combinations.count; user-- > 0;) {
        const struct step *own = steps + combinations[user].first_step;
        for (size_t i = 0; i < combinations[user].step_count; i++) {
            if (own[i].symbol == 0) {
                program->users[--program->first_users[own[i].operand]] = user;
            }
        }
    }
    return true;
}

static struct report finished_report(const struct building *building, uint32_t number) {
    struct report report = building->slots.reports[number];
    report.is_bounded =
        report.min_offset > 0 || report.max_offset < ULLONG_MAX || report.min_length > 0;
    return report;
}

static bool link_combinations(struct building *building) {
    struct program *program = building->program;
    struct step *steps = program->steps.data;
    for (size_t i = 0; i < program->steps.count; i++) {
        if (steps[i].symbol == 0 &&
            !slots_take_operand(&building->slots, &steps[i].operand, building->refusal)) {
            return false;
        }
    }
    struct combination *combinations = program->combinations.data;
    for (size_t i = 0; i < building->formulas.count; i++) {
        combinations[i].report =
            finished_report(building, ((const uint32_t *)building->formulas.data)[i]);
    }
    return program->steps.count == 0 || list_users(building);
}

static bool build_part(struct building *building, size_t kind) {
    struct part *part = &building->program->parts[building->program->part_count++];
    const struct array *members = &building->members[kind];
    part->ids = calloc(members->count, sizeof *part->ids);
    if (part->ids == NULL ||
        !array_reserve(&part->reports, members->count, sizeof(struct report))) {
        return refuse_for_memory(building->refusal);
    }
    struct report *reports = part->reports.data;
    part->wants_first_ends = true;
    for (size_t i = 0; i < members->count; i++) {
        reports[i] = finished_report(building, ((const uint32_t *)members->data)[i]);
        part->ids[i] = reports[i].id;
        part->wants_first_ends &=
            reports[i].is_single && reports[i].min_offset == 0 && reports[i].min_length == 0;
    }
    part->reports.count = members->count;
    const trawl_status status = trawl_builder_build(building->builders[kind], &part->matcher);
    return status == TRAWL_OK ||
           (status == TRAWL_ERROR_MEMORY
                ? refuse_for_memory(building->refusal)
                : refuse(building->refusal, "%s", trawl_builder_error(building->builders[kind])));
}

static void choose_short_cuts(const struct building *building) {
    struct program *program = building->program;
    program->is_direct = program->part_count == 1 && program->combinations.count == 0;
    program->is_all_single = program->combinations.count == 0;
    program->gives_starts = building->slots.reports[0].gives_start;
    bool shares_starts = false;
    for (uint32_t i = 0; i < building->slots.count; i++) {
        const struct report report = finished_report(building, i);
        program->has_marks |= report.is_single || report.is_operand;
        program->has_shared_slots |= report.is_shared;
        program->is_all_single &= report.is_single;
        program->is_direct &= !report.is_quiet && !report.is_shared && !report.is_bounded &&
                              report.gives_start == program->gives_starts;
        program->max_offset =
            report.max_offset > program->max_offset ? report.max_offset : program->max_offset;
        shares_starts |= report.is_shared && report.gives_start;
    }
    program->is_direct_in_blocks =
        program->is_direct && (!program->has_marks || program->parts[0].wants_first_ends);
    program->is_direct &= !program->has_marks;
    /* Of the matches of one slot and end, the leftmost must come first. */
    program->first_gathered = !shares_starts || building->builders[PART_PLAIN] != NULL;
}

static bool build(struct building *building, unsigned mode) {
    building->program->slot_count = building->slots.slot_count;
    bool is_built = add_all(building, mode) && link_combinations(building);
    for (size_t kind = 0; kind < MOST_PARTS && is_built; kind++) {
        is_built = building->builders[kind] == NULL || build_part(building, kind);
    }
    if (is_built) {
        choose_short_cuts(building);
    }
    return is_built;
}

struct program *program_new(const struct expression *expressions, size_t count, unsigned mode,
                            struct refusal *refusal) {
    struct building building = {.program = calloc(1, sizeof *building.program), .refusal = refusal};
    const bool is_built =
        (building.program != NULL || refuse_for_memory(refusal)) && check_mode(mode, refusal) &&
        slots_assign(&building.slots, expressions, count, refusal) && build(&building, mode);
    for (size_t kind = 0; kind < MOST_PARTS; kind++) {
        trawl_builder_free(building.builders[kind]);
        free(building.members[kind].data);
    }
    free(building.formulas.data);
    slots_free(&building.slots);
    if (!is_built) {
        program_free(building.program);
        return NULL;
    }
    return building.program;
}

void program_free(struct program *program) {
    if (program == NULL) {
        return;
    }
    for (size_t i = 0; i < program->part_count; i++) {
        trawl_matcher_free(program->parts[i].matcher);
        free(program->parts[i].reports.data);
        free(program->parts[i].ids);
    }
    free(program->combinations.data);
    free(program->steps.data);
    free(program->first_users);
    free(program->users);
    free(program);
}
