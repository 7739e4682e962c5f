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
    return side == SIDE_EDGE || side == SIDE_NEWLINE || side == SIDE_LAST_NEWLINE;
}

bool set_look_holds(unsigned look, const struct character_set *set, neighbour before,
                    neighbour after) {
    const neighbour own = look & LOOK_SET_BEHIND ? before : after;
    const bool is_member =
        neighbour_side(own) != SIDE_EDGE &&
        (is_wide_set(set) && neighbour_code(own) != 0 ? set_has_wide(set, neighbour_code(own))
                                                      : set->has_byte[neighbour_byte(own)]);
    return is_member != ((look & LOOK_SET_NEGATED) != 0);
}

bool look_holds(unsigned look, enum side before, enum side after) {
    if ((look & LOOK_WIDE) && after == SIDE_INSIDE) {
        return false;
    }
    const bool splits_crlf =
        before == SIDE_RETURN && (after == SIDE_NEWLINE || after == SIDE_LAST_NEWLINE);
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
    case LOOK_PERL_LINE_START:
        return before == SIDE_EDGE || (before == SIDE_NEWLINE && after != SIDE_EDGE);
    case LOOK_PERL_END:
        return after == SIDE_EDGE || after == SIDE_LAST_NEWLINE;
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
