#include "cli/scanner/run/follow.h"

#include "cli/scanner/follow/archives.h"
#include "cli/scanner/follow/name.h"
#include "cli/scanner/follow/pipe.h"
#include "cli/scanner/follow/tasks.h"

#include <sys/prctl.h>
#include <sys/resource.h>

/* A refusal of either shows later, if it matters. */
static void prepare_for_many_files(void) {
    struct rlimit descriptors;
    if (getrlimit(RLIMIT_NOFILE, &descriptors) == 0) {
        descriptors.rlim_cur = descriptors.rlim_max;
        setrlimit(RLIMIT_NOFILE, &descriptors);
    }
    /* Huge pages would fill in the stacks and buffers that idle files leave untouched. */
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* For `app.log.1`, `app.log` if it is among the sorted paths; or else NULL. */
static const char *log_archived_at(const char *path, const char **paths, size_t count) {
    char *log = copy_of(path, length_before_archive_number(path));
    const char **found =
        log[0] != '\0' ? bsearch(&log, paths, count, sizeof *paths, compare_paths) : NULL;
    free(log);
    return found != NULL ? *found : NULL;
}

static void start_tasks(struct followed *all, size_t count) {
    const char **paths = allocate(count, sizeof *paths);
    for (size_t i = 0; i < count; i++) {
        paths[i] = all[i].entry.path;
    }
    qsort(paths, count, sizeof *paths, compare_paths);
    for (size_t i = 0; i < count; i++) {
        const struct entry *entry = &all[i].entry;
        all[i].listing.entry = entry;
        if (entry->notes.error != NULL || entry->notes.warning != NULL) {
            followed_tell(&all[i], entry->notes);
            followed_end(&all[i]);
        } else if (entry->may_block) {
            follow_pipe(&all[i]);
        } else {
            follow_name(&all[i], log_archived_at(entry->path, paths, count));
        }
    }
    free(paths);
}

void follow_files(const struct query *query, struct totals *totals) {
    prepare_for_many_files();
    struct searcher searcher = searcher_new(query);
    struct walk walk = {.options = query->options};
    struct bytes all = {0};
    size_t unfinished = 0;
    for (struct entry entry; walk_next(&walk, &entry); unfinished++) {
        const struct followed followed = {.entry = entry,
                                          .searcher = &searcher,
                                          .listing = {.query = query, .totals = totals},
                                          .unfinished = &unfinished};
        bytes_add(&all, &followed, sizeof followed);
    }
    start_tasks((void *)all.data, unfinished);
    while (unfinished > 0 && !totals->is_over) {
        tasks_run_round();
    }
}
