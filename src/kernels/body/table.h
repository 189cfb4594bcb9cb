/* Compiles every kernel for the vector type of the including isa_*.c file. */
#include <math.h>

#include "base/memory.h"
#include "kernels/kernels.h"

/* For the end of a row, where `count` values are left; it may be more than a vector holds. */
INLINE vec vec_load_up_to(const float *from, size_t count) {
    return count >= lanes ? vec_load(from) : vec_load_first(from, count);
}

INLINE void vec_store_up_to(float *to, vec v, size_t count) {
    if (count >= lanes) {
        vec_store(to, v);
    } else {
        vec_store_first(to, v, count);
    }
}

/* For a loop that streams from memory: one core's own prefetcher keeps too few lines in flight. The
 * address may lie past the array, so it is worked out as a number. */
INLINE void fetch_ahead(const float *values) {
    const uintptr_t distance = 4096; /* bytes */
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    __builtin_prefetch((const void *)((uintptr_t)values + distance), 0, 2);
}

#include "kernels/body/activate.h"
#include "kernels/body/elementwise.h"
#include "kernels/body/fft.h"
#include "kernels/body/fir.h"
#include "kernels/body/normalise.h"
#include "kernels/body/product.h"

const struct kernels KERNEL_TABLE = {
    .name = KERNEL_NAME,
    .product = real_product,
    .complex_product = complex_product,
    .copy_rows = copy_rows,
    .transpose = transpose,
    .fft = fft,
    .inverse_fft = inverse_fft,
    .activate = activate,
    .add_moments = add_moments,
    .normalise = normalise,
    .add_gradient_moments = add_gradient_moments,
    .normalise_backward = normalise_backward,
    .channel_products = channel_products,
    .fir = fir,
    .polyphase = polyphase,
    .multiply = multiply,
    .add = add,
    .add_scaled = add_scaled,
    .maximum = maximum,
    .claim = claim,
    .sum_rows = sum_rows,
    .spread_row = spread_row,
    .scale_rows = scale_rows,
    .adam = adam,
};
