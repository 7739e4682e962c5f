/* Escapes that are short for a whole regex. Each is written here in Perl's syntax, and parsed at
 * most once for a pattern. */
#include "syntax/parser/parser.h"

/* An extended grapheme cluster, by the rules of Unicode's annex 29. */
static const char grapheme[] =
    "(?x) \\r\\n | [\\r\\n\\p{GCB=Control}] | \\p{GCB=Prepend}*"
    "(?: \\p{GCB=L}* (?: \\p{GCB=V}+ | \\p{GCB=LV} \\p{GCB=V}* | \\p{GCB=LVT} ) \\p{GCB=T}*"
    "  | \\p{GCB=L}+ | \\p{GCB=T}+ | \\p{GCB=RI}{2}"
    "  | \\p{ExtPict} (?: \\p{GCB=Extend}* \\p{GCB=ZWJ} \\p{ExtPict} )*"
    "  | [^\\r\\n\\p{GCB=Control}] )"
    "[\\p{GCB=Extend}\\p{GCB=ZWJ}\\p{GCB=SpacingMark}]*";

static const char *const regexes[SHORTHAND_COUNT] = {
    [SHORTHAND_ANY_TEXT] = "(?s).*",
    [SHORTHAND_LINE_BREAK] = "\\r\\n|\\v",
    [SHORTHAND_ASCII_LINE_BREAK] = "\\r\\n|[\\r\\n]",
    [SHORTHAND_GRAPHEME] = grapheme,
    [SHORTHAND_WORD_EDGE] = "(?<=\\w)(?!\\w)|(?<!\\w)(?=\\w)",
    [SHORTHAND_NOT_WORD_EDGE] = "(?<=\\w)(?=\\w)|(?<!\\w)(?!\\w)",
    [SHORTHAND_WORD_START] = "(?<!\\w)(?=\\w)",
    [SHORTHAND_WORD_END] = "(?<=\\w)(?!\\w)",
};

const struct node *shorthand_node(struct parser *parser, enum shorthand shorthand) {
    const struct node **known = &parser->shorthands[shorthand][has_flag(parser, SYNTAX_UNICODE)];
    if (*known != NULL || has_failed(parser)) {
        return *known != NULL ? *known : &empty_node;
    }
    struct parser inner = {.context = parser->context,
                           .forest = parser->forest,
                           .dialect = dialect_of(TRAWL_SYNTAX_PERL),
                           .text = (const uint8_t *)regexes[shorthand],
                           .length = strlen(regexes[shorthand]),
                           .flags = parser->flags & (SYNTAX_UNICODE | SYNTAX_STRAY_BYTES |
                                                     SYNTAX_LATIN1_CLASSES | SYNTAX_PCRE1)};
    *known = parse_alternation(&inner, false);
    if (has_failed(&inner)) {
        parser->status = inner.status;
        parser->context->error.offset = excess(parser->at, 1);
    }
    return *known;
}

/* The looks about words know Unicode's word characters, which have the marks that PCRE2's lack. So
 * PCRE2's edges are written as look-around, except where edits rule that out. */
const struct node *spelt_look_node(struct parser *parser, enum look look) {
    const bool is_written_out = look >= LOOK_WORD_EDGE && has_rule(parser, RULE_OWN_WORDS) &&
                                has_unicode_classes(parser) && !parser->is_approximate &&
                                !parser->context->is_beside_edits;
    return is_written_out
               ? shorthand_node(parser,
                                (enum shorthand)(SHORTHAND_WORD_EDGE + (look - LOOK_WORD_EDGE)))
               : look_node(parser, look);
}
