#include "cli/format.h"

#include <string.h>

static bool starts_with(struct block block, const char *prefix) {
    return block.length >= strlen(prefix) && memcmp(block.text, prefix, strlen(prefix)) == 0;
}

/* Without a mark, UTF-16 shows as Latin letters with a NUL beside each. */
static bool alternates_with_nul(struct block start) {
    const char *text = start.text;
    return start.length >= 4 && (text[0] == 0) == (text[2] == 0) &&
           (text[1] == 0) == (text[3] == 0) && (text[0] == 0) != (text[1] == 0);
}

const char *undecoded_format(struct block start) {
    static const struct {
        const char *prefix, *name;
    } formats[] = {
        {"\xFF\xFE", "UTF-16 text"},  {"\xFE\xFF", "UTF-16 text"},
        {"\x1F\x8B", "gzip data"},    {"\x28\xB5\x2F\xFD", "zstd data"},
        {"\xFD\x37zXZ", "xz data"},   {"\x04\x22\x4D\x18", "lz4 data"},
        {"BZh91AY&SY", "bzip2 data"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (starts_with(start, formats[i].prefix)) {
            return formats[i].name;
        }
    }
    return alternates_with_nul(start) ? "UTF-16 text" : NULL;
}

size_t byte_order_mark_length(struct block start) {
    return starts_with(start, "\xEF\xBB\xBF") ? 3 : 0;
}
