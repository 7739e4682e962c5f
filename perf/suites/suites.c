#include "suites/suites.h"

/* NULL if it is not installed. */
static const struct contender *installed_peer(enum peer peer) {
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
    return installed[peer];
}

void add_peer(struct table *table, enum peer peer, regime *how) {
    if (installed_peer(peer) != NULL) {
        table_add_column(table, *installed_peer(peer), how, PEER);
    }
}

static size_t tier_count(void) {
    size_t count = 0;
    while (trawl_isa_name(count) != NULL) {
        count++;
    }
    return count;
}

static bool is_subject(size_t tier) {
    return tier + 1 == tier_count() || strcmp(trawl_isa_name(tier), "avx2") == 0;
}

void add_tier_columns(struct table *table, regime *how) {
    for (size_t tier = tier_count(); tier-- > 0;) {
        const char *isa = trawl_isa_name(tier);
        table_add_column(table, trawl_contender(isa, isa, NULL), how,
                         is_subject(tier) ? SUBJECT : SHOWN);
    }
}

void add_hyperscan_by_tier(struct table *table, regime *how) {
    for (size_t tier = tier_count(); tier-- > 0 && installed_peer(PEER_HYPERSCAN) != NULL;) {
        struct contender hyperscan = *installed_peer(PEER_HYPERSCAN);
        hyperscan.isa = trawl_isa_name(tier);
        hyperscan.name = tier + 1 == tier_count() ? "hyperscan" : "hyperscan-avx2";
        if (is_subject(tier)) {
            table_add_column(table, hyperscan, how, PEER);
        }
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
