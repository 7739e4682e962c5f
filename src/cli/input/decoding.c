#include "cli/input/decoding.h"

#include "cli/common/spelling.h"
#include "cli/input/wide_text.h"

enum { MOST_LAYERS = 4 };

#define UTF8_MARK "\xEF\xBB\xBF"

/* Its letters and digits are high bytes, its space is ASCII's @, and below that are only controls.
 */
static bool seems_ebcdic(const struct source *source) {
    static const char white_space[] = "\x05\x0C\x0D\x15\x25";
    const char *bytes = source_ahead(source);
    const size_t length = least_of(source_ahead_length(source), LOOKED_AT);
    if (memchr(bytes, '\n', length) != NULL || is_utf8(bytes, length)) {
        return false;
    }
    size_t spaces = 0;
    size_t letters = 0;
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)bytes[i];
        if (byte < '@' && memchr(white_space, byte, sizeof white_space - 1) == NULL) {
            return false;
        }
        spaces += byte == '@';
        letters += byte > 0x80;
    }
    return 32 * spaces >= length && 8 * letters >= length;
}

static struct source *as_utf8(struct source *source, const char *named, bool may_guess) {
    if (source_starts_with(source, UTF8_MARK, 3)) {
        return source;
    }
    const struct wide_form *belied;
    const struct wide_form *form = wide_form_by_mark(source, &belied);
    if (form == NULL && named != NULL) {
        return source_transcoded(source, named);
    }
    if (form == NULL && belied != NULL) {
        note(&source->notes->warning,
             formatted("it has the mark of %s but not its text, so it was read as bytes; "
                       "--encoding %s overrides that",
                       belied->name, belied->name));
    } else if (form == NULL && may_guess) {
        form = wide_form_by_content(source);
        if (form == NULL && seems_ebcdic(source)) {
            note(&source->notes->warning,
                 formatted("it seems to be EBCDIC; --encoding names a code page, such as IBM037"));
        }
    }
    return form != NULL ? source_transcoded_as_found(source, form->name) : source;
}

static struct source *decoded(struct source *source, const char *encoding, bool may_guess) {
    for (size_t layers = 0;; layers++) {
        struct source *const below = source;
        source = source_decompressed(below);
        if (source == below) {
            break;
        }
        if (layers == MOST_LAYERS) {
            note(&source->notes->error,
                 formatted("it is compressed more than %d times over", MOST_LAYERS));
            source->has_ended = true;
            return source;
        }
    }
    return as_utf8(source, encoding, may_guess);
}

struct source *source_decoded(struct source *source, const char *encoding) {
    return decoded(source, encoding, true);
}

struct source *source_decoded_with_nuls(struct source *source, const char *encoding) {
    return decoded(source, encoding, false);
}

size_t source_skip_mark(struct source *source) {
    const size_t length = source_starts_with(source, UTF8_MARK, 3) ? 3 : 0;
    source->taken += length;
    return length;
}
