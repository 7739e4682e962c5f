/* Test strings, in O(n) for each. */
#include "text/call.h"

enum { LETTERS = 26, LONGEST_CANONICAL = 64 };

/* Each word is the fixed point of a morphism, and so can be read while it is written. */
trawl_status trawl_text_generate(const char *name, void *text, size_t length) {
    static const char *const names[] = {"fibonacci", "thue-morse", "square-free", NULL};
    static const char *const images[][3] = {
        {"ab", "a"}, {"ab", "ba"}, {"abcab", "acabcb", "acbcacb"}};
    size_t choice;
    const trawl_status status =
        check_algorithm(check_text(text, length, LONGEST_TEXT, name != NULL), name, names, &choice);
    char *letters = text;
    for (size_t read = 0, written = 0; status == TRAWL_OK && written < length; read++) {
        for (const char *image = images[choice][read > 0 ? letters[read] - 'a' : 0];
             *image != '\0' && written < length;) {
            letters[written++] = *image++;
        }
    }
    return status;
}

trawl_status trawl_text_canonical(size_t length, size_t letters, trawl_text_on_word on_word,
                                  void *user) {
    char word[LONGEST_CANONICAL] = "";
    size_t used[LONGEST_CANONICAL + 1] = {0}; /* the letters in each prefix */
    const trawl_status status = check_text(word, length, LONGEST_CANONICAL, on_word != NULL);
    if (status != TRAWL_OK || letters == 0 || letters > LETTERS) {
        return status != TRAWL_OK
                   ? status
                   : refuse(TRAWL_ERROR_ARGUMENT, "there may be from 1 to %d letters", LETTERS);
    }
    for (size_t at = 0;; at++) {
        for (; at < length; at++) {
            word[at] = 'a';
            used[at + 1] = max_size(used[at], 1);
        }
        if (on_word(word, length, used[length], user) != 0) {
            return TRAWL_STOPPED;
        }
        do {
            if (at-- == 0) {
                return TRAWL_OK;
            }
        } while ((size_t)(word[at] - 'a') >= min_size(used[at], letters - 1));
        used[at + 1] = max_size(used[at], (size_t)(++word[at] - 'a') + 1);
    }
}
