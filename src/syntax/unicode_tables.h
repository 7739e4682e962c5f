/* The form of the generated tables. They hold no pointers, so loading them costs nothing. */
#ifndef TRAWL_SYNTAX_UNICODE_TABLES_H
#define TRAWL_SYNTAX_UNICODE_TABLES_H

#include <stddef.h>
#include <stdint.h>

enum { PROPERTY_NAME_BYTES = 32 };

struct code_range {
    uint32_t first, last;
};

struct unicode_property {
    char name[PROPERTY_NAME_BYTES];
    uint16_t first_range, range_count;
};

/* Following `other` visits all the cases of a character, and comes back to it. */
struct case_link {
    uint32_t code, other;
};

extern const struct unicode_property unicode_properties[]; /* by name */
extern const struct code_range unicode_ranges[];
extern const struct case_link unicode_cases[]; /* by code */
extern const size_t unicode_property_count, unicode_case_count, unicode_word_property;

/* The word characters again, for speed: each page of 64 codes has the index of its bits. */
enum { WORD_PAGES = 1024 };
extern const uint8_t unicode_word_pages[WORD_PAGES];
extern const uint64_t unicode_word_bits[];

#endif
