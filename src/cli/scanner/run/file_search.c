#include "cli/scanner/run/file_search.h"

#include "cli/scanner/search/multiline.h"

static void move_notes(struct notes *from, struct notes *to) {
    note(&to->error, from->error);
    note(&to->warning, from->warning);
    *from = (struct notes){0};
}

/* The first line of a range follows one more newline than those before the range's last byte. */
static void count_lines_passed(const struct reader *reader, struct findings *findings) {
    findings->lines += reader->lines_passed + (reader->from > 0);
}

static void free_multiline(void *multiline) {
    multiline_free(multiline);
}

/* Takes a block as it was read, and gives the lines whose matches are now known. */
static struct block decide_lines(struct file *file, struct searcher *searcher, struct block block) {
    if (file->held == NULL) {
        file->held = multiline_new(searcher->selector.query, block.offset);
        file->free_held = free_multiline;
    }
    char *error = multiline_add(file->held, block, file->reader.has_ended);
    file->reader.has_ended |= error != NULL;
    note(&file->notes.error, error);
    return multiline_take(file->held, &searcher->room, &searcher->selector.matches);
}

struct block read_block(struct file *file, struct searcher *searcher, struct findings *findings) {
    struct reader *reader = &file->reader;
    if (reader->source == NULL) {
        move_notes(&file->notes, &findings->notes);
        return (struct block){bytes_room(&searcher->room, 1), 0, 0};
    }
    const bool is_first = !reader->has_begun;
    struct block block = reader_next(reader, &searcher->room);
    if (is_first) {
        count_lines_passed(reader, findings);
    }
    if (searcher->selector.query->options->is_multiline) {
        block = decide_lines(file, searcher, block);
    }
    /* A decoder tells of an error while some of what it decoded is still to be read. */
    if (reader->has_ended) {
        move_notes(&file->notes, &findings->notes);
        reader_free(reader);
        file_release_descriptor(file); /* here, and not in the one thread that prints */
    } else if (file->notes.warning != NULL) {
        findings->notes.warning = formatted("%s", file->notes.warning);
    }
    return block;
}

struct mapped_search {
    struct searcher *searcher;
    struct findings *findings;
};

static bool search_mapped(struct block block, void *user) {
    const struct mapped_search *search = user;
    return search_unless_binary(search->searcher, block, search->findings);
}

void search_span(struct file *file, uint64_t from, struct searcher *searcher,
                 struct findings *findings) {
    struct reader reader = file->reader;
    const bool is_first = from == reader.from;
    if (from >= reader.to) {
        return;
    }
    reader.from = from;
    reader.to = reader.to - from > BLOCK_BYTES ? from + BLOCK_BYTES : reader.to;
    if (file->is_mapped && !is_first &&
        mapping_attempt(&file->mapping, reader.from, reader.to, search_mapped,
                        &(struct mapped_search){searcher, findings})) {
        return;
    }
    findings_clear(findings); /* of what a failed attempt left */
    if (from > 0 && !(is_first && numbers_lines(searcher->selector.query->options))) {
        reader.offset = from - 1;
    }
    struct notes notes = {0};
    reader.source = source_of_file(file->descriptor, reader.offset, &notes);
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
