#include "cli/rules/rule_list.h"

#include "cli/common/report.h"
#include "cli/rules/odd_characters.h"
#include "cli/rules/slips.h"

#include <stdlib.h>

struct rule_reader {
    struct rule_list *list;
    struct warnings warnings;
};

static size_t pass(const struct list_line *line, size_t at, bool blanks) {
    while (at < line->length && (line->text[at] == ' ' || line->text[at] == '\t') == blanks) {
        at++;
    }
    return at;
}

/* The line may look sound, if what seems a space is none. */
static bool complain_of_one_word(const struct list_line *line) {
    static const char form[] = "a rule is a name, a space and a regex";
    for (size_t at = 0; at < line->length; at++) {
        const struct odd_character odd = odd_character_at(line->text, line->length, at);
        if (odd.name != NULL) {
            return complain("%s:%zu: %s; this line has %s, U+%04X", line->file, line->number, form,
                            odd.name, (unsigned)odd.code);
        }
    }
    return complain("%s:%zu: %s", line->file, line->number, form);
}

static bool add_rule(const struct list_line *line, void *user) {
    struct rule_reader *reader = user;
    struct rule_list *list = reader->list;
    const size_t name = pass(line, 0, true);
    const size_t name_end = pass(line, name, false);
    const size_t regex = pass(line, name_end, true);
    if (line->text[name] == '#') {
        check_comment(&reader->warnings, line);
        return true;
    }
    if (regex == line->length) {
        return complain_of_one_word(line);
    }
    check_rule(&reader->warnings, line->number,
               (struct excerpt){line->text + name, name_end - name},
               (struct excerpt){line->text + regex, line->length - regex}, list->style);
    const struct rule rule = {.name = copy_of(line->text + name, name_end - name),
                              .regex = copy_of(line->text + regex, line->length - regex),
                              .length = line->length - regex,
                              .file = line->file,
                              .line = line->number};
    bytes_add(&list->items, &rule, sizeof rule);
    const struct key key = {.text = rule.name, .length = strlen(rule.name)};
    return key_claim(&list->names, key, rule.name) == NULL ||
           complain("%s:%zu: an earlier rule has this name", line->file, line->number);
}

bool rule_list_read(struct rule_list *list, const char *path, const char *encoding) {
    struct rule_reader reader = {list, {.file = list_file_name(path)}};
    const size_t earlier = rule_count(list);
    if (!read_list_file(path, false, encoding, add_rule, &reader)) {
        return false;
    }
    warnings_end(&reader.warnings);
    if (rule_count(list) == earlier) {
        hint("%s: warning: it has no rules", reader.warnings.file);
    }
    return true;
}

void rule_list_free(struct rule_list *list) {
    for (size_t i = 0; i < rule_count(list); i++) {
        free(rule_at(list, i)->name);
        free(rule_at(list, i)->regex);
    }
    key_table_free(&list->names);
    bytes_free(&list->items);
}
