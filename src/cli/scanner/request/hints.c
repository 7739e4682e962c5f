#include "cli/scanner/request/hints.h"

#include "cli/common/report.h"

bool may_expect_grep(const struct options *options) {
    return options->kind == PATTERNS_REGEX && !options->dialect.is_chosen &&
           options->dialect.syntax == TRAWL_SYNTAX_DEFAULT && !options->has_rules;
}

static void hint_of_basic_operator(const struct traits *traits, const struct options *options) {
    if (may_expect_grep(options) && traits->basic_operator.length > 0) {
        hint("hint: %.*s is plain text here; if it was meant as in grep's basic regexes, give -G",
             traits->basic_operator.length, traits->basic_operator.text);
    }
}

static void hint_of_other_misses(const struct traits *traits, const struct options *options) {
    if (may_expect_grep(options) && traits->seems_a_call) {
        hint("hint: ( and ) make a group here; -F and -G take them as plain text");
    }
    if (traits->needs_newline && !options->is_multiline && options->line_end == '\n') {
        hint(
            options->dialect.syntax == TRAWL_SYNTAX_BASIC
                ? "hint: \\n is a plain n under -G; without -G, --multiline lets it match a newline"
                : "hint: each line is searched alone, so no newline matches; --multiline lets it");
    }
}

/* Among several patterns, the hits of one would hide that another can have none. */
static bool hints_of_basic_at_once(const struct pattern_list *patterns, const struct traits *traits,
                                   const struct options *options) {
    return options->follows || (pattern_count(patterns) > 1 && traits->is_surely_basic);
}

/* That is a slip of another kind, which drew its warning when the file was read. */
static bool has_mark_in_a_file(const struct pattern_list *patterns) {
    for (size_t i = 0; i < pattern_count(patterns); i++) {
        if (pattern_at(patterns, i)->file != NULL &&
            strstr(pattern_text(patterns, i), "\xEF\xBB\xBF") != NULL) {
            return true;
        }
    }
    return false;
}

void hint_before_search(const struct pattern_list *patterns, const struct traits *traits,
                        const struct options *options) {
    const struct quotation bare = traits->bare_class;
    if (bare.length > 0) {
        const bool is_negated = bare.text[1] == '^';
        hint("warning: %.*s is a class of colons and letters; the POSIX class is [%s[%.*s]",
             bare.length, bare.text, is_negated ? "^" : "", bare.length - 1 - is_negated,
             bare.text + 1 + is_negated);
    }
    if (traits->seeks_mark && !options->raw_bytes && !has_mark_in_a_file(patterns)) {
        hint("hint: a byte-order mark at a file's start is skipped; -U searches it too");
    }
    if (hints_of_basic_at_once(patterns, traits, options)) {
        hint_of_basic_operator(traits, options);
    }
    if (options->follows) {
        hint_of_other_misses(traits, options);
    }
}

void hint_after_no_hit(const struct pattern_list *patterns, const struct traits *traits,
                       const struct options *options) {
    if (!hints_of_basic_at_once(patterns, traits, options)) {
        hint_of_basic_operator(traits, options);
    }
    if (!options->follows) {
        hint_of_other_misses(traits, options);
    }
}
