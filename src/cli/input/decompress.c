/* Reads every member of a compressed file. Each is recognised afresh, so they may differ. */
#include "cli/input/codecs.h"
#include "cli/input/decoding.h"

enum { COMPRESSED_AT_ONCE = 128 << 10 };

struct decompressor {
    struct source source;
    const struct codec *codec; /* of this member, or the last */
    void *state;               /* NULL between members */
    bool has_failed;
};

#define MAGIC(bytes, codec)                                                                        \
    { bytes, sizeof(bytes) - 1, codec }

static const struct codec *recognise(struct source *source) {
    static const struct codec legacy_lz4 = {.name = "legacy lz4"};
    static const struct {
        const char *bytes;
        size_t length;
        const struct codec *codec;
    } magics[] = {
        MAGIC("\x1F\x8B", &gzip_codec),
        MAGIC("\x28\xB5\x2F\xFD", &zstd_codec),
        MAGIC("\xFD\x37zXZ\0", &xz_codec),
        MAGIC("BZh?1AY&SY", &bzip2_codec),
        MAGIC("BZh?\x17\x72\x45\x38\x50\x90", &bzip2_codec), /* of nothing */
        MAGIC("\x04\x22\x4D\x18", &lz4_codec),
        MAGIC("\x02\x21\x4C\x18", &legacy_lz4),
    };
    for (size_t i = 0; i < sizeof magics / sizeof *magics; i++) {
        if (source_starts_with(source, magics[i].bytes, magics[i].length)) {
            return magics[i].codec;
        }
    }
    /* A frame to be skipped, which zstd and lz4 share. */
    const bool may_be_skipped =
        source_ahead_length(source) > 0 && (source_ahead(source)[0] & 0xF0) == 0x50;
    return may_be_skipped && source_starts_with(source, "?\x2A\x4D\x18", 4) ? &zstd_codec : NULL;
}

static void fail(struct decompressor *self, const char *what) {
    note(&self->source.notes->error, formatted("the %s data %s", self->codec->name, what));
    self->has_failed = true;
}

/* Returns false if there is none. Zeros may pad a member. */
static bool begin_member(struct decompressor *self) {
    struct source *below = self->source.below;
    while (source_starts_with(below, "", 1)) {
        below->taken++;
    }
    if (source_ahead_length(below) == 0) {
        return false;
    }
    const struct codec *codec = recognise(below);
    self->codec = codec != NULL ? codec : self->codec;
    if (codec == NULL || codec->begin == NULL) {
        fail(self, codec == NULL ? "is followed by something else, which was not searched"
                                 : "cannot be read by this build; decompress it first");
        return false;
    }
    self->state = codec->begin();
    return true;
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
           (self->state != NULL || begin_member(self))) {
        flow.in = (unsigned char *)below->ahead.data + below->taken;
        flow.in_left = source_ahead_length(below);
        const enum step step = self->codec->step(self->state, &flow);
        below->taken = below->ahead.length - flow.in_left;
        if (step == STEP_ENDED_MEMBER) {
            end_member(source);
        } else if (step != STEP_GOES_ON) {
            fail(self, step == STEP_CORRUPT ? "is corrupt" : "needs more memory than there is");
        } else if (flow.out_left == room && flow.in_left == 0 &&
                   !source_look_ahead(below, COMPRESSED_AT_ONCE)) {
            fail(self, "is cut short");
        }
    }
    return room - flow.out_left;
}

struct source *source_decompressed(struct source *source) {
    const struct codec *codec = recognise(source);
    if (codec == NULL) {
        return source;
    }
    struct decompressor *self = allocate(1, sizeof *self);
    self->source = (struct source){
        .pull = pull, .release = end_member, .below = source, .notes = source->notes};
    self->codec = codec;
    return &self->source;
}
