#include "cli/rules/fields.h"

#include "cli/common/spelling.h"
#include "cli/rules/numbers.h"

struct value {
    const char *text; /* NULL if no group took part */
    size_t length;
    trawl_type type;
};

static inline struct value value_of(struct fields fields, const struct member *field) {
    const struct named_group *named = fields.layout->groups;
    for (size_t group = field->first_group; group != 0; group = named[group].next) {
        const trawl_span span = fields.groups[group];
        if (span.start != TRAWL_UNSET) {
            return (struct value){.text = fields.text + span.start,
                                  .length = (size_t)(span.end - span.start),
                                  .type = named[group].type};
        }
    }
    return (struct value){0};
}

static inline void add_label(struct bytes *out, const struct bytes *label) {
    bytes_add(out, label->data, label->length);
}

/* Returns false if bytes were lost. */
static bool add_json_value(struct bytes *out, struct value value) {
    return (value.type == TRAWL_TYPE_INT && add_json_integer(out, value.text, value.length)) ||
           (value.type == TRAWL_TYPE_FLOAT && add_json_float(out, value.text, value.length)) ||
           add_json_string(out, value.text, value.length);
}

/* A comma follows every member, until `close_object` takes back the last. */
static bool add_json_field(struct bytes *out, const struct member *field, struct value value,
                           enum json_style style) {
    if (value.text == NULL && style == JSON_SPARSE) {
        return true;
    }
    bool is_exact = true;
    add_label(out, &field->label);
    if (value.text == NULL) {
        add_string(out, "null");
    } else if (style == JSON_IN_BASE64) {
        add_base64(out, value.text, value.length);
    } else {
        is_exact = add_json_value(out, value);
    }
    if (!is_exact && style == JSON_SPARSE) {
        add_byte(out, ',');
        add_label(out, &field->base64_label);
        add_base64(out, value.text, value.length);
    }
    add_byte(out, ',');
    return is_exact;
}

static void close_object(struct bytes *out) {
    out->length -= out->data[out->length - 1] == ',';
    add_byte(out, '}');
}

/* An inner object that stayed empty is taken back. */
static void close_member(struct bytes *out, const struct member *object) {
    if (out->data[out->length - 1] == '{') {
        out->length -= object->label.length + 1;
    } else {
        close_object(out);
        add_byte(out, ',');
    }
}

bool add_json_fields(struct bytes *out, struct fields fields, enum json_style style) {
    bool is_exact = true;
    add_byte(out, '{');
    const struct member *member = fields.layout != NULL ? fields.layout->root.first_child : NULL;
    for (; member != NULL; member = member->next) {
        for (; member->first_child != NULL; member = member->first_child) {
            add_label(out, &member->label);
            add_byte(out, '{');
        }
        is_exact &= add_json_field(out, member, value_of(fields, member), style);
        while (member->next == NULL && member->parent != &fields.layout->root) {
            member = member->parent;
            close_member(out, member);
        }
    }
    close_object(out);
    return is_exact;
}

void add_plain_fields(struct bytes *out, struct fields fields) {
    for (size_t i = 0; fields.layout != NULL && i < fields.layout->field_count; i++) {
        const struct member *field = &fields.layout->members[i];
        const struct value value = value_of(fields, field);
        if (value.text != NULL) {
            add_byte(out, ' ');
            add_word(out, field->name, strlen(field->name));
            add_byte(out, '=');
            add_word(out, value.text, value.length);
        }
    }
}
