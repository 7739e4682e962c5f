/* The tables for literals. */
#include "suites/suites.h"

#include "workloads/cliffs.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MILLION = 1000000,
    GIGABYTE_IN_LOGS = 16,
    NEEDLES_IN_TURN = 16,
    MEMMEM_TEXT_BYTES = 1 << 20
};

static void add_regime_table(const char *name, const char *title, regime *how,
                             const struct workloads *workloads) {
    struct table *table = table_new(name, title);
    add_tier_columns(table, how);
    table_add_column(table, reference_contender, how, SHOWN);
    table_add_column(table, libc_memmem_contender, how, PEER);
    add_hyperscan_by_tier(table, how);
    table_add_column(table, read_contender, how, SHOWN);
    table_add_rows(table, workloads);
}

static void add_regime_tables(const struct workloads *workloads) {
    add_regime_table("chunks", "256 KiB at a time, just copied into the cache", in_chunks,
                     workloads);
    add_regime_table("whole", "one call on the whole text", as_a_whole, workloads);
    add_regime_table("lines", "one call for each line", line_by_line, workloads);

    struct table *table = table_new("stream", "4 KiB writes to a stream, and 4 KiB blocks");
    table_add_column(table, trawl("writes"), in_small_writes, SUBJECT);
    table_add_column(table, unchecked(trawl("blocks")), in_small_blocks, PEER);
    table_add_rows(table, workloads);

    table = table_new("floor", "the automaton alone, in chunks");
    table_add_column(table, trawl_contender("automaton", NULL, "automaton"), in_chunks, SHOWN);
    table_add_column(table, trawl("planned"), in_chunks, PEER);
    table_add_rows(table, workloads);
}

static void make_gigabyte(struct workload *self) {
    self->lines = self->source->lines;
    for (size_t i = 0; i < GIGABYTE_IN_LOGS; i++) {
        append(&self->text, self->source->text.data, self->source->text.length);
    }
}

static void make_million(struct workload *self) {
    self->text = self->source->text;
    append(&self->lines, self->source->lines.data, self->source->lines.length);
    self->chance.state = MILLION;
    append_indicators(&self->lines, &self->chance, excess(MILLION, pattern_count(self->source)));
}

static void add_scale_tables(struct workload *word, struct workload *feed) {
    struct table *table =
        table_new("memory", "one call on 16 copies of the text, which is 1 GiB for 64 MiB");
    table_add_column(table, trawl("trawl"), as_a_whole, SUBJECT);
    table_add_column(table, read_contender, as_a_whole, PEER);
    table_add_row(table, derive(word->name, word, make_gigabyte));

    table = table_new("build", "from patterns to a matcher");
    table->shows_cost = true;
    table_add_column(table, trawl("trawl"), building, SUBJECT);
    add_peer(table, PEER_HYPERSCAN, building);
    table_add_row(table, feed);

    struct workload *million = derive("feed-1m", feed, make_million);
    for (size_t builds = 0; builds < 2; builds++) {
        table = builds ? table_new("million-build", "building ten times the patterns")
                       : table_new("million", "ten times the patterns, in chunks");
        table->shows_cost = builds;
        table_add_column(table, trawl("feed-1m"), builds ? building : in_chunks, SUBJECT);
        table_add_column(table, trawl(feed->name), builds ? building : in_chunks, PEER)->workload =
            feed;
        table_add_row(table, million);
    }
}

/* Pieces of the text with bytes changed, until it does not hold them: near misses, as real needles
 * are, and every call reads to the end. The name starts with their length. */
static void make_needles(struct workload *self) {
    const size_t length = max_size(strtoul(self->name, NULL, 10), 1);
    const uint8_t *log = self->source->text.data;
    self->text = self->source->text;
    self->text.length = min_size(self->text.length, MEMMEM_TEXT_BYTES);
    for (size_t i = 0; i < NEEDLES_IN_TURN; i++) {
        append(&self->lines, log + random_below(&self->chance, self->text.length - length), length);
        uint8_t *needle = (uint8_t *)self->lines.data + self->lines.length - length;
        for (size_t at = 0; at < length; at++) {
            needle[at] = needle[at] == '\n' ? ' ' : needle[at];
        }
        while (memmem(log, self->text.length, needle, length) != NULL) {
            needle[random_below(&self->chance, length)] =
                (uint8_t)random_between(&self->chance, ' ', '~');
        }
        append(&self->lines, "\n", 1);
    }
}

static void add_memmem_table(struct workload *word) {
    static const size_t needles[] = {2, 3, 4, 8, 16, 32, 64, 256};
    static const size_t texts[] = {16, 64, 256, 1 << 10, 16 << 10, 1 << 20};
    struct table *table = table_new("memmem", "rows are needle-in-text, in bytes");
    table_add_column(table, trawl_memmem_contender, in_pieces, SUBJECT);
    table_add_column(table, libc_memmem_contender, in_pieces, PEER);
    for (size_t n = 0; n < sizeof needles / sizeof *needles; n++) {
        for (size_t t = 0; t < sizeof texts / sizeof *texts; t++) {
            char name[NAME_BYTES];
            (void)snprintf(name, sizeof name, "%zu-in-%zu", needles[n], texts[t]);
            struct workload *workload = derive(name, word, make_needles);
            workload->piece_bytes = texts[t];
            if (needles[n] <= texts[t] && needles[n] < word->text.length) {
                table_add_row(table, workload);
            }
        }
    }
}

static void add_modes_table(struct workload *feed) {
    struct table *table = table_new("modes", "the leftmost modes on feed-10k, in chunks");
    table_add_column(table, trawl("leftmost"), in_chunks, SUBJECT);
    table_add_column(table, reference_contender, in_chunks, SHOWN);
    table_add_column(table, trawl("all-matches"), in_chunks, PEER)->workload = feed;
    for (trawl_mode mode = TRAWL_LEFTMOST_FIRST; mode < TRAWL_ALL_MATCHES; mode++) {
        struct workload *workload =
            workload_new(mode == TRAWL_LEFTMOST_FIRST ? "first" : "longest");
        workload->text = feed->text;
        workload->lines = feed->lines;
        workload->mode = mode;
        table_add_row(table, workload);
    }
}

static void add_cliff_table(const char *name, const char *title,
                            const struct workloads *workloads) {
    struct table *table = table_new(name, title);
    table_add_column(table, trawl("trawl"), in_chunks, SUBJECT);
    table_add_column(table, reference_contender, in_chunks, SHOWN);
    add_peer(table, PEER_HYPERSCAN, in_chunks);
    table_add_rows(table, workloads);
}

static void add_cliff_tables(struct workload *feed) {
    static struct workloads cliffs;
    static struct workloads hostile;
    add_cliffs(&cliffs, feed);
    add_hostile(&hostile, feed);
    add_modes_table(feed);
    add_cliff_table("cliffs", "unusual patterns and texts, in chunks", &cliffs);
    add_cliff_table("hostile", "texts built to defeat the filters, in chunks", &hostile);

    struct table *table = table_new(
        "growth", "one call on the text, and one on each tenth: linear time is equal speed");
    table_add_column(table, trawl("ten-times"), as_a_whole, SUBJECT);
    table_add_column(table, unchecked(trawl("once")), in_tenths, PEER);
    table_add_rows(table, &hostile);

    table = table_new("recovery", "the log after a hostile stretch in the same call, and alone");
    table_add_column(table, unchecked(trawl("after")), calm_after_hostile, SUBJECT);
    table_add_column(table, trawl("alone"), calm_alone, PEER);
    table_add_rows(table, &hostile);
}

void add_literal_tables(const struct workloads *workloads) {
    add_regime_tables(workloads);
    struct workload *word = workloads_find(workloads, "one-word");
    struct workload *feed = workloads_find(workloads, "feed-10k");
    struct workload *large_feed = workloads_find(workloads, "feed-100k");
    if (word != NULL && feed != NULL && large_feed != NULL) {
        add_scale_tables(word, large_feed);
        add_memmem_table(word);
        add_cliff_tables(feed);
    }
}
