/* One file being read. A large plain one is read in spans, by any threads at once. */
#ifndef TRAWL_CLI_SCANNER_FILES_FILE_H
#define TRAWL_CLI_SCANNER_FILES_FILE_H

#include "cli/input/mapping.h"
#include "cli/scanner/files/walk.h"

struct file {
    int descriptor;       /* -1 unless it is open */
    uint64_t size;        /* of its text, or 0 if that is unknown */
    struct reader reader; /* of the whole file, or else the model for each span's */
    struct notes notes;   /* of that reader */
    struct mapping mapping;
    bool is_opened, has_spans, is_mapped;
    uint64_t next_span; /* where it begins */
    /* Set if it is a regular file, and its text is its bytes. */
    bool is_stored_plainly;
    uint64_t stored_size, stored_start;
    /* The lines that a search holds back, and how to free them. */
    void *held;
    void (*free_held)(void *held);
};

/* Whether the search of this file could find the lines that it prints. */
bool is_the_output(const struct options *options, const struct stat *input);

/* On failure it leaves a note. The file must not move. */
void file_open(struct file *file, const struct options *options, const struct entry *entry);

/* Reads through a source, which has the file's notes, and which it will free. */
void file_attach(struct file *file, const struct options *options, struct source *source);

/* Returns where the next span begins, and moves past it. */
uint64_t file_claim_span(struct file *file);

static inline bool file_has_ended(const struct file *file) {
    return file->has_spans ? file->next_span >= file->reader.to : file->reader.source == NULL;
}

/* Leaves standard input at that offset in its text, for the next program, if it can. */
void file_leave_input_at(const struct file *file, uint64_t offset);

void file_release_descriptor(struct file *file);
void file_close(struct file *file);

#endif
