/* Sets of characters: their algebra, and their place in a program, which keeps each only once. */
#include "syntax/parser.h"

#include <stdlib.h>

static struct code_range *members(const struct parser *parser) {
    return parser->compiler->members.data;
}

size_t class_size(const struct parser *parser) {
    return parser->compiler->members.length / sizeof(struct code_range);
}

static void truncate_class(struct parser *parser, size_t size) {
    parser->compiler->members.length = size * sizeof(struct code_range);
}

void class_add(struct parser *parser, uint32_t first, uint32_t last) {
    const struct code_range range = {first, last};
    parser_append(parser, &parser->compiler->members, &range, sizeof range);
}

static int compare_ranges(const void *a, const void *b) {
    return (int)((const struct code_range *)a)->first - (int)((const struct code_range *)b)->first;
}

/* Sorts the members from `first` on, and joins those that touch. */
static void normalize(struct parser *parser, size_t first) {
    struct code_range *ranges = members(parser);
    const size_t size = class_size(parser);
    for (size_t i = first + 1; i < size; i++) {
        if (ranges[i].first < ranges[i - 1].first) {
            qsort(ranges + first, size - first, sizeof *ranges, compare_ranges);
            break;
        }
    }
    size_t kept = first;
    for (size_t i = first; i < size; i++) {
        if (kept == first || ranges[i].first > ranges[kept - 1].last + 1) {
            ranges[kept++] = ranges[i];
        } else if (ranges[i].last > ranges[kept - 1].last) {
            ranges[kept - 1].last = ranges[i].last;
        }
    }
    truncate_class(parser, kept);
}

static void add_other_cases(struct parser *parser, struct code_range range) {
    const uint32_t last_cased = is_unicode(parser) ? LAST_CODE : LAST_ASCII;
    for (size_t i = unicode_case_index(range.first);
         i < unicode_case_count && unicode_cases[i].code <= min_size(range.last, last_cased); i++) {
        for (uint32_t other = unicode_cases[i].other; other != unicode_cases[i].code;
             other = unicode_cases[unicode_case_index(other)].other) {
            if (other <= last_cased && (other < range.first || other > range.last)) {
                class_add(parser, other, other);
            }
        }
    }
}

static void negate(struct parser *parser, size_t first) {
    const uint32_t last = is_unicode(parser) ? LAST_CODE : UINT8_MAX;
    uint32_t next = 0;
    size_t kept = first;
    for (size_t i = first; i < class_size(parser); i++) {
        struct code_range range = members(parser)[i];
        if (range.first > next) {
            members(parser)[kept++] = (struct code_range){next, range.first - 1};
        }
        next = range.last + 1;
    }
    truncate_class(parser, kept);
    if (next <= last) {
        class_add(parser, next, last);
    }
}

void class_close(struct parser *parser, size_t first, bool negates) {
    normalize(parser, first);
    if (parser->flags & SYNTAX_CASELESS) {
        for (size_t i = first, size = class_size(parser); i < size; i++) {
            add_other_cases(parser, members(parser)[i]);
        }
        normalize(parser, first);
    }
    if (negates) {
        negate(parser, first);
    }
}

/* Returns the number of the set. `wide` are its ranges. */
static size_t intern(struct parser *parser, struct character_set *set,
                     const struct code_range *wide, size_t slot) {
    struct program *program = parser->program;
    const struct character_set *sets = program->sets.data;
    const size_t wide_bytes = set->range_count * sizeof *wide;
    for (size_t link = program->last_alike[slot]; link != 0; link = sets[link - 1].next_alike) {
        const struct character_set *known = &sets[link - 1];
        if (known->range_count == set->range_count &&
            memcmp(known->has_byte, set->has_byte, sizeof set->has_byte) == 0 &&
            (wide_bytes == 0 || memcmp(ranges_of(program, known), wide, wide_bytes) == 0)) {
            return link - 1;
        }
    }
    const size_t number = program->sets.length / sizeof *set;
    set->first_range = (uint32_t)(program->ranges.length / sizeof *wide);
    set->next_alike = program->last_alike[slot];
    if (parser_append(parser, &program->ranges, wide, wide_bytes) &&
        parser_append(parser, &program->sets, set, sizeof *set)) {
        program->last_alike[slot] = (uint32_t)number + 1;
        program->knows_characters |= wide_bytes > 0;
    }
    return number;
}

void emit_class(struct parser *parser) {
    const uint32_t last_byte = is_unicode(parser) ? LAST_ASCII : UINT8_MAX;
    struct character_set set = {0};
    struct code_range *wide = NULL;
    uint32_t hash = 0;
    for (size_t i = 0; i < class_size(parser); i++) {
        struct code_range *range = &members(parser)[i];
        hash = (hash + (range->first << 8) + range->last) * UINT32_C(0x9E3779B1);
        for (; range->first <= min_size(range->last, last_byte); range->first++) {
            set.has_byte[range->first] = true;
        }
        if (range->last > last_byte && set.range_count++ == 0) {
            wide = range;
        }
    }
    emit(parser, OP_SET, 0, (ptrdiff_t)intern(parser, &set, wide, (hash >> 20) % SET_HASH_SLOTS));
    truncate_class(parser, 0);
}

void emit_character(struct parser *parser, uint32_t code) {
    const bool is_wide = is_unicode(parser) && code > LAST_ASCII;
    if (is_wide || ((parser->flags & SYNTAX_CASELESS) && is_letter((uint8_t)code))) {
        class_add(parser, code, code);
        class_close(parser, 0, false);
        emit_class(parser);
    } else {
        emit(parser, OP_BYTE, code, 0);
    }
}
