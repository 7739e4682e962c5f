/* The globs of --include, --exclude and their like, which choose among files by name. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_GLOBS_H
#define TRAWL_CLI_SCANNER_REQUEST_GLOBS_H

#include "cli/common/memory.h"

#include <stdbool.h>

enum glob_kind { GLOB_INCLUDES, GLOB_EXCLUDES, GLOB_EXCLUDES_FOLDER };

/* Zeroed is empty. */
struct globs {
    struct bytes items;
};

void globs_add(struct globs *globs, const char *glob, enum glob_kind kind);

/* Excludes the glob on each of the file's lines. Complains and returns false on failure. */
bool globs_exclude_from(struct globs *globs, const char *path);

bool globs_exclude(const struct globs *globs, const char *name, bool is_folder);

void globs_free(struct globs *globs);

#endif
