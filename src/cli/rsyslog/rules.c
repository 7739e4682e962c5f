#include "cli/rsyslog/rules.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/input/list_file.h"

#include <stdlib.h>

enum { FLAGS = TRAWL_REGEX | TRAWL_UTF8 };

struct rule {
    char *name;
    /* In a set, another rule's match may hide this one's. NULL if it has no fields. */
    trawl_matcher *alone;
};

struct loader {
    struct rules *rules;
    trawl_builder *builder;
};

static size_t rule_count(const struct rules *rules) {
    return rules->items.length / sizeof(struct rule);
}

static struct rule *rule_at(const struct rules *rules, size_t index) {
    return (struct rule *)rules->items.data + index;
}

static size_t pass(const struct list_line *line, size_t at, bool blanks) {
    while (at < line->length && (line->text[at] == ' ' || line->text[at] == '\t') == blanks) {
        at++;
    }
    return at;
}

static bool build_alone(const char *regex, size_t length, trawl_matcher **out) {
    trawl_builder *builder = needed(trawl_builder_new());
    const bool is_built = (trawl_builder_add(builder, regex, length, FLAGS) == TRAWL_OK &&
                           trawl_builder_build(builder, out) == TRAWL_OK) ||
                          complain("%s", trawl_builder_error(builder));
    trawl_builder_free(builder);
    return is_built;
}

static bool add_rule(const struct list_line *line, void *user) {
    struct loader *loader = user;
    const size_t name = pass(line, 0, true);
    const size_t name_end = pass(line, name, false);
    const char *regex = line->text + pass(line, name_end, true);
    const size_t length = (size_t)(line->text + line->length - regex);
    if (line->text[name] == '#') {
        return true;
    }
    if (length == 0) {
        return complain("%s:%zu: a rule is a name, a space and a regex", line->file, line->number);
    }
    if (trawl_builder_add(loader->builder, regex, length, FLAGS) != TRAWL_OK) {
        const char *why = trawl_builder_error(loader->builder);
        return complain("%s:%zu:%s", line->file, line->number, why + strcspn(why, ",:") + 1);
    }
    struct rule rule = {formatted("%.*s", (int)(name_end - name), line->text + name), NULL};
    bool is_sound = memchr(regex, '<', length) == NULL || build_alone(regex, length, &rule.alone);
    for (size_t i = 0; i < rule_count(loader->rules) && is_sound; i++) {
        is_sound = strcmp(rule_at(loader->rules, i)->name, rule.name) != 0 ||
                   complain("%s:%zu: an earlier rule has this name", line->file, line->number);
    }
    bytes_add(&loader->rules->items, &rule, sizeof rule);
    return is_sound;
}

bool rules_load(struct rules *rules, const char *path) {
    *rules = (struct rules){0};
    struct loader loader = {rules, needed(trawl_builder_new())};
    const bool is_loaded = read_list_file(path, false, NULL, add_rule, &loader) &&
                           (trawl_builder_build(loader.builder, &rules->all) == TRAWL_OK ||
                            complain("%s", trawl_builder_error(loader.builder)));
    trawl_builder_free(loader.builder);
    rules->matched = allocate(rule_count(rules), 1);
    return is_loaded;
}

void rules_free(struct rules *rules) {
    for (size_t i = 0; i < rule_count(rules); i++) {
        free(rule_at(rules, i)->name);
        trawl_matcher_free(rule_at(rules, i)->alone);
    }
    bytes_free(&rules->items);
    trawl_matcher_free(rules->all);
    free(rules->matched);
}

static void add_separator(struct bytes *reply) {
    const char last = reply->data[reply->length - 1];
    add_string(reply, last == '{' || last == '[' ? "" : ",");
}

static trawl_status add_fields(const struct rule *rule, const char *message, size_t length,
                               struct bytes *reply) {
    size_t count = trawl_group_count(rule->alone, 0);
    while (count > 1 && trawl_group_name(rule->alone, 0, count - 1) == NULL) {
        count--; /* only named groups are fields */
    }
    trawl_span *groups = allocate(count, sizeof *groups);
    trawl_match match;
    const trawl_status status = trawl_find(rule->alone, message, length, &match, groups, count);
    add_separator(reply);
    add_json_string(reply, rule->name, strlen(rule->name));
    add_string(reply, ":{");
    for (size_t group = 1; group < count && status == TRAWL_OK; group++) {
        const char *name = trawl_group_name(rule->alone, 0, group);
        if (name != NULL && groups[group].start != TRAWL_UNSET) {
            add_separator(reply);
            add_json_member(reply, name, message + groups[group].start,
                            (size_t)(groups[group].end - groups[group].start));
        }
    }
    add_byte(reply, '}');
    free(groups);
    return status;
}

trawl_status rules_tag(struct rules *rules, const char *message, size_t length,
                       struct bytes *reply) {
    const size_t count = rule_count(rules);
    trawl_status status = trawl_which(rules->all, message, length, rules->matched, count);
    add_string(reply, "{\"rules\":[");
    for (size_t i = 0; i < count; i++) {
        if (rules->matched[i]) {
            add_separator(reply);
            add_json_string(reply, rule_at(rules, i)->name, strlen(rule_at(rules, i)->name));
        }
    }
    add_string(reply, "],\"fields\":{");
    for (size_t i = 0; i < count && status == TRAWL_OK; i++) {
        if (rules->matched[i] && rule_at(rules, i)->alone != NULL) {
            status = add_fields(rule_at(rules, i), message, length, reply);
        }
    }
    add_string(reply, "}}");
    return status;
}
