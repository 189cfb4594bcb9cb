#ifndef SINUS_PYTHON_MODEL_H
#define SINUS_PYTHON_MODEL_H

#include <Python.h>

#include "nn/model.h"

/* Takes over `model`, on failure too. */
PyObject *model_capsule(struct model *model);

#endif
