/* One call of a Pattern's method. Its `text` is the argument as Python sees it, and needs the GIL.
 * Its `subject` is the same as plain bytes, with the matcher for them. walk.h repeats a call. */
#ifndef TRAWL_PYTHON_CALL_H
#define TRAWL_PYTHON_CALL_H

#include "search.h"
#include "text.h"

struct call {
    struct subject subject;
    struct text text;
    trawl_match match;
    struct spans spans; /* the match's groups: in bytes, until call_convert */
    size_t span_count;
};

/* `pos` and `endpos` may be NULL. After a failure there is nothing to close. */
static inline bool call_open(struct call *call, struct pattern *pattern, PyObject *string,
                             PyObject *pos, PyObject *endpos) {
    struct text *text = &call->text;
    if (!text_open(text, pattern->is_bytes, string, pos, endpos)) {
        return false;
    }
    call->subject = (struct subject){.pattern = pattern,
                                     .searcher = searcher_for(pattern, text->is_wide),
                                     .bytes = text->bytes,
                                     .length = text->to,
                                     .is_wide = text->is_wide};
    if (call->subject.searcher == NULL || !spans_open(&call->spans, call->subject.searcher)) {
        text_close(text);
        raise_status(TRAWL_ERROR_MEMORY, NULL);
        return false;
    }
    return true;
}

/* It may be called again. */
static inline void call_close(struct call *call) {
    spans_close(&call->spans);
    text_close(&call->text);
}

static inline size_t spans_of_match(const struct call *call) {
    const struct matcher *searcher = call->subject.searcher;
    return searcher->rule_count == 1 || searcher->most_spans == 1
               ? searcher->most_spans
               : trawl_group_count(searcher->library, call->match.pattern);
}

static inline void call_convert(struct call *call, size_t span_count) {
    call->span_count = span_count;
    if (call->text.is_wide) {
        text_convert(&call->text, call->spans.items, span_count);
    }
}

static inline PyObject *call_fail(const struct call *call, trawl_status status) {
    return raise_status(status, call->subject.searcher->library);
}

#endif
