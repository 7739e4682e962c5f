#include "plan/catalog.h"

#include "classic/classic.h"
#include "fuzzy/approximate.h"

#define EXACT "exact patterns"
#define ONE "one exact literal"
#define MANY "exact literals"

const struct engine_kind automatic_engine = {"auto", FAMILY_AUTO, "any patterns",
                                             "O(n)", NULL,        NULL};

/* In the bounds, n is the text's length, m that of the patterns, and k the errors. */
static const struct engine_kind kinds[] = {
    {"vector-shift-or", FAMILY_SHIFT_OR, EXACT, "O(n)", NULL, NULL},
    {"hash", FAMILY_HASH, EXACT, "O(n)", NULL, NULL},
    {"automaton", FAMILY_AUTOMATON, EXACT, "O(n)", NULL, NULL},
    {"naive", FAMILY_CLASSIC, ONE, "O(nm)", NULL, &naive},
    {"kmp", FAMILY_CLASSIC, ONE, "O(n+m)", NULL, &kmp},
    {"kmp-dfa", FAMILY_CLASSIC, ONE " of up to 64 KiB", "O(n+256m)", NULL, &kmp_dfa},
    {"kmp-hancart", FAMILY_CLASSIC, ONE, "O(n+m)", NULL, &kmp_hancart},
    {"z", FAMILY_CLASSIC, ONE, "O(n+m)", NULL, &z_search},
    {"boyer-moore", FAMILY_CLASSIC, ONE, "O(nm)", NULL, &boyer_moore},
    {"boyer-moore-fast", FAMILY_CLASSIC, ONE, "O(nm)", NULL, &boyer_moore_fast},
    {"horspool", FAMILY_CLASSIC, ONE, "O(nm)", NULL, &horspool},
    {"sunday", FAMILY_CLASSIC, ONE, "O(nm)", NULL, &sunday},
    {"sunday-optimal", FAMILY_CLASSIC, ONE, "O(nm)", NULL, &sunday_optimal},
    {"galil", FAMILY_CLASSIC, ONE, "O(n+m)", NULL, &galil},
    {"turbo-bm", FAMILY_CLASSIC, ONE, "O(n+m)", NULL, &turbo_bm},
    {"shift-or", FAMILY_CLASSIC, MANY, "O(nm/32)", NULL, &shift_or},
    {"rabin-karp", FAMILY_CLASSIC, MANY, "O(nm)", NULL, &rabin_karp},
    {"aho-corasick", FAMILY_CLASSIC, MANY, "O(n+m)", NULL, &aho_corasick},
    {"commentz-walter", FAMILY_CLASSIC, MANY, "O(nm)", NULL, &commentz_walter},
    {"dfa", FAMILY_DFA, EXACT, "O(nm)", NULL, NULL},
    {"nfa", FAMILY_NFA, EXACT, "O(nm)", NULL, NULL},
    {"sellers", FAMILY_APPROXIMATE, "approximate patterns", "O(nm)", &sellers_method, NULL},
    {"ukkonen", FAMILY_APPROXIMATE, "approximate patterns", "O(nm)", &ukkonen_method, NULL},
    {"myers", FAMILY_APPROXIMATE, "approximate strings of letters and classes, with no cost matrix",
     "O(nm/64)", &myers_method, NULL},
    {"shift-add", FAMILY_APPROXIMATE,
     "approximate strings of letters and classes, with substitutions alone", "O(nm log(k)/64)",
     &shift_add_method, NULL},
    {"wu-manber", FAMILY_APPROXIMATE,
     "approximate patterns, with under 1024 errors and no cost matrix", "O(nmk/64)",
     &wu_manber_method, NULL},
    {"baeza-yates-navarro", FAMILY_APPROXIMATE,
     "approximate strings of letters and classes, with up to 30 edits and no cost matrix",
     "O(nmk/64)", &diagonals_method, NULL},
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

bool needs_tree(const struct engine_kind *kind) {
    return kind->family == FAMILY_DFA || kind->family == FAMILY_NFA;
}
