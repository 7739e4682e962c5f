#include "cli/scanner/match/replacement.h"

#include "cli/common/flags.h"
#include "cli/common/report.h"

#include <ctype.h>

#define NO_GROUP SIZE_MAX

struct part {
    enum { PART_TEXT, PART_NUMBER, PART_NAME } kind;
    const char *text; /* or the name, without a NUL */
    size_t length;
    uint64_t number;
};

static size_t word_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_') {
        length++;
    }
    return length;
}

/* Moves past the part. */
static struct part read_part(const char **rest) {
    const char *text = *rest;
    const bool is_braced = text[0] == '$' && text[1] == '{';
    const char *name = text + 1 + is_braced;
    const size_t length = text[0] != '$' ? 0 : is_braced ? strcspn(name, "}$ ") : word_length(name);
    if (length == 0 || (is_braced && name[length] != '}')) {
        const size_t plain = text[0] == '$' ? 1 : strcspn(text, "$");
        *rest += plain + (text[0] == '$' && text[1] == '$');
        return (struct part){.kind = PART_TEXT, .text = text, .length = plain};
    }
    *rest = name + length + is_braced;
    struct part part = {.text = name, .length = length};
    const char *digits = name;
    part.kind =
        read_number(&digits, &part.number) && digits == name + length ? PART_NUMBER : PART_NAME;
    return part;
}

/* The first group from `from` on that the part refers to. Several may have one name. */
static size_t next_group(const trawl_matcher *matcher, uint32_t pattern, const struct part *part,
                         size_t from) {
    const size_t count = trawl_group_count(matcher, pattern);
    if (part->kind == PART_NUMBER) {
        return part->number >= from && part->number < count ? (size_t)part->number : NO_GROUP;
    }
    for (size_t group = from; group < count; group++) {
        const char *name = trawl_group_name(matcher, pattern, group);
        if (name != NULL && strncmp(name, part->text, part->length) == 0 &&
            name[part->length] == '\0') {
            return group;
        }
    }
    return NO_GROUP;
}

static size_t groups_needed_by(const struct part *part, const trawl_matcher *matcher,
                               size_t pattern_count) {
    size_t most = 0;
    for (uint32_t pattern = 0; pattern < pattern_count; pattern++) {
        for (size_t group = 0; (group = next_group(matcher, pattern, part, group)) != NO_GROUP;) {
            group++;
            most = group > most ? group : most;
        }
    }
    return most;
}

struct replacement replacement_new(const char *text, const trawl_matcher *matcher,
                                   size_t pattern_count) {
    struct replacement replacement = {.matcher = matcher};
    while (*text != '\0') {
        const struct part part = read_part(&text);
        bytes_add(&replacement.parts, &part, sizeof part);
        const size_t count =
            part.kind != PART_TEXT ? groups_needed_by(&part, matcher, pattern_count) : 0;
        if (part.kind != PART_TEXT && count == 0) {
            hint("hint: --replace: no pattern has a group '%.*s'; ${1}x ends a reference, and $$ "
                 "is a dollar",
                 (int)part.length, part.text);
        }
        replacement.group_count = count > replacement.group_count ? count : replacement.group_count;
    }
    return replacement;
}

void replacement_free(struct replacement *replacement) {
    bytes_free(&replacement->parts);
}

void replacement_spell(const struct replacement *replacement, struct replaced_match match,
                       piece_taker *take, void *user) {
    const struct part *parts = (const struct part *)replacement->parts.data;
    for (size_t i = 0; i < replacement->parts.length / sizeof *parts; i++) {
        if (parts[i].kind == PART_TEXT) {
            take(parts[i].text, parts[i].length, user);
            continue;
        }
        size_t group = next_group(replacement->matcher, match.pattern, &parts[i], 0);
        while (group != NO_GROUP && match.groups[group].start == TRAWL_UNSET) {
            group = next_group(replacement->matcher, match.pattern, &parts[i], group + 1);
        }
        if (group != NO_GROUP) {
            const trawl_span span = match.groups[group];
            take(match.text + span.start, (size_t)(span.end - span.start), user);
        }
    }
}
