#include "cli/rules/numbers.h"

#include "cli/common/spelling.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum { SURELY_IN_RANGE = 300 }; /* digits of a double without an exponent */

struct cursor {
    const char *at, *end;
};

struct digits {
    const char *text;
    size_t count;
};

static bool takes(struct cursor *cursor, char byte) {
    const bool is_next = cursor->at < cursor->end && *cursor->at == byte;
    cursor->at += is_next;
    return is_next;
}

/* Returns whether it is a minus. */
static bool take_sign(struct cursor *cursor) {
    return !takes(cursor, '+') && takes(cursor, '-');
}

static struct digits take_digits(struct cursor *cursor) {
    const char *start = cursor->at;
    while (cursor->at < cursor->end && *cursor->at >= '0' && *cursor->at <= '9') {
        cursor->at++;
    }
    return (struct digits){start, (size_t)(cursor->at - start)};
}

static struct digits without_leading_zeros(struct digits digits) {
    while (digits.count > 0 && digits.text[0] == '0') {
        digits = (struct digits){digits.text + 1, digits.count - 1};
    }
    return digits;
}

static void add_digits_or_zero(struct bytes *out, struct digits digits) {
    bytes_add(out, digits.count > 0 ? digits.text : "0", digits.count > 0 ? digits.count : 1);
}

bool add_json_integer(struct bytes *out, const char *text, size_t length) {
    struct cursor cursor = {text, text + length};
    const bool is_negative = take_sign(&cursor);
    const struct digits written = take_digits(&cursor);
    const struct digits digits = without_leading_zeros(written);
    const char *most = is_negative ? "9223372036854775808" : "9223372036854775807";
    if (written.count == 0 || cursor.at != cursor.end || digits.count > strlen(most) ||
        (digits.count == strlen(most) && memcmp(digits.text, most, digits.count) > 0)) {
        return false;
    }
    bytes_add(out, "-", is_negative && digits.count > 0);
    add_digits_or_zero(out, digits);
    return true;
}

/* Whether the number that ends the output, from `start` on, would be read as infinity or as a zero
 * that it is not. */
static bool is_out_of_range(struct bytes *out, size_t start) {
    *bytes_room(out, 1) = '\0';
    errno = 0;
    const double value = strtod(out->data + start, NULL);
    return errno == ERANGE && fpclassify(value) != FP_SUBNORMAL;
}

bool add_json_float(struct bytes *out, const char *text, size_t length) {
    struct cursor cursor = {text, text + length};
    const bool is_negative = take_sign(&cursor);
    const struct digits whole = take_digits(&cursor);
    const struct digits fraction = takes(&cursor, '.') ? take_digits(&cursor) : (struct digits){0};
    const char *exponent = cursor.at;
    const bool has_exponent = takes(&cursor, 'e') || takes(&cursor, 'E');
    if (has_exponent) {
        take_sign(&cursor);
    }
    if (whole.count + fraction.count == 0 || (has_exponent && take_digits(&cursor).count == 0) ||
        cursor.at != cursor.end) {
        return false;
    }
    const size_t start = out->length;
    bytes_add(out, "-", is_negative);
    add_digits_or_zero(out, without_leading_zeros(whole));
    add_byte(out, '.');
    add_digits_or_zero(out, fraction);
    bytes_add(out, exponent, (size_t)(cursor.end - exponent));
    if ((has_exponent || length > SURELY_IN_RANGE) && is_out_of_range(out, start)) {
        out->length = start;
        return false;
    }
    return true;
}
