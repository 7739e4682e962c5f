/* What must be known of an encoding to read it as its users do. iconv has no call that tells, and
 * hundreds of names, so it is asked to convert a few bytes. */
#ifndef TRAWL_CLI_INPUT_CHARSET_H
#define TRAWL_CLI_INPUT_CHARSET_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>

/* A character that iconv gives where the user sees one of ASCII. */
struct respelling {
    char given[sizeof "\xE2\x80\xBE"]; /* empty if there is none */
    char meant;
};

struct charset {
    size_t unit;        /* in bytes: 1, 2 or 4 */
    bool is_big_endian; /* for a wider unit, where there is no mark */
    bool names_order;
    /* The rest is for a unit of one byte. */
    char newlines[sizeof "\x25\x15"]; /* the bytes that end a line */
    bool has_shifts;                  /* by which one byte changes what later ones mean */
    struct respelling respellings[2];
};

/* To UTF-8. Both return false if the system does not know the encoding. */
bool open_converter(const char *encoding, iconv_t *converter);
bool charset_probe(const char *encoding, struct charset *charset);

#endif
