/* The table of time and memory at ten times the text, the patterns and the length of a line. */
#include "suites/suites.h"

#include <stdio.h>

enum { MOST_TEXT_BYTES = 40 << 20, SHORTER_LINE = 1000 };

static void take_all(struct workload *self) {
    const struct workload *source = self->source;
    self->text = source->text;
    self->text.length = min_size(self->text.length, MOST_TEXT_BYTES);
    self->lines = source->lines;
    self->flags = source->flags;
    self->errors = source->errors;
    self->mode = source->mode;
}

static void take_tenth_of_text(struct workload *self) {
    take_all(self);
    self->text.length /= 10;
}

static void take_tenth_of_patterns(struct workload *self) {
    take_all(self);
    self->lines = (struct buffer){0};
    size_t number = 0;
    for (struct pattern pattern = {0}; next_pattern(self->source, &pattern); number++) {
        append(&self->lines, pattern.bytes, number % 10 == 0 ? pattern.length + 1 : 0);
    }
}

/* The same number of lines whatever their length, so that linear time is ten times as long. */
static void rewrap(struct workload *self, size_t line_bytes) {
    take_all(self);
    const size_t length = self->text.length / (10 * SHORTER_LINE) * line_bytes;
    self->text = (struct buffer){0};
    append(&self->text, self->source->text.data, length);
    uint8_t *text = self->text.data;
    for (size_t at = 0; at < length; at++) {
        text[at] = (at + 1) % line_bytes == 0 ? '\n' : text[at] == '\n' ? ' ' : text[at];
    }
}

static void take_long_lines(struct workload *self) {
    rewrap(self, 10 * SHORTER_LINE);
}

static void take_short_lines(struct workload *self) {
    rewrap(self, SHORTER_LINE);
}

void add_scaling_table(const struct workloads *workloads) {
    static const char *const sources[] = {"feed-10k", "rules-400", "fuzzy-set-32"};
    static const struct {
        const char *name;
        void (*make)(struct workload *), (*make_tenth)(struct workload *);
    } ways[] = {{"text", take_all, take_tenth_of_text},
                {"patterns", take_all, take_tenth_of_patterns},
                {"line", take_long_lines, take_short_lines}};
    struct table *table = growth_table("scaling", "matching lines, and the matcher's memory after",
                                       trawl(""), lines_as_a_whole);
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        struct workload *source = workloads_find(workloads, sources[i]);
        for (size_t way = 0; source != NULL && way < sizeof ways / sizeof *ways; way++) {
            char name[NAME_BYTES];
            (void)snprintf(name, sizeof name, "%s-%s", sources[i], ways[way].name);
            struct workload *workload = derive(name, source, ways[way].make);
            workload->tenth = derive(name, source, ways[way].make_tenth);
            table_add_row(table, workload);
        }
    }
}
