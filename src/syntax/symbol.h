/* A text as a program sees it: a symbol for each byte, and a side for each neighbour.
 *
 * A symbol knows the character that its byte is part of. So one program can mix patterns over
 * bytes and over characters, and a Unicode class is one instruction, however large. */
#ifndef TRAWL_SYNTAX_SYMBOL_H
#define TRAWL_SYNTAX_SYMBOL_H

#include "base/ascii.h"
#include "syntax/character_set.h"

/* What lies on one side of a position. */
enum side {
    SIDE_OTHER,
    SIDE_EDGE,
    SIDE_NEWLINE,
    SIDE_RETURN,
    SIDE_WORD,
    SIDE_WIDE_WORD,    /* a word character beyond ASCII */
    SIDE_INSIDE,       /* the position splits a character */
    SIDE_LAST_NEWLINE, /* a newline that ends the text, as the position before it sees it */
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
    /* Look-around for one member of a set, which only the simplifier makes. Alone it is (?=[..]),
     * and the next two may be added to it. */
    LOOK_SET = 0x20,
    LOOK_SET_BEHIND = 1,
    LOOK_SET_NEGATED = 2,
};

struct symbol {
    uint32_t code; /* NO_CODE for a byte that is part of no character, and for the edge */
    uint8_t byte;
    uint8_t index, length; /* the byte's place in its character */
    bool is_edge : 1, is_last_newline : 1;
};

static inline struct symbol edge_symbol(void) {
    return (struct symbol){.code = NO_CODE, .length = 1, .is_edge = true};
}

/* `at` may be `length`. `by_lines` makes each newline an edge. */
static inline struct symbol symbol_at(const uint8_t *text, size_t length, size_t at,
                                      bool by_lines) {
    if (at >= length || (by_lines && text[at] == '\n')) {
        return edge_symbol();
    }
    if (text[at] <= LAST_ASCII) {
        return (struct symbol){.code = text[at],
                               .byte = text[at],
                               .length = 1,
                               .is_last_newline = text[at] == '\n' && at + 1 == length};
    }
    size_t index = 0;
    while (index < at && index + 1 < LONGEST_CHARACTER && is_continuation(text[at - index])) {
        index++;
    }
    uint32_t code;
    size_t count = utf8_decode(text + at - index, length - at + index, &code);
    return count > index ? (struct symbol){.code = code,
                                           .byte = text[at],
                                           .index = (uint8_t)index,
                                           .length = (uint8_t)count}
                         : (struct symbol){.code = NO_CODE, .byte = text[at], .length = 1};
}

/* The first position from `at` on that is not within a character. */
static inline size_t character_boundary(const uint8_t *text, size_t length, size_t at) {
    if (at >= length || !is_continuation(text[at])) {
        return at;
    }
    const struct symbol symbol = symbol_at(text, length, at, false);
    return symbol.index > 0 ? at + symbol.length - symbol.index : at;
}

/* The last position up to `at` that is not within a character. */
static inline size_t character_start(const uint8_t *text, size_t length, size_t at) {
    return at < length && is_continuation(text[at]) ? at - symbol_at(text, length, at, false).index
                                                    : at;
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
    return symbol.index > 0         ? SIDE_INSIDE
           : symbol.is_last_newline ? SIDE_LAST_NEWLINE
                                    : side_of(symbol);
}

static inline bool ends_in_newline(const uint8_t *text, size_t length) {
    return length > 0 && text[length - 1] == '\n';
}

static inline enum side side_before(const uint8_t *text, size_t length, size_t at, bool by_lines) {
    return at == 0 ? SIDE_EDGE : side_of(symbol_at(text, length, at - 1, by_lines));
}

/* All that a look can ask about one side of a position, in a word. From the low bits up it has the
 * side, the byte there, and the code of the character past ASCII or the stray byte that touches the
 * position, or 0. So a side alone is a neighbour too, and serves a program that has no LOOK_SET. */
typedef uint32_t neighbour;

enum { NEIGHBOUR_BYTE_SHIFT = 3, NEIGHBOUR_CODE_SHIFT = NEIGHBOUR_BYTE_SHIFT + 8 };

_Static_assert(SIDE_COUNT == 1 << NEIGHBOUR_BYTE_SHIFT, "a side fills the low bits");

static inline neighbour neighbour_from(enum side side, uint8_t byte, uint32_t code) {
    return (uint32_t)side | (uint32_t)byte << NEIGHBOUR_BYTE_SHIFT | code << NEIGHBOUR_CODE_SHIFT;
}

static inline enum side neighbour_side(neighbour own) {
    return (enum side)(own % SIDE_COUNT);
}

static inline uint8_t neighbour_byte(neighbour own) {
    return (uint8_t)(own >> NEIGHBOUR_BYTE_SHIFT);
}

static inline uint32_t neighbour_code(neighbour own) {
    return own >> NEIGHBOUR_CODE_SHIFT;
}

/* The symbol as the position after it sees it. */
static inline neighbour seen_behind(struct symbol symbol) {
    const bool ends_character = symbol.byte > LAST_ASCII && symbol.index + 1 == symbol.length;
    return neighbour_from(side_of(symbol), symbol.byte, ends_character ? symbol.code : 0);
}

/* The symbol as the position before it sees it. */
static inline neighbour seen_ahead(struct symbol symbol) {
    const bool starts_character = symbol.byte > LAST_ASCII && symbol.index == 0;
    return neighbour_from(side_ahead(symbol), symbol.byte, starts_character ? symbol.code : 0);
}

static inline neighbour neighbour_before(const uint8_t *text, size_t length, size_t at) {
    return at == 0 ? SIDE_EDGE : seen_behind(symbol_at(text, length, at - 1, false));
}

/* Whether a look depends on what lies before its position, and after it. */
static inline bool look_asks_before(unsigned look) {
    if (look & LOOK_SET) {
        return (look & LOOK_SET_BEHIND) != 0;
    }
    look &= ~(unsigned)LOOK_WIDE;
    return look != LOOK_TEXT_END && look != LOOK_LINE_END && look != LOOK_BETWEEN_CHARACTERS &&
           look != LOOK_NO_WORD_AFTER && look != LOOK_PERL_END;
}

static inline bool look_asks_after(unsigned look) {
    return look & LOOK_SET
               ? !(look & LOOK_SET_BEHIND)
               : look != LOOK_TEXT_START && look != LOOK_LINE_START && look != LOOK_NO_WORD_BEFORE;
}

bool set_look_holds(unsigned look, const struct character_set *set, neighbour before,
                    neighbour after);

/* This and the rest are for the other looks. */
bool look_holds(unsigned look, enum side before, enum side after);

/* The same, at a position of a text. */
bool look_holds_at(unsigned look, const uint8_t *text, size_t length, size_t at, bool by_lines);

/* The same in a text that is one block, and quick for the looks that are most used. */
static inline bool look_holds_in_block(unsigned look, const uint8_t *text, size_t length,
                                       size_t at) {
    if (look <= LOOK_TEXT_END) {
        return at == (look == LOOK_TEXT_START ? 0 : length);
    }
    if (look == LOOK_PERL_END) {
        return at == length || (at + 1 == length && text[at] == '\n');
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
