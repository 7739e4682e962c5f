/* Searching each row of a column, without the GIL. trawl/columns.py documents the four questions.
 */
#ifndef TRAWL_PYTHON_COLUMN_SEARCH_H
#define TRAWL_PYTHON_COLUMN_SEARCH_H

#include "column_output.h"
#include "search.h"

enum question { CONTAINS, COUNT, CLASSIFY, EXTRACT };

struct column_search {
    struct pattern *pattern;
    enum question question;
    /* For EXTRACT. From `first_group[rule]` on, `field_of_group` has each of that rule's groups'
     * field, or -1. */
    const int32_t *first_group, *field_of_group;
    struct output *output;
};

/* Fills the output's fields. */
trawl_status search_column(const struct column_search *search);

#endif
