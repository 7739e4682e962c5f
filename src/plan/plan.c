#include "plan/parts.h"

#include <stdarg.h>
#include <stdio.h>

void explain(struct plan *plan, const char *format, ...) {
    size_t used = strlen(plan->reason);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(plan->reason + used, sizeof plan->reason - used, format, arguments);
    va_end(arguments);
}

bool needs_program(const struct engine_kind *kind) {
    return kind->family == FAMILY_DFA || kind->family == FAMILY_NFA;
}

bool plan_build(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    *plan = (struct plan){0};
    if (request->forced->family != FAMILY_AUTO) {
        explain(plan, "%s was asked for; ", request->forced->name);
    }
    return request->patterns->program != NULL ? plan_regexes(plan, arena, request)
                                              : plan_literals(plan, arena, request);
}
