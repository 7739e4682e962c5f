/* Searches blocks, and adds what it finds to a digest. Each thread has its own. */
#ifndef TRAWL_CLI_SCANNER_SIEVE_H
#define TRAWL_CLI_SCANNER_SIEVE_H

#include "cli/input/reader.h"
#include "cli/scanner/record.h"

struct sieve {
    const struct query *query;
    struct census census;
    struct recorder recorder;
    struct bytes room; /* for blocks */
    struct bytes copy; /* of one, without its returns */
};

struct sieve sieve_new(const struct query *query);
void sieve_free(struct sieve *sieve);

/* May change the block's text. */
void sieve_block(struct sieve *sieve, struct block block, struct digest *digest);

/* Whether a digest's lines are numbered. */
static inline bool numbers_lines(const struct options *options) {
    return options->output == OUTPUT_JSON ||
           (options->output <= OUTPUT_MATCHES &&
            (options->shows_line_number || options->group_separator != NULL ||
             options->before > 0 || options->after > 0));
}

static inline bool skips_holes(const struct options *options) {
    return !options->raw_bytes && options->binary_files != BINARY_AS_TEXT;
}

#endif
