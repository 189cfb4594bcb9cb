#include "values.h"

#include <string.h>

PyObject *values_array(size_t count, size_t item_size, void *items_address) {
    if (item_size && count > (size_t)PY_SSIZE_T_MAX / item_size) {
        return PyErr_NoMemory();
    }
    PyObject *array = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)(count * item_size));
    char *items = array ? PyByteArray_AsString(array) : NULL;
    memcpy(items_address, &items, sizeof items);
    return array;
}

void values_append(PyObject **list, PyObject *item) {
    if (!item || PyList_Append(*list, item) != 0) {
        Py_CLEAR(*list);
    }
    Py_XDECREF(item);
}

static PyObject *decode(const char *text) {
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
}

PyObject *values_messages(const struct messages *messages) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < messages->count; i++) {
        values_append(&list, decode(messages->items[i]));
    }
    return list;
}

PyObject *values_json(json_t *value) {
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
    json_decref(value);
    PyObject *json = text ? PyImport_ImportModule("json") : PyErr_NoMemory();
    PyObject *loaded = json ? PyObject_CallMethod(json, "loads", "s", text) : NULL;
    Py_XDECREF(json);
    free(text);
    return loaded;
}

PyObject *values_printed(struct text_stream *stream) {
    char *text = text_stream_close(stream);
    PyObject *printed = PyErr_Occurred() ? NULL : text ? decode(text) : PyErr_NoMemory();
    free(text);
    return printed;
}
