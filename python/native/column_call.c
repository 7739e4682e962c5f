#include "column_call.h"

#include "column_export.h"
#include "column_search.h"
#include "pattern.h"

/* `fields` lists each one's name and trawl_type. */
static bool open_fields(struct output *output, enum question question, PyObject *fields) {
    static const enum value_type answers[] = {
        [CONTAINS] = BOOLEANS, [COUNT] = INT64S, [CLASSIFY] = INT32S};
    if (question != EXTRACT) {
        return field_open(output, output->fields, "", answers[question]);
    }
    bool are_open = true;
    for (size_t i = 0; i < output->field_count && are_open; i++) {
        const char *name = NULL;
        int type = 0;
        are_open = PyArg_ParseTuple(PyList_GetItem(fields, (Py_ssize_t)i), "si", &name, &type) &&
                   field_open(output, &output->fields[i], name,
                              type == TRAWL_TYPE_INT          ? INT64S
                              : type == TRAWL_TYPE_FLOAT      ? DOUBLES
                              : output->input.layout == VIEWS ? TEXT_VIEWS
                                                              : TEXT_COPIES);
    }
    return are_open;
}

static PyObject *answer_column(struct column_search *search, PyObject *column, PyObject *fields) {
    struct input input;
    const bool is_struct = search->question == EXTRACT;
    if (!input_open(&input, column, search->pattern->is_bytes) ||
        (search->output = output_new(&input, is_struct ? (size_t)PyList_Size(fields) : 1)) ==
            NULL) {
        const struct held_error error = hold_error();
        input_close(&input);
        restore_error(error);
        return raise_status(TRAWL_ERROR_MEMORY, NULL);
    }
    search->output->is_struct = is_struct;
    search->output->is_binary = search->pattern->is_bytes;
    trawl_status status = TRAWL_ERROR_MEMORY;
    if (open_fields(search->output, search->question, fields)) {
        PyThreadState *released = release_gil_for(LONG_SCAN_BYTES);
        status = search_column(search);
        retake_gil(released);
    }
    if (status == TRAWL_OK && output_finish(search->output)) {
        return column_new(search->output);
    }
    output_release_with_gil(search->output);
    return raise_status(status == TRAWL_OK ? TRAWL_ERROR_MEMORY : status, NULL);
}

PyObject *module_search_column(PyObject *module, PyObject *arguments) {
    (void)module;
    struct column_search search = {0};
    PyObject *column = NULL;
    PyObject *fields = NULL;
    int question = 0;
    Py_buffer first_group = {0};
    Py_buffer field_of_group = {0};
    if (!PyArg_ParseTuple(arguments, "O!OiO!y*y*", pattern_type, &search.pattern, &column,
                          &question, &PyList_Type, &fields, &first_group, &field_of_group)) {
        return NULL;
    }
    search.question = (enum question)question;
    search.first_group = first_group.buf;
    search.field_of_group = field_of_group.buf;
    PyObject *result = answer_column(&search, column, fields);
    PyBuffer_Release(&first_group);
    PyBuffer_Release(&field_of_group);
    return result;
}
