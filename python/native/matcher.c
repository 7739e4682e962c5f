#include "matcher.h"

PyTypeObject *matcher_type;

struct request {
    PyObject *rules; /* a list of (bytes, flags) */
    int syntax, mode, wants_starts, metric;
    unsigned errors;
    const char *definitions;
    Py_ssize_t definitions_length;
};

static trawl_status add_rule(trawl_builder *builder, PyObject *rule, struct matcher *out) {
    const char *bytes = NULL;
    Py_ssize_t length = 0;
    unsigned flags = 0;
    if (!PyArg_ParseTuple(rule, "y#I", &bytes, &length, &flags)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    trawl_facts facts = {0};
    trawl_status status = trawl_builder_add(builder, bytes, (size_t)length, flags);
    if (status == TRAWL_OK && out->longest != TRAWL_UNSET) {
        status = trawl_builder_facts(builder, &facts);
        out->longest = facts.longest > out->longest ? facts.longest : out->longest;
    }
    return status;
}

static trawl_status build(trawl_builder *builder, const struct request *request,
                          struct matcher *out) {
    out->has_starts = request->wants_starts;
    trawl_status status = trawl_builder_set_syntax(builder, (trawl_syntax)request->syntax);
    status = status ? status : trawl_builder_set_mode(builder, (trawl_mode)request->mode);
    status = status ? status : trawl_builder_set_starts(builder, request->wants_starts);
    status = status ? status : trawl_builder_set_metric(builder, (trawl_metric)request->metric);
    status = status ? status : trawl_builder_set_max_errors(builder, request->errors);
    status = status ? status
                    : trawl_builder_define_grok(builder, request->definitions,
                                                (size_t)request->definitions_length);
    for (Py_ssize_t i = 0; status == TRAWL_OK && i < PyList_Size(request->rules); i++) {
        status = add_rule(builder, PyList_GetItem(request->rules, i), out);
    }
    if (status == TRAWL_OK) {
        PyThreadState *released = release_gil_for(LONG_SCAN_BYTES);
        status = trawl_builder_build(builder, &out->library);
        retake_gil(released);
    }
    return status;
}

static void raise_refusal(const trawl_builder *builder, trawl_status status) {
    if (builder == NULL || status == TRAWL_ERROR_MEMORY || PyErr_Occurred() != NULL) {
        raise_status(status, NULL);
    } else {
        PyErr_Format(PyExc_ValueError, "%s", trawl_builder_error(builder));
    }
}

static PyObject *matcher_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    struct request request;
    if (!PyArg_ParseTuple(arguments, "O!iipIiy#", &PyList_Type, &request.rules, &request.syntax,
                          &request.mode, &request.wants_starts, &request.errors, &request.metric,
                          &request.definitions, &request.definitions_length)) {
        return NULL;
    }
    struct matcher *self = (struct matcher *)PyType_GenericAlloc(type, 0);
    trawl_builder *builder = self != NULL ? trawl_builder_new() : NULL;
    const trawl_status status =
        builder != NULL ? build(builder, &request, self) : TRAWL_ERROR_MEMORY;
    if (status != TRAWL_OK) {
        raise_refusal(builder, status);
        Py_CLEAR(self);
    } else {
        self->most_spans = 1;
        for (size_t spans; (spans = trawl_group_count(self->library, self->rule_count)) > 0;
             self->rule_count++) {
            self->most_spans = spans > self->most_spans ? spans : self->most_spans;
        }
    }
    trawl_builder_free(builder);
    return (PyObject *)self;
}

static void matcher_free(struct matcher *self) {
    trawl_matcher_free(self->library);
    free_object(self);
}

static PyObject *matcher_groups(struct matcher *self, PyObject *unused) {
    (void)unused;
    PyObject *groups = PyList_New(0);
    for (uint32_t rule = 0; rule < self->rule_count && groups != NULL; rule++) {
        for (size_t i = 1; i < trawl_group_count(self->library, rule) && groups != NULL; i++) {
            const char *name = trawl_group_name(self->library, rule, i);
            const int type = (int)trawl_group_type(self->library, rule, i);
            if (!append_new(groups, Py_BuildValue("(Inyi)", rule, (Py_ssize_t)i,
                                                  name != NULL ? name : "", type))) {
                Py_CLEAR(groups);
            }
        }
    }
    return groups;
}

static int keep_line(const trawl_match *line, void *lines) {
    return !growable_append(lines, &(trawl_span){line->start, line->end}, sizeof(trawl_span));
}

static PyObject *list_of_spans(const trawl_span *spans, size_t count) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; i < count && list != NULL; i++) {
        if (!append_new(list, Py_BuildValue("(nn)", (Py_ssize_t)spans[i].start,
                                            (Py_ssize_t)spans[i].end))) {
            Py_CLEAR(list);
        }
    }
    return list;
}

static PyObject *matcher_lines(struct matcher *self, PyObject *block) {
    Py_buffer view;
    if (PyObject_GetBuffer(block, &view, PyBUF_SIMPLE) != 0) {
        return NULL;
    }
    struct growable lines = {0};
    PyThreadState *released = release_gil_for((size_t)view.len);
    const trawl_status status =
        trawl_scan_lines(self->library, view.buf, (size_t)view.len, keep_line, &lines);
    retake_gil(released);
    PyBuffer_Release(&view);
    PyObject *list =
        status == TRAWL_OK
            ? list_of_spans((const void *)lines.bytes, lines.length / sizeof(trawl_span))
            : raise_status(status == TRAWL_STOPPED ? TRAWL_ERROR_MEMORY : status, self->library);
    free(lines.bytes);
    return list;
}

static PyObject *matcher_explain(struct matcher *self, PyObject *unused) {
    (void)unused;
    return PyUnicode_FromFormat("%s", trawl_matcher_explain(self->library));
}

static PyMethodDef methods[] = {
    {"groups", METHOD(matcher_groups), METH_NOARGS, "Each group's rule, number, name and type."},
    {"lines", METHOD(matcher_lines), METH_O, "The spans of the lines that match, in a buffer."},
    {"explain", METHOD(matcher_explain), METH_NOARGS, "The engine, the tier and the reasons."},
    {0},
};

static PyType_Slot slots[] = {
    SLOT(Py_tp_new, matcher_new),
    SLOT(Py_tp_dealloc, matcher_free),
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec matcher_spec = {.name = "trawl._native.Matcher",
                            .basicsize = sizeof(struct matcher),
                            .flags = Py_TPFLAGS_IMMUTABLETYPE,
                            .slots = slots};
