/* Tells compressed files and archives by their first bytes. No plain line of text agrees with a
 * signature, so none is mistaken, or held up on a pipe. It is all in the header so that trawl-text
 * can name a format without linking the libraries that read it. */
#ifndef TRAWL_CLI_INPUT_FORMATS_H
#define TRAWL_CLI_INPUT_FORMATS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum packing {
    PACKED_GZIP,
    PACKED_ZSTD,
    PACKED_XZ,
    PACKED_LZMA,
    PACKED_LZIP,
    PACKED_BZIP2,
    PACKED_LZ4,
    PACKED_LZW,
    PACKED_OTHERWISE,
    PACKED_AS_ARCHIVE /* of files, each compressed or not */
};

struct format {
    const char *name;
    enum packing packing;
    const char *signature; /* in which ? is any byte, but for a newline among the first four */
    size_t length;
    bool (*confirm)(const unsigned char *header); /* may be NULL */
};

/* zstd and lz4 share such frames. */
static inline bool is_skippable_frame(const unsigned char *header) {
    return header[0] >> 4 == 5;
}

/* The format has no magic: only a byte of settings, and the sizes of the dictionary and the text.
 * Encoders round the first up to 2^n, 3 * 2^n or whole MiB, and do not state a size of 0. */
static inline bool is_lzma_header(const unsigned char *header) {
    enum { SETTINGS = 9 * 5 * 5, LEAST_DICTIONARY = 4096, MIB = 1 << 20 };
    const uint32_t size =
        (uint32_t)header[2] << 8 | (uint32_t)header[3] << 16 | (uint32_t)header[4] << 24;
    return header[0] < SETTINGS && size >= LEAST_DICTIONARY &&
           (size % MIB == 0 || size >> __builtin_ctz(size) <= 3) &&
           (header[5] | header[6] | header[7] | header[8] | header[9]) != 0;
}

#define SIGNED(bytes) .signature = (bytes), .length = sizeof(bytes) - 1

/* NULL for text. `*may_change` is set if more bytes could alter that. */
static inline const struct format *format_of(const char *bytes, size_t length, bool *may_change) {
    static const struct format formats[] = {
        {"gzip", PACKED_GZIP, SIGNED("\x1F\x8B")},
        {"zstd", PACKED_ZSTD, SIGNED("\x28\xB5\x2F\xFD")},
        {"zstd", PACKED_ZSTD, SIGNED("?\x2A\x4D\x18"), is_skippable_frame},
        {"xz", PACKED_XZ, SIGNED("\xFD\x37zXZ\0")},
        {"lzma", PACKED_LZMA, SIGNED("?\0???\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0"), is_lzma_header},
        {"lzma", PACKED_LZMA, SIGNED("\x5D\0????????\0\0\0\0"), is_lzma_header},
        {"lzip", PACKED_LZIP, SIGNED("LZIP\1")},
        {"bzip2", PACKED_BZIP2, SIGNED("BZh?1AY&SY")},
        {"bzip2", PACKED_BZIP2, SIGNED("BZh?\x17\x72\x45\x38\x50\x90")}, /* of nothing */
        {"lz4", PACKED_LZ4, SIGNED("\x04\x22\x4D\x18")},
        {"compress (.Z)", PACKED_LZW, SIGNED("\x1F\x9D")},
        {"legacy lz4", PACKED_OTHERWISE, SIGNED("\x02\x21\x4C\x18")},
        {"lzop", PACKED_OTHERWISE, SIGNED("\x89LZO\0\r\n\x1A\n")},
        {"snappy", PACKED_OTHERWISE, SIGNED("\xFF\6\0\0sNaPpY")},
        {"zip", PACKED_AS_ARCHIVE, SIGNED("PK\3\4")},
        {"7z", PACKED_AS_ARCHIVE, SIGNED("7z\xBC\xAF\x27\x1C")},
        {"rar", PACKED_AS_ARCHIVE, SIGNED("Rar!\x1A\7")},
    };
    *may_change = false;
    for (const struct format *format = formats; format < formats + sizeof formats / sizeof *formats;
         format++) {
        size_t at = 0;
        while (at < length && at < format->length &&
               (format->signature[at] == '?' ? at >= 4 || bytes[at] != '\n'
                                             : bytes[at] == format->signature[at])) {
            at++;
        }
        if (at < format->length) {
            *may_change |= at == length;
        } else if (format->confirm == NULL || format->confirm((const unsigned char *)bytes)) {
            *may_change = false;
            return format;
        }
    }
    return NULL;
}

#undef SIGNED

#endif
