/* Match objects, and the way from a group's name or number to its span. */
#ifndef TRAWL_PYTHON_MATCH_H
#define TRAWL_PYTHON_MATCH_H

#include "call.h"

extern PyType_Spec match_spec;
extern PyTypeObject *match_type;

/* Of the call's last match, once that is converted. */
PyObject *match_new(const struct call *call);

struct groups {
    const struct pattern *pattern;
    uint32_t rule;
    const trawl_span *spans;
    size_t count;
};

/* Sets `*span`, which is unset if the group took no part or is only another rule's. Of groups that
 * share a name, it is the first that took part. Returns false, with no exception, if there is no
 * such group. */
bool find_group(struct groups groups, PyObject *name_or_number, trawl_span *span);

#endif
