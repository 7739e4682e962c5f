/* Standard output, in grep's format. */
#ifndef TRAWL_CLI_OUTPUT_H
#define TRAWL_CLI_OUTPUT_H

#include "cli/options.h"

#include <stdint.h>

/* Where a printed line or match comes from. */
struct origin {
    const char *file;
    uint64_t line_number, byte_offset;
};

void output_begin(void);
void output_text(const struct options *options, struct origin origin, const char *text,
                 size_t length);
void output_count(const struct options *options, const char *file, uint64_t count);
void output_file_name(const char *file);

void output_flush(void);

/* Whether a write has failed, after which searching on is of no use. */
bool output_has_failed(void);

/* Complains and returns false if anything could not be written. */
bool output_finish(void);

#endif
