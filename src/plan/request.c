#include "plan/request.h"

#include <stdarg.h>
#include <stdio.h>

void explain(struct plan *plan, const char *format, ...) {
    if (plan->is_silent) {
        return;
    }
    size_t used = strlen(plan->reason);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(plan->reason + used, sizeof plan->reason - used, format, arguments);
    va_end(arguments);
}
