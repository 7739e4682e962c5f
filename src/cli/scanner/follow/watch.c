/* A path is watched at each of its steps: `logs/app.log` is the name `logs` in the working folder
 * and `app.log` in that one, and a link adds the steps of its target. Many paths share a folder, so
 * an event finds its subscriptions in a hash table. */
#include "cli/scanner/follow/watch.h"

#include "cli/common/memory.h"

#include <limits.h>
#include <linux/magic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/queue.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum {
    BUCKETS = 4096,
    MOST_LINKS = 40, /* in one path, as for the kernel */
    FILE_EVENTS = IN_MODIFY | IN_ATTRIB,
    FOLDER_EVENTS = IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB | IN_ONLYDIR,
};

struct subscription {
    LIST_ENTRY(subscription) in_bucket;
    struct subscription *next; /* of the same watch */
    struct watch *watch;
    int id;      /* inotify's, for the file or the folder */
    char name[]; /* in the folder, or empty for a file */
};

static LIST_HEAD(bucket, subscription) buckets[BUCKETS];
static int inotify = -1;

static struct bucket *bucket_of(int id, const char *name) {
    size_t hash = (size_t)id;
    for (; *name != '\0'; name++) {
        hash = hash * 31 + (unsigned char)*name;
    }
    return &buckets[hash % BUCKETS];
}

/* The first from this one on, in its bucket, or NULL. */
static struct subscription *find(struct subscription *from, int id, const char *name) {
    while (from != NULL && (from->id != id || strcmp(from->name, name) != 0)) {
        from = LIST_NEXT(from, in_bucket);
    }
    return from;
}

static void fire(struct watch *watch) {
    watch->has_fired = true;
    task_wake(watch->task);
}

static void fire_all(void) {
    for (size_t i = 0; i < BUCKETS; i++) {
        for (struct subscription *each = LIST_FIRST(&buckets[i]); each != NULL;
             each = LIST_NEXT(each, in_bucket)) {
            fire(each->watch);
        }
    }
}

static void deliver(int id, const char *name) {
    for (struct subscription *each = LIST_FIRST(bucket_of(id, name));
         (each = find(each, id, name)) != NULL; each = LIST_NEXT(each, in_bucket)) {
        fire(each->watch);
    }
}

static void deliver_events(void *unused) {
    (void)unused;
    for (;; task_wait_until_readable(inotify)) {
        char events[64 << 10];
        const ssize_t length = read(inotify, events, sizeof events);
        struct inotify_event event;
        for (ssize_t at = 0; at < length; at += (ssize_t)(sizeof event + event.len)) {
            memcpy(&event, events + at, sizeof event);
            if ((event.mask & (IN_Q_OVERFLOW | IN_UNMOUNT)) != 0) {
                fire_all();
            } else {
                deliver(event.wd, event.len > 0 ? events + at + sizeof event : "");
            }
        }
    }
}

/* inotify hears only of what is done through this kernel's own calls: not of another host's writes,
 * nor of what /proc makes up. */
static bool is_local(const char *path) {
    enum { ZFS_MAGIC = 0x2FC12FC1 };
    struct statfs system;
    switch (statfs(path, &system) == 0 ? (unsigned)system.f_type : 0) {
    case EXT4_SUPER_MAGIC:
    case XFS_SUPER_MAGIC:
    case BTRFS_SUPER_MAGIC:
    case F2FS_SUPER_MAGIC:
    case ZFS_MAGIC:
    case TMPFS_MAGIC:
    case RAMFS_MAGIC:
    case OVERLAYFS_SUPER_MAGIC:
    case SQUASHFS_MAGIC:
        return true;
    default:
        return false;
    }
}

static void subscribe(struct watch *watch, const char *path, const char *name) {
    if (inotify < 0 && (inotify = inotify_init1(IN_NONBLOCK)) >= 0) {
        task_start(deliver_events, NULL);
    }
    const int id = inotify_add_watch(inotify, path, name[0] != '\0' ? FOLDER_EVENTS : FILE_EVENTS);
    watch->is_blind |= id < 0 || !is_local(path);
    if (id >= 0) {
        struct subscription *added = allocate(1, sizeof *added + strlen(name) + 1);
        added->next = watch->subscriptions;
        added->watch = watch;
        added->id = id;
        memcpy(added->name, name, strlen(name) + 1);
        watch->subscriptions = added;
        LIST_INSERT_HEAD(bucket_of(id, name), added, in_bucket);
    }
}

/* Folders are few and shared, so inotify keeps each until it is deleted. */
void watch_end(struct watch *watch) {
    for (struct subscription *each = watch->subscriptions, *next; each != NULL; each = next) {
        next = each->next;
        LIST_REMOVE(each, in_bucket);
        if (each->name[0] == '\0' &&
            find(LIST_FIRST(bucket_of(each->id, "")), each->id, "") == NULL) {
            inotify_rm_watch(inotify, each->id);
        }
        free(each);
    }
    *watch = (struct watch){0};
}

static void begin(struct watch *watch) {
    watch_end(watch);
    watch->task = task_current();
}

void watch_file(struct watch *watch, int descriptor) {
    begin(watch);
    char *path = formatted("/proc/self/fd/%d", descriptor); /* its name may be another's by now */
    subscribe(watch, path, "");
    free(path);
}

/* The path with the link's target in place of the step [start, end), or NULL if that is no link. */
static char *through_link(const char *path, size_t start, size_t end) {
    char target[PATH_MAX];
    char *link = copy_of(path, end);
    const ssize_t length = readlink(link, target, sizeof target);
    free(link);
    return length <= 0 ? NULL
                       : formatted("%.*s%.*s%s", target[0] == '/' ? 0 : (int)start, path,
                                   (int)length, target, path + end);
}

/* Returns false if there is no such folder: the step before will tell when there is. */
static bool watch_step(struct watch *watch, const char *path, size_t start, size_t end) {
    char *folder = formatted("%.*s.", (int)start, path);
    char *name = copy_of(path + start, end - start);
    struct stat status;
    const bool is_there = stat(folder, &status) == 0;
    if (is_there) {
        subscribe(watch, folder, name);
    }
    free(name);
    free(folder);
    return is_there;
}

void watch_path(struct watch *watch, const char *path) {
    begin(watch);
    char *steps = formatted("%s", path);
    for (size_t end = 0, links = 0; links <= MOST_LINKS;) {
        const size_t start = end + strspn(steps + end, "/");
        end = start + strcspn(steps + start, "/");
        watch->is_blind |= end >= PATH_MAX;
        if (start == end || !watch_step(watch, steps, start, end)) {
            break;
        }
        char *resolved = through_link(steps, start, end);
        if (resolved != NULL) {
            end = strncmp(resolved, steps, start) == 0 ? start : 0;
            free(steps);
            steps = resolved;
            links++;
        }
    }
    free(steps);
}
