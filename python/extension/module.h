/* The functions of sinus._core, each table in the file of its name. _core.pyi gives their types. */
#ifndef SINUS_PYTHON_MODULE_H
#define SINUS_PYTHON_MODULE_H

#include <Python.h>

extern PyMethodDef analysis_functions[], identity_functions[], model_functions[],
    reading_functions[], transform_functions[], cohort_functions[], stream_functions[],
    training_functions[];

/* Defines NAME(arguments) in the form that Python calls, and FUNCTION(NAME) lists it. */
#define DEFINE_FUNCTION(name)                                                                      \
    static PyObject *name(PyObject *module __attribute__((unused)), PyObject *arguments)
#define FUNCTION(name)                                                                             \
    { #name, name, METH_VARARGS, NULL }

#endif
