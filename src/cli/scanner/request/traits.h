/* What a pattern's spelling tells of its author's intent: for smart case, for hints, and for how
 * line ends are shown to it. The library parses the pattern; this only skims it, and may err on a
 * strange one. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_TRAITS_H
#define TRAWL_CLI_SCANNER_REQUEST_TRAITS_H

#include "cli/scanner/request/patterns.h"

/* Some bytes of a pattern. Empty is none. */
struct quotation {
    const char *text;
    int length;
};

/* Of all the patterns together. */
struct traits {
    bool seeks_return;
    bool needs_return; /* and not only allows one, as \r?\n and [\r\n] do */
    bool seeks_mark;   /* a byte-order mark */
    bool needs_newline;
    bool may_span_lines; /* as ripgrep judges it, for which ^ and $ count too */
    bool is_past_ascii;
    struct quotation basic_operator; /* such as \| in a syntax where that is text */
    bool is_surely_basic;            /* it is seldom meant as text */
    bool seems_a_call;               /* as main() or f(x) does, whose brackets were meant as text */
    struct quotation bare_class;     /* [:digit:] with no second pair of brackets */
};

struct traits traits_of(const struct pattern_list *patterns, const struct options *options);

/* Whether they spell out a character and no capital. \W, \p{Lu} and a group's name spell none. */
bool are_in_lower_case(const struct pattern_list *patterns, const struct options *options);

#endif
