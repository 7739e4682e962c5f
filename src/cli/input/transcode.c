/* Any encoding to UTF-8, through iconv. The converter never sees the byte that ends a line, and
 * starts each line afresh, so a bad or cut sequence can spoil no line but its own. */
#include "cli/input/charset.h"
#include "cli/input/decoding.h"
#include "cli/input/wide_text.h"

#include <errno.h>

enum { ENCODED_AT_ONCE = 64 << 10, MOST_GROWTH = 4, ROOM_TO_SPARE = 64 };

struct transcoder {
    struct source source;
    iconv_t converter;
    const char *encoding;
    struct charset charset;
    struct bytes text; /* converted, and from `given` on not pulled yet */
    size_t given;
    bool has_just_replaced; /* and has passed over nothing since */
    bool has_finished;
};

bool is_known_encoding(const char *encoding) {
    iconv_t converter;
    return encoding[0] != '\0' && open_converter(encoding, &converter) &&
           iconv_close(converter) == 0;
}

/* Converts `length` of the bytes at hand, or as many as it can, and returns iconv's errno or 0. */
static int run_converter(struct transcoder *self, size_t length) {
    struct source *below = self->source.below;
    char *in = below->ahead.data + below->taken;
    size_t out_left = MOST_GROWTH * length + ROOM_TO_SPARE;
    char *out = bytes_room(&self->text, out_left);
    const int error = iconv(self->converter, &in, &length, &out, &out_left) == SIZE_MAX ? errno : 0;
    self->text.length = (size_t)(out - self->text.data);
    below->taken = (size_t)(in - below->ahead.data);
    return error;
}

/* Ends any shift, and gives up a letter that waits for an accent. */
static void reset_converter(struct transcoder *self) {
    char *out = bytes_room(&self->text, ROOM_TO_SPARE);
    iconv(self->converter, NULL, NULL, &out, &(size_t){ROOM_TO_SPARE});
    self->text.length = (size_t)(out - self->text.data);
}

static void add_replacement(struct transcoder *self) {
    if (self->charset.unit == 1 && !self->charset.has_shifts) {
        reset_converter(self);
    }
    bytes_add(&self->text, "\xEF\xBF\xBD", 3);
    if (self->source.notes->warning == NULL) {
        self->source.notes->warning = formatted(
            "some bytes are not %s, and were read as U+FFFD; --encoding names another encoding",
            self->encoding);
    }
}

/* Converts up to `end` in the bytes at hand. Unless the line ends there, a cut sequence is left for
 * later. Some converters stop after a bad sequence and not at it, so a unit is passed over only
 * once it has stopped one that made no headway. */
static void convert_up_to(struct transcoder *self, size_t end, bool ends_line) {
    struct source *below = self->source.below;
    while (below->taken < end) {
        const size_t start = below->taken;
        const int error = run_converter(self, end - start);
        self->has_just_replaced &= below->taken == start;
        if (error == EINVAL && !ends_line) {
            return;
        }
        if (error != 0 && error != E2BIG) {
            if (!self->has_just_replaced) {
                add_replacement(self);
            }
            self->has_just_replaced = below->taken > start;
            if (error == EINVAL && end == below->ahead.length) {
                below->taken = end;
            } else if (below->taken == start) {
                below->taken += least_of(self->charset.unit, end - start);
            }
        }
    }
    if (ends_line) {
        reset_converter(self);
        self->has_just_replaced = false;
    }
}

/* The index of the next newline in the bytes at hand, or their end. */
static size_t find_newline(const struct transcoder *self) {
    const struct source *below = self->source.below;
    const char *newlines = self->charset.newlines;
    if (newlines[0] == '\0' || newlines[1] == '\0') {
        const char *found = newlines[0] == '\0' ? NULL
                                                : memchr(source_ahead(below), newlines[0],
                                                         source_ahead_length(below));
        return found != NULL ? (size_t)(found - below->ahead.data) : below->ahead.length;
    }
    size_t at = below->taken;
    while (at < below->ahead.length && below->ahead.data[at] != newlines[0] &&
           below->ahead.data[at] != newlines[1]) {
        at++;
    }
    return at;
}

static void respell(struct bytes *text, const struct respelling *respelling) {
    const size_t length = strlen(respelling->given);
    const char *end = text->data + text->length;
    char *out = length > 0 ? memmem(text->data, text->length, respelling->given, length) : NULL;
    for (const char *found = out; found != NULL;) {
        const char *rest = found + length;
        found = memmem(rest, (size_t)(end - rest), respelling->given, length);
        const size_t kept = (size_t)((found != NULL ? found : end) - rest);
        *out++ = respelling->meant;
        out = (char *)memmove(out, rest, kept) + kept;
        text->length = (size_t)(out - text->data);
    }
}

/* UTF-16 that has lost a byte, or had 8-bit lines appended, is still valid. But its line ends are
 * then read as U+0A00 or U+0A0D, which stand for nothing. */
static void warn_of_lost_lines(struct transcoder *self) {
    const struct bytes text = self->text;
    const char *end = text.data + text.length;
    for (const char *at = text.data; (at = memchr(at, 0xE0, (size_t)(end - at))) != NULL; at++) {
        if (at[1] == '\xA8' && (at[2] == '\x80' || at[2] == '\x8D')) {
            note(&self->source.notes->warning,
                 formatted("some lines are not %s, and were misread; -Ua searches the bytes",
                           self->encoding));
            return;
        }
    }
}

static void convert_at_hand(struct transcoder *self, bool is_last) {
    struct source *below = self->source.below;
    for (size_t end; (end = find_newline(self)) < below->ahead.length; below->taken++) {
        convert_up_to(self, end, true);
        bytes_add(&self->text, "\n", 1);
    }
    convert_up_to(self, below->ahead.length, is_last);
    respell(&self->text, &self->charset.respellings[0]);
    respell(&self->text, &self->charset.respellings[1]);
    if (self->charset.unit == 2) {
        warn_of_lost_lines(self);
    }
    self->has_finished = is_last;
}

static size_t pull(struct source *source, char *out, size_t room) {
    struct transcoder *self = (struct transcoder *)source;
    while (self->given == self->text.length && !self->has_finished) {
        self->given = self->text.length = 0;
        convert_at_hand(self, false);
        if (self->text.length == 0 && !source_look_ahead(source->below, ENCODED_AT_ONCE)) {
            convert_at_hand(self, true);
        }
    }
    const size_t count = least_of(room, self->text.length - self->given);
    memcpy(out, self->text.data + self->given, count);
    self->given += count;
    return count;
}

static void release(struct source *source) {
    iconv_close(((struct transcoder *)source)->converter);
    bytes_free(&((struct transcoder *)source)->text);
}

/* For a name that gives no order, iconv would take the machine's. */
static const char *with_byte_order(struct source *source, const char *encoding,
                                   const struct charset *charset) {
    const struct wide_form *form = wide_form_by_unit(source, charset->unit);
    if (form != NULL && charset->names_order && form->is_big_endian != charset->is_big_endian) {
        note(&source->notes->warning,
             formatted("it seems to be %s, and not %s", form->name, encoding));
    }
    return form != NULL && !charset->names_order ? form->name : encoding;
}

static struct source *transcoded(struct source *source, const char *encoding, bool checks_order) {
    struct charset charset;
    if (!charset_probe(encoding, &charset)) {
        note(&source->notes->error, formatted("this system cannot convert from %s", encoding));
        return source;
    }
    struct transcoder *self = allocate(1, sizeof *self);
    self->charset = charset;
    self->encoding =
        checks_order && charset.unit > 1 ? with_byte_order(source, encoding, &charset) : encoding;
    needed(open_converter(self->encoding, &self->converter) ? self : NULL);
    self->source =
        (struct source){.pull = pull, .release = release, .below = source, .notes = source->notes};
    bytes_room(&source->ahead, 1);
    bytes_room(&self->text, 1);
    return &self->source;
}

struct source *source_transcoded(struct source *source, const char *encoding) {
    return transcoded(source, encoding, true);
}

struct source *source_transcoded_as_found(struct source *source, const char *encoding) {
    return transcoded(source, encoding, false);
}
