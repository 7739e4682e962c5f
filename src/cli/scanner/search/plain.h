/* Spells lines and matches where they are found, as grep prints them by default.
 *
 * Where most lines match, output is most of the work. So a search with no colour, context or limit
 * makes no records: it copies each line once, to where it will be written from. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_PLAIN_H
#define TRAWL_CLI_SCANNER_SEARCH_PLAIN_H

#include "cli/common/spelling.h"

struct plain {
    struct bytes *out;
    const char *name; /* NULL if it is not shown */
    size_t name_length;
    char after_name, line_end;
    bool shows_line_number, shows_offset;
    bool has_prefix;      /* any of those three */
    const char *text_end; /* the bytes before it may be read */
};

struct plain_item {
    const char *text;
    size_t length;
    uint64_t line, offset;
};

static inline __attribute__((always_inline)) void plain_add(const struct plain *plain,
                                                            struct plain_item item) {
    enum { SHORT_TEXT = 32, SLACK = 2 * (NUMBER_BYTES + 1) + SHORT_TEXT + 2 };
    char *out = bytes_room(plain->out, plain->name_length + item.length + SLACK);
    if (plain->has_prefix) {
        if (plain->name != NULL) {
            out = (char *)memcpy(out, plain->name, plain->name_length) + plain->name_length;
            *out++ = plain->after_name;
        }
        if (plain->shows_line_number) {
            out = spell_number(out, item.line);
            *out++ = ':';
        }
        if (plain->shows_offset) {
            out = spell_number(out, item.offset);
            *out++ = ':';
        }
    }
    /* A copy of a fixed size takes no call, and no branch on the length. */
    if (item.length <= SHORT_TEXT && plain->text_end - item.text >= SHORT_TEXT) {
        memcpy(out, item.text, SHORT_TEXT);
    } else {
        memcpy(out, item.text, item.length);
    }
    out[item.length] = plain->line_end;
    plain->out->length = (size_t)(out + item.length + 1 - plain->out->data);
}

#endif
