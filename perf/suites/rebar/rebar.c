/* Finds the cases in folders, and hands them to the harness in the order of their file names.
 * All are read first, since a case's name is inside its file and the filter goes by names. */
#include "suites/rebar/rebar.h"

#include "suites/rebar/printable.h"
#include "suites/rebar/report.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static int is_case(const struct dirent *entry) {
    return has_suffix(entry->d_name, ".klv") || has_suffix(entry->d_name, ".klv.xz");
}

/* Returns the link that the next trial goes into. */
static struct trial **add_folder(struct trial **link, const char *folder) {
    struct dirent **entries;
    const int count = scandir(folder, &entries, is_case, alphasort);
    if (count <= 0) {
        const char *reason = count < 0 ? strerror(errno) : "it has no .klv or .klv.xz file";
        give_up("%s: %s", printable_string(folder), reason);
    }
    for (int i = 0; i < count; i++) {
        struct buffer path = {0};
        append(&path, folder, strlen(folder));
        append(&path, "/", !has_suffix(folder, "/"));
        append(&path, entries[i]->d_name, strlen(entries[i]->d_name) + 1);
        *link = trial_new(case_read(path.data));
        link = &(*link)->next;
        deallocate(path.data);
        free(entries[i]);
    }
    free(entries);
    return link;
}

bool rebar_run(const char *const *folders, size_t count) {
    struct trial *trials = NULL;
    struct trial **link = &trials;
    for (size_t i = 0; i < count; i++) {
        link = add_folder(link, folders[i]);
    }
    harness_run();
    return report_print(trials);
}
