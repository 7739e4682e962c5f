#include "harness/resident.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

size_t resident_peak(void) {
    static const char label[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "r");
    if (status == NULL) {
        return 0;
    }
    size_t kibibytes = 0;
    for (char line[256]; kibibytes == 0 && fgets(line, sizeof line, status) != NULL;) {
        if (strncmp(line, label, sizeof label - 1) == 0) {
            kibibytes = strtoul(line + sizeof label - 1, NULL, 10);
        }
    }
    (void)fclose(status);
    return kibibytes << 10;
}

size_t resident_restart_peak(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (control == NULL) {
        return 0;
    }
    const bool is_written = fputs("5", control) != EOF; /* as proc(5) numbers the request */
    return fclose(control) == 0 && is_written ? resident_peak() : 0;
}
