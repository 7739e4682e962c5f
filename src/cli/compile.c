#include "cli/compile.h"

#include "cli/format.h"
#include "cli/reader.h"
#include "cli/report.h"

#include <string.h>

struct compiler {
    const struct options *options;
    trawl_builder *builder;
    size_t count;
    const char *file; /* that is being read, or NULL */
    size_t line;
};

static bool refuse(const struct compiler *compiler, const char *why) {
    return compiler->file != NULL ? complain("%s:%zu: %s", compiler->file, compiler->line, why)
                                  : complain("%s", why);
}

static bool add(struct compiler *compiler, const char *pattern, size_t length) {
    unsigned flags = (compiler->options->ignores_case ? TRAWL_CASELESS : 0) |
                     (compiler->options->fixed_strings ? 0 : TRAWL_REGEX);
    compiler->count++;
    return trawl_builder_add(compiler->builder, pattern, length, flags) == TRAWL_OK ||
           refuse(compiler, trawl_builder_error(compiler->builder));
}

/* As in grep, each newline in an argument starts another pattern. */
static bool add_argument(struct compiler *compiler, const char *text) {
    for (;;) {
        size_t length = strcspn(text, "\n");
        if (!add(compiler, text, length)) {
            return false;
        }
        if (text[length] == '\0') {
            return true;
        }
        text += length + 1;
    }
}

static bool add_lines(struct compiler *compiler, struct block block) {
    const bool is_text = !compiler->options->raw_bytes;
    if (is_text && compiler->line == 0 && undecoded_format(block) != NULL) {
        return complain("%s: holds %s; save the patterns as plain UTF-8, or use -U for raw bytes",
                        compiler->file, undecoded_format(block));
    }
    size_t start = is_text && compiler->line == 0 ? byte_order_mark_length(block) : 0;
    while (start < block.length) {
        const char *line = block.text + start;
        const char *newline = memchr(line, '\n', block.length - start);
        size_t length = newline != NULL ? (size_t)(newline - line) : block.length - start;
        start += length + 1;
        compiler->line++;
        if (!add(compiler, line, length - (is_text && length > 0 && line[length - 1] == '\r'))) {
            return false;
        }
    }
    return true;
}

static bool add_file(struct compiler *compiler, const char *path) {
    struct reader reader;
    if (!reader_open(&reader, path, compiler->options->max_line_bytes)) {
        return false;
    }
    compiler->file = reader.name;
    compiler->line = 0;
    bool is_added = true;
    for (struct block block; is_added && reader_next(&reader, &block);) {
        is_added = add_lines(compiler, block);
    }
    compiler->file = NULL;
    return reader_close(&reader) && is_added;
}

static bool configure(trawl_builder *builder, const struct options *options) {
    trawl_mode mode = options->fixed_strings ? TRAWL_LEFTMOST_LONGEST : TRAWL_LEFTMOST_FIRST;
    return (trawl_builder_set_mode(builder, mode) == TRAWL_OK &&
            trawl_builder_set_isa(builder, options->isa) == TRAWL_OK &&
            trawl_builder_set_engine(builder, options->engine) == TRAWL_OK &&
            trawl_builder_set_verify(builder, options->verifies) == TRAWL_OK) ||
           complain("%s", trawl_builder_error(builder));
}

trawl_matcher *compile_patterns(const struct options *options, size_t *pattern_count) {
    struct compiler compiler = {.options = options, .builder = trawl_builder_new()};
    bool is_sound =
        compiler.builder != NULL ? configure(compiler.builder, options) : complain("out of memory");
    for (size_t i = 0; i < options->source_count && is_sound; i++) {
        struct pattern_source source = options->sources[i];
        is_sound = source.is_file ? add_file(&compiler, source.text)
                                  : add_argument(&compiler, source.text);
    }
    trawl_matcher *matcher = NULL;
    if (is_sound && trawl_builder_build(compiler.builder, &matcher) != TRAWL_OK) {
        complain("%s", trawl_builder_error(compiler.builder));
    }
    trawl_builder_free(compiler.builder);
    *pattern_count = compiler.count;
    return matcher;
}
