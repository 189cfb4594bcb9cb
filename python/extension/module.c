#include "module.h"

#include "base/memory.h"
#include "sinus.h"

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "sinus._core"};
    PyMethodDef *const tables[] = {analysis_functions, identity_functions,  model_functions,
                                   reading_functions,  transform_functions, cohort_functions,
                                   stream_functions,   training_functions};
    PyObject *module = PyModule_Create(&definition);
    bool failed = !module || PyModule_AddStringConstant(module, "version", sinus_version()) != 0;
    for (size_t i = 0; !failed && i < COUNT_OF(tables); i++) {
        failed = PyModule_AddFunctions(module, tables[i]) != 0;
    }
    if (failed) {
        Py_CLEAR(module);
    }
    return module;
}
