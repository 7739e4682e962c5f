#include "walk.h"

#include "match.h"

enum { BATCH_GROWTH = 8, LARGEST_BATCH = 1 << 20 };

bool walk_open(struct walk *walk, struct pattern *pattern, PyObject *string, PyObject *pos,
               PyObject *endpos) {
    if (!call_open(&walk->call, pattern, string, pos, endpos)) {
        return false;
    }
    const struct text *text = &walk->call.text;
    walk->progress = (struct progress){.position = text->from, .is_done = text->from > text->to};
    walk->batch_size = pattern->iteration == SCAN_AT_ONCE ? SIZE_MAX
                       : text->to < LONG_SCAN_BYTES       ? FEW_MATCHES
                                                          : 1;
    walk->count = walk->next = 0;
    walk->is_out_of_memory = false;
    walk->rest = (struct growable){0};
    return true;
}

void walk_close(struct walk *walk) {
    call_close(&walk->call);
    free(walk->rest.bytes);
    walk->rest = (struct growable){0};
    walk->count = walk->next = 0;
    walk->progress.is_done = true;
}

static int add_to_batch(const trawl_match *match, void *user) {
    struct walk *walk = user;
    if (walk->count < FEW_MATCHES) {
        walk->few[walk->count] = *match;
    } else {
        walk->is_out_of_memory = !growable_append(&walk->rest, match, sizeof *match);
    }
    return ++walk->count == walk->batch_size || walk->is_out_of_memory;
}

static trawl_status find_batch(struct walk *walk) {
    const struct subject *subject = &walk->call.subject;
    walk->count = walk->next = walk->rest.length = 0;
    PyThreadState *released = release_gil_for(subject->length - walk->progress.position);
    const trawl_status status = find_more(subject, &walk->progress, add_to_batch, walk);
    retake_gil(released);
    walk->batch_size = least_of(walk->batch_size, LARGEST_BATCH / BATCH_GROWTH) * BATCH_GROWTH;
    return walk->is_out_of_memory ? TRAWL_ERROR_MEMORY : status;
}

static trawl_status find_groups(struct call *call, size_t count) {
    const struct subject *subject = &call->subject;
    call->spans.items[0] = (trawl_span){call->match.start, call->match.end};
    if (count == 1) {
        return TRAWL_OK;
    }
    PyThreadState *released = release_gil_for((size_t)(call->match.end - call->match.start));
    const trawl_status status =
        trawl_captures(subject->searcher->library, subject->bytes, subject->length, &call->match,
                       call->spans.items, count);
    retake_gil(released);
    if (status == TRAWL_ERROR_ARGUMENT) {
        PyErr_SetString(PyExc_RuntimeError, "the buffer changed during the search");
    }
    return status;
}

static int walk_fail(const struct walk *walk, trawl_status status) {
    call_fail(&walk->call, status);
    return -1;
}

int walk_next(struct walk *walk, bool wants_groups) {
    struct call *call = &walk->call;
    if (walk->next == walk->count && !walk->progress.is_done) {
        const trawl_status status = find_batch(walk);
        if (status < 0 || (!walk->progress.is_done && PyErr_CheckSignals() != 0)) {
            return walk_fail(walk, status);
        }
    }
    if (walk->next == walk->count) {
        return 0;
    }
    const size_t i = walk->next++;
    const trawl_match *rest = (const void *)walk->rest.bytes;
    call->match = i < FEW_MATCHES ? walk->few[i] : rest[i - FEW_MATCHES];
    const size_t count = wants_groups ? spans_of_match(call) : 1;
    const trawl_status status = find_groups(call, count);
    if (status != TRAWL_OK) {
        return walk_fail(walk, status);
    }
    call_convert(call, count);
    return 1;
}

/* ---- The iterator ---- */

PyTypeObject *iterator_type;

struct iterator {
    PyObject base;
    PyObject *pattern, *string; /* NULL unless the walk was opened */
    bool is_running;            /* perhaps in another thread, without the GIL */
    struct walk walk;
};

PyObject *iterator_new(struct pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos) {
    struct iterator *self = (struct iterator *)PyType_GenericAlloc(iterator_type, 0);
    if (self == NULL || !walk_open(&self->walk, pattern, string, pos, endpos)) {
        Py_XDECREF((PyObject *)self);
        return NULL;
    }
    self->pattern = Py_NewRef(&pattern->base);
    self->string = Py_NewRef(string);
    return &self->base;
}

static PyObject *iterator_next(struct iterator *self) {
    if (self->is_running) {
        PyErr_SetString(PyExc_ValueError, "this iterator is already running");
        return NULL;
    }
    self->is_running = true;
    PyObject *match = walk_next(&self->walk, true) > 0 ? match_new(&self->walk.call) : NULL;
    if (match == NULL) {
        walk_close(&self->walk); /* so that a bytearray can grow again, or an mmap close */
    }
    self->is_running = false;
    return match;
}

static int iterator_traverse(struct iterator *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(&self->base));
    Py_VISIT(self->pattern);
    Py_VISIT(self->string);
    /* Not the buffer's own reference: Python 3.11 crashes if it collects an exported memoryview. */
    return 0;
}

static void iterator_free(struct iterator *self) {
    PyObject_GC_UnTrack(self);
    if (self->pattern != NULL) {
        walk_close(&self->walk);
        Py_DECREF(self->pattern);
        Py_DECREF(self->string);
    }
    free_object(self);
}

static PyType_Slot slots[] = {
    SLOT(Py_tp_dealloc, iterator_free),
    SLOT(Py_tp_traverse, iterator_traverse),
    SLOT(Py_tp_iter, PyObject_SelfIter),
    SLOT(Py_tp_iternext, iterator_next),
    {0},
};

PyType_Spec iterator_spec = {.name = "trawl._native.MatchIterator",
                             .basicsize = sizeof(struct iterator),
                             .flags = MADE_WITHIN | Py_TPFLAGS_HAVE_GC,
                             .slots = slots};
