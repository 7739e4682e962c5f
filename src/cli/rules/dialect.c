#include "cli/rules/dialect.h"

#include "cli/common/flags.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/input/list_file.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

bool dialect_choose(struct dialect *dialect, const char *name) {
    static const char *const names[] = {[TRAWL_SYNTAX_DEFAULT] = "default",
                                        [TRAWL_SYNTAX_PERL] = "perl",
                                        [TRAWL_SYNTAX_BASIC] = "basic",
                                        [TRAWL_SYNTAX_GROK] = "grok",
                                        NULL};
    size_t syntax;
    if (!parse_choice("--syntax", name, names, &syntax)) {
        return false;
    }
    dialect->syntax = (trawl_syntax)syntax;
    dialect->is_chosen = true;
    return true;
}

void dialect_add_path(struct dialect *dialect, const char *path) {
    bytes_add(&dialect->paths, &path, sizeof path);
    if (!dialect->is_chosen) {
        dialect->syntax = TRAWL_SYNTAX_GROK;
    }
}

/* The library judges each line alone, so that a complaint can name its place in the file. */
static bool is_definition(const struct list_line *line) {
    trawl_builder *builder = needed(trawl_builder_new());
    const bool is_sound = trawl_builder_define_grok(builder, line->text, line->length) == TRAWL_OK;
    if (!is_sound) {
        const char *why = trawl_builder_error(builder);
        const char *after_place = strstr(why, ": ");
        complain("%s:%zu: %s", line->file, line->number,
                 after_place != NULL ? after_place + 2 : why);
    }
    trawl_builder_free(builder);
    return is_sound;
}

static bool add_definition(const struct list_line *line, void *user) {
    struct dialect *dialect = user;
    if (!is_definition(line)) {
        return false;
    }
    bytes_add(&dialect->definitions, line->text, line->length);
    add_byte(&dialect->definitions, '\n');
    add_string(&dialect->origins, line->file);
    add_byte(&dialect->origins, ':');
    add_number(&dialect->origins, line->number);
    add_byte(&dialect->origins, '\0');
    return true;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Not a hidden file, nor the prose that comes with a published set of definitions. */
static int may_hold_definitions(const struct dirent *entry) {
    static const char *const prose[] = {"README",  "LICENSE", "LICENCE",
                                        "COPYING", "NOTICE",  "CHANGELOG"};
    const size_t stem = strcspn(entry->d_name, ".-");
    for (size_t i = 0; i < sizeof prose / sizeof *prose; i++) {
        if (stem == strlen(prose[i]) && strncmp(entry->d_name, prose[i], stem) == 0) {
            return false;
        }
    }
    return entry->d_name[0] != '.';
}

/* As Logstash does, it passes over inner folders. */
static bool read_folder(struct dialect *dialect, const char *folder, const char *encoding) {
    struct dirent **entries;
    const int count = scandir(folder, &entries, may_hold_definitions, alphasort);
    if (count < 0) {
        return complain("%s: %s", folder, strerror(errno));
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    bool is_sound = true;
    for (int i = 0; i < count; i++) {
        char *path = formatted("%s%s%s", folder, slash, entries[i]->d_name);
        is_sound = is_sound && (is_folder(path) ||
                                read_list_file(path, false, encoding, add_definition, dialect));
        free(path);
        free(entries[i]);
    }
    free(entries);
    return is_sound;
}

bool dialect_load(struct dialect *dialect, const char *encoding) {
    const char *const *paths = (const char *const *)dialect->paths.data;
    const size_t count = dialect->paths.length / sizeof *paths;
    bool is_sound = count == 0 || dialect->syntax == TRAWL_SYNTAX_GROK ||
                    complain("--grok-patterns conflicts with any --syntax but grok");
    for (size_t i = 0; i < count && is_sound; i++) {
        is_sound = is_folder(paths[i])
                       ? read_folder(dialect, paths[i], encoding)
                       : read_list_file(paths[i], false, encoding, add_definition, dialect);
    }
    return is_sound;
}

void dialect_free(struct dialect *dialect) {
    bytes_free(&dialect->paths);
    bytes_free(&dialect->definitions);
    bytes_free(&dialect->origins);
}

trawl_status dialect_apply(const struct dialect *dialect, trawl_builder *builder) {
    const trawl_status status = trawl_builder_set_syntax(builder, dialect->syntax);
    return status == TRAWL_OK && dialect->definitions.length > 0
               ? trawl_builder_define_grok(builder, dialect->definitions.data,
                                           dialect->definitions.length)
               : status;
}

const char *dialect_origin(const struct dialect *dialect, const char *name, size_t length) {
    const char *last = NULL;
    const char *origin = dialect->origins.data;
    for (size_t at = 0; at < dialect->definitions.length; origin += strlen(origin) + 1) {
        const char *line = dialect->definitions.data + at;
        const char *end = memchr(line, '\n', dialect->definitions.length - at);
        const char *word = line + strspn(line, " \t");
        if (strcspn(word, " \t\n") == length && memcmp(word, name, length) == 0) {
            last = origin;
        }
        at += (size_t)(end - line) + 1;
    }
    return last;
}
