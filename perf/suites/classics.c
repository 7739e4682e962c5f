/* The table that ranks every engine that takes one literal. */
#include "suites/suites.h"

#include <stdio.h>

enum { TEXT_BYTES = 1 << 20 };

/* The pattern is a stretch of the text, and the name ends in its length. */
static void make_stretch(struct workload *self) {
    const size_t length = strtoul(strrchr(self->name, '-') + 1, NULL, 10);
    self->text = workload_ready(self->source)->text;
    self->text.length = min_size(self->text.length, TEXT_BYTES);
    const uint8_t *text = self->text.data;
    for (size_t at = random_below(&self->chance, self->text.length); self->lines.length < length;
         at++) {
        append(&self->lines, &text[at % self->text.length], text[at % self->text.length] != '\n');
    }
    append(&self->lines, "\n", 1);
}

/* The name is the alphabet, and an empty one is all bytes. */
static void make_noise(struct workload *self) {
    append_random(&self->text, &self->chance, self->name[0] != '\0' ? self->name : NULL,
                  TEXT_BYTES);
}

void add_classic_table(const struct workloads *workloads) {
    struct workload *log = workloads_find(workloads, "one-word");
    struct workload *yours = workloads_find(workloads, "yours");
    const bool takes_yours = yours != NULL && pattern_count(yours) == 1 && yours->errors == 0 &&
                             (yours->flags & TRAWL_REGEX) == 0;
    if (log == NULL && !takes_yours) {
        return;
    }
    struct table *table =
        table_new("classics", "one literal, in chunks; columns are alphabet-length");
    table->is_ranking = true;
    table_add_column(table, trawl("auto"), in_chunks, SHOWN);
    for (size_t i = 0; trawl_engine_name(i) != NULL; i++) {
        const char *name = trawl_engine_name(i);
        if (strstr(trawl_engine_accepts(i), "approximate") == NULL) {
            table_add_column(table, trawl_contender(name, NULL, name), in_chunks, SHOWN);
        }
    }
    if (takes_yours) {
        table_add_row(table, yours);
        return;
    }
    static const char *const names[] = {"two", "dna", "log", "any"};
    struct workload *texts[] = {derive("ab", NULL, make_noise), derive("ACGT", NULL, make_noise),
                                log, derive("", NULL, make_noise)};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        for (size_t length = 4; length <= 256; length *= 4) {
            char name[NAME_BYTES];
            (void)snprintf(name, sizeof name, "%s-%zu", names[i], length);
            table_add_row(table, derive(name, texts[i], make_stretch));
        }
    }
}
