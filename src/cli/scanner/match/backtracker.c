#include "cli/scanner/match/backtracker.h"

#include "cli/common/spelling.h"
#include "cli/scanner/match/perl_spelling.h"

#include <stdlib.h>

#ifdef HAVE_PCRE2
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MOST_STACK_BYTES = 256 << 20 };

struct backtracker {
    pcre2_code *code;
    uint32_t match_limit;
    bool takes_longest;
};

/* Options such as (*UTF) must stay in front. */
static size_t leading_options(const char *regex) {
    static const char *const names[] = {"(*UTF", "(*UCP", "(*NO_", "(*LIMIT_", "(*BSR_", "(*LF"};
    for (size_t length = 0, i = 0;; i++) {
        if (i == sizeof names / sizeof *names) {
            return length;
        }
        if (strncmp(regex + length, names[i], strlen(names[i])) == 0) {
            length += strcspn(regex + length, ")") + 1;
            i = SIZE_MAX;
        }
    }
}

static const char *spell(struct bytes *out, struct backtracker_request request) {
    const bool is_perl = request.syntax == TRAWL_SYNTAX_PERL;
    const size_t leading = is_perl ? least_of(leading_options(request.regex), request.length) : 0;
    const unsigned flags = request.flags;
    const char *refusal = NULL;
    bytes_add(out, request.regex, leading);
    add_string(out, flags & TRAWL_WHOLE_TEXT   ? "\\A(?:"
                    : flags & TRAWL_WHOLE_LINE ? "(?<![^\\n])(?:"
                    : flags & TRAWL_WHOLE_WORD ? "(?<!\\w)(?:"
                                               : "(?:");
    if (is_perl) {
        bytes_add(out, request.regex + leading, request.length - leading);
    } else {
        refusal = spell_for_perl(out, request.regex, request.length, request.syntax);
    }
    add_string(out, "\\E(?x)\n)"); /* ends a quotation or a comment that was left open */
    add_string(out, flags & TRAWL_WHOLE_TEXT   ? "\\z"
                    : flags & TRAWL_WHOLE_LINE ? "(?![^\\n])"
                    : flags & TRAWL_WHOLE_WORD ? "(?!\\w)"
                                               : "");
    add_string(out, request.takes_longest ? "(?C)" : "");
    return refusal;
}

static uint32_t options_for(struct backtracker_request request) {
    return PCRE2_DUPNAMES | (request.flags & TRAWL_CASELESS ? PCRE2_CASELESS : 0) |
           (request.flags & TRAWL_UTF8 ? PCRE2_UTF | PCRE2_UCP : 0) |
           (request.flags & TRAWL_DOT_ALL ? PCRE2_DOTALL : 0) |
           (request.flags & TRAWL_MULTILINE ? PCRE2_MULTILINE : 0) |
           (request.syntax != TRAWL_SYNTAX_PERL ? PCRE2_DOLLAR_ENDONLY : 0) |
           (request.takes_longest ? PCRE2_NO_AUTO_POSSESS : 0);
}

struct backtracker *backtracker_new(struct backtracker_request request, char **reason) {
    struct bytes spelling = {0};
    const char *refusal = spell(&spelling, request);
    int error = 0;
    size_t offset;
    pcre2_code *code = refusal == NULL ? pcre2_compile((PCRE2_SPTR)spelling.data, spelling.length,
                                                       options_for(request), &error, &offset, NULL)
                                       : NULL;
    bytes_free(&spelling);
    if (refusal != NULL) {
        *reason = formatted("it needs libpcre2, which lacks %s; -P takes its syntax", refusal);
        return NULL;
    }
    if (code == NULL) {
        PCRE2_UCHAR message[256];
        pcre2_get_error_message(error, message, sizeof message);
        *reason = formatted("it needs libpcre2, which says: %s", (const char *)message);
        return NULL;
    }
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE); /* where that fails, it is interpreted */
    struct backtracker *backtracker = allocate(1, sizeof *backtracker);
    *backtracker = (struct backtracker){
        .code = code, .match_limit = request.match_limit, .takes_longest = request.takes_longest};
    return backtracker;
}

void backtracker_free(struct backtracker *backtracker) {
    if (backtracker != NULL) {
        pcre2_code_free(backtracker->code);
        free(backtracker);
    }
}

struct attempt {
    trawl_span *groups; /* of the best match so far, in the subject */
    size_t count;
};

static void take_groups(const struct attempt *attempt, const size_t *offsets, size_t set_count) {
    for (size_t i = 0; i < attempt->count; i++) {
        attempt->groups[i] = i < set_count && offsets[2 * i] != PCRE2_UNSET
                                 ? (trawl_span){offsets[2 * i], offsets[2 * i + 1]}
                                 : (trawl_span){TRAWL_UNSET, TRAWL_UNSET};
    }
}

/* Called at the regex's end. It notes the match and turns it down, so that every way to match from
 * the leftmost start is tried. */
static int keep_longest(pcre2_callout_block *block, void *user) {
    const struct attempt *attempt = user;
    const trawl_span best = attempt->groups[0];
    if (best.start != TRAWL_UNSET && block->start_match != best.start) {
        return PCRE2_ERROR_NOMATCH;
    }
    if (best.start == TRAWL_UNSET || block->current_position > best.end) {
        take_groups(attempt, block->offset_vector, block->capture_top);
        attempt->groups[0] = (trawl_span){block->start_match, block->current_position};
    }
    return block->current_position == block->subject_length ? PCRE2_ERROR_NOMATCH : 1;
}

static trawl_status run(const struct backtracker *backtracker, const struct subject *subject,
                        size_t from, struct attempt attempt, bool takes_longest) {
    pcre2_match_data *data = needed(pcre2_match_data_create((uint32_t)attempt.count, NULL));
    pcre2_match_context *context = needed(pcre2_match_context_create(NULL));
    pcre2_set_match_limit(context, backtracker->match_limit);
    pcre2_set_callout(context, takes_longest ? keep_longest : NULL, &attempt);
    pcre2_jit_stack *stack = NULL;
    int result;
    for (;;) {
        take_groups(&attempt, NULL, 0);
        /* Where only the regex asks for UTF-8, PCRE2 must still check for it. */
        result = pcre2_match(backtracker->code, (PCRE2_SPTR)subject->text, subject->length, from,
                             subject->is_checked ? PCRE2_NO_UTF_CHECK : 0, data, context);
        if (result != PCRE2_ERROR_JIT_STACKLIMIT || stack != NULL) {
            break;
        }
        stack = needed(pcre2_jit_stack_create(1, MOST_STACK_BYTES, NULL));
        pcre2_jit_stack_assign(context, NULL, stack);
    }
    if (result >= 0) {
        take_groups(&attempt, pcre2_get_ovector_pointer(data),
                    result > 0 ? (size_t)result : attempt.count);
    }
    pcre2_jit_stack_free(stack);
    pcre2_match_context_free(context);
    pcre2_match_data_free(data);
    return result >= PCRE2_ERROR_NOMATCH      ? TRAWL_OK
           : result == PCRE2_ERROR_MATCHLIMIT ? TRAWL_ERROR_LIMIT
           : result >= PCRE2_ERROR_UTF8_ERR21 || result == PCRE2_ERROR_RECURSELOOP
               ? TRAWL_ERROR_UNSUPPORTED
               : TRAWL_ERROR_MEMORY;
}

trawl_status backtracker_find(const struct backtracker *backtracker, const struct subject *subject,
                              size_t from, trawl_span *groups, size_t count) {
    const trawl_status status = run(backtracker, subject, offset_in_subject(subject, from),
                                    (struct attempt){groups, count}, backtracker->takes_longest);
    for (size_t i = 0; i < count; i++) {
        if (groups[i].start != TRAWL_UNSET) {
            groups[i] = (trawl_span){offset_in_original(subject, (size_t)groups[i].start),
                                     offset_in_original(subject, (size_t)groups[i].end)};
        }
    }
    return status;
}

trawl_status backtracker_is_match(const struct backtracker *backtracker,
                                  const struct subject *subject, bool *is_found) {
    trawl_span span;
    const trawl_status status = run(backtracker, subject, 0, (struct attempt){&span, 1}, false);
    *is_found = span.start != TRAWL_UNSET;
    return status;
}

#else

struct backtracker *backtracker_new(struct backtracker_request request, char **reason) {
    (void)request;
    *reason = formatted("it needs libpcre2, and this trawl was built without it");
    return NULL;
}

void backtracker_free(struct backtracker *backtracker) {
    (void)backtracker;
}

/* With no backtracker, these two are never called. */
trawl_status backtracker_find(const struct backtracker *backtracker, const struct subject *subject,
                              size_t from, trawl_span *groups, size_t count) {
    (void)backtracker, (void)subject, (void)from, (void)groups, (void)count;
    return TRAWL_ERROR_UNSUPPORTED;
}

trawl_status backtracker_is_match(const struct backtracker *backtracker,
                                  const struct subject *subject, bool *is_found) {
    (void)backtracker, (void)subject, (void)is_found;
    return TRAWL_ERROR_UNSUPPORTED;
}

#endif
