/* Finds what a line of a pattern or rules file probably was not meant to say.
 *
 * `login = "failed password" # ssh` is a valid rule, but it matches only text with the =, the
 * quotes and the comment in it. Such a line keeps its meaning, and draws a warning. What stands in
 * brackets or after a backslash is taken as meant, so a regex can always be written to draw none.
 */
#ifndef TRAWL_CLI_RULES_SLIPS_H
#define TRAWL_CLI_RULES_SLIPS_H

#include "cli/input/list_file.h"
#include "cli/rules/rule_list.h"
#include "cli/rules/warnings.h"

/* A part of a line. */
struct excerpt {
    const char *text;
    size_t length;
};

/* Each of these warns of a line's first slip. */
void check_pattern_line(struct warnings *warnings, const struct list_line *line,
                        struct pattern_style style);
void check_rule(struct warnings *warnings, size_t line, struct excerpt name, struct excerpt regex,
                struct pattern_style style);
void check_comment(struct warnings *warnings, const struct list_line *line);

#endif
