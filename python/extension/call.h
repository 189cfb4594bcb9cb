/* A call into the library, during which other Python threads run and Ctrl-C is noticed. */
#ifndef SINUS_PYTHON_CALL_H
#define SINUS_PYTHON_CALL_H

#include <Python.h>
#include <stdbool.h>

#include "base/error.h"

struct call {
    PyThreadState *thread;
    double checked_s;
    sinus_error error;
};

/* Between these two, no Python object may be touched. The second raises the exception that
 * `status` stands for, and is true if there is none. */
void call_begin(struct call *call);
bool call_end(struct call *call, sinus_status status);

static inline PyObject *call_end_with_none(struct call *call, sinus_status status) {
    return call_end(call, status) ? Py_NewRef(Py_None) : NULL;
}

/* Runs Python's signal handlers now and then. Not 0 once one has raised; `context` is the call. */
int call_should_stop(void *context);

/* Like call_end(), for what was done without leaving Python. */
bool call_check(sinus_status status, const sinus_error *error);

#endif
