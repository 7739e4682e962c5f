#include "cli/scanner/files/file.h"

#include "cli/input/decoding.h"
#include "cli/input/lone_returns.h"
#include "cli/scanner/files/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_the_output(const struct options *options, const struct stat *input) {
    return options->output <= OUTPUT_JSON && (options->max_count > 1 || options->follows) &&
           S_ISREG(input->st_mode) && input->st_dev == options->output_file.st_dev &&
           input->st_ino == options->output_file.st_ino;
}

void file_attach(struct file *file, const struct options *options, struct source *source) {
    struct reader *reader = &file->reader;
    *reader = (struct reader){.source = options->raw_bytes ? source
                                        : options->line_end == '\0'
                                            ? source_decoded_with_nuls(source, options->encoding)
                                            : source_decoded(source, options->encoding),
                              .from = options->range_from,
                              .to = options->range_to,
                              .max_line_bytes = (size_t)options->max_line_bytes,
                              .ends_lines_at_nul = options->line_end == '\0',
                              .breaks_at_holes = skips_holes(options)};
    reader->offset = options->raw_bytes ? 0 : source_skip_mark(reader->source);
    if (options->splits_at_returns) {
        reader->source = source_with_returns_as_newlines(reader->source);
    }
    if (reader->source != source) {
        /* Decoded lines have no place in the file, so all count as beginning at its first byte. */
        reader->to = reader->from == 0 && reader->to > 0 ? UINT64_MAX : 0;
    }
}

static void cut_into_spans(struct file *file, const struct options *options) {
    file->has_spans = true;
    file->reader.to = file->reader.to < file->size ? file->reader.to : file->size;
    file->next_span = file->reader.from;
    file->is_mapped = options->threads == 1 && options->maps_files != WHEN_NEVER &&
                      options->line_end == '\n' &&
                      options->max_line_bytes >= 2 * (uint64_t)BLOCK_BYTES;
    file->mapping = (struct mapping){.descriptor = file->descriptor,
                                     .size = file->size,
                                     .is_forced = options->maps_files == WHEN_ALWAYS};
    reader_free(&file->reader);
    lseek(file->descriptor, 0, SEEK_END); /* as reading standard input would leave it */
}

/* Returns false after a note. In a tree of small files the system's calls are most of the work, so
 * one that its folder has told of is read first, and asked about only if there is more. */
static bool attach_own_source(struct file *file, const struct options *options,
                              const struct entry *entry, struct source *source) {
    if (entry->ordinary_inode != 0 && entry->ordinary_inode != options->output_file.st_ino &&
        !options->aligns_tabs && source_is_small(source)) {
        file_attach(file, options, source);
        return true;
    }
    struct stat status;
    const int error = fstat(file->descriptor, &status) == 0 ? 0 : errno;
    if (error != 0 || is_the_output(options, &status)) {
        note(&file->notes.error,
             formatted("%s", error != 0 ? strerror(error) : "input file is also the output"));
        return false;
    }
    const off_t start = entry->descriptor >= 0 ? lseek(file->descriptor, 0, SEEK_CUR) : 0;
    file_attach(file, options, source);
    file->is_stored_plainly =
        S_ISREG(status.st_mode) && start >= 0 && file->reader.source == source;
    file->stored_size = (uint64_t)status.st_size;
    file->stored_start = (uint64_t)start;
    file->size = file->is_stored_plainly && start == 0 ? file->stored_size : 0;
    return true;
}

void file_open(struct file *file, const struct options *options, const struct entry *entry) {
    *file = (struct file){.descriptor = entry->descriptor >= 0
                                            ? dup(entry->descriptor)
                                            : open_path(entry->path, O_RDONLY | O_NOCTTY)};
    if (file->descriptor < 0) {
        file->notes.error = formatted("%s", strerror(errno));
        return;
    }
    struct source *source = source_of_file(file->descriptor, FROM_WHERE_IT_STANDS, &file->notes);
    file->is_opened = attach_own_source(file, options, entry, source);
    if (!file->is_opened) {
        source_free(source);
        file_release_descriptor(file);
    } else if (file->size > BLOCK_BYTES && !options->follows && !options->is_multiline &&
               file->notes.error == NULL && file->notes.warning == NULL) {
        /* Smaller ones include those, as in /proc, whose size says nothing. */
        cut_into_spans(file, options);
    }
}

void file_leave_input_at(const struct file *file, uint64_t offset) {
    /* The last line may lack the newline that the offset counts. */
    const uint64_t place = file->stored_start + offset;
    if (file->is_stored_plainly) {
        lseek(STDIN_FILENO, (off_t)(place - (place == file->stored_size + 1)), SEEK_SET);
    }
}

void file_release_descriptor(struct file *file) {
    if (file->descriptor >= 0) {
        close(file->descriptor);
        file->descriptor = -1;
    }
}

uint64_t file_claim_span(struct file *file) {
    file->next_span += BLOCK_BYTES;
    return file->next_span - BLOCK_BYTES;
}

void file_close(struct file *file) {
    if (file->held != NULL) {
        file->free_held(file->held);
        file->held = NULL;
    }
    mapping_close(&file->mapping);
    reader_free(&file->reader);
    free(file->notes.error);
    free(file->notes.warning);
    file->notes = (struct notes){0};
    file_release_descriptor(file);
}
