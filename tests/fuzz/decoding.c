/* A byte that picks an encoding and a size of reads, and then a file. Its text does not depend on
 * how it arrives, and the reader cuts that only at the end of a line or in a hole. */
#include "cli/input/decoding.h"
#include "cli/input/reader.h"
#include "fuzz/fuzz.h"

enum { MOST_TEXT = 1 << 20 };

/* Returns whether it was read to its end without an error. */
static bool read_all(const uint8_t *data, size_t size, const char *encoding, size_t at_once,
                     struct bytes *text) {
    struct notes notes = {0};
    struct source *file = source_of_text((const char *)data, size, at_once, &notes);
    struct reader reader = {.source = source_decoded(file, encoding),
                            .to = UINT64_MAX,
                            .max_line_bytes = MOST_TEXT,
                            .breaks_at_holes = true};
    struct bytes room = {0};
    while (!reader.has_ended && text->length < MOST_TEXT) {
        const struct block block = reader_next(&reader, &room);
        require(block.offset == text->length, "blocks follow on each other");
        require(reader.has_ended || block.text[block.length - 1] == '\n' ||
                    block.text[block.length - 1] == '\0',
                "a block ends with a line");
        bytes_add(text, block.text, block.length);
    }
    const bool is_whole = reader.has_ended && notes.error == NULL && text->length < MOST_TEXT / 2;
    reader_free(&reader);
    bytes_free(&room);
    free(notes.error);
    free(notes.warning);
    return is_whole;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const encodings[] = {NULL,     "UTF-8",     "UTF-16BE", "UTF-32LE",
                                            "CP1251", "SHIFT_JIS", "GB18030",  "CP1258"};
    if (size == 0) {
        return 0;
    }
    const char *encoding = encodings[data[0] % 8];
    struct bytes whole = {0};
    struct bytes pieces = {0};
    const bool is_sound = read_all(data + 1, size - 1, encoding, SIZE_MAX, &whole);
    const bool is_sound_in_pieces =
        read_all(data + 1, size - 1, encoding, data[0] / 8 + 1U, &pieces);
    /* Without a mark or a name, UTF-16 is recognised by what the first read gives. */
    if (is_sound && is_sound_in_pieces && encoding != NULL) {
        require(whole.length == pieces.length &&
                    (whole.length == 0 || memcmp(whole.data, pieces.data, whole.length) == 0),
                "the text is the same");
    }
    bytes_free(&whole);
    bytes_free(&pieces);
    return 0;
}
