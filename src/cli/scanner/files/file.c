#include "cli/scanner/files/file.h"

#include "cli/input/decoding.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_the_output(const struct options *options, const struct stat *input) {
    struct stat output;
    return options->output <= OUTPUT_JSON && options->max_count > 1 && S_ISREG(input->st_mode) &&
           fstat(STDOUT_FILENO, &output) == 0 && input->st_dev == output.st_dev &&
           input->st_ino == output.st_ino;
}

void file_attach(struct file *file, const struct options *options, struct source *source) {
    struct reader *reader = &file->reader;
    *reader = (struct reader){
        .source = options->raw_bytes ? source : source_decoded(source, options->encoding),
        .from = options->range_from,
        .to = options->range_to,
        .max_line_bytes = (size_t)options->max_line_bytes,
        .breaks_at_holes = skips_holes(options)};
    reader->offset = options->raw_bytes ? 0 : source_skip_mark(reader->source);
    if (reader->source != source) {
        /* Decoded lines have no place in the file, so all count as beginning at its first byte. */
        reader->to = reader->from == 0 && reader->to > 0 ? UINT64_MAX : 0;
    }
}

void file_open(struct file *file, const struct options *options, const struct entry *entry) {
    struct stat status;
    *file = (struct file){.descriptor = entry->descriptor >= 0
                                            ? dup(entry->descriptor)
                                            : open(entry->path, O_RDONLY | O_NOCTTY)};
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0) {
        file->notes.error = formatted("%s", strerror(errno));
    } else if (is_the_output(options, &status)) {
        file->notes.error = formatted("input file is also the output");
    } else {
        const bool is_whole = S_ISREG(status.st_mode) &&
                              (entry->descriptor < 0 || lseek(file->descriptor, 0, SEEK_CUR) == 0);
        struct source *source =
            source_of_file(file->descriptor, FROM_WHERE_IT_STANDS, &file->notes);
        file_attach(file, options, source);
        file->size = is_whole && file->reader.source == source ? (uint64_t)status.st_size : 0;
        /* Smaller ones include those, as in /proc, whose size says nothing. */
        file->has_spans =
            file->size > BLOCK_BYTES && !options->follows && file->notes.error == NULL;
    }
    if (file->has_spans) {
        file->reader.to = file->reader.to < file->size ? file->reader.to : file->size;
        file->next_span = file->reader.from;
        reader_free(&file->reader);
        lseek(file->descriptor, 0, SEEK_END); /* as reading standard input would leave it */
    } else if (file->reader.source == NULL && file->descriptor >= 0) {
        close(file->descriptor);
        file->descriptor = -1;
    }
}

static void move_notes(struct notes *from, struct notes *to) {
    note(&to->error, from->error);
    note(&to->warning, from->warning);
    *from = (struct notes){0};
}

/* The first line of a range follows one more newline than those before the range's last byte. */
static void count_lines_passed(const struct reader *reader, struct findings *findings) {
    findings->lines += reader->lines_passed + (reader->from > 0);
}

struct block file_read(struct file *file, struct searcher *searcher, struct findings *findings) {
    struct reader *reader = &file->reader;
    if (reader->source == NULL) {
        move_notes(&file->notes, &findings->notes);
        return (struct block){bytes_room(&searcher->room, 1), 0, 0};
    }
    const bool is_first = !reader->has_begun;
    const struct block block = reader_next(reader, &searcher->room);
    if (is_first) {
        count_lines_passed(reader, findings);
    }
    /* A decoder tells of an error while some of what it decoded is still to be read. */
    if (reader->has_ended) {
        move_notes(&file->notes, &findings->notes);
        reader_free(reader);
    } else if (file->notes.warning != NULL) {
        findings->notes.warning = formatted("%s", file->notes.warning);
    }
    return block;
}

uint64_t file_claim_span(struct file *file) {
    file->next_span += BLOCK_BYTES;
    return file->next_span - BLOCK_BYTES;
}

void search_span(const struct file *file, uint64_t from, struct searcher *searcher,
                 struct findings *findings) {
    struct reader reader = file->reader;
    const bool is_first = from == reader.from;
    if (from >= reader.to) {
        return;
    }
    if (from > 0 && !(is_first && numbers_lines(searcher->query->options))) {
        reader.offset = from - 1;
    }
    struct notes notes = {0};
    reader.source = source_of_file(file->descriptor, reader.offset, &notes);
    reader.from = from;
    reader.to = reader.to - from > BLOCK_BYTES ? from + BLOCK_BYTES : reader.to;
    while (!reader.has_ended) {
        const bool counts_passed = is_first && !reader.has_begun;
        const struct block block = reader_next(&reader, &searcher->room);
        if (counts_passed) {
            count_lines_passed(&reader, findings);
        }
        search_block(searcher, block, findings);
    }
    move_notes(&notes, &findings->notes);
    reader_free(&reader);
}

void file_close(struct file *file) {
    reader_free(&file->reader);
    free(file->notes.error);
    free(file->notes.warning);
    file->notes = (struct notes){0};
    if (file->descriptor >= 0) {
        close(file->descriptor);
    }
}
