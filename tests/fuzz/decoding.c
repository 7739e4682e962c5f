/* A byte that picks an encoding and a size of reads, and then a file. Its text does not depend on
 * how it arrives, and the reader cuts that only at the end of a line or in a hole. */
#include "cli/input/decoding.h"
#include "cli/common/spelling.h"
#include "cli/input/charset.h"
#include "cli/input/newlines.h"
#include "cli/input/reader.h"
#include "fuzz/fuzz.h"

enum { MOST_TEXT = 1 << 20 };

/* Returns whether it was read to its end without an error. */
static bool read_all(struct bytes saved, const char *encoding, size_t at_once, struct bytes *text) {
    struct notes notes = {0};
    struct source *file = source_of_text(saved.data, saved.length, at_once, &notes);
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

/* A start spares the fuzzer the search for a signature. That of plain text rules any out. */
static const char plain[] = "aa";

static const struct choice {
    const char *encoding, *start;
} choices[] = {
    {NULL, ""},
    {"UTF-8", ""},
    {"UTF-16BE", ""},
    {"UTF-32LE", ""},
    {"CP1251", ""},
    {"SHIFT_JIS", plain},
    {"GB18030", plain},
    {"CP1258", plain},
    {"CP949", plain},
    {"ISO-2022-JP", plain},
    {"UTF-7", plain},
    {"IBM939", ""},
    {"LATIN1", "\x1F\x9D"},
    {"LATIN1", "\x1F\x9D\x89"},
    {"LATIN1", "\x1F\x9D\x90"},
    {"LATIN1", "LZIP\1\x0C"},
};

/* Else most of the time goes on loading iconv's modules again. */
static void hold_converter(const struct choice *choice) {
    static iconv_t held[sizeof choices / sizeof *choices];
    if (choice->encoding != NULL && held[choice - choices] == NULL) {
        open_converter(choice->encoding, &held[choice - choices]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    const struct choice *choice = &choices[data[0] % 8 + data[0] / 128 * 8];
    hold_converter(choice);
    struct bytes file = {0};
    add_string(&file, choice->start);
    bytes_add(&file, data + 1, size - 1);
    struct bytes whole = {0};
    struct bytes pieces = {0};
    const bool is_sound = read_all(file, choice->encoding, SIZE_MAX, &whole);
    const bool is_sound_in_pieces =
        read_all(file, choice->encoding, data[0] / 8 % 16 + 1U, &pieces);
    /* Without a name, a first line that arrives alone is judged without what follows it. */
    if (is_sound && is_sound_in_pieces && choice->encoding != NULL) {
        require(whole.length == pieces.length &&
                    (whole.length == 0 || memcmp(whole.data, pieces.data, whole.length) == 0),
                "the text is the same");
    }
    if (is_sound && choice->start == plain) {
        require(count_newlines(whole.data, whole.length) >= count_newlines(file.data, file.length),
                "no newline is lost");
    }
    bytes_free(&file);
    bytes_free(&whole);
    bytes_free(&pieces);
    return 0;
}
