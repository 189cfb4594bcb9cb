/* Follows a 250 Hz ECG on standard input. A line without a number is a missing sample. */
#include <math.h>
#include <sinus.h>
#include <stdio.h>
#include <stdlib.h>

static void print_events(const sinus_stream *stream) {
    const sinus_event *event;
    for (size_t i = 0; (event = sinus_stream_event(stream, i)); i++) {
        if (event->type == SINUS_EVENT_BEAT) {
            printf("%.3f beat\n", event->time_s);
        } else if (event->type == SINUS_EVENT_CLASS) {
            printf("%.3f was %c\n", event->time_s, event->label);
        } else if (event->type == SINUS_EVENT_START || event->type == SINUS_EVENT_END) {
            printf("%.3f %s %s\n", event->time_s, event->kind,
                   event->type == SINUS_EVENT_START ? "starts" : "ends");
        }
        fflush(stdout);
    }
}

int main(void) {
    sinus_options options = SINUS_OPTIONS_INIT;
    options.fs = 250;
    sinus_stream *stream;
    sinus_error error;
    sinus_status status = sinus_stream_create(&options, &stream, &error);
    for (char line[100], *end; status == SINUS_OK && fgets(line, sizeof line, stdin);) {
        float sample = strtof(line, &end);
        status = sinus_stream_push(stream, end > line ? &sample : &(float){NAN}, 1, &error);
        print_events(stream);
    }
    if (status == SINUS_OK && (status = sinus_stream_finish(stream, &error)) == SINUS_OK) {
        print_events(stream);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    sinus_stream_destroy(stream);
    return status != SINUS_OK;
}
