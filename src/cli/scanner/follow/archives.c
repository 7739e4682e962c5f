#include "cli/scanner/follow/archives.h"

#include "cli/input/decoding.h"
#include "cli/scanner/files/file.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define DIGITS "0123456789"

enum { PASSED_AT_ONCE = 64 << 10 };

/* The plain one comes first, since it is deleted only once its compressed form is whole. */
static const char *const endings[] = {"", ".gz", ".zst", ".xz", ".bz2", ".lz4"};

enum { ENDINGS = sizeof endings / sizeof *endings };

static bool is_ending(const char *text) {
    for (size_t i = 0; i < ENDINGS; i++) {
        if (strcmp(text, endings[i]) == 0) {
            return true;
        }
    }
    return false;
}

size_t length_before_archive_number(const char *path) {
    for (const char *dot = path; (dot = strchr(dot, '.')) != NULL; dot++) {
        const size_t digits = strspn(dot + 1, DIGITS);
        if (digits > 0 && is_ending(dot + 1 + digits)) {
            return (size_t)(dot - path);
        }
    }
    return 0;
}

/* ---- What was seen of a log ---- */

static size_t leading_nuls(const char *bytes, size_t count) {
    size_t nuls = 0;
    while (nuls < count && bytes[nuls] == '\0') {
        nuls++;
    }
    return nuls;
}

/* The bytes are the next of the file. */
static void extend_first(struct excerpt *first, const char *bytes, size_t count) {
    const size_t nuls = first->length == 0 ? leading_nuls(bytes, count) : 0;
    const size_t fresh = least_of(count - nuls, EXCERPT_BYTES - first->length);
    memcpy(first->bytes + first->length, bytes + nuls, fresh);
    first->offset += nuls;
    first->length += fresh;
}

static void extend_last(struct excerpt *last, const char *bytes, size_t count) {
    const size_t fresh = least_of(count, EXCERPT_BYTES);
    const size_t kept = least_of(last->length, EXCERPT_BYTES - fresh);
    memmove(last->bytes, last->bytes + last->length - kept, kept);
    memcpy(last->bytes + kept, bytes + count - fresh, fresh);
    last->offset += last->length + count - kept - fresh;
    last->length = kept + fresh;
}

void log_advance(struct log *log, const char *bytes, size_t count) {
    extend_first(&log->first, bytes, count);
    extend_last(&log->last, bytes, count);
}

/* ---- One archive ---- */

static void close_source(struct archive *archive) {
    source_free(archive->unread);
    free(archive->notes.error);
    free(archive->notes.warning);
    archive->notes = (struct notes){0};
}

struct archive *archive_free(struct archive *archive) {
    struct archive *next = archive->next;
    close_source(archive);
    close(archive->descriptor);
    free(archive);
    return next;
}

static struct archive *free_all(struct archive *list) {
    while (list != NULL) {
        list = archive_free(list);
    }
    return NULL;
}

/* Takes over the path. Returns NULL unless it is a file that may be read. */
static struct archive *open_archive(const struct log *log, char *path, bool is_compressed) {
    struct archive *archive = allocate(1, sizeof *archive);
    archive->descriptor = open_path(path, O_RDONLY | O_NOCTTY | O_NONBLOCK);
    archive->is_compressed = is_compressed;
    free(path);
    if (archive->descriptor < 0) {
        free(archive);
        return NULL;
    }
    return fstat(archive->descriptor, &archive->status) == 0 && S_ISREG(archive->status.st_mode) &&
                   !is_the_output(log->options, &archive->status)
               ? archive
               : archive_free(archive);
}

static bool is_earlier(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec < b.tv_sec : a.tv_nsec < b.tv_nsec;
}

static bool is_recent(const struct log *log, const struct archive *archive) {
    return !is_earlier(archive->status.st_mtim, log->since);
}

static struct source *read_from(struct archive *archive, uint64_t offset) {
    close_source(archive);
    if (!archive->is_compressed) {
        return archive->unread = source_of_file(archive->descriptor, offset, &archive->notes);
    }
    struct source *text =
        source_decompressed(source_of_file(archive->descriptor, 0, &archive->notes));
    while (offset > 0 &&
           (source_ahead_length(text) > 0 || source_look_ahead(text, PASSED_AT_ONCE))) {
        const size_t held = source_ahead_length(text);
        const size_t passed = offset < held ? (size_t)offset : held;
        text->taken += passed;
        offset -= passed;
    }
    return archive->unread = text;
}

static struct excerpt first_text(struct archive *archive) {
    const off_t data = archive->is_compressed ? 0 : lseek(archive->descriptor, 0, SEEK_DATA);
    struct excerpt first = {.offset = data > 0 ? (uint64_t)data : 0};
    struct source *text = read_from(archive, first.offset);
    while (first.length < EXCERPT_BYTES &&
           (source_ahead_length(text) > 0 || source_look_ahead(text, PASSED_AT_ONCE))) {
        extend_first(&first, source_ahead(text), source_ahead_length(text));
        text->taken = text->ahead.length;
    }
    return archive->first = first;
}

static struct excerpt first_text_now(const struct log *log) {
    struct archive itself = {.descriptor = log->descriptor};
    const struct excerpt first = first_text(&itself);
    close_source(&itself);
    return first;
}

/* A file may have grown since it was copied, or since it was read. */
static bool agree(const struct excerpt *a, const struct excerpt *b) {
    const size_t length = least_of(a->length, b->length);
    return length > 0 && a->offset == b->offset && memcmp(a->bytes, b->bytes, length) == 0;
}

static bool begins_with(struct archive *archive, const struct excerpt *text) {
    const struct excerpt first = first_text(archive);
    return agree(&first, text);
}

/* If it is a copy of what was read, leaves the rest of it unread. */
static bool is_copy(struct archive *archive, const struct log *log) {
    if (!begins_with(archive, &log->first)) {
        return false;
    }
    struct source *text = read_from(archive, log->last.offset);
    struct excerpt held = {.offset = log->last.offset};
    for (size_t count = 1; count > 0 && held.length < log->last.length; held.length += count) {
        count = source_read(text, held.bytes + held.length, log->last.length - held.length);
    }
    return held.length == 0 || agree(&held, &log->last);
}

/* ---- Numbered archives ---- */

static struct archive *open_numbered(const struct log *log, unsigned number) {
    struct archive *found = NULL;
    for (size_t i = 0; i < ENDINGS && found == NULL; i++) {
        found = open_archive(log, formatted("%s.%u%s", log->path, number, endings[i]), i > 0);
    }
    return found;
}

static void note_newest_archive(struct log *log, const struct archive *archive) {
    log->newest_archive.inode = archive != NULL ? archive->status.st_ino : 0;
    log->newest_archive.first = archive != NULL ? archive->first : (struct excerpt){0};
}

/* One that is plain may yet be compressed, and so is known by its text. */
static void find_newest_archive(struct log *log) {
    struct archive *newest = open_numbered(log, 0);
    newest = newest != NULL ? newest : open_numbered(log, 1);
    if (newest != NULL && !newest->is_compressed) {
        first_text(newest);
    }
    note_newest_archive(log, newest);
    free_all(newest);
}

static bool was_newest_archive(struct archive *archive, const struct log *log) {
    return log->newest_archive.first.length > 0
               ? begins_with(archive, &log->newest_archive.first)
               : archive->status.st_ino == log->newest_archive.inode;
}

void log_begin(struct log *log, const struct archive *copies) {
    struct stat status;
    log->since = fstat(log->descriptor, &status) == 0 ? status.st_mtim : log->since;
    log->first = log->last = (struct excerpt){0};
    if (copies == NULL) {
        find_newest_archive(log);
        return;
    }
    /* There may have been another rotation since they were found. */
    while (copies->next != NULL) {
        copies = copies->next;
    }
    note_newest_archive(log, copies);
    if (is_earlier(copies->status.st_mtim, log->since)) {
        log->since = copies->status.st_mtim;
        log->since.tv_nsec++;
    }
}

struct series {
    const struct log *log;
    unsigned number;
    struct archive *list;
};

/* Puts the next older archive at the head of the list, or returns false. A rotation that is under
 * way moves files to higher numbers, so none is missed, but there are gaps and repeats. */
static bool take_older(struct series *series) {
    enum { WIDEST_GAP = 2 };
    for (unsigned gap = 0; gap <= WIDEST_GAP; gap++) {
        struct archive *found = open_numbered(series->log, series->number++);
        if (found == NULL) {
            continue;
        }
        if (!is_recent(series->log, found)) {
            archive_free(found);
            break;
        }
        if (series->list == NULL || !is_same_file(&found->status, &series->list->status)) {
            found->next = series->list;
            series->list = found;
            return true;
        }
        archive_free(found);
    }
    return false;
}

/* Leaves whole and unread those whose text is not still in the log, as it is until truncation. */
static struct archive *keep_those_cut_off(const struct log *log, struct archive *list) {
    for (struct archive **place = &list; *place != NULL;) {
        const struct excerpt first = first_text(*place);
        const struct excerpt in_log = first_text_now(log);
        if (first.length == 0 || agree(&first, &in_log)) {
            *place = archive_free(*place);
        } else {
            read_from(*place, 0);
            place = &(*place)->next;
        }
    }
    return list;
}

/* ---- Copies under other names ---- */

/* Returns what follows a date such as -20240131 or a number such as .1, or NULL if neither is
 * there. worker-1.log is more likely a log of its own than an archive of worker.log. */
static const char *after_stamp(const char *text) {
    enum { YEAR = 4 };
    if (text[0] == '\0' || strchr(".-_", text[0]) == NULL ||
        strspn(text + 1, DIGITS) < (text[0] == '.' ? 1 : YEAR)) {
        return NULL;
    }
    const char *end = text + strspn(text, DIGITS ".-_:T");
    return end - (end[-1] == '.');
}

/* For the stamp after the log's first `split` bytes, returns the name's ending, or NULL. */
static const char *ending_of(const char *name, const char *log_name, size_t split) {
    const char *rest = strncmp(name, log_name, split) == 0 ? after_stamp(name + split) : NULL;
    const size_t length = strlen(log_name + split);
    return rest != NULL && strncmp(rest, log_name + split, length) == 0 && is_ending(rest + length)
               ? rest + length
               : NULL;
}

/* As logrotate's dateext and extension name it. A plain name is listed before its longer forms. */
static struct archive *find_stamped_copy(const struct log *log) {
    const char *slash = strrchr(log->path, '/');
    const char *name = slash != NULL ? slash + 1 : log->path;
    const char *extension = strrchr(name, '.');
    char *path = copy_of(log->path, (size_t)(name - log->path));
    struct folder *folder = folder_open(path, NULL);
    struct archive *copy = NULL;
    for (struct folder_item item;
         copy == NULL && folder != NULL && (item = folder_next(folder)).name != NULL;) {
        const char *ending = ending_of(item.name, name, strlen(name));
        if (ending == NULL && extension != NULL) {
            ending = ending_of(item.name, name, (size_t)(extension - name));
        }
        if (ending != NULL) {
            copy = open_archive(log, formatted("%s%s", path, item.name), ending[0] != '\0');
        }
        if (copy != NULL && !(is_recent(log, copy) && is_copy(copy, log))) {
            copy = archive_free(copy);
        }
    }
    if (folder != NULL) {
        folder_close(folder);
    }
    free(path);
    return copy;
}

/* ---- The three searches ---- */

struct archive *archives_after_truncation(const struct log *log) {
    struct series series = {.log = log};
    while (take_older(&series)) {
        if (is_copy(series.list, log)) {
            series.list->next = keep_those_cut_off(log, series.list->next);
            return series.list;
        }
    }
    free_all(series.list);
    return find_stamped_copy(log);
}

static bool has_its_name(const struct log *log) {
    struct stat named;
    struct stat held;
    return stat_path(log->path, &named, 0) == 0 && fstat(log->descriptor, &held) == 0 &&
           is_same_file(&named, &held);
}

struct archive *archives_of_unseen_text(const struct log *log) {
    struct series series = {.log = log};
    while (take_older(&series)) {
        if (was_newest_archive(series.list, log)) {
            series.list = archive_free(series.list);
            break;
        }
    }
    return series.list != NULL && has_its_name(log) ? keep_those_cut_off(log, series.list)
                                                    : free_all(series.list);
}

struct archive *archives_before_successor(const struct log *log, const struct stat *successor) {
    struct stat own;
    if (fstat(log->descriptor, &own) != 0) {
        return NULL;
    }
    const struct excerpt first = first_text_now(log);
    struct series series = {.log = log};
    while (take_older(&series)) {
        if (is_same_file(&series.list->status, successor)) {
            series.list = free_all(series.list);
        } else if (is_same_file(&series.list->status, &own) ||
                   (series.list->is_compressed && begins_with(series.list, &first))) {
            return archive_free(series.list);
        }
    }
    return free_all(series.list);
}
