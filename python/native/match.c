#include "match.h"

#include <stddef.h>
#include <structmember.h>

PyTypeObject *match_type;

struct match {
    PyVarObject base; /* its size is the number of spans */
    struct pattern *pattern;
    const trawl_matcher *library; /* the pattern's */
    PyObject *string;
    Py_ssize_t pos, endpos;
    unsigned rule, distance;
    trawl_span spans[];
};

PyObject *match_new(const struct call *call) {
    struct match *self =
        (struct match *)PyType_GenericAlloc(match_type, (Py_ssize_t)call->span_count);
    if (self != NULL) {
        self->pattern = (struct pattern *)Py_NewRef(&call->subject.pattern->base);
        self->library = call->subject.searcher->library;
        self->string = Py_NewRef(call->text.object);
        self->pos = call->text.pos;
        self->endpos = call->text.endpos;
        self->rule = call->match.pattern;
        self->distance = call->match.distance;
        memcpy(self->spans, call->spans.items, call->span_count * sizeof *self->spans);
    }
    return (PyObject *)self;
}

static int match_traverse(struct match *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->pattern);
    Py_VISIT(self->string);
    return 0;
}

static void match_free(struct match *self) {
    PyObject_GC_UnTrack(self);
    Py_DECREF(&self->pattern->base);
    Py_DECREF(self->string);
    free_object(self);
}

/* ---- Groups ---- */

static const trawl_span UNSET_SPAN = {TRAWL_UNSET, TRAWL_UNSET};

/* A borrowed dict, or NULL if the rule has no names. */
static PyObject *names_of(struct groups groups) {
    PyObject *rule = PyLong_FromUnsignedLong(groups.rule);
    PyObject *names = rule != NULL ? PyDict_GetItem(groups.pattern->group_names, rule) : NULL;
    Py_XDECREF(rule);
    return names;
}

static trawl_span first_that_took_part(struct groups groups, PyObject *numbers) {
    for (Py_ssize_t i = 0; i < PyTuple_Size(numbers); i++) {
        const size_t number = PyLong_AsSize_t(PyTuple_GetItem(numbers, i));
        if (number < groups.count && groups.spans[number].start != TRAWL_UNSET) {
            return groups.spans[number];
        }
    }
    return UNSET_SPAN;
}

bool find_group(struct groups groups, PyObject *name_or_number, trawl_span *span) {
    *span = UNSET_SPAN;
    if (PyLong_CheckExact(name_or_number) || PyIndex_Check(name_or_number)) {
        const size_t number = (size_t)PyNumber_AsSsize_t(name_or_number, NULL);
        *span = number < groups.count ? groups.spans[number] : UNSET_SPAN;
        return number < groups.count;
    }
    PyObject *names = names_of(groups);
    PyObject *numbers = names != NULL ? PyDict_GetItem(names, name_or_number) : NULL;
    if (numbers != NULL) {
        *span = first_that_took_part(groups, numbers);
        return true;
    }
    return PySet_Contains(groups.pattern->known_names, name_or_number) > 0;
}

static struct groups groups_of(const struct match *self) {
    return (struct groups){.pattern = self->pattern,
                           .rule = self->rule,
                           .spans = self->spans,
                           .count = (size_t)self->base.ob_size};
}

/* `group` is NULL for the whole match. */
static bool span_of(const struct match *self, PyObject *group, trawl_span *span) {
    *span = self->spans[0];
    if (group == NULL || find_group(groups_of(self), group, span)) {
        return true;
    }
    if (PyErr_Occurred() == NULL) {
        PyErr_SetString(PyExc_IndexError, "no such group");
    }
    return false;
}

static PyObject *text_or(const struct match *self, trawl_span span, PyObject *otherwise) {
    return span.start != TRAWL_UNSET ? slice_of(self->string, span) : Py_NewRef(otherwise);
}

static PyObject *match_item(struct match *self, PyObject *group) {
    trawl_span span;
    return span_of(self, group, &span) ? text_or(self, span, Py_None) : NULL;
}

static PyObject *match_group(struct match *self, PyObject *const *groups, Py_ssize_t count) {
    if (count <= 1) {
        return match_item(self, count == 1 ? groups[0] : NULL);
    }
    PyObject *tuple = PyTuple_New(count);
    for (Py_ssize_t i = 0; i < count && tuple != NULL; i++) {
        tuple = with_item(tuple, i, match_item(self, groups[i]));
    }
    return tuple;
}

/* Of a method whose one parameter is optional. Returns NULL after an error. */
static PyObject *default_of(const char *function, struct arguments arguments) {
    PyObject *bound[MOST_PARAMETERS];
    const struct signature signature = {.function = function, .parameters = {"default"}};
    return !bind_arguments(&signature, arguments, bound) ? NULL
           : bound[0] != NULL                            ? bound[0]
                                                         : Py_None;
}

static PyObject *match_groups(struct match *self, PyObject *const *values, Py_ssize_t positional,
                              PyObject *keywords) {
    PyObject *otherwise = default_of("groups", (struct arguments){values, positional, keywords});
    PyObject *tuple = otherwise != NULL ? PyTuple_New(self->base.ob_size - 1) : NULL;
    for (Py_ssize_t i = 1; i < self->base.ob_size && tuple != NULL; i++) {
        tuple = with_item(tuple, i - 1, text_or(self, self->spans[i], otherwise));
    }
    return tuple;
}

static PyObject *match_groupdict(struct match *self, PyObject *const *values, Py_ssize_t positional,
                                 PyObject *keywords) {
    PyObject *otherwise = default_of("groupdict", (struct arguments){values, positional, keywords});
    PyObject *dict = otherwise != NULL ? PyDict_New() : NULL;
    PyObject *names = dict != NULL ? names_of(groups_of(self)) : NULL;
    PyObject *name = NULL;
    PyObject *numbers = NULL;
    for (Py_ssize_t at = 0;
         names != NULL && dict != NULL && PyDict_Next(names, &at, &name, &numbers);) {
        PyObject *text = text_or(self, first_that_took_part(groups_of(self), numbers), otherwise);
        if (text == NULL || PyDict_SetItem(dict, name, text) != 0) {
            Py_CLEAR(dict);
        }
        Py_XDECREF(text);
    }
    return dict;
}

/* ---- Offsets. An unset one reads as -1. ---- */

static bool span_asked_for(const struct match *self, PyObject *const *groups, Py_ssize_t count,
                           trawl_span *span) {
    if (count > 1) {
        PyErr_Format(PyExc_TypeError, "expected at most 1 argument, got %zd", count);
        return false;
    }
    return span_of(self, count == 1 ? groups[0] : NULL, span);
}

static PyObject *pair_of(trawl_span span) {
    PyObject *pair = PyTuple_New(2);
    pair = pair != NULL ? with_item(pair, 0, PyLong_FromSsize_t((Py_ssize_t)span.start)) : NULL;
    return pair != NULL ? with_item(pair, 1, PyLong_FromSsize_t((Py_ssize_t)span.end)) : NULL;
}

static PyObject *match_start(struct match *self, PyObject *const *groups, Py_ssize_t count) {
    trawl_span span;
    return span_asked_for(self, groups, count, &span) ? PyLong_FromSsize_t((Py_ssize_t)span.start)
                                                      : NULL;
}

static PyObject *match_end(struct match *self, PyObject *const *groups, Py_ssize_t count) {
    trawl_span span;
    return span_asked_for(self, groups, count, &span) ? PyLong_FromSsize_t((Py_ssize_t)span.end)
                                                      : NULL;
}

static PyObject *match_span(struct match *self, PyObject *const *groups, Py_ssize_t count) {
    trawl_span span;
    return span_asked_for(self, groups, count, &span) ? pair_of(span) : NULL;
}

static PyObject *match_regs(struct match *self, void *unused) {
    (void)unused;
    PyObject *tuple = PyTuple_New(self->base.ob_size);
    for (Py_ssize_t i = 0; i < self->base.ob_size && tuple != NULL; i++) {
        tuple = with_item(tuple, i, pair_of(self->spans[i]));
    }
    return tuple;
}

/* ---- What the Pattern's Python code works out ---- */

/* A lexer asks this of every token, and mostly just one group took part. Returns that, or 0 if none
 * did, or -1 if several did. */
static Py_ssize_t only_group(const struct match *self) {
    Py_ssize_t only = 0;
    for (Py_ssize_t i = 1; i < self->base.ob_size && only >= 0; i++) {
        only = self->spans[i].start == TRAWL_UNSET ? only : only == 0 ? i : -1;
    }
    return only;
}

static PyObject *match_lastindex(struct match *self, void *unused) {
    (void)unused;
    const Py_ssize_t only = only_group(self);
    return only < 0   ? PyObject_CallMethod(&self->pattern->base, "_last_index", "(O)", self)
           : only > 0 ? PyLong_FromSsize_t(only)
                      : Py_NewRef(Py_None);
}

static PyObject *match_lastgroup(struct match *self, void *unused) {
    PyObject *number = match_lastindex(self, unused);
    if (number == NULL || number == Py_None) {
        return number;
    }
    const char *name = trawl_group_name(self->library, self->rule, PyLong_AsSize_t(number));
    Py_DECREF(number);
    return name != NULL ? PyUnicode_DecodeUTF8(name, (Py_ssize_t)strlen(name), "surrogateescape")
                        : Py_NewRef(Py_None);
}

static PyObject *match_fields(struct match *self, PyObject *unused) {
    (void)unused;
    return PyObject_CallMethod(&self->pattern->base, "_fields", "(O)", self);
}

static PyObject *match_expand(struct match *self, PyObject *const *values, Py_ssize_t positional,
                              PyObject *keywords) {
    static const struct signature signature = {
        .function = "expand", .required = 1, .parameters = {"template"}};
    PyObject *bound[MOST_PARAMETERS];
    return bind_arguments(&signature, (struct arguments){values, positional, keywords}, bound)
               ? PyObject_CallMethod(&self->pattern->base, "_expand", "(OO)", self, bound[0])
               : NULL;
}

/* ---- The type ---- */

static PyObject *match_repr(struct match *self) {
    PyObject *text = match_item(self, NULL);
    PyObject *repr =
        text != NULL
            ? PyUnicode_FromFormat("<trawl.Match object; span=(%zd, %zd), match=%.50R, index=%u>",
                                   (Py_ssize_t)self->spans[0].start, (Py_ssize_t)self->spans[0].end,
                                   text, self->rule)
            : NULL;
    Py_XDECREF(text);
    return repr;
}

static PyObject *match_itself(PyObject *self, PyObject *unused) {
    (void)unused;
    return Py_NewRef(self);
}

static PyMethodDef methods[] = {
    {"group", METHOD(match_group), METH_FASTCALL,
     "group($self, /, *groups)\n--\n\nThe text of the match, of one group, or of several."},
    {"groups", METHOD(match_groups), WITH_KEYWORDS,
     "groups($self, /, default=None)\n--\n\nThe text of each group of the rule that matched."},
    {"groupdict", METHOD(match_groupdict), WITH_KEYWORDS,
     "groupdict($self, /, default=None)\n--\n\nThe text of each of its named groups."},
    {"fields", METHOD(match_fields), METH_NOARGS,
     "fields($self, /)\n--\n\nAs groupdict, with grok's int and float fields as numbers."},
    {"start", METHOD(match_start), METH_FASTCALL,
     "start($self, group=0, /)\n--\n\nWhere a group starts, or -1 if it took no part."},
    {"end", METHOD(match_end), METH_FASTCALL,
     "end($self, group=0, /)\n--\n\nWhere a group ends, or -1 if it took no part."},
    {"span", METHOD(match_span), METH_FASTCALL,
     "span($self, group=0, /)\n--\n\nA group's start and end."},
    {"expand", METHOD(match_expand), WITH_KEYWORDS,
     "expand($self, /, template)\n--\n\nWhat sub would put in this match's place."},
    {"__copy__", match_itself, METH_NOARGS, NULL},
    {"__deepcopy__", match_itself, METH_O, NULL},
    {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, NULL},
    {0},
};

static PyMemberDef members[] = {
    {"re", T_OBJECT, offsetof(struct match, pattern), READONLY, "The Pattern that matched."},
    {"string", T_OBJECT, offsetof(struct match, string), READONLY, "The text that was searched."},
    {"pos", T_PYSSIZET, offsetof(struct match, pos), READONLY, "Where the search began."},
    {"endpos", T_PYSSIZET, offsetof(struct match, endpos), READONLY, "Where it ended."},
    {"index", T_UINT, offsetof(struct match, rule), READONLY, "Which rule matched, from 0."},
    {"distance", T_UINT, offsetof(struct match, distance), READONLY, "The edits that it took."},
    {0},
};

static PyGetSetDef properties[] = {
    {.name = "regs", .get = (getter)match_regs, .doc = "Every group's span."},
    {.name = "lastindex", .get = (getter)match_lastindex, .doc = "The last group to close."},
    {.name = "lastgroup", .get = (getter)match_lastgroup, .doc = "That group's name."},
    {0},
};

static char doc[] = "A match. It reads as re's does, and `index` says which rule it is of.";

static PyType_Slot slots[] = {
    SLOT(Py_tp_dealloc, match_free),
    SLOT(Py_tp_traverse, match_traverse),
    SLOT(Py_tp_repr, match_repr),
    SLOT(Py_mp_subscript, match_item),
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {Py_tp_getset, properties},
    {Py_tp_doc, doc},
    {0},
};

PyType_Spec match_spec = {.name = "trawl.Match",
                          .basicsize = sizeof(struct match),
                          .itemsize = sizeof(trawl_span),
                          .flags = MADE_WITHIN | Py_TPFLAGS_HAVE_GC,
                          .slots = slots};
