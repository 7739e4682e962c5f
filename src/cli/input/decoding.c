#include "cli/input/decoding.h"

enum { MOST_LAYERS = 4, LOOKED_AT = 4096 };

#define UTF8_MARK "\xEF\xBB\xBF"

/* UTF-16 text has ASCII among its units, and no stray controls. Unless it is mostly ASCII, it must
 * also have more whole newlines than the other byte order would see in it. */
static bool is_plainly_utf16(const struct source *source, size_t low) {
    const unsigned char *bytes = (const unsigned char *)source_ahead(source);
    const size_t units = least_of(source_ahead_length(source), LOOKED_AT) / 2;
    if (memchr(bytes, 0, 2 * units) == NULL) {
        return false;
    }
    size_t ascii = 0;
    size_t newlines = 0;
    size_t stray_newlines = 0;
    for (size_t i = 0; i < units; i++) {
        const unsigned unit = bytes[2 * i + low] | (unsigned)bytes[2 * i + 1 - low] << 8;
        if (unit < ' ' && (unit == 0 || strchr("\t\n\f\r\033", (int)unit) == NULL)) {
            return false;
        }
        ascii += unit < 0x80;
        newlines += unit == '\n';
        stray_newlines += unit != '\n' && (unit >> 8 == '\n' || unit % 256 == '\n');
    }
    return ascii >= 2 && (4 * ascii >= 3 * units || newlines > stray_newlines / 2) &&
           (newlines > 0 || stray_newlines == 0);
}

static const char *encoding_of(struct source *source, const char *named) {
    static const struct {
        const char *mark, *encoding;
        size_t length;
    } marks[] = {
        {UTF8_MARK, NULL, 3},
        {"\xFF\xFE\0\0", "UTF-32LE", 4},
        {"\0\0\xFE\xFF", "UTF-32BE", 4},
        {"\xFF\xFE", "UTF-16LE", 2},
        {"\xFE\xFF", "UTF-16BE", 2},
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (source_starts_with(source, marks[i].mark, marks[i].length)) {
            return marks[i].encoding;
        }
    }
    if (named != NULL) {
        return named;
    }
    return is_plainly_utf16(source, 0)   ? "UTF-16LE"
           : is_plainly_utf16(source, 1) ? "UTF-16BE"
                                         : NULL;
}

struct source *source_decoded(struct source *source, const char *encoding) {
    struct source *below = NULL;
    for (size_t layers = 0; source != below; layers++) {
        below = source;
        source = source_decompressed(source);
        if (source != below && layers == MOST_LAYERS) {
            note(&source->notes->error,
                 formatted("it is compressed more than %d times over", MOST_LAYERS));
            source->has_ended = true;
            return source;
        }
    }
    encoding = encoding_of(source, encoding);
    return encoding != NULL ? source_transcoded(source, encoding) : source;
}

size_t source_skip_mark(struct source *source) {
    const size_t length = source_starts_with(source, UTF8_MARK, 3) ? 3 : 0;
    source->taken += length;
    return length;
}
