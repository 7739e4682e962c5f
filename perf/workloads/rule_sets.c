/* A shape writes one rule at a time, and beside it a line that the rule matches. Some of those
 * lines are then planted in an invented log, so that no engine is right by finding nothing. */
#include "workloads/rule_sets.h"

#include "workloads/invent.h"

#include <stdio.h>
#include <string.h>

enum {
    LINES_PER_PLANT = 50,
    FIRST_LONG_RANK = 64,     /* words from here on have three syllables or more */
    FIRST_RARE_RANK = 1000,   /* a message's own words rank below it */
    FIRST_ABSENT_RANK = 40000 /* and no word of a log ranks this high */
};

struct draft {
    struct buffer *rule, *sample;
    struct random *random;
    size_t number;
};

static void append_text(struct buffer *out, const char *text) {
    append(out, text, strlen(text));
}

static void add_parts(const struct draft *draft, const char *rule, const char *sample) {
    append_text(draft->rule, rule);
    append_text(draft->sample, sample);
}

static void add_word(const struct draft *draft, size_t least_rank, size_t ranks) {
    const size_t rank = least_rank + random_below(draft->random, ranks);
    append_word(draft->rule, SCRIPT_LATIN, rank);
    append_word(draft->sample, SCRIPT_LATIN, rank);
}

/* As logcheck's: each spells out a whole line, and all begin alike. The log's own lines match. */
static void draft_anchored(const struct draft *draft) {
    append_text(draft->rule, "^[-0-9]{10} [:.0-9]{12} [._[:alnum:]-]+ ");
    append_prelude_rule(draft->rule, draft->number);
    append_message_rule(draft->rule, draft->number);
    append_text(draft->rule, "$");
}

/* Words of the log, with gaps between them that multiply a DFA's states. */
static void draft_gaps(const struct draft *draft) {
    add_word(draft, FIRST_LONG_RANK, 200);
    for (size_t i = random_between(draft->random, 2, 3); i > 0; i--) {
        add_parts(draft, random_below(draft->random, 2) == 0 ? ".*" : ".{0,100}", " and then ");
        add_word(draft, FIRST_LONG_RANK, FIRST_RARE_RANK);
    }
}

/* Runs of classes, as for account and serial numbers. */
static void draft_no_literal(const struct draft *draft) {
    static const struct {
        const char *regex, *members;
    } classes[] = {{"[0-9]", "0123456789"},
                   {"[A-Z]", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"},
                   {"[a-z]", "abcdefghijklmnopqrstuvwxyz"},
                   {"[0-9a-f]", "0123456789abcdef"},
                   {"[A-Z0-9]", "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"}};
    add_parts(draft, "\\b", "");
    for (size_t i = random_between(draft->random, 3, 4); i > 0; i--) {
        const size_t kind = random_below(draft->random, sizeof classes / sizeof *classes);
        const size_t least = random_between(draft->random, 2, 6);
        append_format(draft->rule, "%s{%zu,%zu}", classes[kind].regex, least,
                      least + random_below(draft->random, 3));
        append_random(draft->sample, draft->random, classes[kind].members, least);
        if (i > 1 && random_below(draft->random, 2) == 0) {
            add_parts(draft, "[^\\w\\n]", "-");
        }
    }
    add_parts(draft, "\\b", "");
}

/* As gitleaks': a vendor's name within a variable's, an assignment, and a key. */
static void draft_secret(const struct draft *draft) {
    add_parts(draft, "(?i)[\\w.-]{0,50}?", "export MY_");
    add_word(draft, FIRST_RARE_RANK, 8000);
    add_parts(draft, "[\\w .-]{0,20}['\"]?(?:=|:|:=|=>)[ '\"]{0,4}", "_API_KEY=\"");
    const size_t length = 16 + 8 * random_below(draft->random, 4);
    append_format(draft->rule, "([a-z0-9]{%zu})", length);
    append_random(draft->sample, draft->random, "abcdefABCDEF0123456789", length);
    add_parts(draft, "['\" ;]", "\"");
}

/* As a web firewall's: any of a hundred function names, as a call. */
static void draft_alternation(const struct draft *draft) {
    add_parts(draft, "(?i)\\b(?:", "GET /?q=");
    add_word(draft, FIRST_ABSENT_RANK, 100000);
    for (size_t i = 1; i < 100; i++) {
        append_text(draft->rule, "|");
        append_word(draft->rule, SCRIPT_LATIN,
                    FIRST_LONG_RANK + random_below(draft->random, 30000));
        if (random_below(draft->random, 4) == 0) {
            append_text(draft->rule, "[\\s_]+");
            append_word(draft->rule, SCRIPT_LATIN, random_below(draft->random, FIRST_RARE_RANK));
        }
    }
    add_parts(draft, ")\\W{0,3}\\(", " (1)");
}

/* Once INFO has passed, every rule is in its loop for good. */
static void draft_shared_loop(const struct draft *draft) {
    append_format(draft->rule, "(?s)INFO.*k%zu\\b", draft->number);
    append_format(draft->sample, "INFO rotated k%zu", draft->number);
}

struct shape {
    const char *name;
    size_t rules; /* few enough for Hyperscan to compile in seconds */
    void (*draft)(const struct draft *draft);
};

static const struct shape shapes[] = {
    {"anchored", 300, draft_anchored},       {"gaps", 100, draft_gaps},
    {"no-literal", 100, draft_no_literal},   {"secrets", 100, draft_secret},
    {"alternations", 30, draft_alternation}, {"shared-loop", 2000, draft_shared_loop},
};

struct rule_set {
    struct workload workload; /* first, so that `make` gets a pointer to the whole */
    const struct shape *shape;
    size_t rules, text_bytes;
};

static void make_rule_set(struct workload *self) {
    const struct rule_set *set = (const struct rule_set *)self;
    struct buffer *samples = allocate(set->rules, sizeof *samples);
    for (size_t i = 0; i < set->rules; i++) {
        set->shape->draft(&(struct draft){
            .rule = &self->lines, .sample = &samples[i], .random = &self->chance, .number = i});
        append(&self->lines, "\n", 1);
    }
    const struct workload log = {.lines = invent_log(&self->chance, SCRIPT_LATIN, set->text_bytes)};
    size_t number = 0;
    for (struct pattern line = {0}; next_pattern(&log, &line); number++) {
        append(&self->text, line.bytes, line.length);
        const struct buffer sample = samples[random_below(&self->chance, set->rules)];
        if (number % LINES_PER_PLANT == 0 && sample.length > 0) {
            append(&self->text, " ", 1);
            append(&self->text, sample.data, sample.length);
        }
        append(&self->text, "\n", 1);
    }
    deallocate(log.lines.data);
}

void add_rule_set_workloads(struct workloads *list, size_t text_bytes, size_t divisor) {
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        struct rule_set *set = allocate(1, sizeof *set);
        *set = (struct rule_set){
            .workload = {.flags = TRAWL_REGEX, .make = make_rule_set, .chance = {i}},
            .shape = &shapes[i],
            .rules = shapes[i].rules / divisor,
            .text_bytes = text_bytes};
        (void)snprintf(set->workload.name, sizeof set->workload.name, "%s-%zu", shapes[i].name,
                       set->rules);
        list->items[list->count++] = &set->workload;
    }
}
