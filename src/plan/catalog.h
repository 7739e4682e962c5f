/* The engines that can be asked for by name. */
#ifndef TRAWL_PLAN_CATALOG_H
#define TRAWL_PLAN_CATALOG_H

#include <stdbool.h>
#include <stddef.h>

enum family {
    FAMILY_AUTO,
    FAMILY_SHIFT_OR,
    FAMILY_HASH,
    FAMILY_AUTOMATON,
    FAMILY_CLASSIC,
    FAMILY_DFA,
    FAMILY_NFA,
    FAMILY_APPROXIMATE,
};

struct engine_kind {
    const char *name;
    enum family family;
    const char *accepts, *worst_case;
    const struct method *method;     /* in FAMILY_APPROXIMATE */
    const struct classic *algorithm; /* in FAMILY_CLASSIC */
};

extern const struct engine_kind automatic_engine;

/* NULL past the last. */
const struct engine_kind *engine_kind_at(size_t index);

/* Also knows "auto". NULL if there is none. */
const struct engine_kind *engine_kind_named(const char *name);

/* Whether the engine needs trees even for literals. */
bool needs_tree(const struct engine_kind *kind);

#endif
