#include "suites.h"

void add_peer(struct table *table, enum peer peer, regime *how) {
    static const struct contender *const installed[PEER_COUNT + 1] = {
#ifdef HAVE_HYPERSCAN
        [PEER_HYPERSCAN] = &hyperscan_contender,
#endif
#ifdef HAVE_PCRE2
        [PEER_PCRE2] = &pcre2_contender,
#endif
#ifdef HAVE_RE2
        [PEER_RE2] = &re2_contender,
#endif
#ifdef HAVE_EDLIB
        [PEER_EDLIB] = &edlib_contender,
#endif
        [PEER_COUNT] = NULL,
    };
    if (installed[peer] != NULL) {
        table_add_column(table, *installed[peer], how, PEER);
    }
}

void add_tier_columns(struct table *table, regime *how) {
    size_t tiers = 0;
    while (trawl_isa_name(tiers) != NULL) {
        tiers++;
    }
    for (size_t i = tiers; i-- > 0;) {
        const char *isa = trawl_isa_name(i);
        bool is_subject = i + 1 == tiers || strcmp(isa, "avx2") == 0;
        table_add_column(table, trawl_contender(isa, isa, NULL), how, is_subject ? SUBJECT : SHOWN);
    }
}

struct table *growth_table(const char *name, const char *title, struct contender contender,
                           regime *how) {
    struct table *table = table_new(name, title);
    table->shows_cost = true;
    contender.name = "1x";
    table_add_column(table, contender, how, SUBJECT)->takes_tenth = true;
    contender.name = "10x";
    table_add_column(table, contender, how, PEER);
    return table;
}

struct contender trawl(const char *name) {
    return trawl_contender(name, NULL, NULL);
}

struct contender unchecked(struct contender contender) {
    contender.counts_otherwise = true;
    return contender;
}

struct workload *derive(const char *name, struct workload *source,
                        void (*make)(struct workload *)) {
    struct workload *workload = workload_new(name);
    workload->source = source;
    workload->make = make;
    return workload;
}
