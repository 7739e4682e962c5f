#include "cli/rules/slips.h"

#include "cli/common/spelling.h"
#include "cli/rules/odd_characters.h"

#include <ctype.h>

enum slip {
    NO_SLIP,
    LONE_RETURN,
    KEPT_RETURN,
    ODD_CHARACTER,
    TRAILING_BLANK,
    LEADING_BLANK,
    QUOTES,
    SLASHES,
    TRAILING_COMMENT,
    COMMENT_LINE,
    DOUBLED_BACKSLASH,
    GROK_REFERENCE,
    SEPARATOR,
    SEPARATOR_IN_NAME,
    QUOTED_NAME,
    NO_NAME,
    FOREIGN_COMMENT,
    NAME_ENCODING,
    SLIP_COUNT
};

_Static_assert((int)SLIP_COUNT <= (int)MOST_WARNING_KINDS, "each slip is a kind of warning");

static const struct {
    const char *cause;
    const char *regex_if_meant;
} wordings[SLIP_COUNT] = {
    [LONE_RETURN] = {"the line goes on past a CR, since other lines end in LF", NULL},
    [KEPT_RETURN] = {"the pattern ends in a CR, which the text must have too", "\\r"},
    [TRAILING_BLANK] = {"the pattern ends in a space or a tab, which the text must have too",
                        "[ ] or \\t"},
    [LEADING_BLANK] = {"the pattern starts with a space or a tab, which the text must have too",
                       "[ ] or \\t"},
    [QUOTES] = {"the pattern is in quotes, which the text must have too", "[\"] or [']"},
    [SLASHES] = {"the pattern is between slashes, which the text must have too", "[/]"},
    [TRAILING_COMMENT] = {"# starts no comment after a pattern, so the text must have it too",
                          "[#]"},
    [COMMENT_LINE] = {"# starts no comment in a file of patterns, so this line is one", "[#]"},
    [DOUBLED_BACKSLASH] = {"a backslash is doubled, so the text must have one", "[\\\\]"},
    [GROK_REFERENCE] = {"%{...} is plain text without --grok", "[%]"},
    [SEPARATOR] = {"only white space parts a name from its regex, so the sign after it starts the "
                   "regex",
                   "it in brackets"},
    [SEPARATOR_IN_NAME] = {"only white space parts a name from its regex, so the =, :, comma or ; "
                           "is in the name",
                           NULL},
    [QUOTED_NAME] = {"the quote is a part of the rule's name", NULL},
    [NO_NAME] = {"the first word is the rule's name, but looks like a part of its regex", NULL},
    [FOREIGN_COMMENT] = {"only # starts a comment, so this line is a rule", NULL},
    [NAME_ENCODING] = {"the rule's name is not UTF-8", NULL},
};

/* ---- Reading an excerpt ---- */

static bool is_among(char byte, const char *bytes) {
    return byte != '\0' && strchr(bytes, byte) != NULL;
}

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

/* NUL past either end. */
static char byte_at(struct excerpt excerpt, size_t at) {
    return *(at < excerpt.length ? excerpt.text + at : "");
}

static bool has_at(struct excerpt excerpt, size_t at, const char *word) {
    return at + strlen(word) <= excerpt.length &&
           memcmp(excerpt.text + at, word, strlen(word)) == 0;
}

/* The first offset from `at` on whose byte is, or is not, among those; or else the length. */
static size_t find(struct excerpt excerpt, size_t at, const char *bytes, bool is_wanted) {
    while (at < excerpt.length && is_among(excerpt.text[at], bytes) != is_wanted) {
        at++;
    }
    return at;
}

static bool has_any(struct excerpt excerpt, const char *bytes) {
    return find(excerpt, 0, bytes, true) < excerpt.length;
}

/* The offset after a byte, or in a regex after the escape or the class that it starts. */
static size_t step(struct excerpt pattern, size_t at, struct pattern_style style) {
    if (style.is_fixed || pattern.text[at] != '[') {
        return at + (!style.is_fixed && pattern.text[at] == '\\' ? 2 : 1);
    }
    at += byte_at(pattern, at + 1) == '^' ? 2 : 1;
    at += byte_at(pattern, at) == ']';
    while (at < pattern.length && pattern.text[at] != ']') {
        if (has_at(pattern, at, "[:")) {
            at = find(pattern, at, "]", true);
        }
        at += byte_at(pattern, at) == '\\' ? 2 : 1;
    }
    return at + 1;
}

/* ---- Slips within a pattern ---- */

/* Whether a group starts here whose flag x makes blanks and comments what they seem. */
static bool frees_spacing(struct excerpt regex, size_t at) {
    return has_at(regex, at, "(?") && byte_at(regex, find(regex, at + 2, "imsuJRU", false)) == 'x';
}

/* "error #42" and "port #(\d+)" are no comments. */
static bool starts_comment(struct excerpt pattern, size_t at, struct pattern_style style) {
    const char next = byte_at(pattern, at + 1);
    return is_blank(byte_at(pattern, at - 1)) &&
           (is_blank(next) || next == '#' || (!style.is_fixed && isalpha((unsigned char)next)));
}

/* As in "\\d+", from a string of JSON or of a program. "C:\\data" is sound. */
static bool starts_doubled_class(struct excerpt regex, size_t at) {
    return byte_at(regex, at + 1) == '\\' && is_among(byte_at(regex, at + 2), "dDsSwW") &&
           is_among(byte_at(regex, at + 3), "+*{");
}

static bool starts_grok_reference(struct excerpt regex, size_t at) {
    return byte_at(regex, at + 1) == '{' && isupper((unsigned char)byte_at(regex, at + 2));
}

static enum slip slip_at(struct excerpt pattern, size_t at, struct pattern_style style) {
    const bool is_last = at + 1 == pattern.length;
    switch (pattern.text[at]) {
    case '\r':
        return is_last ? KEPT_RETURN : style.is_raw ? NO_SLIP : LONE_RETURN;
    case ' ':
    case '\t':
        return is_last ? TRAILING_BLANK : NO_SLIP;
    case '#':
        return starts_comment(pattern, at, style) ? TRAILING_COMMENT : NO_SLIP;
    case '\\':
        return !style.is_fixed && starts_doubled_class(pattern, at) ? DOUBLED_BACKSLASH : NO_SLIP;
    case '%':
        return !style.is_fixed && !style.is_grok && starts_grok_reference(pattern, at)
                   ? GROK_REFERENCE
                   : NO_SLIP;
    default:
        return NO_SLIP;
    }
}

struct finding {
    enum slip slip;
    struct odd_character character;
};

static struct finding slip_within(struct excerpt pattern, struct pattern_style style) {
    for (size_t at = 0; at < pattern.length; at = step(pattern, at, style)) {
        if (pattern.text[at] == '(' && !style.is_fixed && frees_spacing(pattern, at)) {
            break;
        }
        const struct odd_character odd = odd_character_at(pattern.text, pattern.length, at);
        const enum slip slip = odd.name != NULL ? ODD_CHARACTER : slip_at(pattern, at, style);
        if (slip != NO_SLIP) {
            return (struct finding){slip, odd};
        }
    }
    return (struct finding){0};
}

/* ---- Slips around a pattern ---- */

/* Where the delimiter that starts the pattern next occurs without a backslash. */
static size_t closing_offset(struct excerpt pattern) {
    size_t at = 1;
    while (at < pattern.length && pattern.text[at] != pattern.text[0]) {
        at += pattern.text[at] == '\\' ? 2 : 1;
    }
    return at;
}

/* As "(?P<agent>.*)" and "%{DATA:agent}" do, with their quotes. */
static bool takes_quoted_field(struct excerpt regex) {
    const char *closer = has_at(regex, 1, "(?P<") || has_at(regex, 1, "(?<") ? ")"
                         : has_at(regex, 1, "%{")                            ? "}"
                                                                             : "";
    return find(regex, 1, closer, true) + 2 == regex.length;
}

static bool is_quoted(struct excerpt pattern, struct pattern_style style) {
    const char quote = pattern.text[0];
    if (!is_among(quote, "\"'`") || pattern.length < 3 ||
        pattern.text[pattern.length - 1] != quote) {
        return false;
    }
    const bool is_one_string = closing_offset(pattern) == pattern.length - 1;
    return style.is_fixed
               ? is_one_string
               : pattern.text[1] == '^' || (is_one_string && !takes_quoted_field(pattern));
}

/* Only the usual flags count, or /bin/su would have two. */
static bool is_slashed(struct excerpt regex) {
    if (regex.text[0] != '/') {
        return false;
    }
    const size_t end = closing_offset(regex);
    return end > 1 && end < regex.length && find(regex, end + 1, "gim", false) == regex.length;
}

static bool looks_like_a_path(struct excerpt pattern) {
    return find(pattern, 0, "/abcdefghijklmnopqrstuvwxyz0123456789-_.\\", false) == pattern.length;
}

/* Those who write groups do put one space before them, for a word's edge. */
static bool is_indented(struct excerpt pattern, struct pattern_style style) {
    const bool has_one_space = pattern.text[0] == ' ' && !is_blank(byte_at(pattern, 1));
    return is_blank(pattern.text[0]) &&
           !(has_one_space && !style.is_fixed && has_any(pattern, "("));
}

static bool starts_with_separator(struct excerpt regex) {
    static const char *const separators[] = {"=", ":", "=>", ":=", "->", "=~", "|"};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++) {
        if (has_at(regex, 0, separators[i]) && is_blank(byte_at(regex, strlen(separators[i])))) {
            return true;
        }
    }
    return false;
}

static struct finding slip_in_name(struct excerpt name) {
    for (size_t at = 0; at < name.length; at++) {
        const struct odd_character odd = odd_character_at(name.text, name.length, at);
        if (odd.name != NULL || name.text[at] == '\r') {
            return (struct finding){odd.name != NULL ? ODD_CHARACTER : LONE_RETURN, odd};
        }
    }
    const bool is_text = is_utf8(name.text, name.length);
    const bool is_comment = name.text[0] == ';' || has_at(name, 0, "//") || has_at(name, 0, "/*") ||
                            has_at(name, 0, "--");
    const bool has_separator = has_any(name, "=,;") || name.text[name.length - 1] == ':';
    return (struct finding){.slip = !is_text                        ? NAME_ENCODING
                                    : is_comment                    ? FOREIGN_COMMENT
                                    : is_among(name.text[0], "\"'") ? QUOTED_NAME
                                    : has_separator                 ? SEPARATOR_IN_NAME
                                    : has_any(name, "\\^*|?{")      ? NO_NAME
                                                                    : NO_SLIP};
}

/* ---- Telling ---- */

/* `part` is what an odd character was found in. */
static void tell(struct warnings *warnings, size_t line, struct finding finding, const char *part,
                 bool is_regex) {
    const char *if_meant = is_regex ? wordings[finding.slip].regex_if_meant : NULL;
    if (finding.slip == ODD_CHARACTER) {
        warn_of_line(warnings, finding.slip, line, "the %s has %s, U+%04X%s", part,
                     finding.character.name, (unsigned)finding.character.code,
                     is_regex ? "; if that is meant, write it in brackets" : "");
    } else if (if_meant != NULL) {
        warn_of_line(warnings, finding.slip, line, "%s; if that is meant, write %s",
                     wordings[finding.slip].cause, if_meant);
    } else if (finding.slip != NO_SLIP) {
        warn_of_line(warnings, finding.slip, line, "%s", wordings[finding.slip].cause);
    }
}

/* Lists of a million words are mostly such lines, and should load no slower for being checked. */
static bool is_plainly_sound(struct excerpt pattern) {
    bool is_sound = pattern.text[0] >= '0' && pattern.text[pattern.length - 1] != ' ';
    for (size_t at = 0; at < pattern.length; at++) {
        const unsigned char byte = (unsigned char)pattern.text[at];
        is_sound &= (byte > '%' && byte < 0x80 && byte != '\\' && byte != '`') || byte == ' ';
    }
    return is_sound;
}

static bool is_binary(struct excerpt pattern) {
    return !is_utf8(pattern.text, pattern.length) ||
           memchr(pattern.text, '\0', pattern.length) != NULL;
}

void check_pattern_line(struct warnings *warnings, const struct list_line *line,
                        struct pattern_style style) {
    const struct excerpt pattern = {line->text, line->length};
    if (pattern.length == 0 || is_plainly_sound(pattern) || (style.is_raw && is_binary(pattern))) {
        return;
    }
    const bool has_slashes = !style.is_fixed && is_slashed(pattern) && !looks_like_a_path(pattern);
    const enum slip around = has_at(pattern, 0, "# ")      ? COMMENT_LINE
                             : is_indented(pattern, style) ? LEADING_BLANK
                             : is_quoted(pattern, style)   ? QUOTES
                             : has_slashes                 ? SLASHES
                                                           : NO_SLIP;
    struct finding finding = slip_within(pattern, style);
    if (around != NO_SLIP && finding.slip != LONE_RETURN) {
        finding.slip = around;
    }
    tell(warnings, line->number, finding, "pattern", !style.is_fixed);
}

void check_rule(struct warnings *warnings, size_t line, struct excerpt name, struct excerpt regex,
                struct pattern_style style) {
    struct finding finding = slip_in_name(name);
    if (finding.slip != NO_SLIP) {
        tell(warnings, line, finding, "rule's name", false);
        return;
    }
    finding = starts_with_separator(regex)           ? (struct finding){.slip = SEPARATOR}
              : is_quoted(regex, style)              ? (struct finding){.slip = QUOTES}
              : !style.is_fixed && is_slashed(regex) ? (struct finding){.slip = SLASHES}
                                                     : slip_within(regex, style);
    tell(warnings, line, finding, "pattern", !style.is_fixed);
}

void check_comment(struct warnings *warnings, const struct list_line *line) {
    const struct excerpt comment = {line->text, line->length};
    if (find(comment, find(comment, 0, "\r", true), "\r \t", false) < comment.length) {
        tell(warnings, line->number, (struct finding){.slip = LONE_RETURN}, "comment", false);
    }
}
