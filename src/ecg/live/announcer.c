#include "ecg/live/announcer.h"

#include <math.h>

#include "base/error.h"
#include "base/memory.h"

/* A span that ended this long ago is no news. It only comes of forgetting what went before it. */
static const double stale_s = 60;
/* Nor is one that outlasts an ended episode by no more than the margin around a beat. */
static const double least_sequel_s = 0.15;

sinus_status event_list_add(struct event_list *events, sinus_event event, sinus_error *error) {
    event.reported_s = events->now_s;
    return LIST_APPEND(events, event) ? SINUS_OK : FAIL_MEMORY(error);
}

static sinus_status turn(struct announcer *announcer, double time_s, struct event_list *events,
                         sinus_error *error) {
    announcer->open = !announcer->open;
    sinus_event event = {.type = announcer->open ? SINUS_EVENT_START : SINUS_EVENT_END,
                         .time_s = time_s,
                         .kind = announcer->kind};
    return event_list_add(events, event, error);
}

sinus_status announcer_update(struct announcer *announcer, const struct spans *spans,
                              double settled_s, struct event_list *events, sinus_error *error) {
    for (size_t i = 0; i < spans->count; i++) {
        struct span span = spans->items[i];
        bool apart = span.start_s > announcer->end_s || announcer->end_s == 0;
        double known_s = announcer->end_s + (announcer->open || apart ? 0 : least_sequel_s);
        if (span.end_s <= fmax(known_s, events->now_s - stale_s)) {
            continue;
        }
        if (announcer->open && apart) {
            TRY(turn(announcer, announcer->end_s, events, error));
        }
        if (!announcer->open) {
            TRY(turn(announcer, fmax(span.start_s, announcer->end_s), events, error));
        }
        announcer->end_s = span.end_s;
    }
    return announcer->open && announcer->end_s < settled_s
               ? turn(announcer, announcer->end_s, events, error)
               : SINUS_OK;
}
