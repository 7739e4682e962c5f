/* Text whose lines end in a lone CR, as old Macs and serial consoles write it. */
#ifndef TRAWL_CLI_INPUT_LONE_RETURNS_H
#define TRAWL_CLI_INPUT_LONE_RETURNS_H

#include "cli/input/source.h"

/* Gives a newline for each CR, and for each CRLF. A line is whole as soon as its CR has come. */
struct source *source_with_returns_as_newlines(struct source *below);

#endif
