/* Groups for a regex in which the next byte settles every choice, as in `^(\S+) (\d+)$`. There is
 * nothing to go back to, so it keeps no stack, and a match of any length takes one pass. */
#include "regex/captures/fields.h"

enum verdict match_in_one_pass(const struct steps *steps, struct attempt *attempt) {
    struct block block;
    const struct reader reader = reader_for(steps, attempt, &block);
    size_t at = attempt->start;
    for (const struct step *step = steps->entry; step != NULL;) {
        if (step->kind == STEP_FIELD) {
            reader.slots[step->slot_before] = at;
            const struct class_run run =
                step->run != RUN_NONE ? take_run(&reader, step, at) : (struct class_run){at, 0};
            at = run.end;
            if (run.count < step->least || !finish_field(&reader, step, &at)) {
                break;
            }
            step = step->next;
        } else if (step->kind == STEP_MATCH) {
            if (attempt->end != ANY_END && attempt->end != at) {
                return ATTEMPT_GAVE_UP;
            }
            attempt->end = at;
            return ATTEMPT_MATCHED;
        } else if (step->kind == STEP_LOOK) {
            step = step_look_holds(&reader, step, at) ? step->next : NULL;
        } else if (step->kind == STEP_SPLIT) {
            step = may_start(&reader, step->next, at) ? step->next : step->other;
        } else if (step->kind == STEP_SWITCH) {
            step = switch_target(&reader, step, at);
        } else {
            reader.slots[step->slot_before] = at;
            step = step->next;
        }
    }
    return ATTEMPT_FAILED;
}
