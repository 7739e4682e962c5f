/* A trawl_matcher as a Python object. The package's Python code decides what to build. */
#ifndef TRAWL_PYTHON_MATCHER_H
#define TRAWL_PYTHON_MATCHER_H

#include "native.h"

struct matcher {
    PyObject base;
    trawl_matcher *library;
    uint32_t rule_count;
    size_t most_spans; /* of any rule's groups, with group 0 */
    uint64_t longest;  /* match, in bytes and without edits; or TRAWL_UNSET */
    bool has_starts;
};

extern PyType_Spec matcher_spec;
extern PyTypeObject *matcher_type;

/* Room for any match's groups, on the stack if they are few. */
enum { FEW_SPANS = 48 };

struct spans {
    trawl_span *items;
    trawl_span few[FEW_SPANS];
};

static inline bool spans_open(struct spans *spans, const struct matcher *matcher) {
    spans->items = matcher->most_spans <= FEW_SPANS
                       ? spans->few
                       : malloc(matcher->most_spans * sizeof *spans->items);
    return spans->items != NULL;
}

static inline void spans_close(struct spans *spans) {
    if (spans->items != spans->few) {
        free(spans->items);
    }
    spans->items = spans->few;
}

#endif
