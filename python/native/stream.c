#include "stream.h"

#include "matcher.h"
#include "text.h"

struct stream {
    PyObject base;
    struct matcher *matcher;
    trawl_stream *library; /* NULL once it is closed */
    bool is_bytes, is_running;
    struct growable found; /* matches, during a call */
    /* For str: the text in which a match may yet start, so that its offsets can count characters.
     * The places are within it, and `dropped` is the bytes before it. */
    struct growable held;
    size_t dropped;
    struct place last_start, last_end;
};

static int keep_match(const trawl_match *match, void *found) {
    return !growable_append(found, match, sizeof *match);
}

static PyObject *stream_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    PyObject *matcher = NULL;
    int is_bytes = 0;
    if (!PyArg_ParseTuple(arguments, "O!p", matcher_type, &matcher, &is_bytes)) {
        return NULL;
    }
    struct stream *self = (struct stream *)PyType_GenericAlloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    self->matcher = (struct matcher *)Py_NewRef(matcher);
    self->is_bytes = is_bytes;
    const trawl_status status =
        trawl_stream_open(self->matcher->library, keep_match, &self->found, &self->library);
    if (status == TRAWL_OK) {
        return &self->base;
    }
    Py_DECREF(&self->base);
    if (status == TRAWL_ERROR_UNSUPPORTED) {
        PyErr_SetString(PyExc_ValueError, "a stream cannot have \\K, or look-around or an atomic "
                                          "group that needs more than a neighbouring character");
    }
    return raise_status(status, NULL);
}

static void stream_free(struct stream *self) {
    trawl_stream_close(self->library);
    free(self->found.bytes);
    free(self->held.bytes);
    Py_DECREF(&self->matcher->base);
    free_object(self);
}

static Py_ssize_t offset_of(struct stream *self, struct place *place, uint64_t byte) {
    return (Py_ssize_t)(self->is_bytes
                            ? byte
                            : character_at(self->held.bytes, place, (size_t)byte - self->dropped));
}

static PyObject *take_matches(struct stream *self, trawl_status status) {
    const trawl_match *found = (const void *)self->found.bytes;
    const size_t count = self->found.length / sizeof *found;
    self->found.length = 0;
    if (status == TRAWL_ERROR_LIMIT) {
        PyErr_SetString(PyExc_OverflowError,
                        "a match stayed undecided for over 16 MiB of a stream");
    }
    if (status != TRAWL_OK) {
        return raise_status(status == TRAWL_STOPPED ? TRAWL_ERROR_MEMORY : status,
                            self->matcher->library);
    }
    PyObject *list = PyList_New(0);
    for (size_t i = 0; i < count && list != NULL; i++) {
        const Py_ssize_t start = offset_of(self, &self->last_start, found[i].start);
        const Py_ssize_t end = offset_of(self, &self->last_end, found[i].end);
        if (!append_new(list,
                        Py_BuildValue("(nnII)", start, end, found[i].pattern, found[i].distance))) {
            Py_CLEAR(list);
        }
    }
    return list;
}

/* It waits until half can go, which keeps the moving linear. */
static void drop_decided_text(struct stream *self) {
    const size_t decided =
        least_of((size_t)trawl_stream_decided(self->library) - self->dropped, self->held.length);
    if (decided > 0 && 2 * decided >= self->held.length) {
        const size_t characters = character_at(self->held.bytes, &self->last_start, decided);
        self->last_start = self->last_end = (struct place){.character = characters};
        self->held.length -= decided;
        self->dropped += decided;
        memmove(self->held.bytes, self->held.bytes + decided, self->held.length);
    }
}

static bool is_usable(const struct stream *self) {
    if (self->library == NULL || self->is_running) {
        PyErr_SetString(PyExc_ValueError, self->is_running ? "another thread is using this stream"
                                                           : "this stream is closed");
        return false;
    }
    return true;
}

static PyObject *stream_write(struct stream *self, PyObject *chunk) {
    struct text text;
    if (!text_open(&text, self->is_bytes, chunk, NULL, NULL)) {
        return NULL;
    }
    PyObject *matches = NULL;
    if (is_usable(self)) {
        self->is_running = true;
        PyThreadState *released = release_gil_for(text.length);
        const trawl_status status =
            self->is_bytes || growable_append(&self->held, text.bytes, text.length)
                ? trawl_stream_write(self->library, text.bytes, text.length)
                : TRAWL_ERROR_MEMORY;
        retake_gil(released);
        matches = take_matches(self, status);
        drop_decided_text(self);
        self->is_running = false;
    }
    text_close(&text);
    return matches;
}

static PyObject *stream_close(struct stream *self, PyObject *unused) {
    (void)unused;
    if (self->library == NULL || !is_usable(self)) {
        return self->library == NULL ? PyList_New(0) : NULL;
    }
    const trawl_status status = trawl_stream_close(self->library);
    self->library = NULL;
    return take_matches(self, status);
}

static PyMethodDef methods[] = {
    {"write", METHOD(stream_write), METH_O, NULL},
    {"close", METHOD(stream_close), METH_NOARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    SLOT(Py_tp_new, stream_new),
    SLOT(Py_tp_dealloc, stream_free),
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec stream_spec = {.name = "trawl._native.Stream",
                           .basicsize = sizeof(struct stream),
                           .flags = Py_TPFLAGS_IMMUTABLETYPE,
                           .slots = slots};
