/* The selection's work on one block, and the ways in which it keeps a line for the output. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_PASS_H
#define TRAWL_CLI_SCANNER_SEARCH_PASS_H

#include "cli/scanner/search/line_scan.h"
#include "cli/scanner/search/plain.h"
#include "cli/scanner/search/selection.h"

enum keeping { KEEPS_NOTHING, KEEPS_PLAINLY, KEEPS_RECORDS, KEEPS_COUNTS };

struct pass {
    struct selector *selector;
    const struct options *options;
    struct findings *findings;
    struct block block;
    struct plain plain;
    enum keeping keeping;
    bool needs_matches, is_numbered;
    uint64_t first_line;        /* its number, as far as that is known */
    uint64_t enough;            /* selected lines */
    size_t next_line;           /* the first that is not judged */
    size_t kept_to;             /* the lines before it are kept or dropped */
    uint64_t after_left;        /* lines of context */
    uint64_t match_count;       /* where only that is wanted */
    struct joined_lines joined; /* under --multiline, those that are being judged */
};

/* Takes over the error, which ends the search. */
void fail(struct pass *pass, char *error);

/* Fails if the search of the line at `start` has. */
void check(struct pass *pass, size_t start, trawl_status status);

/* The cheapest way that serves the output. */
void choose_keeping(struct pass *pass, const struct line_scan *scan);

void keep_record(struct pass *pass, size_t start, size_t end, bool is_selected);
void keep_count(struct pass *pass, size_t start, size_t end);

/* Of the unselected lines before `to`, keeps the first few and the last few. */
void keep_context(struct pass *pass, size_t to);

static inline size_t end_of_line(const struct pass *pass, size_t start) {
    return next_newline(&pass->selector->index, start);
}

static inline uint64_t number_of_line(const struct pass *pass, size_t start) {
    return pass->is_numbered ? pass->first_line + newlines_before(&pass->selector->index, start)
                             : 0;
}

static inline void keep_plainly(const struct pass *pass, size_t start, size_t end) {
    plain_add(&pass->plain, (struct plain_item){.text = pass->block.text + start,
                                                .length = end - start,
                                                .line = number_of_line(pass, start),
                                                .offset = pass->block.offset + start});
}

#endif
