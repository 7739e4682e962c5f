/* Where each of a pattern's named groups goes in the output. It is worked out once per pattern.
 *
 * A field is a name, with all the groups that have it. In JSON a name like [http][status] is a path
 * through objects. Where that path is taken, as by a field `http`, the whole name is its key
 * instead. A key that its reader would take for an earlier one gets a number, as host_2 does beside
 * Host in rsyslog. So no key occurs twice, and every field has a place. */
#ifndef TRAWL_CLI_RULES_LAYOUT_H
#define TRAWL_CLI_RULES_LAYOUT_H

#include "cli/rules/key_table.h"

#include <trawl/trawl.h>

/* Of a JSON object: a field, or an object that holds some. */
struct member {
    const char *name; /* a field's, as the pattern spells it */
    size_t first_group, last_group;
    const char *key; /* a part of some field's name, without a NUL */
    size_t key_length;
    struct bytes label;        /* "KEY": */
    struct bytes base64_label; /* "KEY_base64": with as many more _ as make it unique */
    struct member *parent, *next, *first_child, *last_child;
    const struct member *key_taken_by, *base64_key_taken_by; /* or NULL */
};

struct named_group {
    size_t next; /* with the same name, or 0 */
    trawl_type type;
};

struct layout {
    struct member root;
    struct member *members; /* the fields in the pattern's order, and then the objects */
    size_t field_count, member_count;
    struct named_group *groups; /* by number */
    size_t group_count;         /* from group 0 to the last one with a name */
};

/* NULL if the pattern has no named group. The matcher must outlive it. */
struct layout *layout_new(const trawl_matcher *matcher, uint32_t pattern);

/* The same for a reader who compares keys in that way, and not as JSON does. */
struct layout *layout_for_reader(const trawl_matcher *matcher, uint32_t pattern,
                                 enum key_comparison comparison);

/* NULL is ignored. */
void layout_free(struct layout *layout);

/* How many groups to ask the library for. */
static inline size_t groups_needed(const struct layout *layout) {
    return layout != NULL ? layout->group_count : 0;
}

#endif
