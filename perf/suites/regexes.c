/* The tables for regexes. */
#include "suites/suites.h"

#include <stdio.h>

static void add_peers(struct table *table, regime *how) {
    add_peer(table, PEER_PCRE2, how);
    add_peer(table, PEER_RE2, how);
}

/* The source's rules over and over, each copy told apart by a number. The name ends in how many. */
static void make_many_rules(struct workload *self) {
    const size_t count = strtoul(strrchr(self->name, '-') + 1, NULL, 10);
    self->text = self->source->text;
    for (size_t made = 0; made < count;) {
        for (struct pattern rule = {0}; made < count && next_pattern(self->source, &rule); made++) {
            append(&self->lines, rule.bytes, rule.length);
            append_format(&self->lines, " id=%zu\n", made);
        }
    }
}

static void add_build_table(struct workload *rules) {
    struct table *table = table_new("regex-build", "from rules to a matcher");
    table->shows_cost = true;
    table_add_column(table, trawl("trawl"), building, SUBJECT);
    add_peer(table, PEER_HYPERSCAN, building);
    table_add_row(table, rules);

    table = table_new("regex-growth", "building ten times the rules");
    table->shows_cost = true;
    struct workload *many = derive("rules-10000", rules, make_many_rules);
    struct workload *few = derive("rules-1000", rules, make_many_rules);
    many->flags = few->flags = TRAWL_REGEX;
    table_add_column(table, trawl(many->name), building, SUBJECT);
    table_add_column(table, trawl(few->name), building, PEER)->workload = few;
    table_add_row(table, many);
}

/* Lines in the common format of web servers, whose last field is a line of the log. */
static void make_access_log(struct workload *self) {
    append_format(&self->lines, "%s\n",
                  "^(?P<client>\\S+) - (?P<user>\\S+) \\[(?P<time>[^\\]]+)\\] \"(?P<method>[A-Z]+) "
                  "(?P<path>\\S+) HTTP/1\\.1\" (?P<status>\\d+) (?P<size>\\d+) (?P<rest>.*)");
    struct workload log = {.lines = self->source->text};
    struct random *random = &self->chance;
    for (struct pattern line = {0};
         self->text.length < log.lines.length / 4 && next_pattern(&log, &line);) {
        append_address(&self->text, random);
        append_format(&self->text, " - ");
        append_word(&self->text, SCRIPT_LATIN, random_rank(random));
        append_format(&self->text, " [21/Mar/2026:10:%02zu:07 +0000] \"%s ",
                      random_below(random, 60), random_below(random, 4) == 0 ? "POST" : "GET");
        for (size_t i = random_between(random, 1, 4); i > 0; i--) {
            append(&self->text, "/", 1);
            append_word(&self->text, SCRIPT_LATIN, random_rank(random));
        }
        append_format(&self->text, " HTTP/1.1\" 200 %zu ", random_rank(random));
        append(&self->text, line.bytes, min_size(line.length, random_between(random, 10, 60)));
        append(&self->text, "\n", 1);
    }
}

/* Any log line has words. */
static void make_words(struct workload *self) {
    append_format(&self->lines, "%s\n",
                  "^(?P<a>\\S+) +(?P<b>\\S+) +(?P<c>\\S+) +(?P<d>\\S+) +(?P<e>\\S+) +(?P<f>\\S+) "
                  "+(?P<g>\\S+) +(?P<rest>.*)");
    self->text = self->source->text;
}

static void add_fields_table(struct workload *rules) {
    struct table *table =
        table_new("fields", "a line's match and 8 named fields, one call for each line");
    table_add_column(table, trawl("trawl"), extracting_by_line, SUBJECT);
    add_peers(table, extracting_by_line);
    struct workload *workloads[] = {derive("access-log", rules, make_access_log),
                                    derive("words", rules, make_words)};
    for (size_t i = 0; i < 2; i++) {
        workloads[i]->flags = TRAWL_REGEX;
        workloads[i]->mode = TRAWL_LEFTMOST_FIRST;
        table_add_row(table, workloads[i]);
    }
}

void add_regex_tables(const struct workloads *workloads) {
    struct table *table = table_new("regex", "matching lines, in chunks");
    add_tier_columns(table, lines_in_chunks);
    add_hyperscan_by_tier(table, lines_in_chunks);
    add_peers(table, lines_in_chunks);
    table_add_rows(table, workloads);

    table = table_new("spans", "leftmost-first matches with their spans, against matching lines");
    table_add_column(table, unchecked(trawl("spans")), in_chunks, SUBJECT);
    table_add_column(table, unchecked(trawl("writes")), in_small_writes, SHOWN);
    table_add_column(table, trawl("lines"), lines_in_chunks, PEER);
    table_add_rows(table, workloads);

    struct workload *rules = workloads_find(workloads, "rules-400");
    if (rules != NULL) {
        add_build_table(rules);
        add_fields_table(rules);
        add_regex_attack_tables(rules);
        add_rule_set_tables(rules);
    }
}
