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

/* A layout in the making. The table has each field's name under no object, and each member's key
 * under its parent. */
struct draft {
    struct layout *layout;
    struct key_table members;
};

static struct key key_of(const struct member *member) {
    return (struct key){
        .object = member->parent, .text = member->key, .length = member->key_length};
}

static void add_group(struct draft *draft, size_t group, const char *name) {
    struct layout *layout = draft->layout;
    struct member *unused = &layout->members[layout->field_count];
    struct member *field =
        key_claim(&draft->members, (struct key){.text = name, .length = strlen(name)}, unused);
    if (field == NULL) {
        *unused = (struct member){.name = name, .first_group = group, .last_group = group};
        layout->field_count++;
    } else {
        layout->groups[field->last_group].next = group;
        field->last_group = group;
    }
}

static void attach(struct draft *draft, struct member *object, struct member *member,
                   const char *key, size_t length) {
    *(object->last_child != NULL ? &object->last_child->next : &object->first_child) = member;
    object->last_child = member;
    member->parent = object;
    member->key = key;
    member->key_length = length;
    key_claim(&draft->members, key_of(member), member);
}

/* Returns false, having changed nothing, if the field's path is taken. A plain name has the first
 * claim to its key, since it has no other. */
static bool nest(struct draft *draft, struct member *field, size_t depth) {
    struct layout *layout = draft->layout;
    const char *key = field->name + 1;
    if (key_owner(&draft->members, (struct key){.text = key, .length = strcspn(key, "]")})) {
        return false;
    }
    for (struct member *object = &layout->root;; depth--) {
        const size_t length = strcspn(key, "]");
        struct member *member = key_owner(
            &draft->members, (struct key){.object = object, .text = key, .length = length});
        if (member != NULL && (depth == 1 || member->name != NULL)) {
            return false;
        }
        if (member == NULL) {
            member = depth == 1 ? field : &layout->members[layout->member_count++];
            attach(draft, object, member, key, length);
        }
        if (depth == 1) {
            return true;
        }
        object = member;
        key += length + 2;
    }
}

static void place_fields(struct draft *draft) {
    struct layout *layout = draft->layout;
    layout->member_count = layout->field_count;
    for (size_t i = 0; i < layout->field_count; i++) {
        struct member *field = &layout->members[i];
        const size_t depth = path_depth(field->name);
        if (depth == 0 || !nest(draft, field, depth)) {
            attach(draft, &layout->root, field, field->name, strlen(field->name));
        }
    }
}

static void add_label(struct bytes *label, struct bytes key) {
    add_json_string(label, key.data, key.length);
    add_byte(label, ':');
}

static void spell_labels(struct member *member, struct key_table *keys) {
    struct bytes key = {0};
    if (member->key_taken_by != NULL) {
        key_claim_numbered(keys, key_of(member), member, &key);
    } else {
        bytes_add(&key, member->key, member->key_length);
    }
    add_label(&member->label, key);
    add_string(&key, "_base64");
    while (member->name != NULL) {
        const struct member *owner = key_owner(
            keys, (struct key){.object = member->parent, .text = key.data, .length = key.length});
        if (owner == NULL) {
            add_label(&member->base64_label, key);
            break;
        }
        if (member->base64_key_taken_by == NULL) {
            member->base64_key_taken_by = owner;
        }
        add_byte(&key, '_');
    }
    bytes_free(&key);
}

/* Every member claims its own key before any is given a numbered one. */
static void label_members(struct layout *layout, enum key_comparison comparison) {
    struct key_table keys = {.comparison = comparison};
    for (size_t i = 0; i <= layout->member_count; i++) {
        const struct member *object =
            i < layout->member_count ? &layout->members[i] : &layout->root;
        for (struct member *member = object->first_child; member != NULL; member = member->next) {
            member->key_taken_by = key_claim(&keys, key_of(member), member);
        }
    }
    for (size_t i = 0; i < layout->member_count; i++) {
        spell_labels(&layout->members[i], &keys);
    }
    key_table_free(&keys);
}

struct layout *layout_for_reader(const trawl_matcher *matcher, uint32_t pattern,
                                 enum key_comparison comparison) {
    const size_t all_groups = trawl_group_count(matcher, pattern);
    if (all_groups <= 1) {
        return NULL;
    }
    const char **names = allocate(all_groups, sizeof *names);
    size_t group_count = 0;
    size_t most_members = 0;
    for (size_t group = 1; group < all_groups; group++) {
        names[group] = trawl_group_name(matcher, pattern, group);
        if (names[group] != NULL) {
            group_count = group + 1;
            most_members += 1 + path_depth(names[group]);
        }
    }
    if (group_count == 0) {
        free(names);
        return NULL;
    }
    struct layout *layout = allocate(1, sizeof *layout);
    layout->members = allocate(most_members, sizeof *layout->members);
    layout->groups = allocate(group_count, sizeof *layout->groups);
    layout->group_count = group_count;
    struct draft draft = {.layout = layout};
    for (size_t group = 1; group < group_count; group++) {
        if (names[group] != NULL) {
            layout->groups[group].type = trawl_group_type(matcher, pattern, group);
            add_group(&draft, group, names[group]);
        }
    }
    free(names);
    place_fields(&draft);
    key_table_free(&draft.members);
    label_members(layout, comparison);
    return layout;
}

struct layout *layout_new(const trawl_matcher *matcher, uint32_t pattern) {
    return layout_for_reader(matcher, pattern, KEYS_AS_JSON);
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
