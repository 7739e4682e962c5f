#include "cli/scanner/patterns.h"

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

bool patterns_gather(struct pattern_list *list, const struct options *options) {
    *list = (struct pattern_list){0};
    for (size_t i = 0; i < options->source_count; i++) {
        if (!options->sources[i].is_file) {
            add_argument(list, options->sources[i]);
        } else if (!read_list_file(options->sources[i].text, options->raw_bytes, options->encoding,
                                   add_line, list)) {
            return false;
        }
    }
    return true;
}

void patterns_free(struct pattern_list *list) {
    bytes_free(&list->text);
    bytes_free(&list->items);
}
