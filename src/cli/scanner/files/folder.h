/* A folder's names, in order. Listing tells most names' kinds, which saves a call for each. */
#ifndef TRAWL_CLI_SCANNER_FILES_FOLDER_H
#define TRAWL_CLI_SCANNER_FILES_FOLDER_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <sys/stat.h>

struct folder {
    struct folder *parent;
    char *path; /* ends in a slash, or is empty for the working folder */
    struct stat status;
    bool is_ordinary;   /* on its file system, a short read of a regular file means the end */
    struct bytes names; /* each with a NUL after it */
    struct bytes items; /* an array */
    size_t next;
};

struct folder_item {
    const char *name; /* NULL after the last */
    ino_t inode;
    unsigned char type; /* a d_type */
};

/* Returns NULL, with errno set, if it cannot be read. An empty path is the working folder. */
struct folder *folder_open(const char *path, struct folder *parent);

struct folder_item folder_next(struct folder *folder);

/* Returns its parent. */
struct folder *folder_close(struct folder *folder);

/* As open and fstatat, for a path of any length. */
int open_path(const char *path, int flags);
int stat_path(const char *path, struct stat *status, int flags);

#endif
