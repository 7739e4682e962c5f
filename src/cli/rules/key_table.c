#include "cli/rules/key_table.h"

#include "cli/common/spelling.h"

#include <ctype.h>
#include <search.h>
#include <stdlib.h>

struct claim {
    uintptr_t object;
    void *owner;
    size_t numbers_tried; /* so that many rivals for one key take linear time */
    size_t length;
    char text[]; /* as the reader sees it */
};

static const char replacement[] = "\xEF\xBF\xBD";

static struct claim *claim_new(enum key_comparison comparison, struct key key) {
    const bool is_lossy = comparison != KEYS_AS_BYTES && !is_utf8(key.text, key.length);
    struct claim *claim =
        allocate(1, sizeof *claim + key.length * (is_lossy ? strlen(replacement) : 1));
    claim->object = (uintptr_t)key.object;
    for (size_t at = 0; at < key.length;) {
        const size_t taken =
            is_lossy ? character_length(key.text + at, key.length - at) : key.length;
        const size_t written = taken > 0 ? taken : strlen(replacement);
        memcpy(claim->text + claim->length, taken > 0 ? key.text + at : replacement, written);
        claim->length += written;
        at += taken > 0 ? taken : 1;
    }
    for (size_t i = 0; i < claim->length && comparison == KEYS_AS_CASELESS_JSON; i++) {
        claim->text[i] = (char)tolower((unsigned char)claim->text[i]);
    }
    return claim;
}

static int compare_claims(const void *one, const void *other) {
    const struct claim *a = one;
    const struct claim *b = other;
    if (a->object != b->object) {
        return a->object < b->object ? -1 : 1;
    }
    if (a->length != b->length) {
        return a->length < b->length ? -1 : 1;
    }
    return memcmp(a->text, b->text, a->length);
}

static struct claim *find_claim(const struct key_table *table, struct key key) {
    struct claim *wanted = claim_new(table->comparison, key);
    struct claim *const *found = tfind(wanted, &table->tree, compare_claims);
    free(wanted);
    return found != NULL ? *found : NULL;
}

void *key_owner(const struct key_table *table, struct key key) {
    const struct claim *claim = find_claim(table, key);
    return claim != NULL ? claim->owner : NULL;
}

void *key_claim(struct key_table *table, struct key key, void *owner) {
    struct claim *claim = claim_new(table->comparison, key);
    claim->owner = owner;
    struct claim *const *first = needed(tsearch(claim, &table->tree, compare_claims));
    if (*first == claim) {
        return NULL;
    }
    free(claim);
    return (*first)->owner;
}

void key_claim_numbered(struct key_table *table, struct key key, void *owner, struct bytes *out) {
    struct claim *taken = needed(find_claim(table, key));
    const size_t start = out->length;
    struct key numbered = {.object = key.object};
    do {
        out->length = start;
        bytes_add(out, key.text, key.length);
        add_byte(out, '_');
        add_number(out, 2 + taken->numbers_tried++);
        numbered.text = out->data + start;
        numbered.length = out->length - start;
    } while (key_claim(table, numbered, owner) != NULL);
}

void key_table_free(struct key_table *table) {
    tdestroy(table->tree, free);
    table->tree = NULL;
}
