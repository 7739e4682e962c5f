#include "cli/scanner/files/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/magic.h>
#include <sys/vfs.h>
#endif

static void close_keeping_errno(int descriptor) {
    const int error = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    errno = error;
}

/* Opens folders along a path until the rest is short enough for one call. Returns the last of them,
 * AT_FDCWD or -1. */
static int approach(const char **path) {
    int folder = AT_FDCWD;
    for (const char *slash; folder != -1 && strnlen(*path, PATH_MAX) == PATH_MAX &&
                            (slash = memrchr(*path, '/', PATH_MAX - 1)) != NULL;) {
        char *head = copy_of(*path, (size_t)(slash + 1 - *path));
        const int next = openat(folder, head, O_RDONLY | O_DIRECTORY);
        close_keeping_errno(folder);
        free(head);
        folder = next;
        *path = slash + strspn(slash, "/");
    }
    return folder;
}

int open_path(const char *path, int flags) {
    const int folder = approach(&path);
    const int descriptor = folder != -1 ? openat(folder, path, flags) : -1;
    close_keeping_errno(folder);
    return descriptor;
}

int stat_path(const char *path, struct stat *status, int flags) {
    const int folder = approach(&path);
    const int result = folder != -1 ? fstatat(folder, path, status, flags) : -1;
    close_keeping_errno(folder);
    return result;
}

/* Those of /proc, and some that a program serves, give a file a piece at a time. */
static bool is_ordinary(const struct folder *folder, int descriptor) {
    if (folder->parent != NULL && folder->parent->status.st_dev == folder->status.st_dev) {
        return folder->parent->is_ordinary;
    }
#ifdef __linux__
    struct statfs system;
    switch (fstatfs(descriptor, &system) == 0 ? (unsigned)system.f_type : 0) {
    case EXT4_SUPER_MAGIC:
    case XFS_SUPER_MAGIC:
    case BTRFS_SUPER_MAGIC:
    case TMPFS_MAGIC:
    case OVERLAYFS_SUPER_MAGIC:
        return true;
    default:
        break;
    }
#endif
    (void)descriptor;
    return false;
}

/* Returns 0, or an errno. */
static int list_items(struct folder *folder, DIR *listing) {
    for (const struct dirent *found; errno = 0, (found = readdir(listing)) != NULL;) {
        if (strcmp(found->d_name, ".") != 0 && strcmp(found->d_name, "..") != 0) {
            const struct folder_item item = {.inode = found->d_ino, .type = found->d_type};
            bytes_add(&folder->items, &item, sizeof item);
            bytes_add(&folder->names, found->d_name, strlen(found->d_name) + 1);
        }
    }
    return errno;
}

static struct folder_item *items_of(const struct folder *folder) {
    return (void *)folder->items.data;
}

static size_t item_count(const struct folder *folder) {
    return folder->items.length / sizeof(struct folder_item);
}

static int compare_items(const void *a, const void *b) {
    return strcmp(((const struct folder_item *)a)->name, ((const struct folder_item *)b)->name);
}

/* The names have stopped moving by now. */
static void sort_items(struct folder *folder) {
    const char *name = folder->names.data;
    for (size_t i = 0; i < item_count(folder); i++, name += strlen(name) + 1) {
        items_of(folder)[i].name = name;
    }
    if (item_count(folder) > 1) {
        qsort(items_of(folder), item_count(folder), sizeof(struct folder_item), compare_items);
    }
}

struct folder *folder_open(const char *path, struct folder *parent) {
    const size_t length = strlen(path);
    const int descriptor = open_path(length > 0 ? path : ".", O_RDONLY | O_DIRECTORY);
    DIR *listing = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    if (listing == NULL) {
        close_keeping_errno(descriptor);
        return NULL;
    }
    struct folder *folder = allocate(1, sizeof *folder);
    folder->parent = parent;
    folder->path = formatted("%s%s", path, length > 0 && path[length - 1] != '/' ? "/" : "");
    const int error = fstat(descriptor, &folder->status) == 0 ? list_items(folder, listing) : errno;
    folder->is_ordinary = is_ordinary(folder, descriptor);
    closedir(listing);
    if (error != 0) {
        folder_close(folder);
        errno = error;
        return NULL;
    }
    sort_items(folder);
    return folder;
}

struct folder_item folder_next(struct folder *folder) {
    return folder->next < item_count(folder) ? items_of(folder)[folder->next++]
                                             : (struct folder_item){0};
}

struct folder *folder_close(struct folder *folder) {
    struct folder *parent = folder->parent;
    free(folder->path);
    bytes_free(&folder->names);
    bytes_free(&folder->items);
    free(folder);
    return parent;
}
