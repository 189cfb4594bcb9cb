/* The page of a cross-validation, which the scripts of web/ draw from its JSON. */
#include "report/crossval.h"

#include <stdlib.h>

#include "base/text.h"
#include "report/page.h"
#include "report/page/frame.h"

sinus_status report_crossval_page(json_t *scores, FILE *file, sinus_error *error) {
    struct text_stream stream;
    if (text_stream_open(&stream)) {
        crossval_print(scores, stream.file);
    }
    char *plain = text_stream_close(&stream);
    char *json = json_dumps(scores, JSON_COMPACT | JSON_REAL_PRECISION(9));
    sinus_status status = plain && json ? SINUS_OK : FAIL_MEMORY(error);
    if (status == SINUS_OK) {
        frame_begin("crossval", plain, file);
        frame_print_json(json, file);
        frame_end("crossval", file);
    }
    free(plain);
    free(json);
    return status;
}
