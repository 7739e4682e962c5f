#include "text.h"

static size_t characters_in(const char *bytes, size_t from, size_t to) {
    size_t count = 0;
    for (size_t i = from; i < to; i++) {
        count += !is_continuation(bytes[i]);
    }
    return count;
}

size_t character_at(const char *bytes, struct place *place, size_t byte) {
    place->character = byte >= place->byte
                           ? place->character + characters_in(bytes, place->byte, byte)
                           : place->character - characters_in(bytes, byte, place->byte);
    place->byte = byte;
    return place->character;
}

/* A character has a byte at least, so a step of as many bytes as are wanted never goes too far. */
static size_t byte_at(const struct text *text, struct place *place, size_t character) {
    while (place->character != character) {
        character_at(text->bytes, place, place->byte + character - place->character);
    }
    while (place->byte < text->length && is_continuation(text->bytes[place->byte])) {
        place->byte++;
    }
    return place->byte;
}

bool is_ascii(const char *bytes, size_t length) {
    typedef unsigned char block __attribute__((vector_size(16), aligned(1), may_alias));
    block bits = {0};
    if (length < sizeof bits) {
        for (size_t i = 0; i < length; i++) {
            bits[0] |= (unsigned char)bytes[i];
        }
        return bits[0] < 0x80;
    }
    bits = *(const block *)(bytes + length - sizeof bits);
    size_t i = 0;
    for (; i + 4 * sizeof bits <= length; i += 4 * sizeof bits) {
        const block *four = (const block *)(bytes + i);
        bits |= (four[0] | four[1]) | (four[2] | four[3]);
    }
    for (; i + sizeof bits <= length; i += sizeof bits) {
        bits |= *(const block *)(bytes + i);
    }
    uint64_t halves[2];
    memcpy(halves, &bits, sizeof halves);
    return ((halves[0] | halves[1]) & UINT64_C(0x8080808080808080)) == 0;
}

/* A lexer calls again and again on one wide str, a little further on each time, and to count or
 * copy from the start would be quadratic. So that work is kept for the last few such strs. Each is
 * known by its address and hash, since a reference would keep it alive. */
struct lexed {
    const PyObject *object;
    Py_hash_t hash;
    struct place pos, endpos;
    PyObject *copy;
};

enum { LEXED_STRS = 4, FAR_CHARACTERS = 256 };

static struct lexed lately_lexed[LEXED_STRS];

/* Whatever a subclass may have put in its place. */
static Py_hash_t hash_of_str(PyObject *str) {
    return (__extension__(hashfunc) PyType_GetSlot(&PyUnicode_Type, Py_tp_hash))(str);
}

static struct lexed *find_lexed(const struct text *text) {
    for (size_t i = 0; i < LEXED_STRS && text->pos >= FAR_CHARACTERS; i++) {
        if (lately_lexed[i].object == text->object &&
            lately_lexed[i].hash == hash_of_str(text->object)) {
            return &lately_lexed[i];
        }
    }
    return NULL;
}

static struct lexed *add_lexed(const struct text *text) {
    static size_t added;
    struct lexed *oldest = &lately_lexed[added++ % LEXED_STRS];
    Py_XDECREF(oldest->copy);
    *oldest = (struct lexed){
        .object = text->object, .hash = hash_of_str(text->object), .copy = Py_XNewRef(text->copy)};
    return oldest;
}

/* Sets `from` and `to`, which were in characters, in bytes. */
static void locate_part(struct text *text) {
    struct lexed fresh = {0};
    struct lexed *known = text->pos >= FAR_CHARACTERS ? find_lexed(text) : &fresh;
    known = known != NULL ? known : add_lexed(text);
    text->from = byte_at(text, &known->pos, text->from);
    text->last_start = text->last_end = known->pos;
    if (known->endpos.character < known->pos.character) {
        known->endpos = known->pos;
    }
    text->to =
        text->to == text->characters ? text->length : byte_at(text, &known->endpos, text->to);
}

/* Returns bytes, or NULL after an error. */
static PyObject *copy_with_stray_bytes(PyObject *str) {
    PyObject *encoded = PyUnicode_AsEncodedString(str, "utf-8", "surrogatepass");
    if (encoded == NULL) {
        return NULL;
    }
    const unsigned char *bytes = (const unsigned char *)PyBytes_AsString(encoded);
    unsigned char *copy = malloc((size_t)PyBytes_Size(encoded));
    size_t length = 0;
    for (size_t i = 0; i < (size_t)Py_SIZE(encoded) && copy != NULL; i++) {
        const bool is_surrogate = bytes[i] == 0xED && bytes[i + 1] >= 0xA0;
        copy[length++] = is_surrogate ? 0xFF : bytes[i];
        i += is_surrogate ? 2 : 0;
    }
    Py_DECREF(encoded);
    PyObject *result = copy != NULL ? PyBytes_FromStringAndSize((char *)copy, (Py_ssize_t)length)
                                    : PyErr_NoMemory();
    free(copy);
    return result;
}

static bool open_str_with_surrogates(struct text *text, PyObject *copy) {
    text->copy = copy;
    text->is_wide = true;
    text->bytes = copy != NULL ? PyBytes_AsString(copy) : NULL;
    text->length = copy != NULL ? (size_t)Py_SIZE(copy) : 0;
    return copy != NULL;
}

static bool open_str(struct text *text) {
    text->characters = (size_t)PyUnicode_GetLength(text->object);
    const struct lexed *known = find_lexed(text);
    if (known != NULL && known->copy != NULL) {
        return open_str_with_surrogates(text, Py_NewRef(known->copy));
    }
    Py_ssize_t length = 0;
    text->bytes = PyUnicode_AsUTF8AndSize(text->object, &length);
    text->length = (size_t)length;
    text->is_wide = text->length != text->characters;
    if (text->bytes != NULL || !PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
        return text->bytes != NULL;
    }
    PyErr_Clear();
    return open_str_with_surrogates(text, copy_with_stray_bytes(text->object));
}

static bool open_buffer(struct text *text) {
    text->is_wide = false;
    if (PyBytes_CheckExact(text->object)) {
        text->bytes = PyBytes_AsString(text->object);
        text->length = text->characters = (size_t)Py_SIZE(text->object);
        return true;
    }
    if (PyObject_GetBuffer(text->object, &text->view, PyBUF_SIMPLE) != 0) {
        if (PyErr_ExceptionMatches(PyExc_BufferError)) { /* re's is a TypeError */
            PyErr_SetString(PyExc_TypeError, "cannot search a buffer that is not contiguous");
        }
        return false;
    }
    text->bytes = text->view.len > 0 ? text->view.buf : "";
    text->length = text->characters = (size_t)text->view.len;
    return true;
}

static bool refuse(PyObject *object, bool wants_bytes) {
    const bool is_text = wants_bytes ? PyUnicode_Check(object) : PyObject_CheckBuffer(object);
    PyObject *type = is_text ? NULL : PyType_GetName(Py_TYPE(object));
    if (is_text) {
        PyErr_SetString(PyExc_TypeError,
                        wants_bytes ? "cannot use a bytes pattern on a string-like object"
                                    : "cannot use a string pattern on a bytes-like object");
    } else if (type != NULL) {
        PyErr_Format(PyExc_TypeError, "expected string or bytes-like object, got %R", type);
        Py_DECREF(type);
    }
    return false;
}

static Py_ssize_t clamped(Py_ssize_t offset, size_t characters) {
    return offset < 0 ? 0 : (Py_ssize_t)least_of((size_t)offset, characters);
}

bool text_open(struct text *text, bool wants_bytes, PyObject *object, PyObject *pos,
               PyObject *endpos) {
    text->object = object;
    text->copy = NULL;
    text->view.obj = NULL;
    text->pos = 0;
    text->endpos = PY_SSIZE_T_MAX;
    if ((pos != NULL || endpos != NULL) &&
        !(read_number(pos, &text->pos) && read_number(endpos, &text->endpos))) {
        return false;
    }
    text->is_str = PyUnicode_CheckExact(object) || PyUnicode_Check(object);
    if (wants_bytes ? !PyObject_CheckBuffer(object) : !text->is_str) {
        return refuse(object, wants_bytes);
    }
    if (!(text->is_str ? open_str(text) : open_buffer(text))) {
        return false;
    }
    text->from = (size_t)(text->pos = clamped(text->pos, text->characters));
    text->to = (size_t)(text->endpos = clamped(text->endpos, text->characters));
    if (text->is_wide) {
        locate_part(text);
    }
    return true;
}

void text_close(struct text *text) {
    if (text->view.obj != NULL) {
        PyBuffer_Release(&text->view);
    }
    Py_CLEAR(text->copy);
}

void text_convert(struct text *text, trawl_span *spans, size_t count) {
    if (text->length == text->characters || count == 0) {
        return;
    }
    spans[0].start = character_at(text->bytes, &text->last_start, (size_t)spans[0].start);
    spans[0].end = character_at(text->bytes, &text->last_end, (size_t)spans[0].end);
    struct place place = text->last_start;
    for (size_t i = 1; i < count; i++) {
        if (spans[i].start != TRAWL_UNSET) {
            spans[i].start = character_at(text->bytes, &place, (size_t)spans[i].start);
            spans[i].end = character_at(text->bytes, &place, (size_t)spans[i].end);
        }
    }
}

PyObject *text_slice(const struct text *text, trawl_span span) {
    if (text->is_str) {
        return PyUnicode_Substring(text->object, (Py_ssize_t)span.start, (Py_ssize_t)span.end);
    }
    const size_t end = least_of((size_t)span.end, text->length);
    const size_t start = least_of((size_t)span.start, end);
    return PyBytes_FromStringAndSize(text->bytes + start, (Py_ssize_t)(end - start));
}

PyObject *slice_of(PyObject *object, trawl_span span) {
    if (PyUnicode_CheckExact(object) || PyUnicode_Check(object)) {
        return PyUnicode_Substring(object, (Py_ssize_t)span.start, (Py_ssize_t)span.end);
    }
    struct text text;
    if (!text_open(&text, true, object, NULL, NULL)) {
        return NULL;
    }
    PyObject *slice = text_slice(&text, span); /* the buffer may have shrunk since */
    text_close(&text);
    return slice;
}
