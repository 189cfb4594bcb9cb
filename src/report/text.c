#include "base/text.h"
#include "report/report.h"

sinus_status report_to_text(void (*print)(const sinus_result *result, FILE *file),
                            const sinus_result *result, char **text, sinus_error *error) {
    struct text_stream stream;
    if (text_stream_open(&stream)) {
        print(result, stream.file);
    }
    *text = text_stream_close(&stream);
    return *text ? SINUS_OK : FAIL_MEMORY(error);
}
