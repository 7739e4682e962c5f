/* The tables for approximate patterns. */
#include "suites/suites.h"

/* A stretch from the source's first line. The name gives its length and its errors. */
static void make_long_primer(struct workload *self) {
    char *rest;
    const size_t length = strtoul(self->name + strlen("dna-"), &rest, 10);
    self->errors = (unsigned)strtoul(rest + strlen("-k"), NULL, 10);
    self->text = self->source->text;
    append(&self->lines, self->text.data, min_size(length, self->text.length));
    append(&self->lines, "\n", 1);
}

void add_fuzzy_tables(const struct workloads *workloads) {
    struct table *table = table_new("fuzzy", "all ends of approximate matches, in chunks");
    add_tier_columns(table, in_chunks);
    add_hyperscan_by_tier(table, in_chunks);
    add_peer(table, PEER_EDLIB, in_chunks);
    table_add_rows(table, workloads);

    struct workload *dna = workloads_find(workloads, "fuzzy-dna-k3");
    if (dna != NULL) {
        table = table_new("unfiltered", "the same where no piece is rare");
        add_tier_columns(table, in_chunks);
        add_peer(table, PEER_EDLIB, in_chunks);
        table_add_row(table, derive("dna-32-k8", dna, make_long_primer));
        table_add_row(table, derive("dna-200-k30", dna, make_long_primer));
    }
}
