/* The record of the groups that capture: their numbers, names and types. A name may serve several
 * groups, and under a branch reset several brackets open one group. */
#include "syntax/parser/parser.h"

/* Looking for a name compares it with all. */
enum { MOST_NAMED_GROUPS = 1000 };

/* Beyond Perl's, it has what the names of log fields hold: [http][status], @timestamp, a.b-c. */
static size_t name_character_length(const struct parser *parser) {
    const int next = peek(parser);
    if (next > LAST_ASCII) {
        return utf8_decode(parser->text + parser->at, parser->length - parser->at, &(uint32_t){0});
    }
    return next > 0 && (is_word_byte((uint8_t)next) || strchr(".-@[]", next) != NULL);
}

static struct name parse_name_bytes(struct parser *parser) {
    const size_t start = parser->at;
    for (size_t length; (length = name_character_length(parser)) > 0;) {
        parser->at += length;
    }
    return (struct name){start, parser->at - start};
}

static void end_name(struct parser *parser, struct name name, int closer) {
    if (name.length == 0 || !accept_byte(parser, closer)) {
        syntax_error(parser, parser->at,
                     "a group's name is letters, digits or _ . - @ [ ], and must be closed");
    }
}

struct name parse_name(struct parser *parser, int closer) {
    const struct name name = parse_name_bytes(parser);
    end_name(parser, name, closer);
    return name;
}

static bool names_equal(const struct parser *parser, struct name one, struct name other) {
    return one.length == other.length &&
           memcmp(parser->text + one.start, parser->text + other.start, one.length) == 0;
}

static void append(struct parser *parser, struct buffer *buffer, const void *item, size_t size) {
    if (!buffer_append(buffer, parser->forest->arena, item, size)) {
        refuse(parser, TRAWL_ERROR_MEMORY, (struct parse_error){.offset = parser->at});
    }
}

uint32_t open_group(struct parser *parser) {
    if (parser->last_group == group_total(parser)) {
        append(parser, &parser->context->groups, &(struct group_record){0},
               sizeof(struct group_record));
    }
    return has_failed(parser) ? 0 : ++parser->last_group;
}

static trawl_type parse_type(struct parser *parser) {
    if (!has_rule(parser, RULE_TYPED_NAMES)) {
        return TRAWL_TYPE_TEXT;
    }
    return accept(parser, ":int")     ? TRAWL_TYPE_INT
           : accept(parser, ":float") ? TRAWL_TYPE_FLOAT
                                      : TRAWL_TYPE_TEXT;
}

uint32_t open_named_group(struct parser *parser, int closer) {
    const struct name name = parse_name_bytes(parser);
    const trawl_type type = parse_type(parser);
    end_name(parser, name, closer);
    const uint32_t group = open_group(parser);
    if (group == 0) {
        return 0;
    }
    struct group_record *record = group_record(parser, group);
    struct buffer *named = &parser->context->named_groups;
    if (record->name.length > 0) {
        if (!names_equal(parser, record->name, name) || record->type != type) {
            syntax_error(parser, name.start, "an earlier group of this number has another name");
        }
    } else if (named->length == MOST_NAMED_GROUPS * sizeof group) {
        syntax_error(parser, name.start, "a pattern may name at most 1000 groups");
    } else {
        record->name = name;
        record->type = type;
        append(parser, named, &group, sizeof group);
    }
    return group;
}

uint32_t next_group_named(const struct parser *parser, struct name name, size_t *cursor) {
    const uint32_t *named = parser->context->named_groups.data;
    while (*cursor < parser->context->named_groups.length / sizeof *named) {
        const uint32_t group = named[(*cursor)++];
        if (names_equal(parser, group_record(parser, group)->name, name)) {
            return group;
        }
    }
    return 0;
}

void describe_groups(struct parser *parser, struct tree *tree) {
    const size_t count = group_total(parser);
    if (count == 0) {
        return;
    }
    size_t name_bytes = count;
    bool has_types = false;
    for (size_t group = 1; group <= count; group++) {
        name_bytes += group_record(parser, group)->name.length;
        has_types |= group_record(parser, group)->type != TRAWL_TYPE_TEXT;
    }
    const char **table = arena_carve(parser->forest->arena,
                                     count * sizeof *table + name_bytes + (has_types ? count : 0));
    if (table == NULL) {
        parser->forest->has_failed = true;
        return;
    }
    char *names = (char *)(table + count);
    uint8_t *types = has_types ? (uint8_t *)names + name_bytes : NULL;
    tree->names = table;
    tree->types = types;
    tree->group_count = (uint32_t)count;
    for (size_t group = 1; group <= count; group++) {
        const struct group_record *record = group_record(parser, group);
        table[group - 1] = memcpy(names, parser->text + record->name.start, record->name.length);
        names += record->name.length + 1; /* past a NUL, since the memory came zeroed */
        if (has_types) {
            types[group - 1] = (uint8_t)record->type;
        }
    }
}
