/* The recent past of an endless signal, addressed by sample number, in fixed memory.
 * The signal is zero before sample 0. */
#ifndef SINUS_DSP_TRACE_H
#define SINUS_DSP_TRACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct trace {
    float *values;
    size_t history, capacity;
    int64_t first, end; /* the sample numbers held */
};

/* At least `history` samples stay readable before each block of at most `block` new ones.
 * False when memory runs out. */
bool trace_init(struct trace *trace, size_t history, size_t block);
void trace_free(struct trace *trace);

/* After this, the next `count` samples are added without moving any, so another thread may read
 * those that are there meanwhile. */
void trace_reserve(struct trace *trace, size_t count);

/* Adds `count` samples for the caller to fill. Earlier pointers into the trace become invalid. */
float *trace_extend(struct trace *trace, size_t count);

static inline float *trace_at(const struct trace *trace, int64_t sample) {
    return trace->values + (sample - trace->first);
}

#endif
