#include "syntax/unicode.h"

#include "base/ascii.h"

#include <stdlib.h>

enum { LOOSE_NAME_BYTES = 2 * PROPERTY_NAME_BYTES };

static int compare_name(const void *name, const void *property) {
    return strcmp(name, ((const struct unicode_property *)property)->name);
}

static const struct unicode_property *find_joined(const char *prefix, const char *value) {
    char name[2 * LOOSE_NAME_BYTES];
    memcpy(stpcpy(name, prefix), value, strlen(value) + 1);
    return bsearch(name, unicode_properties, unicode_property_count, sizeof *unicode_properties,
                   compare_name);
}

const struct unicode_property *unicode_find_property(const uint8_t *name, size_t length,
                                                     bool extends_scripts) {
    /* How a name may start, and how the tables spell that. */
    static const char prefixes[][2][PROPERTY_NAME_BYTES] = {
        {"", "gc="},
        {"", "sc="},
        {"", ""},
        {"generalcategory=", "gc="},
        {"script=", "sc="},
        {"scriptextensions=", "scx="},
        {"wordbreak=", "wb="},
        {"sentencebreak=", "sb="},
        {"graphemeclusterbreak=", "gcb="},
    };
    char loose[LOOSE_NAME_BYTES] = "";
    for (size_t i = 0, used = 0; i < length; i++) {
        if (used + 1 == sizeof loose || name[i] == '\0') {
            return NULL;
        }
        if (strchr(" _-", name[i]) == NULL) {
            loose[used++] = (char)(name[i] == ':' ? '=' : to_lower(name[i]));
        }
    }
    const struct unicode_property *found = extends_scripts ? find_joined("scx=", loose) : NULL;
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes && found == NULL; i++) {
        size_t skipped = strlen(prefixes[i][0]);
        if (strncmp(loose, prefixes[i][0], skipped) == 0) {
            found = find_joined(prefixes[i][1], loose + skipped);
        }
    }
    return found;
}

size_t unicode_case_index(uint32_t code) {
    size_t low = 0;
    for (size_t high = unicode_case_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (unicode_cases[middle].code < code) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
