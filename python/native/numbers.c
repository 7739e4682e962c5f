#include "numbers.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static size_t sign_length(const char *text, size_t length) {
    return length > 0 && (text[0] == '-' || text[0] == '+');
}

static size_t end_of_digits(const char *text, size_t at, size_t length) {
    while (at < length && text[at] >= '0' && text[at] <= '9') {
        at++;
    }
    return at;
}

bool parse_integer(const char *text, size_t length, int64_t *out) {
    const size_t first = sign_length(text, length);
    const int sign = first > 0 && text[0] == '-' ? -1 : 1;
    *out = 0;
    for (size_t i = first; i < length; i++) {
        if (text[i] < '0' || text[i] > '9' || __builtin_mul_overflow(*out, 10, out) ||
            __builtin_add_overflow(*out, sign * (text[i] - '0'), out)) {
            return false;
        }
    }
    return length > first;
}

/* Far past any double's, and so still out of range after a fraction's digits have moved it. */
static const int64_t HUGE_EXPONENT = INT64_MAX / 2;

static bool parse_exponent(const char *text, size_t length, int64_t *exponent) {
    *exponent = 0;
    if (length == 0) {
        return true;
    }
    const size_t first = 1 + sign_length(text + 1, length - 1);
    if ((text[0] != 'e' && text[0] != 'E') || first == length ||
        end_of_digits(text, first, length) != length) {
        return false;
    }
    if (!parse_integer(text + 1, length - 1, exponent) || *exponent < -HUGE_EXPONENT) {
        *exponent = text[1] == '-' ? -HUGE_EXPONENT : HUGE_EXPONENT;
    }
    return true;
}

/* strtod's decimal point is the locale's, so it is given none: 1.25 is written as 125e-2. */
int parse_double(const char *text, size_t length, double *out) {
    enum { EXPONENT_BYTES = 24, FEW_BYTES = 64 };
    const size_t first = sign_length(text, length);
    const size_t point = end_of_digits(text, first, length);
    const size_t fraction = point + (point < length && text[point] == '.');
    const size_t end = end_of_digits(text, fraction, length);
    int64_t exponent = 0;
    if ((point == first && end == fraction) ||
        !parse_exponent(text + end, length - end, &exponent)) {
        return 0;
    }
    char few[FEW_BYTES + EXPONENT_BYTES];
    char *spelt = end <= FEW_BYTES ? few : malloc(end + EXPONENT_BYTES);
    if (spelt == NULL) {
        return -1;
    }
    memcpy(spelt, text, point);
    memcpy(spelt + point, text + fraction, end - fraction);
    (void)snprintf(spelt + point + end - fraction, EXPONENT_BYTES, "e%" PRId64,
                   exponent - (int64_t)(end - fraction));
    errno = 0;
    *out = strtod(spelt, NULL);
    const bool is_in_range = errno != ERANGE || fpclassify(*out) == FP_SUBNORMAL;
    if (spelt != few) {
        free(spelt);
    }
    return is_in_range;
}
