#include "cli/scanner/request/traits.h"

#include "cli/common/spelling.h"

#include <ctype.h>
#include <stdlib.h>

enum { NO_CODE = -1, MARK = 0xFEFF };

struct skim {
    const char *at, *end; /* a NUL follows the end */
    trawl_syntax syntax;
    struct traits traits;
    struct bytes *literals; /* gets the characters that are spelt out, unless it is NULL */
    bool is_in_class, is_negated;
    struct quotation weak_operator; /* \( \+ or \? */
    bool has_bare_operator;         /* so that the author knows what a backslash does to one */
};

static bool is_one_of(char byte, const char *set) {
    return byte != '\0' && strchr(set, byte) != NULL;
}

static bool takes(struct skim *skim, const char *text) {
    const bool is_next = strncmp(skim->at, text, strlen(text)) == 0;
    skim->at += is_next ? strlen(text) : 0;
    return is_next;
}

static void skip_past(struct skim *skim, const char *ends) {
    skim->at += strcspn(skim->at, ends);
    skim->at += skim->at < skim->end;
}

static void add_utf8(struct bytes *out, long code) {
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    add_byte(out, (char)(leads[more] | code >> 6 * more));
    for (int i = more; i-- > 0;) {
        add_byte(out, (char)(0x80 | (code >> 6 * i & 0x3F)));
    }
}

/* The skim stands just after the character. */
static void note_code(struct skim *skim, long code) {
    if (code == NO_CODE) {
        return;
    }
    const bool is_optional = is_one_of(*skim->at, "?*") || strncmp(skim->at, "{0", 2) == 0;
    skim->traits.seeks_return |= code == '\r' && !skim->is_negated;
    skim->traits.needs_return |= code == '\r' && !skim->is_in_class && !is_optional;
    skim->traits.seeks_mark |= code == MARK && !skim->is_negated && !is_optional;
    skim->traits.needs_newline |= code == '\n' && !skim->is_in_class && !is_optional;
    skim->traits.is_past_ascii |= code >= 0x80;
    if (skim->literals != NULL) {
        add_utf8(skim->literals, code);
    }
}

static long read_character(struct skim *skim) {
    const size_t length = character_length(skim->at, (size_t)(skim->end - skim->at));
    long code = (unsigned char)*skim->at++;
    for (size_t i = 1; i < length; i++) {
        code = (i == 1 ? code & 0x7F >> length : code) << 6 | (*skim->at++ & 0x3F);
    }
    return code;
}

static long read_digits(struct skim *skim, int base, size_t most) {
    const bool is_braced = takes(skim, "{");
    char digits[8] = "";
    const size_t length =
        least_of(strspn(skim->at, base == 8 ? "01234567" : "0123456789abcdefABCDEF"),
                 is_braced ? sizeof digits - 1 : most);
    memcpy(digits, skim->at, length);
    skim->at += length;
    if (is_braced) {
        skip_past(skim, "}");
    }
    return strtol(digits, NULL, base);
}

static void note_basic_operator(struct skim *skim, const char *backslash) {
    const char *after = backslash + 2;
    const bool is_count = backslash[1] == '{' && (isdigit((unsigned char)*after) || *after == ',');
    const bool is_bar = backslash[1] == '|';
    if ((is_count || is_bar) && skim->traits.basic_operator.length == 0) {
        skim->traits.basic_operator = (struct quotation){backslash, 2};
    } else if (is_one_of(backslash[1], "(+?") && skim->weak_operator.length == 0) {
        skim->weak_operator = (struct quotation){backslash, 2};
    }
    skim->traits.is_surely_basic |= is_count || (is_bar && isalnum((unsigned char)*after));
}

/* Reads what follows a backslash. `takes_newline` is set for a class that holds one. */
static long read_escape(struct skim *skim, bool *takes_newline) {
    static const char names[] = "nrtfae";
    const char letter = *skim->at;
    const bool is_basic = skim->syntax == TRAWL_SYNTAX_BASIC;
    if (is_one_of(letter, is_basic ? "(){}|+?<>`'wWsSbB123456789" : "dDwWsShHvVRXNCKbBAzZGE")) {
        *takes_newline |=
            is_one_of(letter, "DWsHRXC") || (letter == 'v' && skim->syntax != TRAWL_SYNTAX_DEFAULT);
        skim->at += letter == '{' ? strcspn(skim->at, "}") : 1;
        return NO_CODE;
    }
    if (is_basic || !isalnum((unsigned char)letter)) {
        skim->traits.needs_newline |= letter == 'n';
        if (skim->syntax == TRAWL_SYNTAX_DEFAULT && !skim->is_in_class) {
            note_basic_operator(skim, skim->at - 1);
        }
        return skim->at < skim->end ? read_character(skim) : NO_CODE;
    }
    skim->traits.seeks_mark |= strncasecmp(skim->at, "xEF\\xBB\\xBF", strlen("xEF\\xBB\\xBF")) == 0;
    skim->at++;
    if (is_one_of(letter, "pPkg")) {
        skim->traits.is_past_ascii |= letter == 'p';
        *takes_newline |= letter == 'P' || strncmp(skim->at, "{Any}", strlen("{Any}")) == 0;
        skip_past(skim, takes(skim, "{") || takes(skim, "<") || takes(skim, "'")
                            ? "}>'"
                            : (char[]){*skim->at, '\0'});
        return NO_CODE;
    }
    if (is_one_of(letter, "xo01234567")) {
        skim->at -= isdigit((unsigned char)letter) != 0;
        const char *digits = skim->at;
        const long code = read_digits(skim, letter == 'x' ? 16 : 8, letter == 'x' ? 2 : 3);
        const bool is_reference = letter >= '1' && letter <= '7' && skim->at - digits < 3;
        return is_reference ? NO_CODE : code;
    }
    if (letter == 'c' && skim->at < skim->end) {
        return toupper((unsigned char)*skim->at++) ^ 0x40;
    }
    return is_one_of(letter, names) ? "\n\r\t\f\a\033"[strchr(names, letter) - names] : NO_CODE;
}

static long read_member(struct skim *skim, bool *takes_newline) {
    if (takes(skim, "[:")) {
        *takes_newline |= takes(skim, "space") || takes(skim, "cntrl") || takes(skim, "ascii");
        skip_past(skim, "]");
        return NO_CODE;
    }
    return skim->syntax != TRAWL_SYNTAX_BASIC && takes(skim, "\\")
               ? read_escape(skim, takes_newline)
               : read_character(skim);
}

/* After its opening bracket. */
static void skim_class(struct skim *skim) {
    const char *bracket = skim->at - 1;
    skim->is_in_class = true;
    skim->is_negated = takes(skim, "^");
    const size_t name = *skim->at == ':' ? strspn(skim->at + 1, "abcdefghijklmnopqrstuvwxyz") : 0;
    if (name >= strlen("word") && strncmp(skim->at + 1 + name, ":]", 2) == 0) {
        skim->traits.bare_class = (struct quotation){bracket, (int)(skim->at + name + 3 - bracket)};
    }
    const bool did_seek_return = skim->traits.seeks_return;
    skim->traits.seeks_return = false;
    bool takes_newline = false;
    for (const char *first = skim->at;
         skim->at < skim->end && (*skim->at != ']' || skim->at == first);) {
        const long low = read_member(skim, &takes_newline);
        long high = low;
        note_code(skim, low);
        if (skim->end - skim->at > 1 && skim->at[1] != ']' && takes(skim, "-")) {
            high = read_member(skim, &takes_newline);
            note_code(skim, high);
        }
        takes_newline |= low != NO_CODE && low <= '\n' && high >= '\n';
    }
    takes(skim, "]");
    skim->traits.may_span_lines |= takes_newline != skim->is_negated;
    skim->traits.needs_return |=
        skim->traits.seeks_return && !takes_newline && !is_one_of(*skim->at, "?*");
    skim->traits.seeks_return |= did_seek_return;
    skim->is_in_class = skim->is_negated = false;
}

/* After its opening bracket: passes over a name, flags, a verb or a comment. */
static void skim_group(struct skim *skim) {
    if (takes(skim, "?#") || takes(skim, "*") || takes(skim, "?(") || takes(skim, "?P=") ||
        takes(skim, "?P>") || takes(skim, "?&")) {
        skip_past(skim, ")");
    } else if (takes(skim, "?<=") || takes(skim, "?<!") || takes(skim, "?=") || takes(skim, "?!") ||
               takes(skim, "?>") || takes(skim, "?|")) {
        return;
    } else if (takes(skim, "?<") || takes(skim, "?P<") || takes(skim, "?'")) {
        skip_past(skim, ">'");
    } else if (takes(skim, "?")) {
        skim->traits.may_span_lines |= skim->at[strcspn(skim->at, "s-:)")] == 's';
        skip_past(skim, ":)");
    }
}

static void skim_one(struct skim *skim) {
    const bool is_basic = skim->syntax == TRAWL_SYNTAX_BASIC;
    const char byte = *skim->at;
    skim->has_bare_operator |= is_one_of(byte, "(|+?{");
    if (takes(skim, "[")) {
        skim_class(skim);
    } else if (!is_basic && takes(skim, "\\Q")) {
        while (skim->at < skim->end && !takes(skim, "\\E")) {
            note_code(skim, read_character(skim));
        }
    } else if (!is_basic && takes(skim, "(")) {
        skim_group(skim);
    } else if ((skim->syntax == TRAWL_SYNTAX_GROK && takes(skim, "%{")) ||
               (!is_basic && byte == '{' && is_one_of(skim->at[1], "0123456789,"))) {
        skip_past(skim, "}");
    } else if (is_one_of(byte, is_basic ? "^$.*" : "^$.*+?|)")) {
        skim->traits.may_span_lines |= byte == '^' || byte == '$';
        skim->at++;
    } else {
        const long code = takes(skim, "\\") ? read_escape(skim, &skim->traits.may_span_lines)
                                            : read_character(skim);
        skim->traits.may_span_lines |= code == '\n';
        note_code(skim, code);
    }
}

/* There may be a million strings, so they are searched all at once. */
static struct traits traits_of_strings(const struct bytes *text) {
    char all = 0;
    for (size_t i = 0; i < text->length; i++) {
        all = (char)(all | text->data[i]);
    }
    const bool has_newline = memchr(text->data, '\n', text->length) != NULL;
    const bool has_return = memchr(text->data, '\r', text->length) != NULL;
    return (struct traits){
        .seeks_return = has_return,
        .needs_return = has_return,
        .seeks_mark = (all & 0x80) && memmem(text->data, text->length, "\xEF\xBB\xBF", 3) != NULL,
        .may_span_lines = has_newline,
        .is_past_ascii = (all & 0x80) != 0};
}

static bool seems_a_call(const char *text) {
    const char *bracket = strchr(text, '(');
    return bracket != NULL && bracket > text && isalnum((unsigned char)bracket[-1]) &&
           strpbrk(text, "\\|*+?[{") == NULL;
}

static struct traits skim_all(const struct pattern_list *patterns, const struct options *options,
                              struct bytes *literals) {
    struct skim skim = {.syntax = options->dialect.syntax, .literals = literals};
    for (size_t i = 0; i < pattern_count(patterns); i++) {
        skim.at = pattern_text(patterns, i);
        skim.end = skim.at + pattern_at(patterns, i)->length;
        skim.traits.seems_a_call |= seems_a_call(skim.at);
        skim.weak_operator.length = 0;
        skim.has_bare_operator = false;
        const bool was_surely_basic = skim.traits.is_surely_basic;
        while (skim.at < skim.end) {
            skim_one(&skim);
        }
        /* In a long list, some rule is bound to seek a real bar. */
        skim.traits.is_surely_basic &= was_surely_basic || pattern_at(patterns, i)->file == NULL;
        if (skim.traits.basic_operator.length == 0 && !skim.has_bare_operator) {
            skim.traits.basic_operator = skim.weak_operator;
        }
    }
    return skim.traits;
}

struct traits traits_of(const struct pattern_list *patterns, const struct options *options) {
    if (pattern_count(patterns) == 0) {
        return (struct traits){0};
    }
    return options->kind == PATTERNS_FIXED ? traits_of_strings(&patterns->text)
                                           : skim_all(patterns, options, NULL);
}

static bool has_capital(const struct bytes *text) {
    static const char capital[] = "\\p{Uppercase}";
    trawl_builder *builder = needed(trawl_builder_new());
    trawl_matcher *matcher = NULL;
    int is_found = 1;
    if (trawl_builder_add(builder, capital, strlen(capital), TRAWL_REGEX | TRAWL_UTF8) ==
            TRAWL_OK &&
        trawl_builder_build(builder, &matcher) == TRAWL_OK) {
        (void)trawl_is_match(matcher, text->data, text->length, &is_found);
    }
    trawl_matcher_free(matcher);
    trawl_builder_free(builder);
    return is_found;
}

bool are_in_lower_case(const struct pattern_list *patterns, const struct options *options) {
    if (options->kind == PATTERNS_FIXED) {
        return !has_capital(&patterns->text);
    }
    struct bytes literals = {0};
    skim_all(patterns, options, &literals);
    const bool is_so = literals.length > 0 && !has_capital(&literals);
    bytes_free(&literals);
    return is_so;
}
