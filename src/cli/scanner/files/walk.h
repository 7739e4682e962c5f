/* The files to search: the operands, and with -r all that their folders hold, in order of name. */
#ifndef TRAWL_CLI_SCANNER_FILES_WALK_H
#define TRAWL_CLI_SCANNER_FILES_WALK_H

#include "cli/input/source.h"
#include "cli/scanner/files/folder.h"
#include "cli/scanner/request/options.h"

struct entry {
    char *path;           /* the receiver frees it, and its notes */
    const char *name;     /* for output */
    int descriptor;       /* to be read in place of the path, or -1 */
    ino_t ordinary_inode; /* of a regular file on an ordinary file system, if known; or 0 */
    bool shows_name;
    bool may_block;     /* a pipe or a device, whose next bytes may be long in coming */
    struct notes notes; /* with either, there is nothing to read */
};

static inline const char *shown_name(const struct entry *entry) {
    return entry->shows_name ? entry->name : NULL;
}

/* Zeroed but for its options and its copies. */
struct walk {
    const struct options *options;
    const int *copies; /* by operand, a file that holds what a pipe gave, or -1; may be NULL */
    size_t next_operand;
    struct folder *folder; /* the innermost that is open */
};

/* Without operands there is one: standard input, or with -r the working folder. */
static inline size_t operand_count(const struct options *options) {
    return options->file_count > 0 ? options->file_count : 1;
}

static inline const char *operand_at(const struct options *options, size_t index) {
    return options->file_count > 0                ? options->files[index]
           : options->folders == FOLDERS_RECURSED ? "."
                                                  : "-";
}

/* Returns false after the last. */
bool walk_next(struct walk *walk, struct entry *entry);

void walk_end(struct walk *walk);

#endif
