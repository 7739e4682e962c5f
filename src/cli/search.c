/* The library finds the matching lines of a block; the lines between them are those for -v. */
#include "cli/search.h"

#include "cli/format.h"
#include "cli/output.h"
#include "cli/reader.h"
#include "cli/report.h"

#include <inttypes.h>
#include <string.h>

struct file_search {
    const struct options *options;
    const trawl_matcher *matcher;
    const char *name;
    uint64_t selected;
    trawl_status status;
    struct block block;
    uint64_t block_offset;
    size_t next_line;     /* the first in the block that is not known to match or not to */
    size_t numbered_to;   /* in the block */
    uint64_t line_number; /* of the line at `numbered_to` */
    size_t line_start;    /* of the line whose matches are being printed */
};

/* A byte-sized sum lets the compiler add a whole vector of comparisons at once. */
static size_t count_newlines(const char *text, size_t length) {
    enum { GROUP = 128 };
    size_t count = 0;
    for (; length >= GROUP; text += GROUP, length -= GROUP) {
        uint8_t in_group = 0;
        for (size_t i = 0; i < GROUP; i++) {
            in_group = (uint8_t)(in_group + (text[i] == '\n'));
        }
        count += in_group;
    }
    for (size_t i = 0; i < length; i++) {
        count += text[i] == '\n';
    }
    return count;
}

static void number_lines_to(struct file_search *search, size_t at) {
    if (search->options->shows_line_number) {
        search->line_number +=
            count_newlines(search->block.text + search->numbered_to, at - search->numbered_to);
        search->numbered_to = at;
    }
}

static void print_span(struct file_search *search, size_t start, size_t end) {
    number_lines_to(search, start);
    struct origin origin = {search->name, search->line_number, search->block_offset + start};
    output_text(search->options, origin, search->block.text + start, end - start);
}

static int print_match(const trawl_match *match, void *user) {
    struct file_search *search = user;
    if (match->start < match->end) {
        print_span(search, search->line_start + match->start, search->line_start + match->end);
    }
    return 0;
}

/* Returns whether the rest of the file no longer matters. */
static bool select_line(struct file_search *search, size_t start, size_t end) {
    const struct options *options = search->options;
    search->selected++;
    if (options->output == OUTPUT_LINES) {
        print_span(search, start, end);
    } else if (options->output == OUTPUT_MATCHES && !options->inverts) {
        search->line_start = start;
        search->status = trawl_scan(search->matcher, search->block.text + start, end - start,
                                    print_match, search);
    }
    return options->output >= OUTPUT_FILE_NAME || search->status != TRAWL_OK;
}

static bool select_lines_before(struct file_search *search, size_t to) {
    for (size_t start = search->next_line; start < to;) {
        const char *newline = memchr(search->block.text + start, '\n', to - start);
        size_t end = newline != NULL ? (size_t)(newline - search->block.text) : to;
        if (select_line(search, start, end)) {
            return true;
        }
        start = end + 1;
    }
    return false;
}

static int on_matching_line(const trawl_match *line, void *user) {
    struct file_search *search = user;
    bool is_done = search->options->inverts ? select_lines_before(search, line->start)
                                            : select_line(search, line->start, line->end);
    search->next_line = line->end + 1;
    return is_done;
}

/* Returns whether to go on. */
static bool search_block(struct file_search *search) {
    search->next_line = 0;
    search->numbered_to = 0;
    trawl_status status = trawl_scan_lines(search->matcher, search->block.text,
                                           search->block.length, on_matching_line, search);
    if (status != TRAWL_OK) {
        search->status = status < 0 ? status : search->status;
        return false;
    }
    if (search->options->inverts && select_lines_before(search, search->block.length)) {
        return false;
    }
    number_lines_to(search, search->block.length);
    search->block_offset += search->block.length;
    return !output_has_failed();
}

static void search_blocks(struct file_search *search, struct reader *reader) {
    for (bool goes_on = true; goes_on && reader_next(reader, &search->block);) {
        const char *format = search->block_offset == 0 ? undecoded_format(search->block) : NULL;
        if (format != NULL && !search->options->raw_bytes) {
            complain("%s: warning: holds %s, which is searched as raw bytes", search->name, format);
        }
        goes_on = search_block(search);
        if (reader->may_block) {
            output_flush();
        }
    }
    if (search->status == TRAWL_ERROR_VERIFY) {
        complain("%s: verification failed in the block at byte %" PRIu64 ": %s", search->name,
                 search->block_offset, trawl_matcher_error(search->matcher));
    } else if (search->status != TRAWL_OK) {
        complain("%s: %s", search->name, trawl_status_message(search->status));
    }
}

struct outcome search_file(const struct options *options, const trawl_matcher *matcher,
                           const char *path) {
    struct reader reader;
    if (!reader_open(&reader, path, options->max_line_bytes)) {
        return (struct outcome){.has_failed = true};
    }
    struct file_search search = {
        .options = options, .matcher = matcher, .name = reader.name, .line_number = 1};
    /* Lines printed into the file being read would be found again, until the disk is full. */
    bool would_loop = reader.is_output && options->output <= OUTPUT_MATCHES;
    if (would_loop) {
        complain("%s: input file is also the output", reader.name);
    } else {
        search_blocks(&search, &reader);
    }
    if (options->output == OUTPUT_COUNT) {
        output_count(options, search.name, search.selected);
    } else if (options->output == OUTPUT_FILE_NAME && search.selected > 0) {
        output_file_name(search.name);
    }
    bool is_read = reader_close(&reader);
    return (struct outcome){search.selected > 0,
                            !is_read || would_loop || search.status != TRAWL_OK};
}
