/* Letters, dots, named classes and assertions. Case becomes a class here: (?i)k is [kK], and under
 * Unicode it has the Kelvin sign too. */
#include "syntax/parser.h"

/* Each has its ranges as pairs of bytes. */
static const struct ascii_class {
    char name[8], pairs[10];
    uint8_t pair_count;
} ascii_classes[] = {
    {"alnum", "09AZaz", 3},
    {"alpha", "AZaz", 2},
    {"ascii", "\0\177", 1},
    {"blank", "\t\t  ", 2},
    {"cntrl", "\0\37\177\177", 2},
    {"digit", "09", 1},
    {"graph", "!~", 1},
    {"lower", "az", 1},
    {"print", " ~", 1},
    {"punct", "!/:@[`{~", 4},
    {"space", "\t\r  ", 2},
    {"upper", "AZ", 1},
    {"word", "09AZ__az", 4},
    {"xdigit", "09AFaf", 3},
};

enum spelling_kind { SPELT_CHARACTER = 1, SPELT_DOT, SPELT_PROPERTY, SPELT_PERL_CLASS };

/* Tells a class's spelling from all others, for the table's cache. The value has 21 bits. */
static uint32_t spelling_key(const struct parser *parser, enum spelling_kind kind, size_t value) {
    const unsigned flags =
        parser->flags & (SYNTAX_CASELESS | SYNTAX_DOT_ALL | SYNTAX_UNICODE | SYNTAX_CRLF);
    return (uint32_t)kind << 29 | flags << 21 | (uint32_t)value;
}

static struct class *begin_item(struct parser *parser) {
    class_begin(&parser->context->item, parser->forest, has_flag(parser, SYNTAX_UNICODE));
    return &parser->context->item;
}

static const struct node *finish_item(struct parser *parser, bool negates) {
    if (negates) {
        class_negate(&parser->context->item);
    }
    return set_table_finish(parser->context->sets, &parser->context->item);
}

static const struct node *remember(struct parser *parser, uint32_t key, const struct node *node) {
    if (!parser->forest->has_failed) {
        set_table_remember(parser->context->sets, key, node);
    }
    return node;
}

void add_cased_range(const struct parser *parser, struct class *class, uint32_t first,
                     uint32_t last) {
    class_add(class, first, last);
    if (has_flag(parser, SYNTAX_CASELESS)) {
        class_add_other_cases(class, first, last);
    }
}

const struct node *look_node(struct parser *parser, enum look look) {
    const bool is_wide = look >= LOOK_WORD_EDGE && has_flag(parser, SYNTAX_UNICODE);
    return new_node(
        parser->forest,
        (struct node){.kind = NODE_LOOK, .look = (uint8_t)(look | (is_wide ? LOOK_WIDE : 0))});
}

const struct node *character_node(struct parser *parser, uint32_t code) {
    const bool is_wide = has_flag(parser, SYNTAX_UNICODE) && code > LAST_ASCII;
    if (!is_wide && !(has_flag(parser, SYNTAX_CASELESS) && is_letter((uint8_t)code))) {
        return byte_node((uint8_t)code);
    }
    const uint32_t key = spelling_key(parser, SPELT_CHARACTER, code);
    const struct node *known = set_table_recall(parser->context->sets, key);
    if (known != NULL) {
        return known;
    }
    add_cased_range(parser, begin_item(parser), code, code);
    return remember(parser, key, finish_item(parser, false));
}

const struct node *dot_node(struct parser *parser) {
    const uint32_t key = spelling_key(parser, SPELT_DOT, 0);
    const struct node *known = set_table_recall(parser->context->sets, key);
    if (known != NULL) {
        return known;
    }
    struct class *class = begin_item(parser);
    if (!has_flag(parser, SYNTAX_DOT_ALL)) {
        class_add(class, '\n', '\n');
        if (has_flag(parser, SYNTAX_CRLF)) {
            class_add(class, '\r', '\r');
        }
    }
    return remember(parser, key, finish_item(parser, true));
}

const struct node *ascii_class_node(struct parser *parser, const void *name, size_t length,
                                    bool negates) {
    for (size_t i = 0; i < sizeof ascii_classes / sizeof *ascii_classes; i++) {
        const struct ascii_class *known = &ascii_classes[i];
        if (strlen(known->name) == length && memcmp(known->name, name, length) == 0) {
            struct class *class = begin_item(parser);
            for (size_t k = 0; k < known->pair_count; k++) {
                add_cased_range(parser, class, (uint8_t)known->pairs[2 * k],
                                (uint8_t)known->pairs[2 * k + 1]);
            }
            return finish_item(parser, negates);
        }
    }
    return NULL;
}

const struct node *property_node(struct parser *parser, const void *name, size_t length,
                                 bool negates) {
    const struct unicode_property *property = unicode_find_property(name, length);
    if (property == NULL) {
        return NULL;
    }
    const uint32_t key =
        spelling_key(parser, SPELT_PROPERTY, 2 * (size_t)(property - unicode_properties) + negates);
    const struct node *known = set_table_recall(parser->context->sets, key);
    if (known != NULL) {
        return known;
    }
    const struct code_range *ranges = unicode_ranges + property->first_range;
    struct class *class = begin_item(parser);
    class_add_ranges(class, ranges, property->range_count);
    for (size_t i = 0; i < property->range_count && has_flag(parser, SYNTAX_CASELESS); i++) {
        class_add_other_cases(class, ranges[i].first, ranges[i].last);
    }
    return remember(parser, key, finish_item(parser, negates));
}

const struct node *perl_class_node(struct parser *parser, uint8_t letter) {
    const uint32_t key = spelling_key(parser, SPELT_PERL_CLASS, letter);
    const struct node *node = set_table_recall(parser->context->sets, key);
    if (node != NULL) {
        return node;
    }
    const uint8_t small = to_lower(letter);
    const char *name = small == 'd' ? "digit" : small == 's' ? "space" : "word";
    const unsigned flags = parser->flags;
    parser->flags &= ~(unsigned)SYNTAX_CASELESS; /* these have all their cases already */
    node = (has_flag(parser, SYNTAX_UNICODE) ? property_node : ascii_class_node)(
        parser, name, strlen(name), letter != small);
    parser->flags = flags;
    return remember(parser, key, node);
}
