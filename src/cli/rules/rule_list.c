#include "cli/rules/rule_list.h"

#include "cli/common/report.h"
#include "cli/input/list_file.h"

#include <search.h>
#include <stdlib.h>

static size_t pass(const struct list_line *line, size_t at, bool blanks) {
    while (at < line->length && (line->text[at] == ' ' || line->text[at] == '\t') == blanks) {
        at++;
    }
    return at;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(a, b);
}

static bool add_rule(const struct list_line *line, void *user) {
    struct rule_list *list = user;
    const size_t name = pass(line, 0, true);
    const size_t name_end = pass(line, name, false);
    const size_t regex = pass(line, name_end, true);
    if (line->text[name] == '#') {
        return true;
    }
    if (regex == line->length) {
        return complain("%s:%zu: a rule is a name, a space and a regex", line->file, line->number);
    }
    const struct rule rule = {.name = copy_of(line->text + name, name_end - name),
                              .regex = copy_of(line->text + regex, line->length - regex),
                              .length = line->length - regex,
                              .file = line->file,
                              .line = line->number};
    bytes_add(&list->items, &rule, sizeof rule);
    char *const *first_of_name = needed(tsearch(rule.name, &list->names, compare_names));
    return *first_of_name == rule.name ||
           complain("%s:%zu: an earlier rule has this name", line->file, line->number);
}

bool rule_list_read(struct rule_list *list, const char *path, const char *encoding) {
    return read_list_file(path, false, encoding, add_rule, list);
}

void rule_list_free(struct rule_list *list) {
    for (size_t i = 0; i < rule_count(list); i++) {
        (void)tdelete(rule_at(list, i)->name, &list->names, compare_names);
        free(rule_at(list, i)->name);
        free(rule_at(list, i)->regex);
    }
    bytes_free(&list->items);
}
