#include "cli/rules/refusal.h"

#include "cli/common/flags.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"

/* What the library says, and what is said instead. A * stands for the rest of a constant's name. */
static const struct {
    const char *theirs, *ours;
} rewordings[] = {
    {"with TRAWL_PREFILTER the pattern is widened, for the caller to confirm",
     "trawl takes it, but not in grok, with -k or --overlapping, or for rsyslog"},
    {", even with TRAWL_PREFILTER", ""},
    {"TRAWL_UTF8", "UTF-8 mode"},
    {"only in TRAWL_LEFTMOST_FIRST", "only without -E and --overlapping"},
    {" (TRAWL_LIMIT_*)", ""},
    {"TRAWL_LIMIT_COMPILED_BYTES", "compiled bytes"},
};

/* The length of the phrase at the start of the text, or 0 if it is not there. */
static size_t phrase_length(const char *text, const char *phrase) {
    size_t at = 0;
    for (; *phrase != '\0'; phrase++) {
        if (*phrase == '*') {
            at += strspn(text + at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
        } else if (text[at++] != *phrase) {
            return 0;
        }
    }
    return at;
}

static void add_reworded(struct bytes *out, const char *message) {
    for (size_t taken; *message != '\0'; message += taken) {
        taken = 0;
        for (size_t i = 0; i < sizeof rewordings / sizeof *rewordings && taken == 0; i++) {
            taken = phrase_length(message, rewordings[i].theirs);
            add_string(out, taken > 0 ? rewordings[i].ours : "");
        }
        if (taken == 0) {
            add_byte(out, *message);
            taken = 1;
        }
    }
}

/* Where the fault lies in a grok definition that a file gave, adds the file and the line. */
static void add_origin(struct bytes *out, const struct dialect *dialect, const char *why) {
    static const char lead[] = "in the definition of ";
    const char *found = strstr(why, lead);
    if (found == NULL) {
        return;
    }
    const char *name = found + strlen(lead);
    const size_t length = strcspn(name, ",:");
    const char *origin = dialect_origin(dialect, name, length);
    if (origin != NULL) {
        add_string(out, "; ");
        bytes_add(out, name, length);
        add_string(out, " is defined at ");
        add_string(out, origin);
    }
}

bool complain_of_regex(const trawl_builder *builder, const struct dialect *dialect,
                       struct place place, const char *hint) {
    /* The library's message starts with its own number for the pattern. */
    const char *why = trawl_builder_error(builder);
    why += strcspn(why, ",:");
    struct bytes message = {0};
    add_reworded(&message, why + (place.file != NULL && *why != '\0'));
    add_origin(&message, dialect, why);
    add_string(&message, hint);
    add_byte(&message, '\0');
    if (place.file != NULL) {
        complain("%s:%zu:%s", place.file, place.number, message.data);
    } else {
        complain("pattern %zu%s", place.number, message.data);
    }
    bytes_free(&message);
    return false;
}

void complain_at(struct place place, const char *reason) {
    if (place.file != NULL) {
        complain("%s:%zu: %s", place.file, place.number, reason);
    } else {
        complain("pattern %zu: %s", place.number, reason);
    }
}

bool blames_a_regex(const trawl_builder *builder, uint64_t *number) {
    const char *why = trawl_builder_error(builder);
    const size_t length = phrase_length(why, "pattern ");
    why += length;
    return length > 0 && read_number(&why, number);
}

bool complain_of_builder(const trawl_builder *builder) {
    struct bytes message = {0};
    add_reworded(&message, trawl_builder_error(builder));
    add_byte(&message, '\0');
    complain("%s", message.data);
    bytes_free(&message);
    return false;
}
