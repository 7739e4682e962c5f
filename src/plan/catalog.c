#include "plan/catalog.h"

#include <string.h>

#define EXACT "any exact patterns"

const struct engine_kind automatic_engine = {"auto", FAMILY_AUTO, "any patterns", "O(n)"};

/* In the bounds, n is the text's length and m that of the patterns. */
static const struct engine_kind kinds[] = {
    {"shift-or", FAMILY_SHIFT_OR, EXACT, "O(n)"},
    {"hash", FAMILY_HASH, EXACT, "O(n)"},
    {"automaton", FAMILY_AUTOMATON, EXACT, "O(n)"},
    {"dfa", FAMILY_DFA, EXACT, "O(nm)"},
    {"nfa", FAMILY_NFA, EXACT, "O(nm)"},
};

const struct engine_kind *engine_kind_at(size_t index) {
    return index < sizeof kinds / sizeof *kinds ? &kinds[index] : NULL;
}

const struct engine_kind *engine_kind_named(const char *name) {
    for (size_t i = 0; engine_kind_at(i) != NULL; i++) {
        if (strcmp(kinds[i].name, name) == 0) {
            return &kinds[i];
        }
    }
    return strcmp(name, automatic_engine.name) == 0 ? &automatic_engine : NULL;
}
