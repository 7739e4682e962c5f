#include "cli/scanner/match/perl_spelling.h"

#include "cli/common/spelling.h"

#include <ctype.h>

#define NO_ATOM SIZE_MAX

struct speller {
    const char *at, *end;
    struct bytes *out;
    struct bytes open_groups; /* where each begins in the output */
    size_t atom;              /* where what a repeat would take begins there */
    bool is_repeated;         /* that ends in a repeat already */
    const char *refusal;
};

static bool takes(struct speller *speller, const char *text) {
    const bool is_next = strncmp(speller->at, text, strlen(text)) == 0;
    speller->at += is_next ? strlen(text) : 0;
    return is_next;
}

static void copy(struct speller *speller, size_t length) {
    length = least_of(length, (size_t)(speller->end - speller->at));
    bytes_add(speller->out, speller->at, length);
    speller->at += length;
}

static void copy_character(struct speller *speller) {
    const size_t length = character_length(speller->at, (size_t)(speller->end - speller->at));
    copy(speller, length > 0 ? length : 1);
}

static void copy_as_text(struct speller *speller) {
    add_string(speller->out, ispunct((unsigned char)*speller->at) ? "\\" : "");
    copy_character(speller);
}

static void begin_atom(struct speller *speller) {
    speller->atom = speller->out->length;
    speller->is_repeated = false;
}

static void add_unrepeatable(struct speller *speller, const char *text) {
    add_string(speller->out, text);
    speller->atom = NO_ATOM;
}

static void open_group(struct speller *speller) {
    bytes_add(&speller->open_groups, &speller->out->length, sizeof(size_t));
    add_unrepeatable(speller, "(");
}

static void close_group(struct speller *speller) {
    begin_atom(speller);
    add_byte(speller->out, ')');
    if (speller->open_groups.length > 0) {
        speller->open_groups.length -= sizeof(size_t);
        memcpy(&speller->atom, speller->open_groups.data + speller->open_groups.length,
               sizeof(size_t));
    }
}

/* To PCRE2, a second repeat would make the first possessive or lazy, or be an error. */
static void begin_repeat(struct speller *speller) {
    struct bytes *out = speller->out;
    if (speller->is_repeated && speller->atom != NO_ATOM) {
        const size_t length = out->length - speller->atom;
        add_string(out, "(?:)");
        memmove(out->data + speller->atom + strlen("(?:"), out->data + speller->atom, length);
        memcpy(out->data + speller->atom, "(?:", strlen("(?:"));
    }
    speller->is_repeated = true;
}

/* After its opening brace, and up to the closing one. */
static void spell_count(struct speller *speller) {
    begin_repeat(speller);
    add_string(speller->out, *speller->at == ',' ? "{0" : "{");
    copy(speller, strspn(speller->at, "0123456789,"));
    add_byte(speller->out, '}');
}

static bool spells_word_edge(struct speller *speller) {
    const bool is_start = takes(speller, "\\<");
    if (!is_start && !takes(speller, "\\>")) {
        return false;
    }
    begin_atom(speller);
    add_string(speller->out, is_start ? "(?:\\b(?=\\w))" : "(?:\\b(?<=\\w))");
    return true;
}

static void spell_member(struct speller *speller, bool is_basic) {
    const char *at = speller->at;
    if (at[0] == '[' && at[1] == ':' && strstr(at + 2, ":]") != NULL) {
        copy(speller, (size_t)(strstr(at + 2, ":]") + 2 - at));
    } else if (is_basic && (takes(speller, "[=") || takes(speller, "[."))) {
        copy_as_text(speller);
        (void)(takes(speller, "=]") || takes(speller, ".]"));
    } else if (!is_basic && takes(speller, "\\v")) {
        add_string(speller->out, "\\x0B");
    } else if (at[0] == '-' || (!is_basic && at[0] == '\\')) {
        copy(speller, at[0] == '-' ? 1 : 2);
    } else if (strchr("\\[]:.=", at[0]) != NULL) {
        copy_as_text(speller);
    } else {
        copy_character(speller);
    }
}

static void spell_class(struct speller *speller, bool is_basic) {
    begin_atom(speller);
    copy(speller, speller->at[1] == '^' ? 2 : 1);
    do {
        spell_member(speller, is_basic);
    } while (speller->at < speller->end && *speller->at != ']');
    copy(speller, 1);
}

/* ---- GNU grep's basic regexes ---- */

static bool spells_basic_repeat(struct speller *speller) {
    if (speller->atom == NO_ATOM) {
        return false;
    }
    if (takes(speller, "\\{")) {
        spell_count(speller);
        return takes(speller, "\\}");
    }
    if (!takes(speller, "*") && !takes(speller, "\\+") && !takes(speller, "\\?")) {
        return false;
    }
    begin_repeat(speller);
    add_byte(speller->out, speller->at[-1]);
    return true;
}

static bool spells_basic_assertion(struct speller *speller, bool begins_branch) {
    const char *after = speller->at + 1;
    const bool ends_branch =
        after == speller->end || (after[0] == '\\' && (after[1] == ')' || after[1] == '|'));
    const char *spelling = begins_branch && takes(speller, "^") ? "^"
                           : ends_branch && takes(speller, "$") ? "$"
                           : takes(speller, "\\b")              ? "\\b"
                           : takes(speller, "\\B")              ? "\\B"
                           : takes(speller, "\\`")              ? "\\A"
                           : takes(speller, "\\'")              ? "\\z"
                           : spells_word_edge(speller)          ? ""
                                                                : NULL;
    if (spelling != NULL) {
        add_unrepeatable(speller, spelling);
    }
    return spelling != NULL;
}

static void spell_basic_atom(struct speller *speller) {
    begin_atom(speller);
    const bool is_escaped = takes(speller, "\\");
    const char byte = *speller->at;
    if (is_escaped && byte >= '1' && byte <= '9') {
        add_string(speller->out, (char[]){'\\', 'g', '{', *speller->at++, '}', '\0'});
    } else if (byte != '\0' && strchr(is_escaped ? "wWsS" : ".", byte) != NULL) {
        add_string(speller->out, is_escaped ? "\\" : "");
        copy(speller, 1);
    } else {
        copy_as_text(speller);
    }
}

static void spell_basic(struct speller *speller) {
    for (bool begins_branch = true; speller->at < speller->end;) {
        const bool did_begin = begins_branch;
        begins_branch = false;
        if (takes(speller, "\\(")) {
            open_group(speller);
            begins_branch = true;
        } else if (takes(speller, "\\|")) {
            add_unrepeatable(speller, "|");
            begins_branch = true;
        } else if (takes(speller, "\\)")) {
            close_group(speller);
        } else if (*speller->at == '[') {
            spell_class(speller, true);
        } else if (!spells_basic_repeat(speller) && !spells_basic_assertion(speller, did_begin)) {
            spell_basic_atom(speller);
        }
    }
}

/* ---- The default syntax, which is Perl's but for a few spellings ---- */

static bool spells_default_repeat(struct speller *speller) {
    const char *at = speller->at;
    const size_t count = at[0] == '{' ? strspn(at + 1, "0123456789,") : 0;
    if (count > 0 && at[1 + count] == '}' && strncmp(at, "{,}", 3) != 0) {
        speller->at++;
        spell_count(speller);
        speller->at++;
    } else if (at[0] == '*' || at[0] == '+' || at[0] == '?') {
        begin_repeat(speller);
        copy(speller, 1);
    } else {
        return false;
    }
    copy(speller, *speller->at == '?');
    return true;
}

static void spell_default_group(struct speller *speller) {
    if (strncmp(speller->at, "(?#", 3) == 0) {
        copy(speller, strcspn(speller->at, ")") + 1);
        return;
    }
    speller->at++;
    open_group(speller);
    if (*speller->at != '?' && *speller->at != '*') {
        return;
    }
    const bool may_have_flags = *speller->at == '?';
    copy(speller, 1);
    const size_t flags = may_have_flags ? strspn(speller->at, "imsUuxRE-") : 0;
    if (strcspn(speller->at, "uxRE") < flags) {
        speller->refusal = "the flags u, x, R and E";
    }
    copy(speller, *speller->at == '+');
}

/* The length of the escape that the text starts with. */
static size_t escape_length(const char *text) {
    const char letter = text[1];
    if (letter == 'Q') {
        const char *end = strstr(text, "\\E");
        return end != NULL ? (size_t)(end + 2 - text) : strlen(text);
    }
    if (letter != '\0' && strchr("xopPkg", letter) != NULL && (text[2] == '{' || text[2] == '<')) {
        return strcspn(text, "}>") + 1;
    }
    if (letter == 'x') {
        return 2 + least_of(strspn(text + 2, "0123456789abcdefABCDEF"), 2);
    }
    if (isdigit((unsigned char)letter) || letter == 'g') {
        return 2 + strspn(text + 2, "0123456789");
    }
    return letter == 'p' || letter == 'P' || letter == 'c' ? 3 : 2;
}

static void spell_default(struct speller *speller) {
    while (speller->at < speller->end) {
        if (*speller->at == '(') {
            spell_default_group(speller);
        } else if (takes(speller, ")")) {
            close_group(speller);
        } else if (*speller->at == '[') {
            spell_class(speller, false);
        } else if (!spells_default_repeat(speller) && !spells_word_edge(speller)) {
            begin_atom(speller);
            if (takes(speller, "\\v")) {
                add_string(speller->out, "\\x0B");
            } else if (*speller->at == '\\') {
                copy(speller, escape_length(speller->at));
            } else {
                copy_character(speller);
            }
        }
    }
}

const char *spell_for_perl(struct bytes *out, const char *regex, size_t length,
                           trawl_syntax syntax) {
    struct speller speller = {.at = regex, .end = regex + length, .out = out, .atom = NO_ATOM};
    (syntax == TRAWL_SYNTAX_BASIC ? spell_basic : spell_default)(&speller);
    bytes_free(&speller.open_groups);
    return speller.refusal;
}
