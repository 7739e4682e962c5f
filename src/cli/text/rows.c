#include "cli/text/rows.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"

#include <stdlib.h>
#include <unistd.h>

enum { EXCERPT_BYTES = 60, LONGEST_PATTERN = 4096 };

static bool is_json, is_terminal, is_begun;

void rows_begin(const struct request *request) {
    is_json = has(request, JSON);
    is_terminal = isatty(STDOUT_FILENO);
}

static void separate(void) {
    if (is_json || is_begun) {
        add_string(&output, !is_json ? " " : is_begun ? "," : "{");
    }
    is_begun = true;
}

void row_number(const char *name, uint64_t number) {
    separate();
    if (is_json) {
        add_json_string(&output, name, strlen(name));
        add_byte(&output, ':');
    }
    add_number(&output, number);
}

void row_text(const char *name, const char *text, size_t length) {
    separate();
    if (is_json) {
        add_json_member(&output, name, text, length);
    } else {
        (is_terminal ? add_harmless : add_plain)(&output, text, length);
    }
}

int row_end(void) {
    add_string(&output, is_json ? "}\n" : "\n");
    is_begun = false;
    output_pace();
    return output_has_failed();
}

static void row_excerpt(const char *text, size_t length) {
    struct bytes excerpt = {0};
    size_t at = 0;
    for (size_t taken; at < least_of(length, EXCERPT_BYTES); at += taken + (taken == 0)) {
        static const char named[] = "\\\n\r\t";
        const char *name = memchr(named, text[at], sizeof named - 1);
        taken = character_length(text + at, length - at);
        if (name != NULL) {
            add_string(&excerpt, (char[]){'\\', "\\nrt"[name - named], '\0'});
        } else {
            add_harmless(&excerpt, text + at, taken + (taken == 0));
        }
    }
    add_string(&excerpt, at < length ? "..." : "");
    bytes_room(&excerpt, 1);
    row_text("excerpt", excerpt.data, excerpt.length);
    bytes_free(&excerpt);
}

/* trawl matches within lines, so this is a regex for the longest stretch of whole characters in
 * one. */
static int print_pattern(const char *text, size_t length) {
    size_t best = 0;
    size_t best_end = 0;
    for (size_t at = 0, start = 0; at < length;) {
        const size_t taken =
            text[at] == '\n' || text[at] == '\r' ? 0 : character_length(text + at, length - at);
        at += taken + (taken == 0);
        start = taken == 0 ? at : start;
        if (at - start > best_end - best && at - start <= LONGEST_PATTERN) {
            best = start;
            best_end = at;
        }
    }
    struct bytes regex = {0};
    for (size_t at = best; at < best_end; at++) {
        const unsigned char byte = (unsigned char)text[at];
        char *escape = byte < ' ' || byte == 0x7F || (byte == ' ' && at == best)
                           ? formatted("\\x%02x", byte)
                           : NULL;
        add_string(&regex, escape != NULL                            ? escape
                           : strchr("\\.^$*+?()[]{}|", byte) != NULL ? "\\"
                                                                     : "");
        bytes_add(&regex, text + at, escape == NULL);
        free(escape);
    }
    if (regex.length > 0) {
        row_text("pattern", regex.data, regex.length);
        row_end();
    }
    bytes_free(&regex);
    return output_has_failed();
}

static int print_record(const struct listing *listing, const trawl_text_record *record) {
    static const char letters[] = "SLPCDO";
    const char *const names[] = {"start", "length", "period", "count", "distance", listing->other};
    const size_t values[] = {record->start, record->length,   record->period,
                             record->count, record->distance, record->other};
    const char *text = listing->request->texts[0].data + record->start;
    if (has(listing->request, PATTERNS)) {
        return print_pattern(text, record->length);
    }
    for (const char *column = listing->columns; *column != '\0'; column++) {
        if (*column == 'X') {
            row_excerpt(text, record->length);
        } else {
            row_number(names[strchr(letters, *column) - letters],
                       values[strchr(letters, *column) - letters]);
        }
    }
    return row_end();
}

/* The longer is better, and then the earlier. */
static int compare(const void *a, const void *b) {
    const trawl_text_record *first = a;
    const trawl_text_record *second = b;
    if (first->length != second->length) {
        return first->length > second->length ? -1 : 1;
    }
    return first->start != second->start
               ? (first->start < second->start ? -1 : 1)
               : (first->period > second->period) - (first->period < second->period);
}

int list_record(const trawl_text_record *record, void *user) {
    struct listing *listing = user;
    const struct request *request = listing->request;
    if (record->length < request->min_length || record->count < request->min_count) {
        return 0;
    }
    if (!has(request, TOP)) {
        return print_record(listing, record);
    }
    size_t count = listing->best.length / sizeof *record;
    size_t at = count < request->top ? count : 0;
    bytes_add(&listing->best, record, count < request->top ? sizeof *record : 0);
    trawl_text_record *heap = (trawl_text_record *)listing->best.data;
    if (count < request->top) {
        for (; at > 0 && compare(record, &heap[(at - 1) / 2]) > 0; at = (at - 1) / 2) {
            heap[at] = heap[(at - 1) / 2];
        }
        heap[at] = *record;
    } else if (compare(record, heap) < 0) {
        for (size_t child; (child = 2 * at + 1) < count; at = child) {
            child += child + 1 < count && compare(&heap[child + 1], &heap[child]) > 0;
            if (compare(&heap[child], record) < 0) {
                break;
            }
            heap[at] = heap[child];
        }
        heap[at] = *record;
    }
    return 0;
}

int listing_end(struct listing *listing, int status) {
    const size_t count = status == TRAWL_OK ? listing->best.length / sizeof(trawl_text_record) : 0;
    if (count > 0) {
        qsort(listing->best.data, count, sizeof(trawl_text_record), compare);
    }
    for (size_t i = 0; i < count; i++) {
        print_record(listing, (const trawl_text_record *)listing->best.data + i);
    }
    bytes_free(&listing->best);
    return status;
}
