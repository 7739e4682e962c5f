/* Asks the system for the CPU, and a matcher for the tier: only a matcher knows of an override. */
#include "suites/rebar/machine.h"

#include "suites/rebar/printable.h"

#include <stdbool.h>
#include <stdio.h>
#include <sys/utsname.h>
#include <trawl/trawl.h>

const char *cpu_name(void) {
    FILE *file = fopen("/proc/cpuinfo", "r");
    char line[256];
    char model[256];
    bool is_found = false;
    while (file != NULL && !is_found && fgets(line, sizeof line, file) != NULL) {
        is_found = sscanf(line, "model name : %255[^\n]", model) == 1;
    }
    if (file != NULL) {
        (void)fclose(file);
    }
    struct utsname host;
    return printable_string(is_found ? model : uname(&host) >= 0 ? host.machine : "unknown");
}

const char *tier_in_use(void) {
    trawl_builder *builder = trawl_builder_new();
    trawl_matcher *matcher = NULL;
    const bool is_built = trawl_builder_add(builder, "a", 1, TRAWL_LITERAL) == TRAWL_OK &&
                          trawl_builder_build(builder, &matcher) == TRAWL_OK;
    const char *tier = printable_string(is_built ? trawl_matcher_isa(matcher) : "none");
    trawl_matcher_free(matcher);
    trawl_builder_free(builder);
    return tier;
}
