/* Look-around, atomic groups and \K are Perl's, so a pattern that has one takes Perl's order of
 * preference in every syntax. This last step of parsing spells that order out.
 *
 *   (?>(a|)*)         every loop stops after a round that takes nothing
 *   (?<=(a)|(ba))     is (?>(?<=(a))|(?<=(ba))), since alternatives are tried in order
 *
 * What is left of a look-behind takes its groups from the match that starts first. */
#ifndef TRAWL_SYNTAX_PERL_RULES_H
#define TRAWL_SYNTAX_PERL_RULES_H

#include "syntax/tree.h"

/* A regular tree is returned as it is. */
const struct node *with_perl_rules(struct forest *forest, const struct node *root);

#endif
