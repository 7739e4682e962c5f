#include "cli/scanner/request/globs.h"

#include "cli/input/list_file.h"

#include <ctype.h>
#include <fnmatch.h>
#include <locale.h>
#include <stdlib.h>

struct glob {
    char *text;
    enum glob_kind kind;
};

static void add(struct globs *globs, const char *text, size_t length, enum glob_kind kind) {
    while (length > 1 && text[length - 1] == '/') {
        length--;
    }
    bytes_add(&globs->items, &(struct glob){copy_of(text, length), kind}, sizeof(struct glob));
}

void globs_add(struct globs *globs, const char *glob, enum glob_kind kind) {
    add(globs, glob, strlen(glob), kind);
}

/* As in grep, white space at a line's end is no part of its glob. */
static bool exclude_line(const struct list_line *line, void *globs) {
    size_t length = line->length;
    while (length > 0 && isspace((unsigned char)line->text[length - 1])) {
        length--;
    }
    add(globs, line->text, length, GLOB_EXCLUDES);
    return true;
}

bool globs_exclude_from(struct globs *globs, const char *path) {
    return read_list_file(path, false, NULL, exclude_line, globs);
}

static bool is_ascii(const char *text) {
    while (*text != '\0' && (*text & 0x80) == 0) {
        text++;
    }
    return *text == '\0';
}

/* Loading a locale is slow, so it waits for a name that needs one. One thread at a time asks. */
static bool matches_by_characters(const char *glob, const char *name) {
    static locale_t utf8;
    utf8 = utf8 != (locale_t)0 ? utf8 : newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t before = uselocale(utf8); /* without one, this changes nothing */
    const bool is_match = fnmatch(glob, name, 0) == 0;
    uselocale(before);
    return is_match;
}

/* A glob may match a name from its start, or from after any slash. */
static bool matches(const char *glob, const char *name) {
    while (is_ascii(name) ? fnmatch(glob, name, 0) != 0 : !matches_by_characters(glob, name)) {
        const char *slash = strchr(name, '/');
        if (slash == NULL) {
            return false;
        }
        name = slash + 1;
    }
    return true;
}

/* As in grep, the last glob that matches decides. If none does, the first decides the other way. */
bool globs_exclude(const struct globs *globs, const char *name, bool is_folder) {
    const struct glob *items = (const struct glob *)globs->items.data;
    bool excludes = false;
    for (size_t i = globs->items.length / sizeof *items; i-- > 0;) {
        if (is_folder == (items[i].kind == GLOB_EXCLUDES_FOLDER)) {
            if (matches(items[i].text, name)) {
                return items[i].kind != GLOB_INCLUDES;
            }
            excludes = items[i].kind == GLOB_INCLUDES;
        }
    }
    return excludes;
}

void globs_free(struct globs *globs) {
    const struct glob *items = (const struct glob *)globs->items.data;
    for (size_t i = 0; i < globs->items.length / sizeof *items; i++) {
        free(items[i].text);
    }
    bytes_free(&globs->items);
}
