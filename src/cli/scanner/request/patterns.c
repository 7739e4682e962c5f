#include "cli/scanner/request/patterns.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/input/list_file.h"
#include "cli/rules/slips.h"

static void add(struct pattern_list *list, const char *text, struct pattern pattern) {
    pattern.start = list->text.length;
    bytes_add(&list->text, text, pattern.length);
    add_byte(&list->text, '\0');
    bytes_add(&list->items, &pattern, sizeof pattern);
}

/* As in grep, each newline in an argument starts another pattern, unless a match may span lines. */
static void add_argument(struct pattern_list *list, struct pattern_source source,
                         const struct options *options) {
    for (const char *text = source.text;; text++) {
        const size_t length = strcspn(text, options->is_multiline ? "" : "\n");
        add(list, text, (struct pattern){.length = length, .role = source.role});
        text += length;
        if (*text == '\0') {
            return;
        }
    }
}

static struct pattern_style style_of(const struct options *options) {
    return (struct pattern_style){.is_fixed = options->kind == PATTERNS_FIXED,
                                  .is_grok = options->dialect.syntax == TRAWL_SYNTAX_GROK,
                                  .is_raw = options->raw_bytes};
}

struct pattern_reader {
    struct pattern_list *list;
    struct pattern_style style;
    struct warnings warnings;
};

static bool add_line(const struct list_line *line, void *user) {
    struct pattern_reader *reader = user;
    check_pattern_line(&reader->warnings, line, reader->style);
    add(reader->list, line->text,
        (struct pattern){.length = line->length, .file = line->file, .line = line->number});
    return true;
}

static bool add_file(struct pattern_list *list, const char *path, const struct options *options) {
    struct pattern_reader reader = {
        .list = list, .style = style_of(options), .warnings = {.file = list_file_name(path)}};
    const size_t earlier = pattern_count(list);
    if (!read_list_file(path, options->raw_bytes, options->encoding, add_line, &reader)) {
        return false;
    }
    warnings_end(&reader.warnings);
    /* An empty list of exceptions is usual, and /dev/null is meant to be empty. */
    if (pattern_count(list) == earlier && !options->inverts && strcmp(path, "/dev/null") != 0) {
        hint("%s: warning: it has no patterns", reader.warnings.file);
    }
    return true;
}

static bool gather_rules(struct pattern_list *list, const struct options *options) {
    list->rules.style = style_of(options);
    list->rules.style.is_raw = false; /* a rules file is decoded even under -U */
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
            add_argument(list, source, options);
        } else if (source.kind == SOURCE_PATTERN_FILE) {
            is_sound = add_file(list, source.text, options);
        }
    }
    return is_sound;
}

void patterns_free(struct pattern_list *list) {
    bytes_free(&list->text);
    bytes_free(&list->items);
    rule_list_free(&list->rules);
}
