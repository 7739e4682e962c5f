/* Letters, dots, named classes and assertions. Case becomes a class here: (?i)k is [kK], and under
 * Unicode it has the Kelvin sign too. */
#include "syntax/parser/parser.h"

/* By named_class. Each has its ranges as pairs of bytes. */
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

enum spelling_kind {
    SPELT_CHARACTER = 1,
    SPELT_DOT,
    SPELT_PROPERTY,
    SPELT_ESCAPED_CLASS,
    SPELT_LOCALE_CLASS
};

/* Tells a class's spelling from all others, for the table's cache. The value has 21 bits. */
static uint32_t spelling_key(const struct parser *parser, enum spelling_kind kind, size_t value) {
    return (uint32_t)kind << 29 | (uint32_t)parser->dialect->syntax << 27 |
           (parser->flags & CLASS_FLAGS) << 21 | (uint32_t)value;
}

static struct class *begin_item(struct parser *parser) {
    class_begin(&parser->context->item, parser->forest, has_flag(parser, SYNTAX_UNICODE));
    return &parser->context->item;
}

static const struct node *finish_item(struct parser *parser, bool negates) {
    if (negates) {
        negate_class(parser, &parser->context->item);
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
    const bool is_wide = look >= LOOK_WORD_EDGE && has_unicode_classes(parser);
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

const struct node *dot_node(struct parser *parser, bool takes_newline) {
    const uint32_t key = spelling_key(parser, SPELT_DOT, takes_newline);
    const struct node *known = set_table_recall(parser->context->sets, key);
    if (known != NULL) {
        return known;
    }
    struct class *class = begin_item(parser);
    if (!takes_newline) {
        class_add(class, '\n', '\n');
        if (has_flag(parser, SYNTAX_CRLF)) {
            class_add(class, '\r', '\r');
        }
    }
    return remember(parser, key, finish_item(parser, true));
}

const struct node *never_node(struct parser *parser) {
    begin_item(parser);
    return finish_item(parser, false);
}

static const struct node *ascii_class_node(struct parser *parser, enum named_class name,
                                           bool negates, bool adds_cases) {
    const struct ascii_class *known = &ascii_classes[name];
    struct class *class = begin_item(parser);
    for (size_t i = 0; i < known->pair_count; i++) {
        const uint8_t first = (uint8_t)known->pairs[2 * i];
        const uint8_t last = (uint8_t)known->pairs[2 * i + 1];
        class_add(class, first, last);
        if (adds_cases) {
            class_add_other_cases(class, first, last);
        }
    }
    return finish_item(parser, negates);
}

static const struct unicode_property *named_property(const char *name) {
    return unicode_find_property((const uint8_t *)name, strlen(name), false);
}

static void add_property(struct class *class, const struct unicode_property *property) {
    class_add_ranges(class, unicode_ranges + property->first_range, property->range_count);
}

/* To PCRE 8, a character that came after Unicode 7 is unassigned, and its script is Common. */
static void go_back_to_unicode_7(struct class *class, const struct unicode_property *property) {
    static const char *const with_unassigned[] = {"Any", "C", "Cn", "Common"};
    bool has_unassigned = false;
    for (size_t i = 0; i < sizeof with_unassigned / sizeof *with_unassigned; i++) {
        has_unassigned |= named_property(with_unassigned[i])->first_range == property->first_range;
    }
    if (!has_unassigned) {
        class_negate(class, LAST_CODE);
    }
    add_property(class, named_property("UnassignedIn7"));
    if (!has_unassigned) {
        class_negate(class, LAST_CODE);
    }
}

/* Without Unicode, each byte stands for the character of its code. */
static const struct node *unicode_class_node(struct parser *parser,
                                             const struct unicode_property *property, bool negates,
                                             bool adds_cases) {
    const size_t index = (size_t)(property - unicode_properties);
    const uint32_t key = spelling_key(parser, SPELT_PROPERTY,
                                      8 * index + (has_flag(parser, SYNTAX_PCRE1) ? 4U : 0U) +
                                          (adds_cases ? 2U : 0U) + negates);
    const struct node *known = set_table_recall(parser->context->sets, key);
    if (known != NULL) {
        return known;
    }
    const struct code_range *ranges = unicode_ranges + property->first_range;
    struct class *class = begin_item(parser);
    if (class->is_unicode) {
        add_property(class, property);
        if (has_flag(parser, SYNTAX_PCRE1)) {
            go_back_to_unicode_7(class, property);
        }
    } else {
        for (size_t i = 0; i < property->range_count && ranges[i].first <= UINT8_MAX; i++) {
            class_add(class, ranges[i].first, (uint32_t)min_size(ranges[i].last, UINT8_MAX));
        }
    }
    for (size_t i = 0; i < property->range_count && adds_cases; i++) {
        class_add_other_cases(class, ranges[i].first, ranges[i].last);
    }
    return remember(parser, key, finish_item(parser, negates));
}

static bool adds_cases_to_classes(const struct parser *parser) {
    return has_flag(parser, SYNTAX_CASELESS) && !has_rule(parser, RULE_PERL_CLASSES);
}

const struct node *property_node(struct parser *parser, const void *name, size_t length,
                                 bool negates) {
    const struct unicode_property *property = unicode_find_property(
        name, length, has_rule(parser, RULE_PERL_CLASSES) && !has_flag(parser, SYNTAX_PCRE1));
    return property != NULL
               ? unicode_class_node(parser, property, negates, adds_cases_to_classes(parser))
               : NULL;
}

/* NULL if the class is ASCII's here. */
static const struct unicode_property *property_of(const struct parser *parser,
                                                  enum named_class class) {
    const char *name = class == CLASS_WORD && has_rule(parser, RULE_OWN_WORDS)
                           ? "Xwd"
                           : parser->dialect->properties[class];
    if (has_flag(parser, SYNTAX_PCRE1)) {
        const bool is_cased = class == CLASS_LOWER || class == CLASS_UPPER;
        name = class == CLASS_CNTRL                            ? NULL
               : is_cased && has_flag(parser, SYNTAX_CASELESS) ? "L&"
                                                               : name;
    }
    return name != NULL && (has_unicode_classes(parser) || class >= CLASS_HORIZONTAL)
               ? named_property(name)
               : NULL;
}

/* NULL if the class is not the locale's here. */
static const struct node *from_locale(struct parser *parser, enum named_class class, bool negates) {
    if (!has_flag(parser, SYNTAX_LOCALE_CLASSES) || !has_unicode_classes(parser) ||
        has_rule(parser, RULE_PERL_CLASSES)) {
        return NULL;
    }
    const uint32_t key = spelling_key(parser, SPELT_LOCALE_CLASS, 2 * (size_t) class + negates);
    const struct node *known = set_table_recall(parser->context->sets, key);
    const struct node *members = known == NULL ? locale_class_node(parser, class) : NULL;
    if (members == NULL) {
        return known;
    }
    class_add_node(begin_item(parser), members);
    return remember(parser, key, finish_item(parser, negates));
}

static const struct node *known_posix_class_node(struct parser *parser, enum named_class class,
                                                 bool negates) {
    const bool is_any_letter =
        has_flag(parser, SYNTAX_CASELESS) && (class == CLASS_LOWER || class == CLASS_UPPER);
    const struct node *local = from_locale(parser, is_any_letter ? CLASS_ALPHA : class, negates);
    if (local != NULL) {
        return local;
    }
    const bool adds_cases = adds_cases_to_classes(parser);
    const struct unicode_property *property =
        has_rule(parser, RULE_ASCII_POSIX_CLASSES) ? NULL : property_of(parser, class);
    if (property != NULL) {
        return unicode_class_node(parser, property, negates, adds_cases);
    }
    return ascii_class_node(parser, is_any_letter ? CLASS_ALPHA : class, negates, adds_cases);
}

const struct node *posix_class_node(struct parser *parser, struct name name, bool negates) {
    for (size_t i = 0; i < sizeof ascii_classes / sizeof *ascii_classes; i++) {
        const bool is_extension = i == CLASS_ASCII || i == CLASS_WORD;
        if (strlen(ascii_classes[i].name) == name.length &&
            memcmp(ascii_classes[i].name, parser->text + name.start, name.length) == 0 &&
            !(is_extension && has_rule(parser, RULE_BASIC_GRAMMAR))) {
            return known_posix_class_node(parser, (enum named_class)i, negates);
        }
    }
    return NULL;
}

/* These have all their cases already. */
const struct node *escaped_class_node(struct parser *parser, enum named_class class, bool negates) {
    const uint32_t key =
        spelling_key(parser, SPELT_ESCAPED_CLASS,
                     8 * (size_t) class + (has_flag(parser, SYNTAX_PCRE1) ? 4U : 0U) +
                         (has_unicode_classes(parser) ? 2U : 0U) + negates);
    const struct node *known = set_table_recall(parser->context->sets, key);
    if (known != NULL) {
        return known;
    }
    const struct unicode_property *property = property_of(parser, class);
    return remember(parser, key,
                    property != NULL ? unicode_class_node(parser, property, negates, false)
                                     : ascii_class_node(parser, class, negates, false));
}
