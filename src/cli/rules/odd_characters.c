#include "cli/rules/odd_characters.h"

#include "cli/common/spelling.h"

/* Where a character is odd. Elsewhere it has its uses. */
enum setting { ANYWHERE, AT_AN_END_OR_IN_ASCII, IN_ASCII, BEFORE_A_BRACKET };

static const struct {
    uint32_t first, last;
    enum setting setting;
    const char *name;
} oddities[] = {
    {0x0000, 0x0000, ANYWHERE, "a NUL"},
    {0x000B, 0x000C, AT_AN_END_OR_IN_ASCII, "a page or line break"},
    {0x001A, 0x001A, ANYWHERE, "DOS's end-of-file mark"},
    {0x001B, 0x001B, BEFORE_A_BRACKET, "a terminal's color code"},
    {0x0085, 0x0085, ANYWHERE, "a line separator"},
    {0x00A0, 0x00A0, ANYWHERE, "a no-break space"},
    {0x00AD, 0x00AD, ANYWHERE, "a soft hyphen"},
    {0x0300, 0x036F, IN_ASCII, "an accent apart from its letter"},
    {0x2000, 0x200A, ANYWHERE, "a typographic space"},
    {0x200B, 0x200D, AT_AN_END_OR_IN_ASCII, "a zero-width character"},
    {0x200E, 0x200F, AT_AN_END_OR_IN_ASCII, "a direction mark"},
    {0x2010, 0x2013, IN_ASCII, "a typographic dash"},
    {0x2018, 0x201F, IN_ASCII, "a curly quote"},
    {0x2028, 0x2029, ANYWHERE, "a line separator"},
    {0x202A, 0x202E, AT_AN_END_OR_IN_ASCII, "a direction mark"},
    {0x202F, 0x202F, ANYWHERE, "a no-break space"},
    {0x2060, 0x2060, ANYWHERE, "a zero-width character"},
    {0x2066, 0x2069, AT_AN_END_OR_IN_ASCII, "a direction mark"},
    {0x3000, 0x3000, AT_AN_END_OR_IN_ASCII, "an ideographic space"},
    {0xFEFF, 0xFEFF, ANYWHERE, "a byte-order mark"},
};

static uint32_t decode(const char *text, size_t length) {
    uint32_t code = (unsigned char)text[0] & (length == 1 ? 0x7FU : 0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    return code;
}

struct odd_character odd_character_at(const char *text, size_t length, size_t at) {
    /* Printable ASCII starts none of them, and nor do the letters of most alphabets. */
    const unsigned char first = (unsigned char)text[at];
    const bool may_be_odd =
        first < ' ' || first == 0xC2 || first == 0xCC || first == 0xCD || first >= 0xE2;
    const size_t end = at + (may_be_odd ? character_length(text + at, length - at) : 0);
    if (end == at) {
        return (struct odd_character){0};
    }
    const uint32_t code = decode(text + at, end - at);
    const bool is_at_an_end = at == 0 || end == length;
    const bool is_in_ascii =
        (at == 0 || (text[at - 1] & 0x80) == 0) && (end == length || (text[end] & 0x80) == 0);
    const bool is_in[] = {[ANYWHERE] = true,
                          [AT_AN_END_OR_IN_ASCII] = is_at_an_end || is_in_ascii,
                          [IN_ASCII] = is_in_ascii,
                          [BEFORE_A_BRACKET] = end < length && text[end] == '['};
    for (size_t i = 0; i < sizeof oddities / sizeof *oddities; i++) {
        if (code >= oddities[i].first && code <= oddities[i].last && is_in[oddities[i].setting]) {
            return (struct odd_character){oddities[i].name, code};
        }
    }
    return (struct odd_character){0};
}
