/* Texts to test on, and memory that faults just outside them. */
#ifndef TRAWL_TESTS_TEXTS_H
#define TRAWL_TESTS_TEXTS_H

#include "support/random.h"

#include <stdbool.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Zeroed memory; ends the program when there is none. */
void *must_allocate(size_t count, size_t size);

/* So many copies of `unit` between a head and a tail, as a string that the caller frees. */
char *repeated(const char *head, const char *unit, size_t copies, const char *tail);

/* NULL stands for all 256 bytes. */
void fill_random(struct random *random, uint8_t *out, size_t length, const char *alphabet);

/* One of several: tiny, mixed in case, with word and line breaks, above 127, or NULL. */
const char *random_alphabet(struct random *random);

/* Writes string number `index` over the first letters, shorter ones first. Returns its length. */
size_t nth_string(size_t index, size_t letters, uint8_t *out);

/* How many strings there are up to that length, the empty one included. */
size_t strings_up_to(size_t length, size_t letters);

void fill_fibonacci(uint8_t *out, size_t length);
void fill_thue_morse(uint8_t *out, size_t length);

/* Zeroed pages between two that cannot be read. */
struct guarded {
    uint8_t *start, *end;
};

struct guarded guarded_new(size_t least_bytes);
void guarded_free(struct guarded guarded);

/* Copies a text so that it touches one of the guards. */
const uint8_t *guarded_place(struct guarded guarded, const uint8_t *text, size_t length,
                             bool at_end);

#endif
