/* Reads definitions files, and finds a definition by its name. A built-in one enters the table when
 * it is first asked for. */
#include "grok/definitions.h"

#include "grok/built_in.h"

enum { LEAST_CHAINS = 64 };

/* The link that leads to this name, or else the NULL that ends its chain. */
static struct grok_definition **link_to(const struct grok_definitions *table,
                                        struct grok_text name) {
    uint64_t hash = 0;
    for (size_t i = 0; i < name.length; i++) {
        hash = (hash ^ hash >> 32 ^ name.bytes[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    struct grok_definition **link = &table->chains[hash >> 32 & (table->chain_count - 1)];
    while (*link != NULL && ((*link)->name.length != name.length ||
                             memcmp((*link)->name.bytes, name.bytes, name.length) != 0)) {
        link = &(*link)->next;
    }
    return link;
}

static void insert(struct grok_definitions *table, struct grok_definition *definition) {
    struct grok_definition **link = link_to(table, definition->name);
    table->count += *link == NULL;
    definition->next = *link != NULL ? (*link)->next : NULL;
    *link = definition;
}

static bool make_room(struct grok_definitions *table, size_t extra) {
    const struct grok_definitions old = *table;
    size_t count = max_size(old.chain_count, LEAST_CHAINS);
    while (count < old.count + extra) {
        count *= 2;
    }
    if (count == old.chain_count) {
        return true;
    }
    struct grok_definition **chains =
        arena_allocate(table->arena, count, sizeof(struct grok_definition *));
    if (chains == NULL) {
        return false;
    }
    table->chains = chains;
    table->chain_count = count;
    table->count = 0;
    for (size_t i = 0; i < old.chain_count; i++) {
        for (struct grok_definition *entry = old.chains[i], *next = NULL; entry != NULL;
             entry = next) {
            next = entry->next;
            insert(table, entry);
        }
    }
    arena_release(table->arena, old.chains);
    return true;
}

static bool is_space(uint8_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static struct grok_text take(struct grok_text *text, size_t length) {
    const struct grok_text taken = {text->bytes, length};
    *text = (struct grok_text){text->bytes + length, text->length - length};
    return taken;
}

static struct grok_text take_while(struct grok_text *text, bool (*holds)(uint8_t)) {
    size_t length = 0;
    while (length < text->length && holds(text->bytes[length])) {
        length++;
    }
    return take(text, length);
}

/* Any line may start with a byte-order mark, since files may have been joined. */
static struct grok_text take_line(struct grok_text *file) {
    const uint8_t *newline = memchr(file->bytes, '\n', file->length);
    struct grok_text line =
        take(file, newline != NULL ? (size_t)(newline - file->bytes) : file->length);
    take(file, newline != NULL);
    line.length -= line.length > 0 && line.bytes[line.length - 1] == '\r';
    take(&line, line.length >= 3 && memcmp(line.bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    take_while(&line, is_space);
    return line;
}

/* Returns false at the end, or with the reason for a bad line. Spaces that end a regex count. */
static bool take_definition(struct grok_text *file, struct grok_definition *definition,
                            struct grok_line_error *place) {
    while (file->length > 0) {
        struct grok_text line = take_line(file);
        place->line++;
        if (line.length == 0 || line.bytes[0] == '#') {
            continue;
        }
        definition->name = take_while(&line, is_grok_name_byte);
        const bool has_space = take_while(&line, is_space).length > 0;
        definition->regex = line;
        place->why = line.length == 0 ? "the name has no regex after it"
                     : !has_space     ? "a name is letters, digits or _ . -, and then white space"
                                      : NULL;
        return place->why == NULL;
    }
    return false;
}

trawl_status grok_define(struct grok_definitions *table, struct grok_text file,
                         struct grok_line_error *error) {
    *error = (struct grok_line_error){0};
    size_t count = 0;
    for (struct grok_text rest = file;
         take_definition(&rest, &(struct grok_definition){0}, error);) {
        count++;
    }
    if (error->why != NULL || count == 0) {
        return error->why != NULL ? TRAWL_ERROR_SYNTAX : TRAWL_OK;
    }
    uint8_t *copy = arena_allocate(table->arena, file.length, 1);
    struct grok_definition *entries = arena_allocate(table->arena, count, sizeof *entries);
    if (copy == NULL || entries == NULL || !make_room(table, count)) {
        arena_release(table->arena, copy);
        arena_release(table->arena, entries);
        return TRAWL_ERROR_MEMORY;
    }
    file.bytes = memcpy(copy, file.bytes, file.length);
    for (size_t i = 0; i < count && take_definition(&file, &entries[i], error); i++) {
        insert(table, &entries[i]);
    }
    return TRAWL_OK;
}

static struct grok_text text_of(const char *string) {
    return (struct grok_text){(const uint8_t *)string, strlen(string)};
}

trawl_status grok_find(struct grok_definitions *table, struct grok_text name,
                       struct grok_definition **out) {
    *out = table->count > 0 ? *link_to(table, name) : NULL;
    for (const struct grok_built_in *known = grok_built_ins; *out == NULL && known->name != NULL;
         known++) {
        if (grok_text_is(name, known->name)) {
            *out = make_room(table, 1) ? arena_carve(table->arena, sizeof **out) : NULL;
            if (*out == NULL) {
                return TRAWL_ERROR_MEMORY;
            }
            (*out)->name = text_of(known->name);
            (*out)->regex = text_of(known->regex);
            insert(table, *out);
        }
    }
    return *out != NULL ? TRAWL_OK : TRAWL_ERROR_SYNTAX;
}
