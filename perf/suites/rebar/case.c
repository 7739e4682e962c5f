/* Turns a file's records into a case. Values are copied out of the file, so that a haystack starts
 * on a cache line however long the records before it are. */
#include "suites/rebar/case.h"

#include "suites/rebar/printable.h"
#include "suites/rebar/xz.h"
#include "workloads/load.h"

#include <string.h>

static const struct model models[] = {
    {.name = "compile", .task = TASK_COUNT, .times_build = true},
    {.name = "count", .task = TASK_COUNT},
    {.name = "count-spans", .task = TASK_SPANS},
    {.name = "count-captures", .task = TASK_CAPTURES},
    {.name = "grep", .task = TASK_IS_MATCH, .is_by_line = true},
    {.name = "grep-captures", .task = TASK_CAPTURES, .is_by_line = true},
    {.name = "which", .task = TASK_WHICH, .is_by_line = true},
    {.name = "parse", .task = TASK_PARSE, .is_by_line = true},
    {.name = "ends", .task = TASK_ENDS},
    {.name = "stream", .task = TASK_STREAM},
};

const struct model *model_named(const char *name) {
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        if (strcmp(name, models[i].name) == 0) {
            return &models[i];
        }
    }
    return NULL;
}

/* A NUL follows the copy. */
static struct slice copy(struct slice value) {
    uint8_t *bytes = allocate(value.length + 1, 1);
    memcpy(bytes, value.bytes, value.length);
    return (struct slice){bytes, value.length};
}

static bool parse_boolean(const struct klv_reader *reader, struct slice value) {
    if (!slice_is(value, "true") && !slice_is(value, "false")) {
        klv_reject(reader, value.bytes, "expected 'true' or 'false'");
    }
    return slice_is(value, "true");
}

static void set_field(struct rebar_case *self, const struct klv_reader *reader, struct slice key,
                      struct slice value) {
    if (slice_is(key, "name")) {
        self->name = printable(value.bytes, value.length);
    } else if (slice_is(key, "model")) {
        self->model_name = printable(value.bytes, value.length);
        self->model = model_named(self->model_name);
    } else if (slice_is(key, "case-insensitive")) {
        self->is_caseless = parse_boolean(reader, value);
    } else if (slice_is(key, "unicode")) {
        self->is_unicode = parse_boolean(reader, value);
    } else if (slice_is(key, "syntax")) {
        self->is_perl = slice_is(value, "perl");
    } else if (slice_is(key, "haystack")) {
        self->haystack = copy(value);
    } else if (slice_is(key, "engines")) {
        self->engines = copy(value);
    } else if (slice_is(key, "count")) {
        self->count = klv_number(reader, value);
        self->has_count = true;
    }
}

static void parse(struct rebar_case *self, struct klv_reader *reader) {
    struct buffer patterns = {0};
    struct buffer lengths = {0};
    for (struct klv_record record; klv_next(reader, &record);) {
        if (slice_is(record.key, "pattern")) {
            const char *pattern = (const char *)copy(record.value).bytes;
            append(&patterns, &pattern, sizeof pattern);
            append(&lengths, &record.value.length, sizeof record.value.length);
            self->pattern_count++;
        } else {
            set_field(self, reader, record.key, record.value);
        }
    }
    self->patterns = patterns.data;
    self->pattern_lengths = lengths.data;

    /* A file cut between two records is well formed, and shows only by what it lacks. */
    const uint8_t *end = reader->file.bytes + reader->file.length;
    if (self->model_name == NULL) {
        klv_reject(reader, end, "the file ends without a model");
    }
    if (self->model != NULL && self->haystack.bytes == NULL) {
        klv_reject(reader, end, "the file ends without a haystack");
    }
    if (self->model != NULL && self->pattern_count == 0) {
        klv_reject(reader, end, "the file ends without a pattern");
    }
}

const struct rebar_case *case_read(const char *path) {
    struct rebar_case *self = allocate(1, sizeof *self);
    const char *label = self->name = printable_string(path);
    struct buffer contents = read_file(path, label);
    if (has_suffix(path, ".xz")) {
        const struct buffer packed = contents;
        contents = xz_unpack(packed, label);
        deallocate(packed.data);
        /* From here on, offsets are not those of the file on disk. */
        struct buffer unpacked_label = {0};
        append_format(&unpacked_label, "%s (unpacked)", label);
        append(&unpacked_label, "", 1);
        label = unpacked_label.data;
    }
    parse(self, &(struct klv_reader){.file = {contents.data, contents.length}, .label = label});
    deallocate(contents.data);
    return self;
}

bool case_admits(const struct rebar_case *rebar_case, const char *engine) {
    const struct slice list = rebar_case->engines;
    if (list.bytes == NULL) {
        return true;
    }
    for (size_t start = 0; start < list.length;) {
        const size_t length = strcspn((const char *)list.bytes + start, ",");
        if (slice_is((struct slice){list.bytes + start, length}, engine)) {
            return true;
        }
        start += length + 1;
    }
    return false;
}

bool has_suffix(const char *string, const char *suffix) {
    const size_t length = strlen(string);
    return length >= strlen(suffix) && strcmp(string + length - strlen(suffix), suffix) == 0;
}
