/* Sellers' dynamic program for one approximate pattern: a cell for each instruction, and a column
 * for each unit of the text. */
#ifndef TRAWL_REFERENCE_SELLERS_H
#define TRAWL_REFERENCE_SELLERS_H

#include "syntax/edits.h"

struct sellers;

/* NULL when out of memory. */
struct sellers *sellers_new(struct arena *arena, const struct patterns *patterns);

/* Reports every end of the matches that start at `from` or later. Returns what the last report did,
 * or 0. */
int sellers_search(struct sellers *sellers, const struct tolerance *tolerance, const uint8_t *text,
                   size_t length, size_t from, trawl_on_match report, void *user);

/* The first occurrence from `from` on, as the leftmost modes define it. Its start is unset if there
 * is none. */
trawl_match sellers_occurrence(struct sellers *sellers, const struct tolerance *tolerance,
                               const uint8_t *text, size_t length, size_t from);

#endif
