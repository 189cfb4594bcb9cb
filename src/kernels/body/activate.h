/* Activations with their derivatives, by polynomials good to about 2e-7. */

struct activated {
    vec value, slope;
};

/* `terms` run from the highest power down. */
INLINE vec polynomial(vec x, const float *terms, size_t count) {
    vec sum = vec_all(terms[0]);
    UNROLLED for (size_t i = 1; i < count; i++) {
        sum = vec_add_product(vec_all(terms[i]), sum, x);
    }
    return sum;
}

/* x = k ln 2 + r, and Taylor's series gives exp r. */
INLINE vec exponential(vec x) {
    static const float terms[] = {1.0F / 720, 1.0F / 120, 1.0F / 24, 1.0F / 6, 0.5F, 1, 1};
    x = vec_at_most(vec_at_least(x, -80), 80);
    vec k = vec_round(vec_mul(x, vec_all((float)M_LOG2E)));
    vec r = vec_sub_product(x, k, vec_all((float)M_LN2));
    return vec_ldexp(polynomial(r, terms, COUNT_OF(terms)), k);
}

/* x = k pi + r, and Taylor's series give sin r and cos r, which an odd k negates. Pi is split so
 * that the first product with k is exact. */
INLINE struct activated sine(vec x) {
    static const float odd[] = {-1.0F / 39916800.0F, 1.0F / 362880, -1.0F / 5040,
                                1.0F / 120,          -1.0F / 6,     1};
    static const float even[] = {
        1.0F / 479001600.0F, -1.0F / 3628800, 1.0F / 40320, -1.0F / 720, 1.0F / 24, -0.5F, 1};
    const float pi_head = 3.140625F;
    vec k = vec_round(vec_mul(x, vec_all((float)M_1_PI)));
    vec r = vec_sub_product(x, k, vec_all(pi_head));
    r = vec_sub_product(r, k, vec_all((float)(M_PI - pi_head)));
    vec parity = vec_sub_product(k, vec_round(vec_mul(k, vec_all(0.5F))), vec_all(2));
    vec sign = vec_sub_product(vec_all(1), vec_abs(parity), vec_all(2));
    /* The bound matters only where x is so large that rounding has lost its phase. */
    r = vec_at_most(vec_at_least(r, -1.6F), 1.6F);
    vec square = vec_mul(r, r);
    return (struct activated){vec_mul(vec_mul(sign, r), polynomial(square, odd, COUNT_OF(odd))),
                              vec_mul(sign, polynomial(square, even, COUNT_OF(even)))};
}

/* x times the normal distribution function, whose tail is formula 26.2.17 of Abramowitz and
 * Stegun (1964). */
INLINE struct activated gelu(vec x) {
    static const float terms[] = {1.330274429F, -1.821255978F, 1.781477937F, -0.356563782F,
                                  0.319381530F};
    const float density_at_zero = 0.3989422804F;
    vec density = exponential(vec_mul(vec_mul(x, x), vec_all(-0.5F)));
    density = vec_mul(density, vec_all(density_at_zero));
    vec t = vec_div(vec_all(1), vec_add_product(vec_all(1), vec_abs(x), vec_all(0.2316419F)));
    vec tail = vec_mul(vec_mul(density, t), polynomial(t, terms, COUNT_OF(terms)));
    vec below = vec_if_positive(x, vec_sub(vec_all(1), tail), tail);
    return (struct activated){vec_mul(x, below), vec_add_product(below, x, density)};
}

INLINE struct activated sigmoid(vec x) {
    vec value = vec_div(vec_all(1), vec_add(vec_all(1), exponential(vec_sub(vec_all(0), x))));
    return (struct activated){value, vec_sub_product(value, value, value)};
}

INLINE struct activated apply(enum activation activation, vec x) {
    const float leak = 0.2F; /* as in Keras */
    switch (activation) {
    case activation_relu:
        return (struct activated){vec_at_least(x, 0), vec_if_positive(x, vec_all(1), vec_all(0))};
    case activation_gelu:
        return gelu(x);
    case activation_swish: {
        struct activated gate = sigmoid(x);
        return (struct activated){vec_mul(x, gate.value),
                                  vec_add_product(gate.value, x, gate.slope)};
    }
    case activation_sigmoid:
        return sigmoid(x);
    case activation_sin:
        return sine(x);
    case activation_cos: {
        struct activated wave = sine(x);
        return (struct activated){wave.slope, vec_sub(vec_all(0), wave.value)};
    }
    case activation_leaky_relu: {
        vec slope = vec_if_positive(x, vec_all(1), vec_all(leak));
        return (struct activated){vec_mul(x, slope), slope};
    }
    case activation_relu6: {
        vec rising = vec_if_positive(vec_sub(vec_all(6), x), vec_all(1), vec_all(0));
        return (struct activated){vec_at_most(vec_at_least(x, 0), 6),
                                  vec_if_positive(x, rising, vec_all(0))};
    }
    default:
        return (struct activated){x, vec_all(1)};
    }
}

INLINE void activate_rows(enum activation activation, float *values, float *slopes, size_t rows,
                          size_t width, size_t stride) {
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < width; column += lanes) {
            size_t at = row * stride + column;
            size_t left = width - column;
            struct activated result = apply(activation, vec_load_up_to(values + at, left));
            vec_store_up_to(values + at, result.value, left);
            if (slopes) {
                vec_store_up_to(slopes + at, result.slope, left);
            }
        }
    }
}

/* Each activation gets a loop of its own, and another that spends nothing on slopes. */
static void activate_wide(enum activation activation, float *values, float *slopes, size_t rows,
                          size_t width, size_t stride) {
    if (width == stride) {
        width *= rows;
        rows = 1;
    }
    UNROLLED for (int constant = activation_linear; constant < activation_count; constant++) {
        if ((int)activation == constant && slopes) {
            activate_rows(constant, values, slopes, rows, width, stride);
        } else if ((int)activation == constant) {
            activate_rows(constant, values, NULL, rows, width, stride);
        }
    }
}

/* Rows that would leave most lanes idle are packed together first. */
static void activate(enum activation activation, float *values, float *slopes, size_t rows,
                     size_t width, size_t stride) {
    enum { packed_rows = 64 };
    if (2 * width > lanes || width == stride) {
        activate_wide(activation, values, slopes, rows, width, stride);
        return;
    }
    float packed[2][packed_rows * lanes];
    for (size_t first = 0; first < rows; first += packed_rows) {
        size_t count = size_min(packed_rows, rows - first);
        for (size_t row = 0; row < count; row++) {
            vec_store(packed[0] + row * width,
                      vec_load_first(values + (first + row) * stride, width));
        }
        activate_wide(activation, packed[0], slopes ? packed[1] : NULL, count, width, width);
        for (size_t row = 0; row < count; row++) {
            size_t at = (first + row) * stride;
            vec_store_first(values + at, vec_load_first(packed[0] + row * width, width), width);
            if (slopes) {
                vec_store_first(slopes + at, vec_load_first(packed[1] + row * width, width), width);
            }
        }
    }
}
