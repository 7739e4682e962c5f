#include "pattern.h"

#include "match.h"
#include "pieces.h"
#include "walk.h"

PyTypeObject *pattern_type;

/* ---- One match ---- */

/* Closes the call. */
static PyObject *match_or_none(struct call *call, trawl_status status) {
    PyObject *result = NULL;
    if (status != TRAWL_OK) {
        call_fail(call, status);
    } else if (call->match.end == TRAWL_UNSET) {
        result = Py_NewRef(Py_None);
    } else {
        call_convert(call, spans_of_match(call));
        result = match_new(call);
    }
    call_close(call);
    return result;
}

static inline PyObject *find_one(struct pattern *self, const struct signature *signature,
                                 enum purpose purpose, struct arguments arguments) {
    PyObject *bound[MOST_PARAMETERS];
    struct call call;
    if (!bind_arguments(signature, arguments, bound) ||
        !call_open(&call, self, bound[0], bound[1], bound[2])) {
        return NULL;
    }
    const struct subject *subject = &call.subject;
    const size_t from = call.text.from;
    call.match.end = TRAWL_UNSET;
    if (from > subject->length) {
        return match_or_none(&call, TRAWL_OK);
    }
    /* `match` from within a text is a lexer's, and reads a token however much follows. */
    const bool is_token = purpose == AT_START && from > 0 && self->can_anchor;
    const size_t count = subject->searcher->most_spans;
    PyThreadState *released = release_gil_for(is_token ? 0 : subject->length - from);
    const trawl_status status =
        purpose == UNANCHORED
            ? trawl_find_from(subject->searcher->library, subject->bytes, subject->length, from,
                              &call.match, call.spans.items, count)
            : find_anchored(subject, purpose, from, &call.match, call.spans.items, count);
    retake_gil(released);
    return match_or_none(&call, status);
}

#define IN_PART_OF_A_STRING(name)                                                                  \
    {                                                                                              \
        .function = (name), .required = 1, .parameters = { "string", "pos", "endpos" }             \
    }

static PyObject *pattern_search(struct pattern *self, PyObject *const *values,
                                Py_ssize_t positional, PyObject *keywords) {
    static const struct signature signature = IN_PART_OF_A_STRING("search");
    return find_one(self, &signature, UNANCHORED, (struct arguments){values, positional, keywords});
}

static PyObject *pattern_match(struct pattern *self, PyObject *const *values, Py_ssize_t positional,
                               PyObject *keywords) {
    static const struct signature signature = IN_PART_OF_A_STRING("match");
    return find_one(self, &signature, AT_START, (struct arguments){values, positional, keywords});
}

static PyObject *pattern_fullmatch(struct pattern *self, PyObject *const *values,
                                   Py_ssize_t positional, PyObject *keywords) {
    static const struct signature signature = IN_PART_OF_A_STRING("fullmatch");
    return find_one(self, &signature, WHOLE_TEXT, (struct arguments){values, positional, keywords});
}

static PyObject *pattern_classify(struct pattern *self, PyObject *string) {
    struct call call;
    if (!call_open(&call, self, string, NULL, NULL)) {
        return NULL;
    }
    const struct subject *subject = &call.subject;
    PyThreadState *released = release_gil_for(subject->length);
    const trawl_status status =
        trawl_classify(subject->searcher->library, subject->bytes, subject->length, &call.match,
                       call.spans.items, subject->searcher->most_spans);
    retake_gil(released);
    return match_or_none(&call, status);
}

/* ---- Questions that need no spans ---- */

static PyObject *pattern_is_match(struct pattern *self, PyObject *string) {
    struct call call;
    if (!call_open(&call, self, string, NULL, NULL)) {
        return NULL;
    }
    const struct subject *subject = &call.subject;
    int found = 0;
    PyThreadState *released = release_gil_for(subject->length);
    const trawl_status status =
        trawl_is_match(subject->searcher->library, subject->bytes, subject->length, &found);
    retake_gil(released);
    call_close(&call);
    return status == TRAWL_OK ? Py_NewRef(found ? Py_True : Py_False) : call_fail(&call, status);
}

static PyObject *pattern_count(struct pattern *self, PyObject *string) {
    struct call call;
    if (!call_open(&call, self, string, NULL, NULL)) {
        return NULL;
    }
    uint64_t count = 0;
    PyThreadState *released = release_gil_for(call.subject.length);
    const trawl_status status = count_matches(&call.subject, &count);
    retake_gil(released);
    call_close(&call);
    return status == TRAWL_OK ? PyLong_FromUnsignedLongLong(count) : call_fail(&call, status);
}

static PyObject *list_of_rules(const uint32_t *rules, size_t count) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; i < count && list != NULL; i++) {
        if (!append_new(list, PyLong_FromUnsignedLong(rules[i]))) {
            Py_CLEAR(list);
        }
    }
    return list;
}

static PyObject *pattern_which(struct pattern *self, PyObject *string) {
    enum { FEW_RULES = 512 };
    struct call call;
    if (!call_open(&call, self, string, NULL, NULL)) {
        return NULL;
    }
    const struct subject *subject = &call.subject;
    /* Room for every rule costs more than a short text's scan, which is repeated if need be. */
    uint32_t few[FEW_RULES];
    uint32_t *rules = few;
    size_t count = subject->length < LONG_SCAN_BYTES ? FEW_RULES : subject->searcher->rule_count;
    trawl_status status = TRAWL_OK;
    PyThreadState *released = release_gil_for(subject->length);
    for (size_t capacity = 0; status == TRAWL_OK && count > capacity;) {
        capacity = count;
        if (capacity > FEW_RULES) {
            free(rules != few ? rules : NULL);
            rules = malloc(capacity * sizeof *rules);
        }
        status = rules != NULL ? trawl_which_list(subject->searcher->library, subject->bytes,
                                                  subject->length, rules, capacity, &count)
                               : TRAWL_ERROR_MEMORY;
    }
    retake_gil(released);
    call_close(&call);
    PyObject *list = status == TRAWL_OK ? list_of_rules(rules, count) : call_fail(&call, status);
    free(rules != few ? rules : NULL);
    return list;
}

/* ---- Every match ---- */

static PyObject *pattern_finditer(struct pattern *self, PyObject *const *values,
                                  Py_ssize_t positional, PyObject *keywords) {
    static const struct signature signature = IN_PART_OF_A_STRING("finditer");
    PyObject *bound[MOST_PARAMETERS];
    return bind_arguments(&signature, (struct arguments){values, positional, keywords}, bound)
               ? iterator_new(self, bound[0], bound[1], bound[2])
               : NULL;
}

static PyObject *pattern_findall(struct pattern *self, PyObject *const *values,
                                 Py_ssize_t positional, PyObject *keywords) {
    static const struct signature signature = IN_PART_OF_A_STRING("findall");
    PyObject *bound[MOST_PARAMETERS];
    return bind_arguments(&signature, (struct arguments){values, positional, keywords}, bound)
               ? find_all(self, bound[0], bound[1], bound[2])
               : NULL;
}

static PyObject *pattern_split(struct pattern *self, PyObject *const *values, Py_ssize_t positional,
                               PyObject *keywords) {
    static const struct signature signature = {
        .function = "split", .required = 1, .parameters = {"string", "maxsplit"}};
    PyObject *bound[MOST_PARAMETERS];
    return bind_arguments(&signature, (struct arguments){values, positional, keywords}, bound)
               ? split(self, bound[0], bound[1])
               : NULL;
}

static PyObject *replace(struct pattern *self, const char *function, struct arguments arguments,
                         Py_ssize_t *made) {
    const struct signature signature = {
        .function = function, .required = 2, .parameters = {"repl", "string", "count"}};
    PyObject *bound[MOST_PARAMETERS];
    return bind_arguments(&signature, arguments, bound)
               ? substitute(self, bound[0], bound[1], bound[2], made)
               : NULL;
}

static PyObject *pattern_sub(struct pattern *self, PyObject *const *values, Py_ssize_t positional,
                             PyObject *keywords) {
    return replace(self, "sub", (struct arguments){values, positional, keywords}, &(Py_ssize_t){0});
}

static PyObject *pattern_subn(struct pattern *self, PyObject *const *values, Py_ssize_t positional,
                              PyObject *keywords) {
    Py_ssize_t made = 0;
    PyObject *text = replace(self, "subn", (struct arguments){values, positional, keywords}, &made);
    return text != NULL ? Py_BuildValue("(Nn)", text, made) : NULL;
}

/* ---- The type ---- */

/* Everything is fixed here, so that threads can share the object from then on. */
static PyObject *pattern_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    PyObject *searcher = NULL;
    PyObject *group_names = NULL;
    PyObject *known_names = NULL;
    int is_bytes = 0;
    int has_two_alphabets = 0;
    int can_anchor = 0;
    int iteration = 0;
    int filter = 0;
    int is_filter_exact = 0;
    Py_ssize_t context = 0;
    if (!PyArg_ParseTuple(arguments, "O!O!O!pppinip", matcher_type, &searcher, &PyDict_Type,
                          &group_names, &PyFrozenSet_Type, &known_names, &is_bytes,
                          &has_two_alphabets, &can_anchor, &iteration, &context, &filter,
                          &is_filter_exact)) {
        return NULL;
    }
    struct pattern *self = (struct pattern *)PyType_GenericAlloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    self->group_names = Py_NewRef(group_names);
    self->known_names = Py_NewRef(known_names);
    self->is_bytes = is_bytes;
    self->has_two_alphabets = has_two_alphabets;
    self->can_anchor = can_anchor;
    self->iteration = (enum iteration)iteration;
    self->filter = (enum filter)filter;
    self->is_filter_exact = is_filter_exact;
    self->context = (size_t)context;
    self->built = Py_BuildValue("{(Oii)O}", Py_False, UNANCHORED, 0, searcher);
    if (self->built == NULL) {
        Py_CLEAR(self);
    }
    return (PyObject *)self;
}

static void pattern_free(struct pattern *self) {
    Py_XDECREF(self->built);
    Py_XDECREF(self->group_names);
    Py_XDECREF(self->known_names);
    Py_XDECREF(self->last_template);
    free_object(self);
}

static PyObject *pattern_searcher(struct pattern *self, PyObject *is_wide) {
    struct matcher *searcher = searcher_for(self, is_wide == Py_True);
    return searcher != NULL ? Py_NewRef(&searcher->base) : NULL;
}

#define PART_SIGNATURE "($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"

static PyMethodDef methods[] = {
    {"search", METHOD(pattern_search), WITH_KEYWORDS,
     "search" PART_SIGNATURE "The first match that finditer would give, or None."},
    {"match", METHOD(pattern_match), WITH_KEYWORDS,
     "match" PART_SIGNATURE "The match that starts at pos, or None."},
    {"fullmatch", METHOD(pattern_fullmatch), WITH_KEYWORDS,
     "fullmatch" PART_SIGNATURE "The match that runs from pos to endpos, or None."},
    {"finditer", METHOD(pattern_finditer), WITH_KEYWORDS,
     "finditer" PART_SIGNATURE "An iterator over the matches."},
    {"findall", METHOD(pattern_findall), WITH_KEYWORDS,
     "findall" PART_SIGNATURE "A list of each match's text, or of its groups if it has any."},
    {"split", METHOD(pattern_split), WITH_KEYWORDS,
     "split($self, /, string, maxsplit=0)\n--\n\nThe text between matches, and their groups."},
    {"sub", METHOD(pattern_sub), WITH_KEYWORDS,
     "sub($self, /, repl, string, count=0)\n--\n\n"
     "The text with its matches replaced, by a template or by what a function returns."},
    {"subn", METHOD(pattern_subn), WITH_KEYWORDS,
     "subn($self, /, repl, string, count=0)\n--\n\nAs sub, with the number of replacements."},
    {"is_match", METHOD(pattern_is_match), METH_O,
     "is_match($self, string, /)\n--\n\nWhether any rule matches anywhere."},
    {"count", METHOD(pattern_count), METH_O,
     "count($self, string, /)\n--\n\nHow many matches finditer would give."},
    {"which", METHOD(pattern_which), METH_O,
     "which($self, string, /)\n--\n\nThe index of each rule that matches anywhere, ascending."},
    {"classify", METHOD(pattern_classify), METH_O,
     "classify($self, string, /)\n--\n\nThe match of the first rule that has one, or None."},
    {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, NULL},
    {"_searcher", METHOD(pattern_searcher), METH_O, NULL},
    {0},
};

static PyType_Slot slots[] = {
    SLOT(Py_tp_new, pattern_new),
    SLOT(Py_tp_dealloc, pattern_free),
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec pattern_spec = {.name = "trawl._native.PatternBase",
                            .basicsize = sizeof(struct pattern),
                            .flags = Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_BASETYPE,
                            .slots = slots};
