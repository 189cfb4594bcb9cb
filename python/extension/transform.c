#include "module.h"

#include "dsp/steps.h"
#include "given.h"
#include "values.h"

static sinus_status run_rows(const struct steps *steps, const float *inputs, size_t rows,
                             float *outputs, struct call *call) {
    struct steps_runner runner;
    sinus_status status = steps_runner_init(&runner, steps, &call->error);
    for (size_t i = 0; status == SINUS_OK && i < rows; i++) {
        steps_run(&runner, inputs + i * grid_size(steps->input),
                  outputs + i * grid_size(steps->output));
        status = call_should_stop(call) ? FAIL_STOPPED(&call->error) : SINUS_OK;
    }
    steps_runner_free(&runner);
    return status;
}

DEFINE_FUNCTION(transform) {
    struct floats samples;
    Py_ssize_t length;
    double fs;
    json_t *list;
    if (!PyArg_ParseTuple(arguments, "O&ndO&", given_floats, &samples, &length, &fs, given_json,
                          &list)) {
        return NULL;
    }
    struct call call;
    struct steps steps;
    sinus_status status = steps_parse(list, (struct grid){length, 0}, fs, &steps, &call.error);
    json_decref(list);
    if (!call_check(status, &call.error)) {
        return NULL;
    }
    size_t rows = samples.count / (size_t)length;
    float *outputs;
    PyObject *array = values_array(rows, grid_size(steps.output) * sizeof *outputs, &outputs);
    if (!array) {
        return NULL;
    }
    call_begin(&call);
    if (!call_end(&call, run_rows(&steps, samples.items, rows, outputs, &call))) {
        Py_DECREF(array);
        return NULL;
    }
    Py_ssize_t size = (Py_ssize_t)steps.output.length, width = (Py_ssize_t)steps.output.width;
    return width ? Py_BuildValue("N(nn)", array, size, width) : Py_BuildValue("N(n)", array, size);
}

PyMethodDef transform_functions[] = {FUNCTION(transform), {0}};
