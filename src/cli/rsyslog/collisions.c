#include "cli/rsyslog/collisions.h"

#include "cli/common/spelling.h"
#include "cli/rules/warnings.h"

enum collision { OF_RULES, OF_FIELDS, WITH_BASE64 };

static struct key key_of(const struct rule *rule) {
    return (struct key){.text = rule->name, .length = strlen(rule->name)};
}

static void label_rule(const struct rule *rule, struct bytes *label, struct key_table *keys,
                       struct warnings *warnings) {
    const char *owner = key_owner(keys, key_of(rule));
    struct bytes key = {0};
    if (owner == rule->name) {
        add_string(&key, rule->name);
    } else {
        key_claim_numbered(keys, key_of(rule), rule->name, &key);
    }
    add_json_string(label, key.data, key.length);
    if (owner != rule->name) {
        warn_of_line(warnings, OF_RULES, rule->line,
                     "rsyslog takes the rules '%s' and '%s' for one, so this one's fields are "
                     "under %.*s",
                     owner, rule->name, (int)label->length, label->data);
    }
    add_byte(label, ':');
    bytes_free(&key);
}

static void warn_of_member(const struct member *member, size_t line, struct warnings *warnings) {
    const struct member *other = member->key_taken_by;
    if (other != NULL) {
        warn_of_line(warnings, OF_FIELDS, line,
                     "rsyslog takes the fields '%.*s' and '%.*s' for one, so the second is under "
                     "%.*s",
                     (int)other->key_length, other->key, (int)member->key_length, member->key,
                     (int)member->label.length - 1, member->label.data);
    }
    other = member->base64_key_taken_by;
    if (other != NULL) {
        warn_of_line(warnings, WITH_BASE64, line,
                     "the field '%.*s' has the key for the exact bytes of '%.*s', so those are "
                     "under %.*s",
                     (int)other->key_length, other->key, (int)member->key_length, member->key,
                     (int)member->base64_label.length - 1, member->base64_label.data);
    }
}

/* Every rule claims its own name before any is given a numbered one. */
void resolve_collisions(const struct rule_list *rules, struct extractor *extractors,
                        enum key_comparison comparison) {
    const size_t count = rule_count(rules);
    struct key_table keys = {.comparison = comparison};
    for (uint32_t i = 0; i < count; i++) {
        const struct rule *rule = rule_at(rules, i);
        if (has_fields(rule, &extractors[i])) {
            key_claim(&keys, key_of(rule), rule->name);
        }
    }
    struct warnings warnings = {.file = count > 0 ? rule_at(rules, 0)->file : NULL};
    for (uint32_t i = 0; i < count; i++) {
        const struct rule *rule = rule_at(rules, i);
        const struct layout *layout = extractors[i].layout;
        if (has_fields(rule, &extractors[i])) {
            label_rule(rule, &extractors[i].label, &keys, &warnings);
        }
        for (size_t member = 0; layout != NULL && member < layout->member_count; member++) {
            warn_of_member(&layout->members[member], rule->line, &warnings);
        }
    }
    warnings_end(&warnings);
    key_table_free(&keys);
}
