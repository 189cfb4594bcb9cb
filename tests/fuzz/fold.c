/* The results of folds, up to their scores. */
#include "harness.h"
#include "report/crossval.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_write("fold1.result", data, size);
    sinus_error error = {""};
    struct folds folds = {0};
    json_t *scores = NULL;
    if (fuzz_succeeded(folds_read(".", 1, &folds, &error), &error)) {
        fuzz_succeeded(crossval_json(&folds, NULL, &scores, &error), &error);
    }
    json_decref(scores);
    folds_free(&folds);
    return 0;
}
