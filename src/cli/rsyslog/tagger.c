#include "cli/rsyslog/tagger.h"

#include "cli/common/spelling.h"
#include "cli/rsyslog/collisions.h"
#include "cli/rules/fields.h"
#include "cli/rules/refusal.h"

#include <stdlib.h>

enum { FLAGS = TRAWL_REGEX | TRAWL_UTF8 | TRAWL_STRAY_BYTES };

static trawl_status configure(trawl_builder *builder, const struct dialect *dialect) {
    const trawl_status status = trawl_builder_set_mode(builder, dialect_mode(dialect));
    return status == TRAWL_OK ? dialect_apply(dialect, builder) : status;
}

static bool complain_of_rule(const struct tagger *tagger, size_t number,
                             const trawl_builder *builder) {
    const struct rule *rule = rule_at(&tagger->rules, number);
    return complain_of_regex(builder, tagger->dialect, (struct place){rule->file, rule->line},
                             is_utf8(rule->regex, rule->length) ? "" : "; save the file as UTF-8");
}

static bool build_all(struct tagger *tagger) {
    trawl_builder *builder = needed(trawl_builder_new());
    bool is_built = configure(builder, tagger->dialect) == TRAWL_OK || complain_of_builder(builder);
    for (size_t i = 0; i < rule_count(&tagger->rules) && is_built; i++) {
        const struct rule *rule = rule_at(&tagger->rules, i);
        is_built = trawl_builder_add(builder, rule->regex, rule->length, FLAGS) == TRAWL_OK ||
                   complain_of_rule(tagger, i, builder);
    }
    if (is_built && trawl_builder_build(builder, &tagger->all) != TRAWL_OK) {
        uint64_t number;
        is_built = blames_a_regex(builder, &number)
                       ? complain_of_rule(tagger, (size_t)number, builder)
                       : complain_of_builder(builder);
    }
    trawl_builder_free(builder);
    return is_built;
}

bool tagger_load(struct tagger *tagger, const struct dialect *dialect, const char *path,
                 enum key_comparison comparison) {
    *tagger = (struct tagger){.dialect = dialect,
                              .rules.style.is_grok = dialect->syntax == TRAWL_SYNTAX_GROK};
    if (!rule_list_read(&tagger->rules, path, NULL) || !build_all(tagger)) {
        return false;
    }
    const size_t count = rule_count(&tagger->rules);
    tagger->matched = allocate(count, sizeof *tagger->matched);
    tagger->extractors = allocate(count, sizeof *tagger->extractors);
    for (uint32_t i = 0; i < count; i++) {
        tagger->extractors[i].layout = layout_for_reader(tagger->all, i, comparison);
    }
    resolve_collisions(&tagger->rules, tagger->extractors, comparison);
    return true;
}

void tagger_free(struct tagger *tagger) {
    for (size_t i = 0; tagger->extractors != NULL && i < rule_count(&tagger->rules); i++) {
        layout_free(tagger->extractors[i].layout);
        bytes_free(&tagger->extractors[i].label);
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

trawl_status tagger_match(struct tagger *tagger, const char *message, size_t length) {
    return trawl_which_list(tagger->all, message, length, tagger->matched,
                            rule_count(&tagger->rules), &tagger->matched_count);
}

trawl_status tagger_add_fields(struct tagger *tagger, uint32_t number, const char *message,
                               size_t length, struct bytes *out) {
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
    if (status == TRAWL_OK) {
        bytes_add(out, extractor->label.data, extractor->label.length);
        add_json_fields(
            out, (struct fields){.layout = extractor->layout, .text = message, .groups = groups},
            JSON_SPARSE);
    }
    return status;
}
