#include "plan/catalog.h"

#include "fuzzy/approximate.h"

#define EXACT "exact patterns"

const struct engine_kind automatic_engine = {"auto", FAMILY_AUTO, "any patterns", "O(n)", NULL};

/* In the bounds, n is the text's length, m that of the patterns, and k the errors. */
static const struct engine_kind kinds[] = {
    {"shift-or", FAMILY_SHIFT_OR, EXACT, "O(n)", NULL},
    {"hash", FAMILY_HASH, EXACT, "O(n)", NULL},
    {"automaton", FAMILY_AUTOMATON, EXACT, "O(n)", NULL},
    {"dfa", FAMILY_DFA, EXACT, "O(nm)", NULL},
    {"nfa", FAMILY_NFA, EXACT, "O(nm)", NULL},
    {"sellers", FAMILY_APPROXIMATE, "approximate patterns", "O(nm)", &sellers_method},
    {"ukkonen", FAMILY_APPROXIMATE, "approximate patterns", "O(nm)", &ukkonen_method},
    {"myers", FAMILY_APPROXIMATE, "approximate strings of letters and classes, with no cost matrix",
     "O(nm/64)", &myers_method},
    {"shift-add", FAMILY_APPROXIMATE,
     "approximate strings of letters and classes, with substitutions alone", "O(nm log(k)/64)",
     &shift_add_method},
    {"wu-manber", FAMILY_APPROXIMATE,
     "approximate patterns, with under 1024 errors and no cost matrix", "O(nmk/64)",
     &wu_manber_method},
    {"baeza-yates-navarro", FAMILY_APPROXIMATE,
     "approximate strings of letters and classes, with up to 30 edits and no cost matrix",
     "O(nmk/64)", &diagonals_method},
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
