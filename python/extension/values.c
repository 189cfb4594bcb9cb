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

static PyObject *decode(const char *text, size_t size) {
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)size, "replace");
}

PyObject *values_messages(const struct messages *messages) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < messages->count; i++) {
        values_append(&list, decode(messages->items[i], strlen(messages->items[i])));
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

bool printed_open(struct printed *printed) {
    printed->text = NULL;
    printed->file = open_memstream(&printed->text, &printed->size);
    return printed->file || PyErr_NoMemory();
}

PyObject *printed_close(struct printed *printed) {
    bool failed = ferror(printed->file);
    failed |= fclose(printed->file) != 0;
    PyObject *text = PyErr_Occurred() ? NULL
                     : failed         ? PyErr_NoMemory()
                                      : decode(printed->text, printed->size);
    free(printed->text);
    return text;
}
