/* A text as a program sees it: a symbol for each byte, and a side for each neighbour.
 *
 * A symbol knows the character that its byte is part of. So one program can mix patterns over
 * bytes and over characters, and a Unicode class is one instruction, however large. */
#ifndef TRAWL_SYNTAX_SYMBOL_H
#define TRAWL_SYNTAX_SYMBOL_H

#include "base/ascii.h"
#include "base/utf8.h"

/* What lies on one side of a position. */
enum side {
    SIDE_OTHER,
    SIDE_EDGE,
    SIDE_NEWLINE,
    SIDE_RETURN,
    SIDE_WORD,
    SIDE_WIDE_WORD, /* a word character beyond ASCII */
    SIDE_INSIDE,    /* the position splits a character */
    SIDE_COUNT
};

enum look {
    LOOK_TEXT_START,
    LOOK_TEXT_END,
    LOOK_LINE_START,
    LOOK_LINE_END,
    LOOK_CRLF_START,
    LOOK_CRLF_END,
    LOOK_BETWEEN_CHARACTERS,
    LOOK_PERL_LINE_START, /* as a line's start, but not after a newline that ends the text */
    LOOK_PERL_END,        /* the text's end, or just before a newline that ends it */
    LOOK_WORD_EDGE,
    LOOK_NOT_WORD_EDGE,
    LOOK_WORD_START,
    LOOK_WORD_END,
    LOOK_NO_WORD_BEFORE,
    LOOK_NO_WORD_AFTER,
    LOOK_WIDE = 0x10, /* added to one about words: they are Unicode's */
};

enum { NO_CODE = LAST_CODE + 1 };

struct symbol {
    uint32_t code; /* NO_CODE for a byte that is part of no character, and for the edge */
    uint8_t byte;
    uint8_t index, length; /* the byte's place in its character */
    bool is_edge;
};

static inline struct symbol edge_symbol(void) {
    return (struct symbol){NO_CODE, 0, 0, 1, true};
}

/* `at` may be `length`. `by_lines` makes each newline an edge. */
static inline struct symbol symbol_at(const uint8_t *text, size_t length, size_t at,
                                      bool by_lines) {
    if (at >= length || (by_lines && text[at] == '\n')) {
        return edge_symbol();
    }
    if (text[at] <= LAST_ASCII) {
        return (struct symbol){text[at], text[at], 0, 1, false};
    }
    size_t index = 0;
    while (index < at && index + 1 < LONGEST_CHARACTER && is_continuation(text[at - index])) {
        index++;
    }
    uint32_t code;
    size_t count = utf8_decode(text + at - index, length - at + index, &code);
    return count > index ? (struct symbol){code, text[at], (uint8_t)index, (uint8_t)count, false}
                         : (struct symbol){NO_CODE, text[at], 0, 1, false};
}

/* The first position from `at` on that is not within a character. */
static inline size_t character_boundary(const uint8_t *text, size_t length, size_t at) {
    if (at >= length || !is_continuation(text[at])) {
        return at;
    }
    const struct symbol symbol = symbol_at(text, length, at, false);
    return symbol.index > 0 ? at + symbol.length - symbol.index : at;
}

static inline enum side ascii_side(uint8_t byte) {
    return is_word_byte(byte) ? SIDE_WORD
           : byte == '\n'     ? SIDE_NEWLINE
           : byte == '\r'     ? SIDE_RETURN
                              : SIDE_OTHER;
}

/* The symbol as the position after it sees it. */
enum side side_of(struct symbol symbol);

/* The symbol as the position before it sees it. */
static inline enum side side_ahead(struct symbol symbol) {
    return symbol.index > 0 ? SIDE_INSIDE : side_of(symbol);
}

static inline enum side side_before(const uint8_t *text, size_t length, size_t at, bool by_lines) {
    return at == 0 ? SIDE_EDGE : side_of(symbol_at(text, length, at - 1, by_lines));
}

/* Whether a look depends on what lies before its position, and after it. */
static inline bool look_asks_before(unsigned look) {
    look &= ~(unsigned)LOOK_WIDE;
    return look != LOOK_TEXT_END && look != LOOK_LINE_END && look != LOOK_BETWEEN_CHARACTERS &&
           look != LOOK_NO_WORD_AFTER;
}

static inline bool look_asks_after(unsigned look) {
    return look != LOOK_TEXT_START && look != LOOK_LINE_START && look != LOOK_NO_WORD_BEFORE;
}

bool look_holds(unsigned look, enum side before, enum side after);

/* The same, at a position of a text. */
bool look_holds_at(unsigned look, const uint8_t *text, size_t length, size_t at, bool by_lines);

/* The same in a text that is one block, and quick for the looks that are most used. */
static inline bool look_holds_in_block(unsigned look, const uint8_t *text, size_t length,
                                       size_t at) {
    if (look <= LOOK_TEXT_END) {
        return at == (look == LOOK_TEXT_START ? 0 : length);
    }
    const uint8_t before = at > 0 ? text[at - 1] : ' ';
    const uint8_t after = at < length ? text[at] : ' ';
    if (look == LOOK_WORD_EDGE ||
        (look == (LOOK_WORD_EDGE | LOOK_WIDE) && (before | after) <= LAST_ASCII)) {
        return is_word_byte(before) != is_word_byte(after);
    }
    return look_holds_at(look, text, length, at, false);
}

#endif
