#ifndef SINUS_KERNELS_BODY_INLINE_H
#define SINUS_KERNELS_BODY_INLINE_H

#include <stddef.h>

/* Forced inlining turns constant arguments into specialised code, and unrolling then lets arrays
 * of vectors live in registers. */
#ifdef SINUS_COMPACT_KERNELS
/* For sanitizer builds in which the specialised code would take many minutes to compile. */
#define INLINE static inline
#define UNROLLED
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#endif
