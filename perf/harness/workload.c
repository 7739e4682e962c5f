#include "harness/workload.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct arena arena;

void give_up(const char *format, ...) {
    (void)fputs("trawl-bench: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    exit(2);
}

void *allocate(size_t count, size_t size) {
    void *array = arena_allocate(&arena, count, size);
    if (array == NULL) {
        give_up("out of memory");
    }
    return array;
}

void deallocate(void *array) {
    arena_release(&arena, array);
}

void append(struct buffer *buffer, const void *bytes, size_t length) {
    if (!buffer_append(buffer, &arena, bytes, length)) {
        give_up("out of memory");
    }
}

void append_format(struct buffer *buffer, const char *format, ...) {
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    append(buffer, text, strlen(text));
}

struct workload *workload_new(const char *name) {
    struct workload *workload = allocate(1, sizeof *workload);
    (void)snprintf(workload->name, sizeof workload->name, "%s", name);
    workload->mode = TRAWL_ALL_MATCHES;
    return workload;
}

struct workload *workload_ready(struct workload *workload) {
    void (*make)(struct workload *) = workload->make;
    if (make != NULL) {
        workload->make = NULL;
        make(workload);
    }
    return workload;
}

bool next_pattern(const struct workload *workload, struct pattern *pattern) {
    const uint8_t *lines = workload->lines.data;
    size_t start =
        pattern->bytes == NULL ? 0 : (size_t)(pattern->bytes - lines) + pattern->length + 1;
    if (start >= workload->lines.length) {
        return false;
    }
    const uint8_t *newline = memchr(lines + start, '\n', workload->lines.length - start);
    size_t end = newline != NULL ? (size_t)(newline - lines) : workload->lines.length;
    *pattern = (struct pattern){lines + start, end - start, workload->flags};
    return true;
}

size_t pattern_count(const struct workload *workload) {
    size_t count = 0;
    for (struct pattern pattern = {0}; next_pattern(workload, &pattern);) {
        count++;
    }
    return count;
}

struct workload *workloads_add(struct workloads *list, const char *name) {
    if (list->count == MOST_WORKLOADS) {
        give_up("more than %d workloads", MOST_WORKLOADS);
    }
    return list->items[list->count++] = workload_new(name);
}

struct workload *workloads_find(const struct workloads *list, const char *name) {
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i]->name, name) == 0) {
            return list->items[i];
        }
    }
    return NULL;
}

struct buffer as_one_regex(const struct workload *workload) {
    struct buffer regex = {0};
    for (struct pattern pattern = {0}; next_pattern(workload, &pattern);) {
        append_format(&regex, "%s(?%s:", regex.length > 0 ? "|" : "",
                      pattern.flags & TRAWL_CASELESS ? "i" : "");
        append(&regex, pattern.bytes, pattern.length);
        append(&regex, ")", 1);
    }
    return regex;
}

const struct workloads *workloads_of_kind(const struct workloads *list, enum kind kind) {
    struct workloads *chosen = allocate(1, sizeof *chosen);
    for (size_t i = 0; i < list->count; i++) {
        const struct workload *workload = list->items[i];
        if (kind == (workload->errors > 0            ? KIND_FUZZY
                     : workload->flags & TRAWL_REGEX ? KIND_REGEX
                                                     : KIND_LITERAL)) {
            chosen->items[chosen->count++] = list->items[i];
        }
    }
    return chosen;
}
