#include "pieces.h"

#include "match.h"
#include "walk.h"

/* Closes the walk, and drops the list if its last step failed. */
static PyObject *finish(struct walk *walk, PyObject *list, bool is_whole) {
    walk_close(walk);
    if (!is_whole) {
        Py_CLEAR(list);
    }
    return list;
}

static PyObject *text_or_empty(const struct call *call, trawl_span span) {
    return text_slice(&call->text, span.start != TRAWL_UNSET ? span : (trawl_span){0});
}

/* The match if its rule has no group, the group if it has one, and else a tuple. */
static PyObject *found_item(const struct call *call) {
    const Py_ssize_t count = (Py_ssize_t)call->span_count;
    if (count <= 2) {
        return text_or_empty(call, call->spans.items[count - 1]);
    }
    PyObject *tuple = PyTuple_New(count - 1);
    for (Py_ssize_t i = 1; i < count && tuple != NULL; i++) {
        tuple = with_item(tuple, i - 1, text_or_empty(call, call->spans.items[i]));
    }
    return tuple;
}

PyObject *find_all(struct pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos) {
    struct walk walk;
    if (!walk_open(&walk, pattern, string, pos, endpos)) {
        return NULL;
    }
    PyObject *list = PyList_New(0);
    int step = list != NULL ? 1 : -1;
    while (step > 0 && (step = walk_next(&walk, true)) > 0) {
        step = append_new(list, found_item(&walk.call)) ? 1 : -1;
    }
    return finish(&walk, list, step == 0);
}

/* ---- The text between matches, with something in each one's place ---- */

struct cut {
    /* Appends what stands for the call's match. */
    bool (*replace)(const struct call *call, PyObject *replacement, PyObject *list);
    PyObject *replacement;
    bool wants_groups;
    Py_ssize_t most, made; /* matches; 0 is no limit */
};

static PyObject *cut_at_matches(struct pattern *pattern, PyObject *string, struct cut *cut) {
    struct walk walk;
    if (!walk_open(&walk, pattern, string, NULL, NULL)) {
        return NULL;
    }
    const struct call *call = &walk.call;
    PyObject *list = PyList_New(0);
    int step = list != NULL ? 1 : -1;
    uint64_t last_end = 0;
    while (step > 0 && (cut->most == 0 || cut->made < cut->most) &&
           (step = walk_next(&walk, cut->wants_groups)) > 0) {
        const trawl_span span = call->spans.items[0];
        if (span.start < last_end) {
            PyErr_SetString(PyExc_ValueError, "a text cannot be cut at matches that overlap");
            step = -1;
        } else if (!append_new(list, text_slice(&call->text, (trawl_span){last_end, span.start})) ||
                   !cut->replace(call, cut->replacement, list)) {
            step = -1;
        }
        last_end = span.end;
        cut->made++;
    }
    const trawl_span rest = {last_end, call->text.characters};
    return finish(&walk, list, step >= 0 && append_new(list, text_slice(&call->text, rest)));
}

static bool put_groups(const struct call *call, PyObject *unused, PyObject *list) {
    (void)unused;
    bool is_put = true;
    for (size_t i = 1; i < call->span_count && is_put; i++) {
        const trawl_span span = call->spans.items[i];
        is_put = append_new(list, span.start != TRAWL_UNSET ? text_slice(&call->text, span)
                                                            : Py_NewRef(Py_None));
    }
    return is_put;
}

PyObject *split(struct pattern *pattern, PyObject *string, PyObject *maxsplit) {
    struct cut cut = {.replace = put_groups, .wants_groups = true};
    return read_number(maxsplit, &cut.most) ? cut_at_matches(pattern, string, &cut) : NULL;
}

static bool put_text(const struct call *call, PyObject *text, PyObject *list) {
    (void)call;
    return PyList_Append(list, text) == 0;
}

static bool put_result(const struct call *call, PyObject *function, PyObject *list) {
    PyObject *match = match_new(call);
    PyObject *result = match != NULL ? PyObject_CallFunctionObjArgs(function, match, NULL) : NULL;
    const bool is_put = result != NULL && (result == Py_None || PyList_Append(list, result) == 0);
    Py_XDECREF(match);
    Py_XDECREF(result);
    return is_put;
}

/* A parsed template has texts at its even places, and groups between them. */
static bool put_template(const struct call *call, PyObject *template, PyObject *list) {
    const struct groups groups = {.pattern = call->subject.pattern,
                                  .rule = call->match.pattern,
                                  .spans = call->spans.items,
                                  .count = call->span_count};
    bool is_put = true;
    for (Py_ssize_t i = 0; i < PyTuple_Size(template) && is_put; i++) {
        PyObject *part = PyTuple_GetItem(template, i);
        trawl_span span;
        if (i % 2 == 0) {
            is_put = PyList_Append(list, part) == 0;
        } else if (find_group(groups, part, &span) && span.start != TRAWL_UNSET) {
            is_put = append_new(list, text_slice(&call->text, span));
        }
    }
    return is_put;
}

static bool is_plain_text(PyObject *replacement) {
    if (PyUnicode_Check(replacement)) {
        return PyUnicode_FindChar(replacement, '\\', 0, PY_SSIZE_T_MAX, 1) == -1;
    }
    return PyBytes_Check(replacement) &&
           memchr(PyBytes_AsString(replacement), '\\', (size_t)PyBytes_Size(replacement)) == NULL;
}

/* A loop mostly gives one template again and again, so the last is kept. */
static PyObject *template_of(struct pattern *pattern, PyObject *replacement) {
    if (pattern->last_template != NULL &&
        PyTuple_GetItem(pattern->last_template, 0) == replacement) {
        return Py_NewRef(PyTuple_GetItem(pattern->last_template, 1));
    }
    PyObject *template = PyObject_CallMethod(&pattern->base, "_template", "(O)", replacement);
    if (template != NULL &&
        (PyUnicode_CheckExact(replacement) || PyBytes_CheckExact(replacement))) {
        PyObject *pair = PyTuple_Pack(2, replacement, template);
        PyObject *old = pattern->last_template;
        pattern->last_template = pair;
        Py_XDECREF(old);
        if (pair == NULL) {
            Py_CLEAR(template);
        }
    }
    return template;
}

static PyObject *joined(PyObject *pieces, bool is_bytes) {
    if (PyList_Size(pieces) == 1) {
        return Py_NewRef(PyList_GetItem(pieces, 0));
    }
    PyObject *empty = is_bytes ? PyBytes_FromString("") : PyUnicode_FromString("");
    PyObject *whole = empty == NULL ? NULL
                      : is_bytes    ? PyObject_CallMethod(empty, "join", "(O)", pieces)
                                    : PyUnicode_Join(empty, pieces);
    Py_XDECREF(empty);
    return whole;
}

PyObject *substitute(struct pattern *pattern, PyObject *replacement, PyObject *string,
                     PyObject *count, Py_ssize_t *made) {
    struct cut cut = {.replace = put_result, .replacement = replacement, .wants_groups = true};
    PyObject *template = NULL;
    if (!read_number(count, &cut.most)) {
        return NULL;
    }
    if (is_plain_text(replacement)) {
        cut.replace = put_text;
        cut.wants_groups = false;
    } else if (!PyCallable_Check(replacement)) {
        cut.replace = put_template;
        cut.replacement = template = template_of(pattern, replacement);
    }
    PyObject *pieces = cut.replacement != NULL ? cut_at_matches(pattern, string, &cut) : NULL;
    PyObject *whole = pieces != NULL ? joined(pieces, pattern->is_bytes) : NULL;
    Py_XDECREF(pieces);
    Py_XDECREF(template);
    *made = cut.made;
    return whole;
}
