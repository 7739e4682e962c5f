#include "cli/scanner/files/walk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Takes over the path. */
// NOLINTNEXTLINE(readability-non-const-parameter)
static struct entry entry_for(const struct walk *walk, char *path, int error) {
    const struct options *options = walk->options;
    struct entry entry = {.path = path, .descriptor = -1};
    entry.name = entry.path;
    entry.shows_name =
        options->names == NAMES_ALWAYS ||
        (options->names == NAMES_IF_SEVERAL && (options->file_count > 1 || walk->folder != NULL));
    entry.notes.error = error != 0 ? formatted("%s", strerror(error)) : NULL;
    return entry;
}

static bool is_its_own_ancestor(const struct folder *folder) {
    const struct folder *above = folder->parent;
    while (above != NULL && (above->status.st_dev != folder->status.st_dev ||
                             above->status.st_ino != folder->status.st_ino)) {
        above = above->parent;
    }
    return above != NULL;
}

/* Takes over the path. Returns true if there is something to tell, in place of going in. */
static bool enter_folder(struct walk *walk, char *path, struct entry *entry) {
    struct folder *folder = folder_open(path, walk->folder);
    if (folder == NULL) {
        *entry = entry_for(walk, path, errno);
        return true;
    }
    if (is_its_own_ancestor(folder)) {
        folder_close(folder);
        *entry = entry_for(walk, path, 0);
        entry->notes.warning = formatted("recursive directory loop");
        return true;
    }
    walk->folder = folder;
    free(path);
    return false;
}

static char *path_in(const struct folder *folder, const char *name) {
    const size_t length = strlen(folder->path);
    char *path = memcpy(allocate(length + strlen(name) + 1, 1), folder->path, length);
    memcpy(path + length, name, strlen(name) + 1);
    return path;
}

static bool is_device(mode_t mode) {
    return S_ISCHR(mode) || S_ISBLK(mode) || S_ISFIFO(mode) || S_ISSOCK(mode);
}

static bool skips_operand(const struct options *options, const char *path, mode_t mode) {
    return (S_ISDIR(mode) && options->folders == FOLDERS_SKIPPED) ||
           (is_device(mode) && options->devices == DEVICES_SKIPPED) ||
           globs_exclude(&options->globs, path, S_ISDIR(mode));
}

/* Returns false if there is nothing in it to search or to tell. */
static bool take_from_folder(struct walk *walk, struct folder_item item, struct entry *entry) {
    const struct options *options = walk->options;
    char *path = path_in(walk->folder, item.name);
    const bool is_ordinary = item.type == DT_REG && walk->folder->is_ordinary;
    int error = 0;
    if (item.type == DT_UNKNOWN || (item.type == DT_LNK && options->follows_links)) {
        struct stat status;
        error = stat_path(path, &status, options->follows_links ? 0 : AT_SYMLINK_NOFOLLOW) == 0
                    ? 0
                    : errno;
        item.type = error == 0 ? (unsigned char)IFTODT(status.st_mode) : DT_REG;
    }
    const bool is_read_device =
        is_device((mode_t)DTTOIF(item.type)) && options->devices == DEVICES_READ;
    if ((item.type != DT_REG && item.type != DT_DIR && !is_read_device) ||
        globs_exclude(&options->globs, item.name, item.type == DT_DIR)) {
        free(path);
        return false;
    }
    if (item.type == DT_DIR) {
        return enter_folder(walk, path, entry);
    }
    *entry = entry_for(walk, path, options->follows && error == ENOENT ? 0 : error);
    entry->ordinary_inode = is_ordinary ? item.inode : 0;
    entry->may_block = is_read_device;
    return true;
}

static bool take_operand(struct walk *walk, struct entry *entry) {
    const struct options *options = walk->options;
    const int copy = walk->copies != NULL ? walk->copies[walk->next_operand] : -1;
    const char *path = operand_at(options, walk->next_operand++);
    struct stat status;
    const bool is_standard_input = strcmp(path, "-") == 0;
    int error = is_standard_input || stat(path, &status) == 0 ? 0 : errno;
    const bool is_there = !is_standard_input && error == 0;
    if (is_there && options->file_count > 0 && skips_operand(options, path, status.st_mode)) {
        return false;
    }
    if (is_there && S_ISDIR(status.st_mode) && options->folders == FOLDERS_RECURSED) {
        walk->folder = folder_open(options->file_count > 0 ? path : "", NULL);
        error = errno;
        if (walk->folder != NULL) {
            return false;
        }
    }
    *entry =
        entry_for(walk, formatted("%s", path), options->follows && error == ENOENT ? 0 : error);
    entry->name = is_standard_input ? options->label : entry->name;
    entry->descriptor = copy >= 0 ? copy : is_standard_input ? STDIN_FILENO : -1;
    entry->may_block = is_standard_input || (is_there && !S_ISREG(status.st_mode));
    return true;
}

static bool walk_may_go_on(const struct walk *walk) {
    return walk->folder != NULL || walk->next_operand < operand_count(walk->options);
}

bool walk_next(struct walk *walk, struct entry *entry) {
    while (walk_may_go_on(walk)) {
        if (walk->folder == NULL) {
            if (take_operand(walk, entry)) {
                return true;
            }
            continue;
        }
        const struct folder_item item = folder_next(walk->folder);
        if (item.name == NULL) {
            walk->folder = folder_close(walk->folder);
        } else if (take_from_folder(walk, item, entry)) {
            return true;
        }
    }
    return false;
}

void walk_end(struct walk *walk) {
    while (walk->folder != NULL) {
        walk->folder = folder_close(walk->folder);
    }
}
