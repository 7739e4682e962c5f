#include "syntax/symbol.h"

#include "syntax/unicode.h"

enum side side_of(struct symbol symbol) {
    if (symbol.code > LAST_ASCII) {
        return symbol.is_edge                 ? SIDE_EDGE
               : unicode_is_word(symbol.code) ? SIDE_WIDE_WORD
                                              : SIDE_OTHER;
    }
    return ascii_side(symbol.byte);
}

static bool is_word(unsigned look, enum side side) {
    return side == SIDE_WORD || ((look & LOOK_WIDE) && side == SIDE_WIDE_WORD);
}

static bool ends_line(enum side side) {
    return side == SIDE_EDGE || side == SIDE_NEWLINE;
}

bool look_holds(unsigned look, enum side before, enum side after) {
    if ((look & LOOK_WIDE) && after == SIDE_INSIDE) {
        return false;
    }
    const bool splits_crlf = before == SIDE_RETURN && after == SIDE_NEWLINE;
    switch (look & ~(unsigned)LOOK_WIDE) {
    case LOOK_TEXT_START:
        return before == SIDE_EDGE;
    case LOOK_TEXT_END:
        return after == SIDE_EDGE;
    case LOOK_LINE_START:
        return ends_line(before);
    case LOOK_LINE_END:
        return ends_line(after);
    case LOOK_CRLF_START:
        return (ends_line(before) || before == SIDE_RETURN) && !splits_crlf;
    case LOOK_CRLF_END:
        return (ends_line(after) || after == SIDE_RETURN) && !splits_crlf;
    case LOOK_BETWEEN_CHARACTERS:
        return after != SIDE_INSIDE;
    case LOOK_WORD_EDGE:
        return is_word(look, before) != is_word(look, after);
    case LOOK_NOT_WORD_EDGE:
        return is_word(look, before) == is_word(look, after);
    case LOOK_WORD_START:
        return !is_word(look, before) && is_word(look, after);
    case LOOK_WORD_END:
        return is_word(look, before) && !is_word(look, after);
    case LOOK_NO_WORD_BEFORE:
        return !is_word(look, before);
    default:
        return !is_word(look, after);
    }
}

bool look_holds_at(unsigned look, const uint8_t *text, size_t length, size_t at, bool by_lines) {
    return look_holds(look, side_before(text, length, at, by_lines),
                      side_ahead(symbol_at(text, length, at, by_lines)));
}
