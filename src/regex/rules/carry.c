/* Places ascend and lie close together, so a word is packed as its difference from the one before,
 * seven bits to a byte. */
#include "regex/rules/carry.h"

#include <string.h>

enum { DIGIT_BITS = 7, GOES_ON = 1 << DIGIT_BITS, LEAST_REMEMBERED_BYTES = 256 };

bool carry_add(struct buffer *carry, struct arena *arena, uint32_t owner, const uint32_t *places,
               size_t count) {
    const uint32_t head[] = {owner, (uint32_t)count};
    return count == 0 || (buffer_append(carry, arena, head, sizeof head) &&
                          buffer_append(carry, arena, places, count * sizeof *places));
}

/* Only counts the bytes if `out` is NULL. */
static size_t pack(const struct buffer *carry, uint8_t *out) {
    const uint32_t *words = carry->data;
    size_t length = 0;
    for (size_t i = 0; i < carry->length / sizeof *words; i++) {
        uint32_t rest = words[i] - (i > 0 ? words[i - 1] : 0);
        do {
            if (out != NULL) {
                out[length] = (uint8_t)(rest % GOES_ON | (rest >= GOES_ON ? GOES_ON : 0));
            }
            length++;
        } while ((rest >>= DIGIT_BITS) != 0);
    }
    return length;
}

static bool is_copy(const struct buffer *buffer, const struct buffer *other) {
    return buffer->length == other->length && buffer->length > 0 &&
           memcmp(buffer->data, other->data, buffer->length) == 0;
}

static bool copy(struct buffer *out, struct arena *arena, const struct buffer *buffer) {
    out->length = 0;
    return buffer_append(out, arena, buffer->data, buffer->length);
}

bool carry_pack(struct packing *last, struct arena *arena, const struct buffer *carry,
                struct buffer *out, struct arena *out_arena) {
    if (is_copy(carry, &last->carry)) {
        return copy(out, out_arena, &last->packed);
    }
    out->length = 0;
    if (carry->length > 0 && !buffer_reserve(out, out_arena, pack(carry, NULL))) {
        return false;
    }
    out->length = pack(carry, out->data);
    if (carry->length >= LEAST_REMEMBERED_BYTES &&
        !(copy(&last->carry, arena, carry) && copy(&last->packed, arena, out))) {
        last->carry.length = last->packed.length = 0;
        return false;
    }
    return true;
}

bool carry_unpack(const struct packing *last, struct arena *arena, const struct buffer *packed,
                  struct buffer *out) {
    if (is_copy(packed, &last->packed)) {
        return copy(out, arena, &last->carry);
    }
    const uint8_t *bytes = packed->data;
    out->length = 0;
    if (packed->length > 0 && !buffer_reserve(out, arena, packed->length * sizeof(uint32_t))) {
        return false;
    }
    uint32_t *words = out->data;
    uint32_t word = 0;
    for (size_t i = 0, shift = 0; i < packed->length; i++) {
        word += (uint32_t)(bytes[i] % GOES_ON) << shift;
        shift = bytes[i] >= GOES_ON ? shift + DIGIT_BITS : 0;
        if (shift == 0) {
            words[out->length / sizeof word] = word;
            out->length += sizeof word;
        }
    }
    return true;
}
