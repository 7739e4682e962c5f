#include "cli/scanner/request/patterns.h"

#include "cli/common/spelling.h"
#include "cli/input/list_file.h"

static void add(struct pattern_list *list, const char *text, struct pattern pattern) {
    pattern.start = list->text.length;
    bytes_add(&list->text, text, pattern.length);
    add_byte(&list->text, '\0');
    bytes_add(&list->items, &pattern, sizeof pattern);
}

/* As in grep, each newline in an argument starts another pattern. */
static void add_argument(struct pattern_list *list, struct pattern_source source) {
    for (const char *text = source.text;; text += strcspn(text, "\n") + 1) {
        add(list, text, (struct pattern){.length = strcspn(text, "\n"), .role = source.role});
        if (strchr(text, '\n') == NULL) {
            return;
        }
    }
}

static bool add_line(const struct list_line *line, void *list) {
    add(list, line->text, (struct pattern){0, line->length, line->file, line->number, ROLE_ANY});
    return true;
}

static bool gather_rules(struct pattern_list *list, const struct options *options) {
    for (size_t i = 0; i < options->source_count; i++) {
        if (options->sources[i].kind == SOURCE_RULE_FILE &&
            !rule_list_read(&list->rules, options->sources[i].text, options->encoding)) {
            return false;
        }
    }
    for (size_t i = 0; i < rule_count(&list->rules); i++) {
        const struct rule *rule = rule_at(&list->rules, i);
        add(list, rule->regex,
            (struct pattern){.length = rule->length, .file = rule->file, .line = rule->line});
    }
    return true;
}

bool patterns_gather(struct pattern_list *list, const struct options *options) {
    *list = (struct pattern_list){0};
    bool is_sound = gather_rules(list, options);
    for (size_t i = 0; i < options->source_count && is_sound; i++) {
        const struct pattern_source source = options->sources[i];
        if (source.kind == SOURCE_ARGUMENT) {
            add_argument(list, source);
        } else if (source.kind == SOURCE_PATTERN_FILE) {
            is_sound =
                read_list_file(source.text, options->raw_bytes, options->encoding, add_line, list);
        }
    }
    return is_sound;
}

void patterns_free(struct pattern_list *list) {
    bytes_free(&list->text);
    bytes_free(&list->items);
    rule_list_free(&list->rules);
}
