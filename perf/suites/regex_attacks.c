/* For each regex strategy, a text built against it, at one size and at ten times that. */
#include "suites/suites.h"

enum { MOST_TEXT_BYTES = 10 * 1000 * 1000 };

static const struct attack {
    const char *name, *regex;
    const char *unit; /* of the text, which is one line unless this has a newline */
    bool wants_groups;
} attacks[] = {
    {.name = "anchored", .regex = "^(?s:a.*)*b", .unit = "a\n"},
    {.name = "reverse-anchored", .regex = "b(?s:.*a)\\n?$", .unit = "a\n"},
    {.name = "runs", .regex = "[a-z]{2}", .unit = "ab"},
    {.name = "word-list",
     .regex = "aab|aac|aad|aae|aaf|aag|aah|aai|aaj|aak|aal|aam|aan|aao|aap|aaq|aar|aas|aat|aau|aav|"
              "aaw|aax|aay|aaz|aaaaaaab",
     .unit = "a"},
    {.name = "literals-alone", .regex = "QQQQQQQ[ab]|QQQQZ", .unit = "Q"},
    {.name = "literal-at-back", .regex = "[A-Z].*end", .unit = "end"},
    {.name = "literal-at-front", .regex = "begin.*[A-Z]", .unit = "begin "},
    {.name = "literal-inside", .regex = "\\w+QZ\\w+\\s", .unit = "QZ"},
    {.name = "bit-streams", .regex = "[a-z]+ [a-z]|[a-z]", .unit = "a"},
    {.name = "dfa", .regex = "(?:a*b)?", .unit = "a"},
    /* PCRE2 takes exponential time on the first three. */
    {.name = "loop-before-look-ahead", .regex = "(?:a|aa)+(?=a[bc])", .unit = "a"},
    {.name = "loop-in-look-ahead", .regex = "(?=(?:a+)+[bc])a", .unit = "a"},
    {.name = "loop-in-atomic-group", .regex = "(?>(?:a*)*[bc]|a)", .unit = "a"},
    {.name = "far-look-ahead", .regex = "a(?!.*[bc])", .unit = "a"},
    {.name = "far-look-behind", .regex = "(?<![bc].*)a", .unit = "a"},
    {.name = "nested-look-around", .regex = "a(?=a*(?<=^a*(?=a*(?<!b.*)$))$)", .unit = "a"},
    {.name = "one-pass", .regex = "^(?:(a+)=|(b)-)*", .unit = "a=b-", .wants_groups = true},
    {.name = "backtracking", .regex = "(.*)a.*b.*c|(.*)", .unit = "ab", .wants_groups = true},
    {.name = "look-ahead-groups", .regex = "(?:(?=(a*))a)*", .unit = "a", .wants_groups = true},
    {.name = "nfa", .regex = "(a*)*b|(a+)", .unit = "a", .wants_groups = true},
};

static void write_attack(struct workload *self, size_t length) {
    const struct attack *attack = attacks;
    while (strcmp(attack->name, self->name) != 0) {
        attack++;
    }
    append_format(&self->lines, "%s\n", attack->regex);
    while (self->text.length < length) {
        append(&self->text, attack->unit, strlen(attack->unit));
    }
    self->flags = TRAWL_REGEX;
    self->mode = TRAWL_LEFTMOST_FIRST;
}

static void make_whole(struct workload *self) {
    write_attack(self, min_size(self->source->text.length, MOST_TEXT_BYTES));
}

static void make_tenth(struct workload *self) {
    write_attack(self, min_size(self->source->text.length, MOST_TEXT_BYTES) / 10);
}

void add_regex_attack_tables(struct workload *log) {
    struct table *spans =
        growth_table("regex-attacks", "all matches in a text built against each strategy",
                     trawl(""), as_a_whole);
    struct table *groups =
        growth_table("group-attacks", "the groups of a match that is the whole text", trawl(""),
                     extracting_as_a_whole);
    for (size_t i = 0; i < sizeof attacks / sizeof *attacks; i++) {
        struct workload *workload = derive(attacks[i].name, log, make_whole);
        workload->tenth = derive(attacks[i].name, log, make_tenth);
        table_add_row(attacks[i].wants_groups ? groups : spans, workload);
    }
}
