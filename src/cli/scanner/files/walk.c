#include "cli/scanner/files/walk.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A glob may match a name from its start, or from after any slash. */
static bool matches(const char *glob, const char *name) {
    char *own = formatted("%s", glob);
    for (size_t length = strlen(own); length > 1 && own[length - 1] == '/';) {
        own[--length] = '\0';
    }
    while (name != NULL && fnmatch(own, name, 0) != 0) {
        name = strchr(name, '/');
        name = name != NULL ? name + 1 : NULL;
    }
    free(own);
    return name != NULL;
}

/* As in grep, the last glob that matches decides. If none does, the first decides the other way. */
static bool is_excluded(const struct options *options, const char *name, bool is_folder) {
    bool excludes = false;
    for (size_t i = options->filter_count; i-- > 0;) {
        const struct name_filter filter = options->filters[i];
        if (is_folder == (filter.kind == FILTER_EXCLUDE_FOLDER)) {
            if (matches(filter.glob, name)) {
                return filter.kind != FILTER_INCLUDE;
            }
            excludes = filter.kind == FILTER_INCLUDE;
        }
    }
    return excludes;
}

static struct entry entry_for(const struct walk *walk, const char *path, int error) {
    const struct options *options = walk->options;
    struct entry entry = {.path = formatted("%s", path), .descriptor = -1};
    entry.name = entry.path;
    entry.shows_name =
        options->names == NAMES_ALWAYS ||
        (options->names == NAMES_IF_SEVERAL && (options->file_count > 1 || walk->folder != NULL));
    entry.notes.error = error != 0 ? formatted("%s", strerror(error)) : NULL;
    return entry;
}

static int compare_names(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

/* Returns false if there is nothing in it to search or to tell. */
static bool take_from_folder(struct walk *walk, FTSENT *found, struct entry *entry) {
    const struct options *options = walk->options;
    const bool is_folder =
        found->fts_info == FTS_D || found->fts_info == FTS_DC || found->fts_info == FTS_DNR;
    if (found->fts_level > 0 && is_excluded(options, found->fts_name, is_folder)) {
        fts_set(walk->folder, found, FTS_SKIP);
        return false;
    }
    const char *path =
        found->fts_path + (options->file_count == 0 && found->fts_level > 0 ? strlen("./") : 0);
    switch (found->fts_info) {
    case FTS_F:
    case FTS_SLNONE: /* opening it tells why it leads nowhere */
        *entry = entry_for(walk, path, 0);
        return true;
    case FTS_DC:
        *entry = entry_for(walk, path, 0);
        entry->notes.warning = formatted("recursive directory loop");
        return true;
    case FTS_DNR:
    case FTS_ERR:
    case FTS_NS:
        *entry = entry_for(walk, path, found->fts_errno);
        return true;
    default:
        return false;
    }
}

static bool take_operand(struct walk *walk, struct entry *entry) {
    const struct options *options = walk->options;
    const int copy = walk->copies != NULL ? walk->copies[walk->next_operand] : -1;
    const char *path = operand_at(options, walk->next_operand++);
    struct stat status;
    const bool is_standard_input = strcmp(path, "-") == 0;
    int error = is_standard_input || stat(path, &status) == 0 ? 0 : errno;
    const bool is_there = !is_standard_input && error == 0;
    if (is_there && options->file_count > 0 &&
        is_excluded(options, path, S_ISDIR(status.st_mode))) {
        return false;
    }
    if (is_there && S_ISDIR(status.st_mode) && options->recurses) {
        char *roots[] = {formatted("%s", path), NULL};
        walk->folder = fts_open(roots,
                                FTS_NOCHDIR | FTS_COMFOLLOW |
                                    (options->follows_links ? FTS_LOGICAL : FTS_PHYSICAL),
                                compare_names);
        error = errno;
        free(roots[0]);
        if (walk->folder != NULL) {
            return false;
        }
    }
    *entry = entry_for(walk, path, options->follows && error == ENOENT ? 0 : error);
    entry->name = is_standard_input ? options->label : entry->name;
    entry->descriptor = copy >= 0 ? copy : is_standard_input ? STDIN_FILENO : -1;
    entry->may_block = is_standard_input || (is_there && !S_ISREG(status.st_mode));
    return true;
}

bool walk_next(struct walk *walk, struct entry *entry) {
    while (walk_may_go_on(walk)) {
        if (walk->folder == NULL) {
            if (take_operand(walk, entry)) {
                return true;
            }
            continue;
        }
        errno = 0;
        FTSENT *found = fts_read(walk->folder);
        const int error = errno;
        if (found != NULL && take_from_folder(walk, found, entry)) {
            return true;
        }
        if (found == NULL) {
            walk_end(walk);
        }
        if (found == NULL && error != 0) {
            *entry = entry_for(walk, operand_at(walk->options, walk->next_operand - 1), error);
            return true;
        }
    }
    return false;
}

void walk_end(struct walk *walk) {
    if (walk->folder != NULL) {
        fts_close(walk->folder);
        walk->folder = NULL;
    }
}
