/* The tables for distances. A workload's text is its first strings, which are all of one length,
 * and its patterns are the second ones. What is counted is the sum of the distances. */
#include "suites/suites.h"

#include <stdio.h>
#include <trawl/text.h>
#ifdef HAVE_EDLIB
#include <edlib.h>
#endif

enum { LEAST_BYTES = 200000 };

struct pairs {
    size_t length;
    struct pattern seconds[];
};

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    struct pairs *pairs =
        allocate(1, sizeof *pairs + pattern_count(workload) * sizeof(struct pattern));
    pairs->length = workload->piece_bytes;
    size_t count = 0;
    for (struct pattern pattern = {0}; next_pattern(workload, &pattern);) {
        pairs->seconds[count++] = pattern;
    }
    return pairs;
}

typedef size_t measure(const uint8_t *first, size_t length, struct pattern second);

static size_t sum(measure *distance, const struct pairs *pairs, const uint8_t *text,
                  size_t length) {
    size_t total = 0;
    for (size_t i = 0; i < length / pairs->length; i++) {
        total += distance(text + i * pairs->length, pairs->length, pairs->seconds[i]);
    }
    return total;
}

static size_t distance_of(const uint8_t *first, size_t length, struct pattern second) {
    uint64_t distance;
    if (trawl_text_distance(first, length, second.bytes, second.length, NULL, NULL, &distance) !=
        TRAWL_OK) {
        give_up("%s", trawl_text_error());
    }
    return distance;
}

static size_t alignment_of(const uint8_t *first, size_t length, struct pattern second) {
    uint64_t distance;
    char *script = allocate(length + second.length + 1, 1);
    if (trawl_text_align(first, length, second.bytes, second.length, NULL, NULL, &distance,
                         script) != TRAWL_OK) {
        give_up("%s", trawl_text_error());
    }
    deallocate(script);
    return distance;
}

static size_t count_distances(void *pairs, const uint8_t *text, size_t length) {
    return sum(distance_of, pairs, text, length);
}

static size_t count_alignments(void *pairs, const uint8_t *text, size_t length) {
    return sum(alignment_of, pairs, text, length);
}

#ifdef HAVE_EDLIB
static size_t distance_by_edlib(const uint8_t *first, size_t length, struct pattern second) {
    const EdlibAlignResult result =
        edlibAlign((const char *)first, (int)length, (const char *)second.bytes, (int)second.length,
                   edlibDefaultAlignConfig());
    edlibFreeAlignResult(result);
    return (size_t)result.editDistance;
}

static size_t count_by_edlib(void *pairs, const uint8_t *text, size_t length) {
    return sum(distance_by_edlib, pairs, text, length);
}
#endif

static uint8_t letter_at(const struct buffer *text, size_t at) {
    const uint8_t letter = ((const uint8_t *)text->data)[at % text->length];
    return letter != '\n' ? letter : ((const uint8_t *)text->data)[0];
}

/* Each kind of edit is as likely as the others. The name ends in how many there are in a hundred.
 */
static void make_pairs(struct workload *self) {
    const size_t percent = strtoul(strrchr(self->name, '-') + 1, NULL, 10);
    const struct buffer *source = &self->source->text;
    while (self->text.length < LEAST_BYTES) {
        size_t edits_left = self->piece_bytes * percent / 100;
        for (size_t left = self->piece_bytes; left > 0; left--) {
            const uint8_t letter = letter_at(source, self->text.length);
            const uint8_t other = letter_at(source, random_below(&self->chance, source->length));
            enum { INSERT, DELETE, SUBSTITUTE, KEEP };
            const size_t step = random_below(&self->chance, left) < edits_left
                                    ? random_below(&self->chance, KEEP)
                                    : KEEP;
            edits_left -= step != KEEP;
            append(&self->text, &letter, 1);
            append(&self->lines, &other, step == INSERT || step == SUBSTITUTE);
            append(&self->lines, &letter, step == INSERT || step == KEEP);
        }
        append(&self->lines, "\n", 1);
    }
}

static struct contender measurer(const char *name, counter *count) {
    return (struct contender){.name = name, .build = build, .count = count, .release = deallocate};
}

void add_distance_tables(const struct workloads *workloads) {
    static const char *const texts[][2] = {{"dna", "one-dna"}, {"log", "one-word"}};
    static const char *const lengths[] = {"100", "10k", "1m"};
    struct table *distances =
        table_new("distance", "Levenshtein; rows are text-length-percent of edits");
    distances->shows_cost = true;
    table_add_column(distances, measurer("trawl", count_distances), with_peak_memory, SUBJECT);
#ifdef HAVE_EDLIB
    table_add_column(distances, measurer("edlib", count_by_edlib), with_peak_memory, PEER);
#endif
    table_add_column(distances, measurer("align", count_alignments), with_peak_memory, SHOWN);
    for (size_t t = 0; t < sizeof texts / sizeof *texts; t++) {
        struct workload *source = workloads_find(workloads, texts[t][1]);
        for (size_t i = 0, length = 100; source != NULL && i < sizeof lengths / sizeof *lengths;
             i++, length *= 100) {
            for (size_t percent = 1; percent <= 10; percent *= 10) {
                char name[NAME_BYTES];
                (void)snprintf(name, sizeof name, "%s-%s-%zu", texts[t][0], lengths[i], percent);
                struct workload *workload = derive(name, source, make_pairs);
                workload->piece_bytes = length;
                table_add_row(distances, workload);
            }
        }
    }
}
