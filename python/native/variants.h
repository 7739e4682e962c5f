/* The matchers behind one Pattern. Each is built by the Pattern's `_build` when it is first needed.
 *
 * A str is *wide* if it is not all ASCII, and so is what is made for such text. In ASCII, \w, \b
 * and case are far cheaper, so a pattern may have a matcher for each of the two *alphabets*. And
 * the library only searches, so `match` and `fullmatch` run variants that are tied to the start.
 * Those are given the text from a few characters before `pos`, their context, so that \b and
 * look-behind still see it: `\bx` at 5 is `\A.\bx` on the text from 4. */
#ifndef TRAWL_PYTHON_VARIANTS_H
#define TRAWL_PYTHON_VARIANTS_H

#include "matcher.h"

#include <stdatomic.h>

/* Which variant. These three enums are also in _variants.py. */
enum purpose {
    UNANCHORED,
    AT_START,
    WHOLE_TEXT,
    NOT_EMPTY_AT_START, /* for FIND_EACH_AND_RETRY */
    FILTER,
    PURPOSE_COUNT
};

/* Whether there is a FILTER variant, for row_filter.h, and whether it needs both alphabets. */
enum filter { NO_FILTER, FILTER_FOR_ANY_TEXT, FILTER_BY_ALPHABET };

/* How all the matches of a text are found. */
enum iteration {
    SCAN_IN_BATCHES,
    SCAN_AT_ONCE, /* matches overlap or are approximate, so a scan cannot go on from one */
    /* Unlike a scan, `re` lets an empty match start where another ended. */
    FIND_EACH,
    /* And after an empty match it tries for a longer one there, as `|a` has on `a`. */
    FIND_EACH_AND_RETRY,
};

struct variant {
    bool is_wide;
    enum purpose purpose;
    size_t context;
};

struct pattern {
    PyObject base;
    /* By alphabet, purpose, and whether it has all `context` or none. Threads read it without the
     * GIL. */
    _Atomic(struct matcher *) ready[2][PURPOSE_COUNT][2];
    PyObject *built;         /* a dict that owns every matcher, and never drops one */
    PyObject *group_names;   /* for each rule with names, a dict from name to a tuple of numbers */
    PyObject *known_names;   /* a set of them all */
    PyObject *last_template; /* as it was given to sub, and parsed; or NULL */
    size_t context;          /* the most characters before a match that can affect it */
    enum iteration iteration;
    enum filter filter;
    bool is_filter_exact; /* there was no assertion to drop */
    bool is_bytes, has_two_alphabets;
    bool can_anchor; /* if not, AT_START only searches, and there is no context */
};

struct matcher *build_variant(struct pattern *pattern, struct variant variant);

/* With or without the GIL. Returns NULL with an exception set. */
static inline struct matcher *matcher_for(struct pattern *pattern, struct variant variant) {
    variant.is_wide &= pattern->has_two_alphabets;
    struct matcher *matcher =
        variant.context == 0 || variant.context == pattern->context
            ? atomic_load_explicit(
                  &pattern->ready[variant.is_wide][variant.purpose][variant.context > 0],
                  memory_order_acquire)
            : NULL;
    return matcher != NULL ? matcher : build_variant(pattern, variant);
}

static inline struct matcher *searcher_for(struct pattern *pattern, bool is_wide) {
    return matcher_for(pattern, (struct variant){.is_wide = is_wide});
}

#endif
