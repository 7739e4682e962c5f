#include "cli/rsyslog/reply.h"

#include "cli/common/spelling.h"

#define OPENING "{\"$!\":{\"trawl\":{"
#define CLOSING "}}}\n"
#define BEFORE_FIELDS "],\"fields\":{"
#define ERROR_OF(what) ",\"error\":\"" what " were dropped, to fit --max-reply-bytes\""

static const char fields_dropped[] = ERROR_OF("fields");
static const char rules_dropped[] = ERROR_OF("rules and fields");

/* A reply being written. Its rules and fields may fill `out` up to `limit`. */
struct reply {
    struct bytes *out;
    size_t limit;
    struct tagger *tagger;
    bool lacks_rules, lacks_fields;
};

/* Returns where the item starts, with its comma. */
static size_t begin_item(struct bytes *out) {
    const size_t start = out->length;
    const char last = out->data[start - 1];
    add_string(out, last == '{' || last == '[' ? "" : ",");
    return start;
}

static void add_names(struct reply *reply) {
    const struct tagger *tagger = reply->tagger;
    for (size_t i = 0; i < tagger->matched_count && !reply->lacks_rules; i++) {
        const char *name = rule_at(&tagger->rules, tagger->matched[i])->name;
        const size_t start = begin_item(reply->out);
        add_json_string(reply->out, name, strlen(name));
        if (reply->out->length + strlen(BEFORE_FIELDS) > reply->limit) {
            reply->out->length = start;
            reply->lacks_rules = true;
        }
    }
}

/* A rule's fields come whole or not at all, so that a missing one still means it took no part. */
static trawl_status add_fields(struct reply *reply, const char *message, size_t length) {
    struct tagger *tagger = reply->tagger;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < tagger->matched_count && status == TRAWL_OK && !reply->lacks_rules;
         i++) {
        if (tagger_has_fields(tagger, tagger->matched[i])) {
            const size_t start = begin_item(reply->out);
            status = tagger_add_fields(tagger, tagger->matched[i], message, length, reply->out);
            if (reply->out->length > reply->limit) {
                reply->out->length = start;
                reply->lacks_fields = true;
            }
        }
    }
    return status;
}

static trawl_status add_what_fits(struct reply *reply, const char *message, size_t length) {
    add_string(reply->out, OPENING "\"rules\":[");
    add_names(reply);
    add_string(reply->out, BEFORE_FIELDS);
    const trawl_status status = add_fields(reply, message, length);
    add_byte(reply->out, '}');
    add_string(reply->out, reply->lacks_rules    ? rules_dropped
                           : reply->lacks_fields ? fields_dropped
                                                 : "");
    add_string(reply->out, CLOSING);
    return status;
}

void add_tags_reply(struct bytes *out, size_t most_bytes, struct tagger *tagger,
                    const char *message, size_t length) {
    const size_t start = out->length;
    struct reply reply = {
        .out = out, .limit = start + most_bytes - strlen("}" CLOSING), .tagger = tagger};
    trawl_status status = tagger_match(tagger, message, length);
    if (status == TRAWL_OK) {
        status = add_what_fits(&reply, message, length);
    }
    /* The error needs room too, but a reply that fits without one must stay whole. */
    if (status == TRAWL_OK && out->length - start > most_bytes) {
        out->length = start;
        reply = (struct reply){
            .out = out, .limit = reply.limit - strlen(rules_dropped), .tagger = tagger};
        status = add_what_fits(&reply, message, length);
    }
    if (status != TRAWL_OK) {
        out->length = start;
        add_error_reply(out, most_bytes, trawl_status_message(status));
    }
}

void add_error_reply(struct bytes *out, size_t most_bytes, const char *error) {
    const size_t start = out->length;
    size_t length = strlen(error);
    do {
        out->length = start;
        add_string(out, OPENING "\"error\":");
        add_json_string(out, error, length);
        add_string(out, CLOSING);
        length -= length / 8 + 1;
    } while (out->length - start > most_bytes);
}
