/* The tables for libhs: against Hyperscan through the same calls, and against libtrawl, for what
 * the layer costs. All count the ends of matches. */
#include "harness/loaded.h"
#include "peers/hyperscan.h"
#include "suites/suites.h"
#include "workloads/mail.h"

enum {
    SUFFIX_RULES = 10000,
    SPAM_RULES = 300,
    MAIL_BYTES = 2 << 20,
    /* A log under that size is for checking the counts, and gets sets that compile at once. */
    CHECKING_DIVISOR = 20,
};

static void add_library(struct table *table, const char *name, struct hs_usage usage, regime *how,
                        enum role role) {
    struct hs_usage *kept = allocate(1, sizeof *kept);
    *kept = usage;
    struct contender contender = hyperscan_contender;
    contender.name = name;
    contender.detail = kept;
    table_add_column(table, contender, how, role);
}

static struct table *race_table(const char *name, const char *title, struct hs_usage usage,
                                regime *how) {
    struct table *table = table_new(name, title);
    usage.library = our_libhs;
    add_library(table, "libhs", usage, how, SUBJECT);
    usage.library = system_hyperscan;
    add_library(table, "hyperscan", usage, how, PEER);
    return table;
}

static struct table *layer_table(const char *name, const char *title, regime *how) {
    struct table *table = table_new(name, title);
    add_library(table, "libhs", (struct hs_usage){.library = our_libhs}, how, SUBJECT);
    table_add_column(table, shared_trawl_contender, how, PEER);
    return table;
}

static void add_mail_tables(size_t log_bytes) {
    const size_t divisor = log_bytes >= MAIL_BYTES ? 1 : CHECKING_DIVISOR;
    table_add_row(race_table("libhs-suffixes", "public suffixes with starts, in blocks of 4 KiB",
                             (struct hs_usage){.flags = HS_FLAG_SOM_LEFTMOST | HS_FLAG_UTF8},
                             in_small_blocks),
                  suffix_workload(SUFFIX_RULES / divisor, MAIL_BYTES / divisor));
    table_add_row(race_table("libhs-headers", "single matches, one call for each header",
                             (struct hs_usage){.flags = HS_FLAG_SINGLEMATCH}, line_by_line),
                  spam_workload(SPAM_RULES / divisor, MAIL_BYTES / divisor));
}

void add_libhs_tables(const struct workloads *workloads) {
    const struct workloads *literals = workloads_of_kind(workloads, KIND_LITERAL);
    const struct workloads *regexes = workloads_of_kind(workloads, KIND_REGEX);
    table_add_rows(race_table("libhs-literals", "through hs_compile_lit_multi, in chunks",
                              (struct hs_usage){0}, in_chunks),
                   literals);
    table_add_rows(race_table("libhs-escaped", "literals as escaped regexes, in chunks",
                              (struct hs_usage){.escapes_literals = true}, in_chunks),
                   literals);
    table_add_rows(
        race_table("libhs-regexes", "every end, in chunks", (struct hs_usage){0}, in_chunks),
        regexes);
    struct table *layers[] = {
        layer_table("libhs-layer-chunks", "against libtrawl, in chunks", in_chunks),
        layer_table("libhs-layer-packets", "against libtrawl, on texts of 1,460 bytes", in_packets),
        layer_table("libhs-layer-short", "against libtrawl, on texts of 100 bytes",
                    in_short_texts)};
    for (size_t i = 0; i < sizeof layers / sizeof(struct table *); i++) {
        table_add_rows(layers[i], literals);
        table_add_rows(layers[i], regexes);
    }
    const struct workload *rules = workloads_find(workloads, "rules-400");
    if (rules != NULL) {
        add_mail_tables(rules->text.length);
    }
}
