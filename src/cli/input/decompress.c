/* Reads every member of a compressed file. Each is recognised afresh, so they may differ. */
#include "cli/input/codecs.h"
#include "cli/input/decoding.h"
#include "cli/input/formats.h"

enum { COMPRESSED_AT_ONCE = 128 << 10 };

struct decompressor {
    struct source source;
    const struct format *format; /* of this member, or the last */
    const struct codec *codec;
    void *state; /* NULL between members */
    bool has_failed;
};

static const struct codec *const codecs[PACKED_AS_ARCHIVE + 1] = {
    [PACKED_GZIP] = &gzip_codec, [PACKED_ZSTD] = &zstd_codec, [PACKED_XZ] = &xz_codec,
    [PACKED_LZMA] = &lzma_codec, [PACKED_LZIP] = &lzip_codec, [PACKED_BZIP2] = &bzip2_codec,
    [PACKED_LZ4] = &lz4_codec,   [PACKED_LZW] = &lzw_codec};

static const struct format *recognise(struct source *source) {
    for (bool may_change;;) {
        const struct format *format =
            format_of(source_ahead(source), source_ahead_length(source), &may_change);
        if (!may_change || !source_look_ahead(source, FIRST_LOOK)) {
            return format;
        }
    }
}

static void fail(struct decompressor *self, const char *what) {
    note(&self->source.notes->error, formatted("the %s data %s", self->format->name, what));
    self->has_failed = true;
}

static bool begin_member(struct decompressor *self, const struct format *format) {
    self->format = format;
    self->codec = codecs[format->packing];
    if (self->codec == NULL || self->codec->begin == NULL) {
        fail(self, "cannot be read by this build; decompress it first");
        return false;
    }
    self->state = self->codec->begin();
    return true;
}

/* Returns false if there is none. Zeros may pad a member. */
static bool begin_next_member(struct decompressor *self) {
    struct source *below = self->source.below;
    while (source_starts_with(below, "", 1)) {
        below->taken++;
    }
    if (source_ahead_length(below) == 0) {
        return false;
    }
    const struct format *format = recognise(below);
    if (format == NULL) {
        fail(self, "is followed by something else, which was not searched");
        return false;
    }
    return begin_member(self, format);
}

static void end_member(struct source *source) {
    struct decompressor *self = (struct decompressor *)source;
    if (self->state != NULL) {
        self->codec->end(self->state);
        self->state = NULL;
    }
}

static size_t pull(struct source *source, char *out, size_t room) {
    struct decompressor *self = (struct decompressor *)source;
    struct source *below = source->below;
    struct flow flow = {.out = (unsigned char *)out, .out_left = room};
    while (flow.out_left == room && !self->has_failed &&
           (self->state != NULL || begin_next_member(self))) {
        flow.in = (unsigned char *)below->ahead.data + below->taken;
        flow.in_left = source_ahead_length(below);
        const enum step step = self->codec->step(self->state, &flow);
        below->taken = below->ahead.length - flow.in_left;
        if (step == STEP_ENDED_MEMBER) {
            end_member(source);
        } else if (step == STEP_CORRUPT || step == STEP_OUT_OF_MEMORY) {
            fail(self, step == STEP_CORRUPT ? "is corrupt" : "needs more memory than there is");
        } else if (flow.out_left == room && flow.in_left == 0 &&
                   !source_look_ahead(below, COMPRESSED_AT_ONCE)) {
            if (step == STEP_MAY_END) {
                end_member(source);
            } else {
                fail(self, "is cut short");
            }
        }
    }
    return room - flow.out_left;
}

struct source *source_decompressed(struct source *source) {
    const struct format *format = recognise(source);
    if (format == NULL) {
        return source;
    }
    /* Trees are full of jars and documents, which must not make a search fail. */
    if (format->packing == PACKED_AS_ARCHIVE) {
        note(&source->notes->warning,
             formatted("it is a %s archive, whose files are not unpacked", format->name));
        return source;
    }
    struct decompressor *self = allocate(1, sizeof *self);
    self->source = (struct source){
        .pull = pull, .release = end_member, .below = source, .notes = source->notes};
    begin_member(self, format);
    return &self->source;
}
