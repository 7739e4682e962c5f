/* What a rule holds that bears on how it is best run. */
#ifndef TRAWL_REGEX_RULES_SHAPE_H
#define TRAWL_REGEX_RULES_SHAPE_H

#include "syntax/tree.h"

struct shape {
    bool has_gap;      /* a long repeat of a class that takes words and spaces alike */
    bool has_open_gap; /* one with no bound, such as `.*`, which a DFA passes with a kernel */
    bool has_counter;  /* a long count, such as `\w{0,50}`, for which a DFA needs many states */
    bool has_perl_end;
};

struct shape shape_of(const struct node *root);

#endif
