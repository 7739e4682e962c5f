/* Going through all the matches of a text, for finditer, findall, split and sub.
 *
 * They are found in batches that grow. So the first comes early, the GIL changes hands seldom, and
 * a text that makes each search read far ahead, as `.*x|a` does, is read only a few times. */
#ifndef TRAWL_PYTHON_WALK_H
#define TRAWL_PYTHON_WALK_H

#include "call.h"

enum { FEW_MATCHES = 16 };

struct walk {
    struct call call;
    struct progress progress;
    size_t batch_size, count, next;
    bool is_out_of_memory;
    trawl_match few[FEW_MATCHES]; /* the start of a batch */
    struct growable rest;
};

bool walk_open(struct walk *walk, struct pattern *pattern, PyObject *string, PyObject *pos,
               PyObject *endpos);

/* Makes the next match the call's, converted. Returns 1, or 0 at the end, or -1 after an error. */
int walk_next(struct walk *walk, bool wants_groups);

/* It may be called again. */
void walk_close(struct walk *walk);

/* What finditer returns. */
extern PyType_Spec iterator_spec;
extern PyTypeObject *iterator_type;

PyObject *iterator_new(struct pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos);

#endif
