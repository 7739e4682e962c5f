/* What rotation leaves beside a log: app.log.1, app.log.2.gz, app.log-20240131. They may hold lines
 * that left the log before they were read. An archive is trusted for what it holds, and not for its
 * name alone. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_ARCHIVES_H
#define TRAWL_CLI_SCANNER_FOLLOW_ARCHIVES_H

#include "cli/input/source.h"
#include "cli/scanner/request/options.h"

enum { EXCERPT_BYTES = 256 };

struct excerpt {
    uint64_t offset;
    size_t length;
    char bytes[EXCERPT_BYTES];
};

/* An open log, and what was seen of it since it was last truncated. */
struct log {
    const struct options *options;
    char *path; /* without links, as rotation knows it */
    int descriptor;
    struct timespec since; /* an archive that was written before holds none of this text */
    struct {
        ino_t inode; /* or 0 */
        struct excerpt first;
    } newest_archive;     /* at that time */
    struct excerpt first; /* from the first byte that is not NUL; empty until there is one */
    struct excerpt last;  /* it ends where reading has got to */
};

/* Takes note of the next bytes. */
void log_advance(struct log *log, const char *bytes, size_t count);

static inline uint64_t log_offset(const struct log *log) {
    return log->last.offset + log->last.length;
}

static inline bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_ino == b->st_ino && a->st_dev == b->st_dev;
}

/* Lists run from the oldest to the newest. */
struct archive {
    struct archive *next;
    int descriptor;
    struct stat status;
    bool is_compressed;
    struct excerpt first;
    struct source *unread; /* decompressed */
    struct notes notes;
};

/* Forgets what was seen. The copies, which may be NULL, hold all that came before. */
void log_begin(struct log *log, const struct archive *copies);

/* Returns the next. */
struct archive *archive_free(struct archive *archive);

/* For a log that was truncated: its copy, and then those of any later rotations. */
struct archive *archives_after_truncation(const struct log *log);

/* For a log with no text so far, in which a truncation would not show: the copies made of it. */
struct archive *archives_of_unseen_text(const struct log *log);

/* For a log that was replaced: the files that had its name before the successor did. */
struct archive *archives_before_successor(const struct log *log, const struct stat *successor);

/* The length of `app.log` in `app.log.2` or `app.log.2.gz`, or 0 for a path of no such form. */
size_t length_before_archive_number(const char *path);

#endif
