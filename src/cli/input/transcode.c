/* Any encoding to UTF-8, through iconv. */
#include "cli/input/decoding.h"

#include <errno.h>
#include <iconv.h>

enum { ENCODED_AT_ONCE = 64 << 10, MOST_GROWTH = 4, ROOM_TO_SPARE = 64 };

struct transcoder {
    struct source source;
    iconv_t converter;
    const char *encoding;
    size_t unit;       /* the bytes to pass over where they make no sense */
    struct bytes text; /* converted, and from `given` on not pulled yet */
    size_t given;
    bool is_flushed;
};

static bool open_converter(const char *encoding, iconv_t *converter) {
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

bool is_known_encoding(const char *encoding) {
    iconv_t converter;
    return encoding[0] != '\0' && open_converter(encoding, &converter) &&
           iconv_close(converter) == 0;
}

static void replace(struct transcoder *self, size_t bytes) {
    struct source *below = self->source.below;
    below->taken += least_of(bytes, source_ahead_length(below));
    bytes_add(&self->text, "\xEF\xBF\xBD", 3);
    if (self->source.notes->warning == NULL) {
        self->source.notes->warning = formatted(
            "some bytes are not %s, and were read as U+FFFD; --encoding names another encoding",
            self->encoding);
    }
}

/* Converts what is at hand. At the end, a converter may still hold a letter that waits for an
 * accent. */
static void convert(struct transcoder *self, bool is_last) {
    struct source *below = self->source.below;
    for (int error = E2BIG; error == E2BIG || error == EILSEQ;) {
        char *in = below->ahead.data + below->taken;
        size_t in_left = source_ahead_length(below);
        size_t out_left = MOST_GROWTH * in_left + ROOM_TO_SPARE;
        char *out = bytes_room(&self->text, out_left);
        error = iconv(self->converter, is_last ? NULL : &in, &in_left, &out, &out_left) == SIZE_MAX
                    ? errno
                    : 0;
        self->text.length = (size_t)(out - self->text.data);
        below->taken = below->ahead.length - in_left;
        if (error == EILSEQ || (is_last && in_left > 0)) {
            replace(self, is_last ? in_left : self->unit);
        }
    }
    self->is_flushed = is_last;
}

static size_t pull(struct source *source, char *out, size_t room) {
    struct transcoder *self = (struct transcoder *)source;
    while (self->given == self->text.length && !self->is_flushed) {
        self->given = self->text.length = 0;
        convert(self, false);
        if (self->text.length == 0 && !source_look_ahead(source->below, ENCODED_AT_ONCE)) {
            convert(self, true);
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

/* The bytes in a unit are the fewest zeros that make a character. */
static size_t unit_of(iconv_t converter) {
    for (size_t unit = 1; unit < 4; unit *= 2) {
        char zeros[4] = {0};
        char room[ROOM_TO_SPARE];
        size_t in_left = unit;
        const size_t result =
            iconv(converter, &(char *){zeros}, &in_left, &(char *){room}, &(size_t){sizeof room});
        if (result != SIZE_MAX || errno != EINVAL) {
            return unit;
        }
    }
    return 4;
}

struct source *source_transcoded(struct source *source, const char *encoding) {
    iconv_t probe;
    iconv_t converter;
    if (!open_converter(encoding, &probe)) {
        note(&source->notes->error, formatted("this system cannot convert from %s", encoding));
        return source;
    }
    struct transcoder *self = allocate(1, sizeof *self);
    self->unit = unit_of(probe);
    iconv_close(probe);
    needed(open_converter(encoding, &converter) ? self : NULL);
    self->source =
        (struct source){.pull = pull, .release = release, .below = source, .notes = source->notes};
    self->converter = converter;
    self->encoding = encoding;
    bytes_room(&source->ahead, 1);
    return &self->source;
}
