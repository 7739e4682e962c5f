/* The columns of a DFA's symbols past ASCII, which are made as a text shows them.
 *
 * A symbol's signature lists the program's classes that hold it. Symbols with one signature share a
 * column, so for `\w+\s` all of Cyrillic needs one. A cache leads from a symbol to its column. */
#ifndef TRAWL_REGEX_AUTOMATA_WIDE_COLUMNS_H
#define TRAWL_REGEX_AUTOMATA_WIDE_COLUMNS_H

#include "regex/automata/alphabet.h"

enum { WIDE_CACHE_SLOTS = 4096, MOST_WIDE_COLUMNS = 1024 };

#define NO_COLUMN UINT32_MAX

struct wide_slot {
    uint32_t name, column;
};

/* Zeroed is empty. */
struct wide_columns {
    struct wide_slot *cache; /* NULL until there is a column */
    struct buffer signatures;
    size_t count;
};

/* A character's first byte is named by its code, and no symbol by 0. */
static inline uint32_t wide_name(struct symbol symbol) {
    return symbol.code == NO_CODE ? NO_CODE + (uint32_t)symbol.byte
                                  : symbol.code + symbol.index * UINT32_C(0x200400);
}

/* NO_COLUMN if it is not in the cache. */
static inline uint32_t wide_column(const struct wide_columns *columns, uint32_t name) {
    return columns->cache != NULL && columns->cache[name % WIDE_CACHE_SLOTS].name == name
               ? columns->cache[name % WIDE_CACHE_SLOTS].column
               : NO_COLUMN;
}

/* Finds or makes the column, which follows the alphabet's own. NO_COLUMN when out of memory. */
uint32_t wide_columns_learn(struct wide_columns *columns, struct arena *arena,
                            const struct program *program, const struct alphabet *alphabet,
                            struct symbol symbol);

void wide_columns_forget(struct wide_columns *columns);

#endif
