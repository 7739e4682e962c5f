#include "cli/rsyslog/tagger.h"

#include "cli/common/spelling.h"
#include "cli/rules/fields.h"
#include "cli/rules/refusal.h"

#include <stdlib.h>

enum { FLAGS = TRAWL_REGEX | TRAWL_UTF8 };

/* In a set, another rule's match may hide this one's, so its fields come from a matcher of its own.
 * That is built when the rule first matches, which most rules of a large file never do. */
struct extractor {
    struct layout *layout;
    trawl_matcher *alone;
};

static trawl_status configure(trawl_builder *builder, const struct dialect *dialect) {
    const trawl_status status = trawl_builder_set_mode(builder, dialect_mode(dialect));
    return status == TRAWL_OK ? dialect_apply(dialect, builder) : status;
}

static bool build_all(struct tagger *tagger) {
    trawl_builder *builder = needed(trawl_builder_new());
    bool is_built = configure(builder, tagger->dialect) == TRAWL_OK || complain_of_builder(builder);
    for (size_t i = 0; i < rule_count(&tagger->rules) && is_built; i++) {
        const struct rule *rule = rule_at(&tagger->rules, i);
        is_built =
            trawl_builder_add(builder, rule->regex, rule->length, FLAGS) == TRAWL_OK ||
            complain_of_regex(builder, tagger->dialect, (struct place){rule->file, rule->line}, "");
    }
    is_built = is_built && (trawl_builder_build(builder, &tagger->all) == TRAWL_OK ||
                            complain_of_builder(builder));
    trawl_builder_free(builder);
    return is_built;
}

bool tagger_load(struct tagger *tagger, const struct dialect *dialect, const char *path) {
    *tagger = (struct tagger){.dialect = dialect};
    if (!rule_list_read(&tagger->rules, path, NULL) || !build_all(tagger)) {
        return false;
    }
    const size_t count = rule_count(&tagger->rules);
    tagger->matched = allocate(count, sizeof *tagger->matched);
    tagger->extractors = allocate(count, sizeof *tagger->extractors);
    for (uint32_t i = 0; i < count; i++) {
        tagger->extractors[i].layout = layout_new(tagger->all, i);
    }
    return true;
}

void tagger_free(struct tagger *tagger) {
    for (size_t i = 0; tagger->extractors != NULL && i < rule_count(&tagger->rules); i++) {
        layout_free(tagger->extractors[i].layout);
        trawl_matcher_free(tagger->extractors[i].alone);
    }
    free(tagger->extractors);
    free(tagger->matched);
    bytes_free(&tagger->groups);
    trawl_matcher_free(tagger->all);
    rule_list_free(&tagger->rules);
}

static trawl_status build_alone(const struct dialect *dialect, const struct rule *rule,
                                trawl_matcher **out) {
    trawl_builder *builder = needed(trawl_builder_new());
    trawl_status status = configure(builder, dialect);
    if (status == TRAWL_OK) {
        status = trawl_builder_add(builder, rule->regex, rule->length, FLAGS);
    }
    if (status == TRAWL_OK) {
        status = trawl_builder_build(builder, out);
    }
    trawl_builder_free(builder);
    return status;
}

static void add_name(struct bytes *reply, const struct rule *rule) {
    const char last = reply->data[reply->length - 1];
    add_string(reply, last == '{' || last == '[' ? "" : ",");
    add_json_string(reply, rule->name, strlen(rule->name));
}

static trawl_status add_fields(struct tagger *tagger, uint32_t number, const char *message,
                               size_t length, struct bytes *reply) {
    const struct rule *rule = rule_at(&tagger->rules, number);
    struct extractor *extractor = &tagger->extractors[number];
    const size_t count = groups_needed(extractor->layout);
    trawl_span *groups = (trawl_span *)bytes_room(&tagger->groups, count * sizeof *groups);
    trawl_status status = TRAWL_OK;
    if (count > 0 && extractor->alone == NULL) {
        status = build_alone(tagger->dialect, rule, &extractor->alone);
    }
    if (count > 0 && status == TRAWL_OK) {
        trawl_match match;
        status = trawl_find(extractor->alone, message, length, &match, groups, count);
    }
    /* A rule with a < and no field gets an empty object, which configurations may rely on. */
    if (status == TRAWL_OK && (count > 0 || memchr(rule->regex, '<', rule->length) != NULL)) {
        add_name(reply, rule);
        add_byte(reply, ':');
        add_json_fields(
            reply, (struct fields){.layout = extractor->layout, .text = message, .groups = groups},
            JSON_SPARSE);
    }
    return status;
}

trawl_status tagger_tag(struct tagger *tagger, const char *message, size_t length,
                        struct bytes *reply) {
    size_t count = 0;
    trawl_status status = trawl_which_list(tagger->all, message, length, tagger->matched,
                                           rule_count(&tagger->rules), &count);
    add_string(reply, "{\"rules\":[");
    for (size_t i = 0; i < count && status == TRAWL_OK; i++) {
        add_name(reply, rule_at(&tagger->rules, tagger->matched[i]));
    }
    add_string(reply, "],\"fields\":{");
    for (size_t i = 0; i < count && status == TRAWL_OK; i++) {
        status = add_fields(tagger, tagger->matched[i], message, length, reply);
    }
    add_string(reply, "}}");
    return status;
}
