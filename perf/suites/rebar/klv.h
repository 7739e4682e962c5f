/* rebar's key-length-value format. A record is a key, a colon, a length in decimal, a colon, that
 * many bytes and a newline, as in "model:5:count\n". The value may hold any bytes. */
#ifndef TRAWL_PERF_SUITES_REBAR_KLV_H
#define TRAWL_PERF_SUITES_REBAR_KLV_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct slice {
    const uint8_t *bytes;
    size_t length;
};

struct klv_reader {
    struct slice file;
    const char *label; /* of the file, for messages */
    size_t at;
};

struct klv_record {
    struct slice key, value; /* within the file */
};

/* Returns false after the last record. Ends the program on a malformed one. */
bool klv_next(struct klv_reader *reader, struct klv_record *record);

/* Ends the program with the file's label and the offset of `place` in it. */
_Noreturn void klv_reject(const struct klv_reader *reader, const uint8_t *place,
                          const char *reason);

/* Ends the program unless `digits`, a part of the file, is a decimal number that fits. */
size_t klv_number(const struct klv_reader *reader, struct slice digits);

bool slice_is(struct slice slice, const char *string);

#endif
