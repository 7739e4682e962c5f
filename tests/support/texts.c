#include "support/texts.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void *must_allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (memory == NULL) {
        abort();
    }
    return memory;
}

char *repeated(const char *head, const char *unit, size_t copies, const char *tail) {
    const size_t unit_length = strlen(unit);
    char *text = must_allocate(strlen(head) + unit_length * copies + strlen(tail), 1);
    char *end = stpcpy(text, head);
    for (size_t i = 0; i < copies; i++) {
        end = mempcpy(end, unit, unit_length);
    }
    stpcpy(end, tail);
    return text;
}

void fill_random(struct random *random, uint8_t *out, size_t length, const char *alphabet) {
    size_t letters = alphabet != NULL ? strlen(alphabet) : 256;
    for (size_t i = 0; i < length; i++) {
        size_t choice = random_below(random, letters);
        out[i] = alphabet != NULL ? (uint8_t)alphabet[choice] : (uint8_t)choice;
    }
}

const char *random_alphabet(struct random *random) {
    static const char *const alphabets[] = {
        "a",
        "ab",
        "aaaaaaab",
        "ACGT",
        "aAbB",
        "ab \n",
        "aAb_ -\n",
        "@`[{aAzZ",
        "a\xE1\xC1\x41\x01\x21",
        "abcdefghijklmnopqrstuvwxyzABC0123456789 .\n",
        NULL,
    };
    return alphabets[random_below(random, COUNT_OF(alphabets))];
}

size_t nth_string(size_t index, size_t letters, uint8_t *out) {
    size_t length = 0;
    for (; index > 0; index = (index - 1) / letters) {
        out[length++] = (uint8_t)('a' + (index - 1) % letters);
    }
    return length;
}

size_t strings_up_to(size_t length, size_t letters) {
    size_t count = 1;
    for (size_t i = 0; i < length; i++) {
        count = count * letters + 1;
    }
    return count;
}

void fill_fibonacci(uint8_t *out, size_t length) {
    /* The word is its own image under a -> ab, b -> a. */
    for (size_t read = 0, written = 0; written < length; read++) {
        out[written++] = 'a';
        if (out[read] == 'a' && written < length) {
            out[written++] = 'b';
        }
    }
}

void fill_thue_morse(uint8_t *out, size_t length) {
    for (size_t i = 0; i < length; i++) {
        out[i] = (uint8_t)('a' + __builtin_parityll(i));
    }
}

struct guarded guarded_new(size_t least_bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t bytes = (least_bytes / page + 1) * page;
    uint8_t *all =
        mmap(NULL, bytes + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, bytes, PROT_READ | PROT_WRITE) != 0) {
        abort();
    }
    return (struct guarded){all + page, all + page + bytes};
}

void guarded_free(struct guarded guarded) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    munmap(guarded.start - page, (size_t)(guarded.end - guarded.start) + 2 * page);
}

const uint8_t *guarded_place(struct guarded guarded, const uint8_t *text, size_t length,
                             bool at_end) {
    return memmove(at_end ? guarded.end - length : guarded.start, text, length);
}
