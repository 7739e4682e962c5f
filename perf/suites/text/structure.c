/* The tables for the structure of a text: how each call grows, and repeats against sorting alone.
 */
#include "suites/suites.h"

#include <divsufsort.h>
#include <trawl/text.h>

enum { MOST_BYTES = 1000000, SHARE_OF_LOG = 64, ERRORS = 2, TOP = 20, WORD_BYTES = 16 };

/* One of its three calls is set. */
struct call {
    const char *name, *algorithm;
    trawl_status (*list)(const void *, size_t, trawl_text_on_record, void *);
    trawl_status (*list_by)(const void *, size_t, const char *, trawl_text_on_record, void *);
    trawl_status (*fill)(const void *, size_t, uint32_t *);
    size_t most_bytes; /* for those that take more than linear time */
};

static int count_record(const trawl_text_record *record, void *user) {
    (void)record;
    ++*(size_t *)user;
    return 0;
}

static trawl_status hash_all(const void *text, size_t length, trawl_text_on_record on_record,
                             void *user) {
    trawl_text_hashes *hashes = NULL;
    const trawl_status status = trawl_text_hashes_new(text, length, &hashes);
    on_record(&(trawl_text_record){.other = trawl_text_hash(hashes, 0, length)}, user);
    trawl_text_hashes_free(hashes);
    return status;
}

static trawl_status insert_all(const void *text, size_t length, trawl_text_on_record on_record,
                               void *user) {
    trawl_text_trie *trie = trawl_text_trie_new();
    trawl_status status = TRAWL_OK;
    for (size_t at = 0; at + WORD_BYTES <= length && status == TRAWL_OK; at += WORD_BYTES) {
        status = trawl_text_trie_insert(trie, (const char *)text + at, WORD_BYTES);
    }
    on_record(&(trawl_text_record){.count = trawl_text_trie_count(trie, text, WORD_BYTES)}, user);
    trawl_text_trie_free(trie);
    return status;
}

static trawl_status count_distinct(const void *text, size_t length, const char *algorithm,
                                   trawl_text_on_record on_record, void *user) {
    trawl_text_index *index = NULL;
    uint64_t count = 0;
    trawl_status status = trawl_text_index_new(text, length, algorithm, &index);
    status = status == TRAWL_OK ? trawl_text_distinct(index, &count) : status;
    on_record(&(trawl_text_record){.count = count}, user);
    trawl_text_index_free(index);
    return status;
}

static trawl_status compare_halves(const void *text, size_t length, const char *algorithm,
                                   trawl_text_on_record on_record, void *user) {
    trawl_text_record common = {0};
    const trawl_status status = trawl_text_common(text, length / 2, (const char *)text + length / 2,
                                                  length / 2, algorithm, &common);
    on_record(&common, user);
    return status;
}

static trawl_status near_repeats(const void *text, size_t length, trawl_text_on_record on_record,
                                 void *user) {
    return trawl_text_approximate_repeats(text, length, ERRORS, on_record, user);
}

static trawl_status near_period(const void *text, size_t length, trawl_text_on_record on_record,
                                void *user) {
    trawl_text_record generator = {0};
    const trawl_status status = trawl_text_approximate_period(text, length, ERRORS, &generator);
    on_record(&generator, user);
    return status;
}

static const struct call calls[] = {
    {"borders", .fill = trawl_text_borders},
    {"z", .fill = trawl_text_z},
    {"covers", .fill = trawl_text_covers},
    {"border-tree", .list = trawl_text_border_tree},
    {"periods", .list = trawl_text_periods},
    {"hashes", .list = hash_all},
    {"palindromes", .list_by = trawl_text_palindromes},
    {"palindromes-hashes", "hashes", .list_by = trawl_text_palindromes},
    {"trie", .list = insert_all},
    {"distinct", .list_by = count_distinct},
    {"distinct-dawg", "dawg", .list_by = count_distinct},
    {"tree-ukkonen", "ukkonen", .list_by = trawl_text_suffix_tree},
    {"tree-mccreight", "mccreight", .list_by = trawl_text_suffix_tree},
    {"tree-farach", "farach", .list_by = trawl_text_suffix_tree},
    {"common", .list_by = compare_halves},
    {"lyndon", .list = trawl_text_lyndon},
    {"lz", .list = trawl_text_lz},
    {"squares", .list_by = trawl_text_repetitions},
    {"squares-crochemore", "crochemore", .list_by = trawl_text_repetitions},
    {"squares-main-lorentz", "main-lorentz", .list_by = trawl_text_repetitions},
    {"leftmost-runs", .list = trawl_text_leftmost_runs},
    {"runs", .list_by = trawl_text_runs},
    {"repeats", .list_by = trawl_text_repeats},
    {"repeats-franek", "franek-smyth-tang", .list_by = trawl_text_repeats},
    {"repeats-k2", .list = near_repeats, .most_bytes = 4000},
    {"period-k2", .list = near_period, .most_bytes = 300},
};

enum { CALL_COUNT = sizeof calls / sizeof *calls };

static const struct call *call_for(const struct workload *workload) {
    const struct call *call = calls;
    while (call + 1 < calls + CALL_COUNT && strcmp(call->name, workload->name) != 0) {
        call++;
    }
    return call;
}

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    return memcpy(allocate(1, sizeof *calls), call_for(workload), sizeof *calls);
}

static void must_succeed(trawl_status status) {
    if (status != TRAWL_OK) {
        give_up("%s", trawl_text_error());
    }
}

static size_t make_call(void *state, const uint8_t *text, size_t length) {
    const struct call *call = state;
    size_t records = 0;
    uint32_t *array = call->fill != NULL ? allocate(length + 1, sizeof *array) : NULL;
    must_succeed(call->fill != NULL ? call->fill(text, length, array)
                 : call->list != NULL
                     ? call->list(text, length, count_record, &records)
                     : call->list_by(text, length, call->algorithm, count_record, &records));
    deallocate(array);
    return records;
}

static void make_fibonacci(struct workload *self) {
    self->text = (struct buffer){.data = allocate(MOST_BYTES, 1), .length = MOST_BYTES};
    must_succeed(trawl_text_generate("fibonacci", self->text.data, MOST_BYTES));
}

static void make_one_byte(struct workload *self) {
    append_random(&self->text, &self->chance, "a", MOST_BYTES);
}

static void make_prefix(struct workload *self) {
    self->text = workload_ready(self->source)->text;
    self->text.length = min_size(self->text.length, self->piece_bytes);
}

static void add_growth_table(const char *name, struct workload *source, size_t bytes) {
    struct table *table =
        growth_table(name, "each call on a text and on a tenth of it",
                     (struct contender){.build = build, .count = make_call, .release = deallocate},
                     with_peak_memory);
    for (const struct call *call = calls; call < calls + CALL_COUNT; call++) {
        struct workload *workload = derive(call->name, source, make_prefix);
        workload->tenth = derive(call->name, source, make_prefix);
        workload->piece_bytes = call->most_bytes > 0 ? call->most_bytes : bytes;
        workload->tenth->piece_bytes = workload->piece_bytes / 10;
        table_add_row(table, workload);
    }
}

/* `user` is the greatest lengths so far, the least first. */
static int keep_longest(const trawl_text_record *record, void *user) {
    size_t *lengths = user;
    for (size_t i = 0; i < TOP && lengths[i] < record->length; i++) {
        lengths[i - (i > 0)] = lengths[i];
        lengths[i] = record->length;
    }
    return 0;
}

static size_t find_longest_repeats(void *state, const uint8_t *text, size_t length) {
    (void)state;
    size_t lengths[TOP] = {0};
    must_succeed(trawl_text_repeats(text, length, NULL, keep_longest, lengths));
    return lengths[0];
}

static size_t only_sort(void *state, const uint8_t *text, size_t length) {
    (void)state;
    saidx_t *suffixes = allocate(length, sizeof *suffixes);
    const saint_t result = divsufsort(text, suffixes, (saidx_t)length);
    deallocate(suffixes);
    return result == 0;
}

void add_structure_tables(const struct workloads *workloads) {
    struct workload *log = workloads_find(workloads, "one-word");
    struct workload *dna = workloads_find(workloads, "one-dna");
    if (log == NULL || dna == NULL) {
        return;
    }
    const size_t bytes = min_size(log->text.length / SHARE_OF_LOG, MOST_BYTES);
    add_growth_table("structure-log", log, bytes);
    add_growth_table("structure-dna", dna, bytes);
    add_growth_table("structure-fibonacci", derive("", NULL, make_fibonacci), bytes);
    add_growth_table("structure-one-byte", derive("", NULL, make_one_byte), bytes);

    struct table *table =
        table_new("repeats", "the 20 longest repeats of the log, and sorting its suffixes");
    table->shows_cost = true;
    struct contender contender = {.name = "trawl",
                                  .build = build,
                                  .count = find_longest_repeats,
                                  .release = deallocate,
                                  .counts_otherwise = true};
    table_add_column(table, contender, with_peak_memory, SUBJECT);
    contender.name = "divsufsort";
    contender.count = only_sort;
    table_add_column(table, contender, with_peak_memory, PEER);
    struct workload *whole = derive("log", log, make_prefix);
    whole->piece_bytes = INT32_MAX - 1;
    table_add_row(table, whole);
}
