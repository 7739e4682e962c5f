/* An expansion is measured before it is written. Measuring reads each definition once, so one that
 * doubles at every level is refused at no cost, and a cycle shows as a definition met again before
 * it has a size. */
#include "grok/expand.h"

#include "base/utf8.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds it

/* The most that a reference writes beyond its own text and its definition's. */
enum { GROUP_BYTES = sizeof "(?<>(?n))" };

struct reference {
    size_t start, end;
    struct grok_text field, type; /* either may be empty */
    struct grok_definition *definition;
};

struct expander {
    struct grok_request request;
    struct grok_place place; /* of what is being read */
    size_t depth;
    uint8_t *out;           /* NULL to count the bytes only */
    size_t length, stop_at; /* writing ends before that byte, and leaves its place */
    grok_check check;       /* or NULL */
    void *user;
    bool has_stopped;
    trawl_status status;
    struct grok_error error;
};

static bool fail(struct expander *expander, trawl_status status, struct grok_error error) {
    expander->has_stopped = true;
    expander->status = status;
    expander->error = error;
    expander->error.place = expander->place;
    return false;
}

static bool fail_by_name(struct expander *expander, const char *why, struct grok_text name) {
    return fail(expander, TRAWL_ERROR_SYNTAX, (struct grok_error){.why = why, .name = name});
}

static bool fail_by_limit(struct expander *expander, trawl_limit limit) {
    return fail(expander, TRAWL_ERROR_LIMIT, (struct grok_error){.limit = limit});
}

static void move_to(struct expander *expander, size_t offset) {
    struct grok_place *place = &expander->place;
    *(place->definition != NULL ? &place->inner_offset : &place->offset) = offset;
}

static int byte_at(struct grok_text text, size_t at) {
    return at < text.length ? text.bytes[at] : -1;
}

/* A percent sign and a count, as in %{2,3}, is a repeat. */
static bool starts_reference(struct grok_text text, size_t at) {
    if (text.bytes[at] != '%' || byte_at(text, at + 1) != '{') {
        return false;
    }
    size_t end = at + 2;
    while (byte_at(text, end) >= '0' && byte_at(text, end) <= '9') {
        end++;
    }
    return end < text.length && is_word_byte(text.bytes[end]);
}

/* The start of the next one that is neither escaped nor quoted, or the text's length. */
static size_t find_reference(struct grok_text text, size_t at) {
    for (bool is_quoting = false; at < text.length; at++) {
        if (text.bytes[at] == '\\') {
            is_quoting = is_quoting ? byte_at(text, at + 1) != 'E' : byte_at(text, at + 1) == 'Q';
            at += !is_quoting;
        } else if (!is_quoting && starts_reference(text, at)) {
            return at;
        }
    }
    return text.length;
}

static bool is_field_byte(uint8_t byte) {
    return is_grok_name_byte(byte) || byte == '@' || byte == '[' || byte == ']' ||
           byte > LAST_ASCII;
}

static bool is_no_brace(uint8_t byte) {
    return byte != '{' && byte != '}';
}

static struct grok_text read_while(struct grok_text text, size_t *at, bool (*holds)(uint8_t)) {
    const size_t start = *at;
    while (*at < text.length && holds(text.bytes[*at])) {
        ++*at;
    }
    return (struct grok_text){text.bytes + start, *at - start};
}

static struct grok_text read_after_colon(struct grok_text text, size_t *at) {
    if (byte_at(text, *at) != ':') {
        return (struct grok_text){text.bytes + *at, 0};
    }
    ++*at;
    return read_while(text, at, is_field_byte);
}

/* Logstash passes over whatever follows a field, and its own files rely on that. */
static bool read_reference(struct expander *expander, struct grok_text text,
                           struct reference *reference) {
    size_t at = reference->start + 2;
    const struct grok_text name = read_while(text, &at, is_grok_name_byte);
    reference->field = read_after_colon(text, &at);
    reference->type = read_after_colon(text, &at);
    move_to(expander, reference->start);
    if (byte_at(text, at) == '=') {
        return fail_by_name(expander, "a definition within a reference is not supported: ", name);
    }
    if (reference->field.length > 0) {
        read_while(text, &at, is_no_brace);
    }
    if (byte_at(text, at) != '}') {
        return fail_by_name(expander, "expected :field, :field:type or } after %{", name);
    }
    reference->end = at + 1;
    const trawl_status status =
        grok_find(expander->request.definitions, name, &reference->definition);
    if (status != TRAWL_OK) {
        return fail(expander, status,
                    (struct grok_error){.why = "no grok definition is named ", .name = name});
    }
    return expander->depth < expander->request.most_depth ||
           fail_by_limit(expander, TRAWL_LIMIT_REGEX_NESTING);
}

/* Returns the place to come back to. */
static struct grok_place enter(struct expander *expander, const struct grok_definition *inner) {
    const struct grok_place outer = expander->place;
    expander->place.definition = inner;
    expander->depth++;
    return outer;
}

static void leave(struct expander *expander, struct grok_place outer) {
    expander->place = expander->has_stopped ? expander->place : outer;
    expander->depth--;
}

static void check_definition(struct expander *expander, const struct grok_definition *definition) {
    if (expander->check != NULL && !expander->has_stopped) {
        const char *why =
            expander->check(definition->regex, &expander->place.inner_offset, expander->user);
        if (why != NULL) {
            fail(expander, TRAWL_ERROR_SYNTAX, (struct grok_error){.why = why});
        }
    }
}

/* At least the bytes that expanding the text reads, and that it writes. */
static uint64_t measure(struct expander *expander, struct grok_text text) {
    const uint64_t expansion = expander->request.definitions->expansions;
    uint64_t size = text.length;
    for (struct reference reference = {0};
         !expander->has_stopped &&
         (reference.start = find_reference(text, reference.end)) < text.length &&
         read_reference(expander, text, &reference);) {
        struct grok_definition *definition = reference.definition;
        if (definition->expansion != expansion) {
            definition->expansion = expansion;
            definition->size = 0;
            const struct grok_place outer = enter(expander, definition);
            definition->size = GROUP_BYTES + measure(expander, definition->regex);
            check_definition(expander, definition);
            leave(expander, outer);
        } else if (definition->size == 0) {
            fail_by_name(expander, "grok definitions form a cycle through ", definition->name);
        }
        size += definition->size;
        if (!expander->has_stopped && size > expander->request.most_bytes) {
            fail_by_limit(expander, TRAWL_LIMIT_PATTERN_BYTES);
        }
    }
    return size;
}

static void put(struct expander *expander, const void *bytes, size_t length) {
    expander->has_stopped |= length > expander->stop_at - expander->length;
    if (expander->has_stopped) {
        return;
    }
    if (expander->out != NULL) {
        memcpy(expander->out + expander->length, bytes, length);
    }
    expander->length += length;
}

static void put_string(struct expander *expander, const char *string) {
    put(expander, string, strlen(string));
}

/* Logstash leaves a field of any other type as text. */
static void put_opener(struct expander *expander, const struct reference *reference) {
    if (reference->field.length == 0) {
        put_string(expander, "(?n:");
        return;
    }
    put_string(expander, "(?<");
    put(expander, reference->field.bytes, reference->field.length);
    put_string(expander, grok_text_is(reference->type, "int")     ? ":int>(?n)"
                         : grok_text_is(reference->type, "float") ? ":float>(?n)"
                                                                  : ">(?n)");
}

static void write_out(struct expander *expander, struct grok_text text) {
    for (struct reference reference = {0}; !expander->has_stopped;) {
        reference.start = find_reference(text, reference.end);
        const size_t plain = reference.start - reference.end;
        move_to(expander, reference.end + min_size(plain, expander->stop_at - expander->length));
        put(expander, text.bytes + reference.end, plain);
        if (expander->has_stopped || reference.start == text.length ||
            !read_reference(expander, text, &reference)) {
            return;
        }
        put_opener(expander, &reference);
        if (expander->has_stopped) {
            return;
        }
        const struct grok_place outer = enter(expander, reference.definition);
        write_out(expander, reference.definition->regex);
        leave(expander, outer);
        put_string(expander, ")");
    }
}

trawl_status grok_expand(struct grok_request request, struct arena *arena, struct grok_text *out,
                         struct grok_error *error) {
    struct expander expander = {.request = request, .stop_at = SIZE_MAX};
    request.definitions->expansions++;
    const uint64_t size = measure(&expander, request.pattern);
    *out = request.pattern;
    if (expander.status == TRAWL_OK && size > request.pattern.length) {
        expander.out = arena_allocate(arena, (size_t)size, 1);
        if (expander.out == NULL) {
            return TRAWL_ERROR_MEMORY;
        }
        write_out(&expander, request.pattern);
        *out = (struct grok_text){expander.out, expander.length};
    }
    *error = expander.error;
    return expander.status;
}

struct grok_place grok_locate(struct grok_request request, size_t offset) {
    struct expander expander = {.request = request, .stop_at = offset};
    write_out(&expander, request.pattern);
    return expander.place;
}

void grok_blame(struct grok_request request, grok_check check, void *user,
                struct grok_error *error) {
    struct expander expander = {.request = request, .check = check, .user = user};
    request.definitions->expansions++;
    measure(&expander, request.pattern);
    *error = expander.has_stopped ? expander.error : *error;
}

// NOLINTEND(misc-no-recursion)
