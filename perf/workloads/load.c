#include "workloads/load.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_BYTES = 4096 };

struct buffer read_file(const char *path, const char *label) {
    FILE *file = fopen(path, "rb");
    struct buffer contents = {0};
    char block[1 << 16];
    while (file != NULL && !feof(file) && !ferror(file)) {
        append(&contents, block, fread(block, 1, sizeof block, file));
    }
    if (file == NULL || ferror(file) || fclose(file) != 0) {
        give_up("%s: %s", label, strerror(errno));
    }
    if (contents.length == 0) {
        give_up("%s: the file is empty", label);
    }
    return contents;
}

/* Most workloads of a folder share their text. */
static struct buffer read_text(const char *path) {
    static struct {
        char path[PATH_BYTES];
        struct buffer contents;
    } texts[MOST_WORKLOADS];
    size_t i = 0;
    while (texts[i].contents.length > 0 && strcmp(texts[i].path, path) != 0) {
        i++;
    }
    if (texts[i].contents.length == 0) {
        (void)snprintf(texts[i].path, PATH_BYTES, "%s", path);
        texts[i].contents = read_file(path, path);
    }
    return texts[i].contents;
}

static struct buffer read_lines(const char *path) {
    struct workload saved = {.lines = read_file(path, path)};
    if (saved.lines.length >= 3 && memcmp(saved.lines.data, "\xEF\xBB\xBF", 3) == 0) {
        buffer_drop_front(&saved.lines, 3);
    }
    struct buffer lines = {0};
    for (struct pattern line = {0}; next_pattern(&saved, &line);) {
        size_t length = line.length - (line.length > 0 && line.bytes[line.length - 1] == '\r');
        append(&lines, line.bytes, length);
        append(&lines, "\n", length > 0);
    }
    if (lines.length == 0) {
        give_up("%s: every line is blank", path);
    }
    return lines;
}

struct workload *load_files(struct workloads *list, const char *name, const char *text_path,
                            const char *patterns_path) {
    struct workload *workload = workloads_add(list, name);
    workload->text = read_text(text_path);
    workload->lines = read_lines(patterns_path);
    return workload;
}

static const char *join(char *out, const char *folder, const char *name) {
    if (snprintf(out, PATH_BYTES, "%s/%s", folder, name) >= PATH_BYTES) {
        give_up("%s: the path is too long", folder);
    }
    return out;
}

void load_folder(struct workloads *list, const char *folder) {
    enum { NAME, KIND, CASELESS, ERRORS, PATTERNS, TEXT, FIELD_COUNT };
    char paths[3][PATH_BYTES];
    struct buffer table = read_lines(join(paths[0], folder, "workloads.tsv"));
    append(&table, "", 1);
    char *rest = table.data;
    for (size_t number = 1; *rest != '\0'; number++) {
        char *row = strsep(&rest, "\n");
        char *fields[FIELD_COUNT];
        for (size_t i = 0; i < FIELD_COUNT; i++) {
            fields[i] = strsep(&row, "\t");
            if (fields[i] == NULL) {
                give_up("%s: row %zu has fewer than %d fields", paths[0], number, FIELD_COUNT);
            }
        }
        struct workload *workload =
            load_files(list, fields[NAME], join(paths[1], folder, fields[TEXT]),
                       join(paths[2], folder, fields[PATTERNS]));
        workload->flags = strcmp(fields[CASELESS], "1") == 0 ? TRAWL_CASELESS : TRAWL_LITERAL;
        workload->errors = (unsigned)strtoul(fields[ERRORS], NULL, 10);
        if (strcmp(fields[KIND], "regex") == 0) {
            workload->flags |= TRAWL_REGEX;
            workload->mode = TRAWL_LEFTMOST_FIRST;
        }
    }
}

static void write_file(const char *folder, const char *name, struct buffer contents) {
    char path[PATH_BYTES];
    FILE *file = fopen(join(path, folder, name), "wb");
    if (file == NULL || fwrite(contents.data, 1, contents.length, file) != contents.length ||
        fclose(file) != 0) {
        give_up("%s: %s", path, strerror(errno));
    }
}

void save_folder(const struct workloads *list, const char *folder) {
    struct buffer table = {0};
    for (size_t i = 0; i < list->count; i++) {
        const struct workload *workload = list->items[i];
        size_t owner = 0;
        while (list->items[owner]->text.data != workload->text.data) {
            owner++;
        }
        char patterns[2 * NAME_BYTES];
        char text[2 * NAME_BYTES];
        (void)snprintf(patterns, sizeof patterns, "%s.patterns", workload->name);
        (void)snprintf(text, sizeof text, "%s.txt", owner == 0 ? "logs" : list->items[owner]->name);
        write_file(folder, patterns, workload->lines);
        if (owner == i) {
            write_file(folder, text, workload->text);
        }
        append_format(&table, "%s\t%s\t%d\t%u\t%s\t%s\n", workload->name,
                      workload->errors > 0            ? "fuzzy"
                      : workload->flags & TRAWL_REGEX ? "regex"
                                                      : "literal",
                      (workload->flags & TRAWL_CASELESS) != 0, workload->errors, patterns, text);
    }
    write_file(folder, "workloads.tsv", table);
}
