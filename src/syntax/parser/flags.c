/* Settings within a pattern: flags such as (?i), and the leading options such as (*UTF). */
#include "syntax/parser/parser.h"

static void set_flags(struct parser *parser, unsigned flags, bool is_on) {
    parser->flags = is_on ? parser->flags | flags : parser->flags & ~flags;
}

static bool is_end_of_flags(const struct parser *parser) {
    return peek(parser) == ':' || peek(parser) == ')' || has_failed(parser);
}

/* Returns the flags that the next letter stands for. */
static unsigned parse_flag_letter(struct parser *parser) {
    for (const struct flag_letter *known = parser->dialect->flag_letters; known->letter != '\0';
         known++) {
        if (accept_byte(parser, known->letter)) {
            return known->flags;
        }
    }
    syntax_error(parser, parser->at, parser->dialect->why_no_flag);
    return 0;
}

static unsigned parse_perl_letters(struct parser *parser) {
    unsigned flags = 0;
    while (!is_end_of_flags(parser) && peek(parser) != '-') {
        flags |= !has_flag(parser, SYNTAX_PCRE1) && accept(parser, "xx")
                     ? SYNTAX_SPACED | SYNTAX_SPACED_BRACKETS
                     : parse_flag_letter(parser);
    }
    return flags;
}

static void parse_perl_flags(struct parser *parser) {
    const bool resets = accept(parser, "^");
    if (resets) {
        set_flags(parser,
                  SYNTAX_CASELESS | SYNTAX_MULTILINE | SYNTAX_DOT_ALL | SYNTAX_NAMED_ONLY |
                      SYNTAX_SPACED | SYNTAX_SPACED_BRACKETS,
                  false);
        set_flags(parser, parser->dialect->first_flags, true);
    }
    const unsigned set = parse_perl_letters(parser);
    unsigned cleared = !resets && accept(parser, "-") ? parse_perl_letters(parser) : 0;
    if (!is_end_of_flags(parser)) {
        syntax_error(parser, parser->at, "flags take one hyphen, and none after ^");
    }
    /* One x, set or cleared, undoes xx. */
    if ((cleared & SYNTAX_SPACED) || ((set & SYNTAX_SPACED) && !(set & SYNTAX_SPACED_BRACKETS))) {
        cleared |= SYNTAX_SPACED_BRACKETS;
    }
    parser->flags = (parser->flags | set) & ~cleared;
}

void parse_flags(struct parser *parser) {
    if (has_rule(parser, RULE_PERL_FLAGS)) {
        parse_perl_flags(parser);
        return;
    }
    bool clears = false;
    do {
        clears = clears || accept(parser, "-");
        const unsigned flag = parse_flag_letter(parser);
        if (parser->is_approximate && flag == SYNTAX_UNICODE &&
            clears == has_flag(parser, SYNTAX_UNICODE)) {
            syntax_error(parser, parser->at - 1, "an approximate pattern cannot change the u flag");
        }
        set_flags(parser, flag, !clears);
    } while (!is_end_of_flags(parser));
}

#define WHY_ONLY_LF "newline conventions other than (*LF) are not supported"

/* Those that do nothing here tune or limit a backtracking search. */
static const struct option {
    const char *text;
    unsigned sets, clears;
    const char *why_not;
} options[] = {
    {.text = "(*UTF)", .sets = SYNTAX_UNICODE},
    {.text = "(*UTF8)", .sets = SYNTAX_UNICODE},
    {.text = "(*UCP)", .sets = SYNTAX_LATIN1_CLASSES, .clears = SYNTAX_ASCII_CLASSES},
    {.text = "(*BSR_ANYCRLF)", .sets = SYNTAX_ASCII_BREAKS},
    {.text = "(*BSR_UNICODE)", .clears = SYNTAX_ASCII_BREAKS},
    {.text = "(*LF)"},
    {.text = "(*NO_AUTO_POSSESS)"},
    {.text = "(*NO_DOTSTAR_ANCHOR)"},
    {.text = "(*NO_JIT)"},
    {.text = "(*NO_START_OPT)"},
    {.text = "(*LIMIT_DEPTH="},
    {.text = "(*LIMIT_HEAP="},
    {.text = "(*LIMIT_MATCH="},
    {.text = "(*LIMIT_RECURSION="},
    {.text = "(*CR)", .why_not = WHY_ONLY_LF},
    {.text = "(*CRLF)", .why_not = WHY_ONLY_LF},
    {.text = "(*ANY)", .why_not = WHY_ONLY_LF},
    {.text = "(*ANYCRLF)", .why_not = WHY_ONLY_LF},
    {.text = "(*NUL)", .why_not = WHY_ONLY_LF},
    {.text = "(*NOTEMPTY)", .why_not = "(*NOTEMPTY) is not supported"},
    {.text = "(*NOTEMPTY_ATSTART)", .why_not = "(*NOTEMPTY_ATSTART) is not supported"},
};

static const struct option *parse_option(struct parser *parser) {
    const size_t start = parser->at;
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        if (!accept(parser, options[i].text)) {
            continue;
        }
        if (options[i].why_not != NULL) {
            syntax_error(parser, start, options[i].why_not);
        } else if (parser->text[parser->at - 1] == '=' &&
                   (parse_digits(parser, 10, SIZE_MAX, &(uint32_t){0}) == 0 ||
                    !accept(parser, ")"))) {
            syntax_error(parser, start, "this option takes a number");
        }
        return &options[i];
    }
    return NULL;
}

void parse_leading_options(struct parser *parser) {
    if (!has_rule(parser, RULE_PERL_FLAGS) || !is_next(parser, "(*")) {
        return;
    }
    const bool was_unicode = has_flag(parser, SYNTAX_UNICODE);
    parser->flags |=
        was_unicode ? 0 : SYNTAX_ASCII_CLASSES; /* (*UTF) alone does not bring (*UCP) */
    for (const struct option *option; (option = parse_option(parser)) != NULL;) {
        parser->flags = (parser->flags | option->sets) & ~option->clears;
    }
    if (has_flag(parser, SYNTAX_UNICODE) && !was_unicode) {
        refuse_if_approximate(parser, 0, "an approximate pattern takes TRAWL_UTF8, not (*UTF)");
    }
}
