#include "cli/rules/layout.h"

#include "cli/common/spelling.h"

#include <stdlib.h>

enum { MOST_DEPTH = 24 }; /* rsyslog refuses JSON that nests 32 deep */

/* The number of parts in a name like [a][b], or 0 if it is not such a path. */
static size_t path_depth(const char *name) {
    size_t depth = 0;
    for (; *name == '['; depth++) {
        const size_t length = strcspn(name + 1, "[]");
        if (length == 0 || name[length + 1] != ']') {
            return 0;
        }
        name += length + 2;
    }
    return *name == '\0' && depth <= MOST_DEPTH ? depth : 0;
}

static struct member *find_field(const struct layout *layout, const char *name, size_t length) {
    for (struct member *field = layout->members; field < layout->members + layout->field_count;
         field++) {
        if (strncmp(field->name, name, length) == 0 && field->name[length] == '\0') {
            return field;
        }
    }
    return NULL;
}

static void add_group(struct layout *layout, size_t group, const char *name) {
    struct member *field = find_field(layout, name, strlen(name));
    if (field == NULL) {
        field = &layout->members[layout->field_count++];
        field->name = name;
    }
    size_t *link = &field->first_group;
    while (*link != 0) {
        link = &layout->groups[*link].next;
    }
    *link = group;
}

/* The link to the object's member with that key; or else the null one after its last member. */
static struct member **find_key(struct member *object, const char *key, size_t length) {
    struct member **link = &object->first_child;
    while (*link != NULL &&
           ((*link)->key_length != length || memcmp((*link)->key, key, length) != 0)) {
        link = &(*link)->next;
    }
    return link;
}

static void attach(struct member *object, struct member *member, const char *key, size_t length) {
    *find_key(object, key, length) = member;
    member->parent = object;
    member->key = key;
    member->key_length = length;
}

/* Returns false, having changed nothing, if the field's path is taken. A plain name has the first
 * claim to its key, since it has no other. */
static bool nest(struct layout *layout, struct member *field, size_t depth) {
    const char *key = field->name + 1;
    if (find_field(layout, key, strcspn(key, "]")) != NULL) {
        return false;
    }
    for (struct member *object = &layout->root;; depth--) {
        const size_t length = strcspn(key, "]");
        struct member *member = *find_key(object, key, length);
        if (member != NULL && (depth == 1 || member->name != NULL)) {
            return false;
        }
        if (member == NULL) {
            member = depth == 1 ? field : &layout->members[layout->member_count++];
            attach(object, member, key, length);
        }
        if (depth == 1) {
            return true;
        }
        object = member;
        key += length + 2;
    }
}

static void add_label(struct bytes *label, const char *key, size_t length) {
    add_json_string(label, key, length);
    add_byte(label, ':');
}

static void spell_labels(struct member *member) {
    add_label(&member->label, member->key, member->key_length);
    struct bytes key = {0};
    bytes_add(&key, member->key, member->key_length);
    add_string(&key, "_base64");
    while (*find_key(member->parent, key.data, key.length) != NULL) {
        add_byte(&key, '_');
    }
    add_label(&member->base64_label, key.data, key.length);
    bytes_free(&key);
}

struct layout *layout_new(const trawl_matcher *matcher, uint32_t pattern) {
    size_t group_count = 0;
    size_t most_members = 0;
    for (size_t group = 1; group < trawl_group_count(matcher, pattern); group++) {
        const char *name = trawl_group_name(matcher, pattern, group);
        if (name != NULL) {
            group_count = group + 1;
            most_members += 1 + path_depth(name);
        }
    }
    if (group_count == 0) {
        return NULL;
    }
    struct layout *layout = allocate(1, sizeof *layout);
    layout->members = allocate(most_members, sizeof *layout->members);
    layout->groups = allocate(group_count, sizeof *layout->groups);
    layout->group_count = group_count;
    for (size_t group = 1; group < group_count; group++) {
        const char *name = trawl_group_name(matcher, pattern, group);
        if (name != NULL) {
            layout->groups[group].type = trawl_group_type(matcher, pattern, group);
            add_group(layout, group, name);
        }
    }
    layout->member_count = layout->field_count;
    for (size_t i = 0; i < layout->field_count; i++) {
        struct member *field = &layout->members[i];
        const size_t depth = path_depth(field->name);
        if (depth == 0 || !nest(layout, field, depth)) {
            attach(&layout->root, field, field->name, strlen(field->name));
        }
    }
    for (size_t i = 0; i < layout->member_count; i++) {
        spell_labels(&layout->members[i]);
    }
    return layout;
}

void layout_free(struct layout *layout) {
    if (layout == NULL) {
        return;
    }
    for (size_t i = 0; i < layout->member_count; i++) {
        bytes_free(&layout->members[i].label);
        bytes_free(&layout->members[i].base64_label);
    }
    free(layout->members);
    free(layout->groups);
    free(layout);
}
