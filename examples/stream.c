/* Follows a 250 Hz ECG on standard input, and prints what sinus finds while it arrives.
 *     cc stream.c $(pkg-config --cflags --libs sinus) -o stream */
#include <sinus.h>
#include <stdio.h>

static void print_events(const sinus_stream *stream) {
    const sinus_event *event;
    for (size_t i = 0; (event = sinus_stream_event(stream, i)); i++) {
        if (event->type == SINUS_EVENT_BEAT) {
            printf("%.3f beat\n", event->time_s);
        } else if (event->type == SINUS_EVENT_CLASS) {
            printf("%.3f was %c\n", event->time_s, event->label);
        } else if (event->type == SINUS_EVENT_START || event->type == SINUS_EVENT_END) {
            const char *verb = event->type == SINUS_EVENT_START ? "starts" : "ends";
            printf("%.3f %s %s\n", event->time_s, event->kind, verb);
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
    for (float sample; status == SINUS_OK && scanf("%f", &sample) == 1;) {
        status = sinus_stream_push(stream, &sample, 1, &error);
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
