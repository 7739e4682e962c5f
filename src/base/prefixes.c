#include "base/prefixes.h"

#include "base/letters.h"
#include "kernels/bytes.h"

void fill_borders(const uint8_t *text, size_t length, uint32_t *borders) {
    uint32_t border = 0;
    for (size_t i = 0; i < length; i++) {
        while (border > 0 && text[i] != text[border]) {
            border = borders[border - 1];
        }
        borders[i] = border += i > 0 && text[i] == text[border];
    }
}

void fill_agreements(const uint8_t *word, size_t word_length, const uint32_t *z,
                     const uint8_t *text, size_t length, uint32_t *agreements) {
    size_t left = 0; /* text[left, right) is the prefix of the word that reaches furthest */
    size_t right = 0;
    for (size_t i = 0; i < length; i++) {
        size_t agreed = i < right ? min_size(z[i - left], right - i) : 0;
        if (i + agreed >= right) {
            agreed = agree_forward(word, text + i, agreed, min_size(word_length, length - i));
            left = i;
            right = i + agreed;
        }
        agreements[i] = (uint32_t)agreed;
    }
}

/* Each entry rests only on earlier ones, so the table can be its own. */
void fill_z(const uint8_t *text, size_t length, uint32_t *z) {
    if (length > 0) {
        z[0] = (uint32_t)length;
        fill_agreements(text, length, z, text + 1, length - 1, z + 1);
    }
}
