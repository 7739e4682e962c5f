/* A condition. It is refused with a place, or else its negation has the opposite value. */
#include "cli/scanner/search/where.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const uint64_t hits[] = {0, 1, 2, 7, INT64_MAX};
    char *text = formatted("%.*s", (int)size, size > 0 ? (const char *)data : "");
    char *negation = formatted("not (%s)", text);
    struct where plain;
    struct where negated = {0};
    if (!where_parse(&plain, text, 5)) {
        require(plain.error != NULL && plain.error_offset <= size, "an error has a place");
    } else if (where_parse(&negated, negation, 5)) {
        int64_t value;
        int64_t opposite;
        const char *error = where_evaluate(&plain, hits, &value);
        require(error == where_evaluate(&negated, hits, &opposite), "both fail alike");
        require(error != NULL || opposite == !value, "the values are opposite");
    } else {
        require(strstr(negated.error, "nested") != NULL, "only depth keeps it from being negated");
    }
    bytes_free(&plain.steps);
    bytes_free(&negated.steps);
    free(text);
    free(negation);
    return 0;
}
