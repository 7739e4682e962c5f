/* Prints what a libhs finds in random trials, a line of JSON for each; events_test.py judges them.
 * usage: hs-events SEED COUNT
 *
 * Each text is scanned in several ways. An event is [id, from, to, bytes written by then],
 * and a way whose database was refused has the message in place of its runs. */
#include "hs/check.h"
#include "hs/trials.h"

#include <stdio.h>
#include <string.h>

struct run {
    struct random *random;
    const hs_database_t *database;
    hs_scratch_t *scratch;
    const struct string *text;
    size_t written, events, stop_after;
};

static void print_string(const char *bytes, size_t length) {
    putchar('"');
    for (size_t at = 0; at < length; at++) {
        const unsigned char byte = (unsigned char)bytes[at];
        printf(byte < ' ' || byte > '~' || byte == '"' || byte == '\\' ? "\\u%04x" : "%c", byte);
    }
    putchar('"');
}

static int print_event(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *context) {
    struct run *run = context;
    EXPECT(flags, 0);
    printf("%s[%u,%llu,%llu,%zu]", run->events > 0 ? "," : "", id, from, to, run->written);
    return ++run->events == run->stop_after;
}

static unsigned next_cut(struct run *run, size_t from) {
    static const size_t longest[] = {1, 1, 3, 8, 70};
    const size_t length =
        random_below(run->random, 1 + longest[random_below(run->random, COUNT_OF(longest))]);
    return (unsigned)(length < run->text->length - from ? length : run->text->length - from);
}

static hs_error_t scan_block(struct run *run) {
    return hs_scan(run->database, run->text->bytes, (unsigned)run->text->length, 0, run->scratch,
                   print_event, run);
}

static hs_error_t scan_vector(struct run *run) {
    enum { MOST_PIECES = 20 };
    const char *pieces[MOST_PIECES];
    unsigned lengths[MOST_PIECES];
    unsigned count = 0;
    for (size_t at = 0; at < run->text->length; at += lengths[count++]) {
        pieces[count] = run->text->bytes + at;
        lengths[count] =
            count + 1 < MOST_PIECES ? next_cut(run, at) : (unsigned)(run->text->length - at);
    }
    return hs_scan_vector(run->database, pieces, lengths, count, 0, run->scratch, print_event, run);
}

static hs_stream_t *used_stream(const struct run *run) {
    hs_stream_t *stream = opened(run->database);
    MUST(hs_scan_stream(stream, "ab a", 4, 0, run->scratch, NULL, NULL));
    return stream;
}

/* Moves a stream's state to another in one of the four ways, and drops the first. */
static hs_stream_t *moved(struct run *run, hs_stream_t *stream) {
    const bool is_reused = random_below(run->random, 2);
    hs_stream_t *target = is_reused ? used_stream(run) : NULL;
    if (random_below(run->random, 2)) {
        MUST(is_reused ? hs_reset_and_copy_stream(target, stream, NULL, NULL, NULL)
                       : hs_copy_stream(&target, stream));
    } else {
        size_t size = 0;
        EXPECT(hs_compress_stream(stream, NULL, 0, &size), HS_INSUFFICIENT_SPACE);
        char *bytes = malloc(size);
        MUST(hs_compress_stream(stream, bytes, size, &size));
        MUST(is_reused ? hs_reset_and_expand_stream(target, bytes, size, NULL, NULL, NULL)
                       : hs_expand_stream(run->database, &target, bytes, size));
        free(bytes);
    }
    /* What the first goes on to read must not reach the second. */
    MUST(hs_scan_stream(stream, "ba", 2, 0, run->scratch, NULL, NULL));
    MUST(hs_close_stream(stream, NULL, NULL, NULL));
    return target;
}

/* It writes on past a stop, which must stay in force. */
static hs_error_t write_text(struct run *run, hs_stream_t **stream, bool moves) {
    hs_error_t status = HS_SUCCESS;
    while (run->written < run->text->length) {
        const char *piece = run->text->bytes + run->written;
        const unsigned length = next_cut(run, run->written);
        run->written += length;
        status = hs_scan_stream(*stream, piece, length, 0, run->scratch, print_event, run);
        if (moves && random_below(run->random, 3) == 0) {
            *stream = moved(run, *stream);
        }
    }
    run->written++;
    return status;
}

static hs_error_t scan_stream(struct run *run) {
    hs_stream_t *stream = opened(run->database);
    const hs_error_t status = write_text(run, &stream, false);
    MUST(hs_close_stream(stream, run->scratch, print_event, run));
    return status;
}

static hs_error_t scan_moving_stream(struct run *run) {
    hs_stream_t *stream = used_stream(run);
    MUST(hs_reset_stream(stream, 0, NULL, NULL, NULL));
    const hs_error_t status = write_text(run, &stream, true);
    MUST(hs_reset_stream(stream, 0, run->scratch, print_event, run));
    MUST(hs_close_stream(stream, NULL, NULL, NULL));
    return status;
}

/* On a refusal it gives NULL and an error. */
static hs_database_t *compile(const struct trial *trial, unsigned mode, bool is_exact,
                              hs_compile_error_t **error) {
    const char *expressions[MOST_PATTERNS];
    const hs_expr_ext_t *exts[MOST_PATTERNS];
    unsigned flags[MOST_PATTERNS];
    unsigned ids[MOST_PATTERNS];
    size_t lengths[MOST_PATTERNS];
    for (unsigned index = 0; index < trial->count; index++) {
        const struct pattern *pattern = &trial->patterns[index];
        expressions[index] = is_exact ? pattern->exact_expression.bytes : pattern->expression.bytes;
        lengths[index] = pattern->expression.length;
        exts[index] = pattern->ext.flags != 0 ? &pattern->ext : NULL;
        flags[index] = is_exact ? pattern->exact_flags : pattern->flags;
        ids[index] = pattern->id;
        if ((mode & HS_MODE_STREAM) && (flags[index] & HS_FLAG_SOM_LEFTMOST)) {
            mode |= HS_MODE_SOM_HORIZON_LARGE;
        }
    }
    hs_database_t *database = NULL;
    const hs_error_t status =
        trial->is_literal ? hs_compile_lit_multi(expressions, flags, ids, lengths, trial->count,
                                                 mode, NULL, &database, error)
                          : hs_compile_ext_multi(expressions, flags, ids, exts, trial->count, mode,
                                                 NULL, &database, error);
    EXPECT(status, database != NULL ? HS_SUCCESS : HS_COMPILER_ERROR);
    return database;
}

static hs_database_t *through_bytes(hs_database_t *database) {
    char *bytes = NULL;
    size_t length = 0;
    MUST(hs_serialize_database(database, &bytes, &length));
    MUST(hs_free_database(database));
    MUST(hs_deserialize_database(bytes, length, &database));
    free(bytes);
    return database;
}

/* Neighbours of one mode share a database. */
static const struct way {
    const char *name;
    hs_error_t (*scan)(struct run *);
    unsigned mode;
    bool is_exact;
    size_t stop_after;
} WAYS[] = {
    {.name = "exact", .scan = scan_block, .mode = HS_MODE_BLOCK, .is_exact = true},
    {.name = "vectored", .scan = scan_vector, .mode = HS_MODE_VECTORED},
    {.name = "stopped vectored", .scan = scan_vector, .mode = HS_MODE_VECTORED, .stop_after = 2},
    {.name = "block", .scan = scan_block, .mode = HS_MODE_BLOCK},
    {.name = "stopped block", .scan = scan_block, .mode = HS_MODE_BLOCK, .stop_after = 2},
    {.name = "stream", .scan = scan_stream, .mode = HS_MODE_STREAM},
    {.name = "moving stream", .scan = scan_moving_stream, .mode = HS_MODE_STREAM},
    {.name = "stopped stream", .scan = scan_stream, .mode = HS_MODE_STREAM, .stop_after = 2},
};

static void print_runs(const struct trial *trial, const struct way *way, struct run blank) {
    for (size_t index = 0; index < TRIAL_TEXTS; index++) {
        struct run run = blank;
        run.text = &trial->texts[index];
        run.stop_after = way->stop_after;
        printf("%s{\"events\":[", index > 0 ? "," : "[");
        const hs_error_t status = way->scan(&run);
        printf("],\"status\":%d}", status);
    }
    putchar(']');
}

static void print_ways(const struct trial *trial, uint64_t seed, hs_scratch_t **scratch) {
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    for (size_t index = 0; index < COUNT_OF(WAYS); index++) {
        const struct way *way = &WAYS[index];
        struct random random = {seed + index};
        if (index == 0 || way->mode != way[-1].mode) {
            hs_free_database(database);
            hs_free_compile_error(error);
            error = NULL;
            database = compile(trial, way->mode, way->is_exact, &error);
            if (database != NULL && random_below(&random, 2)) {
                database = through_bytes(database);
            }
            random.state = seed + index;
        }
        printf("%s\"%s\":", index > 0 ? "," : "", way->name);
        if (database == NULL) {
            print_string(error->message, strlen(error->message));
            continue;
        }
        MUST(hs_alloc_scratch(database, scratch));
        print_runs(trial, way,
                   (struct run){.random = &random, .database = database, .scratch = *scratch});
    }
    hs_free_database(database);
    hs_free_compile_error(error);
}

static void print_trial(const struct trial *trial) {
    printf("\"is_literal\":%d,\"patterns\":[", trial->is_literal);
    for (unsigned index = 0; index < trial->count; index++) {
        const struct pattern *pattern = &trial->patterns[index];
        const hs_expr_ext_t *ext = &pattern->ext;
        printf("%s{\"id\":%u,\"flags\":%u,\"ext\":[%llu,%llu,%llu,%llu,%u,%u],\"expression\":",
               index > 0 ? "," : "", pattern->id, pattern->flags, ext->flags, ext->min_offset,
               ext->max_offset, ext->min_length, ext->edit_distance, ext->hamming_distance);
        print_string(pattern->expression.bytes, pattern->expression.length);
        putchar('}');
    }
    printf("],\"texts\":");
    for (size_t index = 0; index < TRIAL_TEXTS; index++) {
        putchar(index > 0 ? ',' : '[');
        print_string(trial->texts[index].bytes, trial->texts[index].length);
    }
    putchar(']');
}

int main(int count, char **arguments) {
    static struct trial trial;
    if (count != 3) {
        (void)fputs("usage: hs-events SEED COUNT\n", stderr);
        return EXIT_FAILURE;
    }
    hs_scratch_t *scratch = NULL;
    const unsigned long long first = strtoull(arguments[1], NULL, 10);
    for (unsigned long long seed = first; seed < first + strtoull(arguments[2], NULL, 10); seed++) {
        struct random random = {seed};
        draw_trial(&random, &trial);
        printf("{\"seed\":%llu,\"is_trawl\":%d,", seed, is_trawl());
        print_trial(&trial);
        printf(",\"ways\":{");
        print_ways(&trial, random_next(&random), &scratch);
        puts("}}");
    }
    hs_free_scratch(scratch);
    return exit_status();
}
