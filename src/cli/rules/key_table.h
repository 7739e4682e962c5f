/* Gives each key one owner, so that no member of a JSON object overwrites another.
 *
 * Keys that differ as bytes may be one key to their reader: bytes that are not UTF-8 all become
 * U+FFFD, and rsyslog also ignores ASCII's case. A table compares keys as such a reader would. */
#ifndef TRAWL_CLI_RULES_KEY_TABLE_H
#define TRAWL_CLI_RULES_KEY_TABLE_H

#include "cli/common/memory.h"

enum key_comparison { KEYS_AS_BYTES, KEYS_AS_JSON, KEYS_AS_CASELESS_JSON };

/* Zeroed is empty. */
struct key_table {
    enum key_comparison comparison;
    void *tree; /* tsearch's, which no choice of names can slow down */
};

struct key {
    const void *object; /* any pointer; the keys of different objects never collide */
    const char *text;
    size_t length;
};

/* NULL if the key is free. */
void *key_owner(const struct key_table *table, struct key key);

/* Takes a free key and returns NULL; or else returns its owner. */
void *key_claim(struct key_table *table, struct key key, void *owner);

/* For a key that is taken: takes the first free one of KEY_2, KEY_3 and so on, and adds it to
 * `out`. */
void key_claim_numbered(struct key_table *table, struct key key, void *owner, struct bytes *out);

void key_table_free(struct key_table *table);

#endif
